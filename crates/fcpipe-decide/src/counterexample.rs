//! From a nonFC witness to a union-closed family in which no point of the family reaches half.
//!
//! As in the proof of the paper's Theorem 2, the family is a stack of layers, told apart by *tags*:
//! sets of fresh points. The closure has the empty tag. Each copy of an extension has a tag of its
//! own, all of one size. Every larger tag carries the whole power set, in which each point is in
//! exactly half of the sets, and which takes the unions of different layers.
//!
//! The paper's tags lack one fresh point each, so it needs as many points as copies. Smaller tags
//! do as well, and with them the points grow only as the logarithm of the copies.

use fcpipe_family::{Family, Set};

use crate::{
    cuts::{Cut, balance},
    simplex::play,
    witness::NonFcWitness,
};

/// A union-closed family that contains a given one, with each of its points in under half the sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    sets: Vec<u32>,
    points: usize,
}

/// Why no counterexample is given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoCounterexample {
    /// The smallest one found is past the limits.
    #[error(
        "the counterexample would have {sets} sets on {points} points, and the limits are {} sets and {} points",
        Counterexample::MAX_SETS,
        Counterexample::MAX_POINTS
    )]
    TooLarge {
        /// Its number of sets.
        sets: u128,
        /// Its number of points.
        points: usize,
    },
    /// The witness is not one for this family.
    #[error("the counterexample fails its check: {0}")]
    Unsound(&'static str),
}

impl Counterexample {
    /// The most points, the fresh ones included. The check visits every subset of them.
    pub const MAX_POINTS: usize = 26;
    /// The most sets.
    pub const MAX_SETS: usize = 4_000_000;

    /// Builds one for a family with no gap in its points, and checks it by counting.
    pub fn new(family: &Family, witness: &NonFcWitness) -> Result<Self, NoCounterexample> {
        Counterexample::avoiding(family, &[], witness)
    }

    /// The same, and no fibre has a barred set unless it is the full power set. The layers are the
    /// fibres, so that holds if the witness's extensions have none.
    pub(crate) fn avoiding(
        family: &Family,
        barred: &[Set],
        witness: &NonFcWitness,
    ) -> Result<Self, NoCounterexample> {
        let (n, base) = (family.points(), family.closure().with(0));
        let mut found = Counterexample { sets: tagged(base.sets(), 0).collect(), points: n };
        if n > 0 {
            found.stack(&copies(&base, witness))?;
        }
        found.check(family, barred).map_err(NoCounterexample::Unsound)?;
        Ok(found)
    }

    /// The sets, as bit masks. The fresh points come after those of the family.
    pub fn sets(&self) -> &[u32] {
        &self.sets
    }

    /// The number of points, the fresh ones included.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The number of sets that have a point.
    pub fn count(&self, point: usize) -> usize {
        self.sets.iter().filter(|&&set| set >> point & 1 == 1).count()
    }

    fn stack(&mut self, copies: &[(u128, &Family)]) -> Result<(), NoCounterexample> {
        let n = self.points;
        let plan = Plan::best(n, self.sets.len(), copies);
        if !plan.fits() {
            return Err(NoCounterexample::TooLarge { sets: plan.sets, points: plan.points });
        }
        let power_set: Vec<Set> = (0..1 << n).collect();
        let mut layers = copies.iter().flat_map(|&(times, sets)| (0..times).map(|_| sets.sets()));
        for tag in (1..1u32 << (plan.points - n)).map(|tag| tag << n) {
            let layer = match (tag.count_ones() as usize).cmp(&plan.tag_size) {
                std::cmp::Ordering::Less => &[],
                std::cmp::Ordering::Equal => layers.next().unwrap_or_default(),
                std::cmp::Ordering::Greater => &power_set[..],
            };
            self.sets.extend(tagged(layer, tag));
        }
        self.points = plan.points;
        Ok(())
    }

    /// Checks the definition on the bare sets, knowing nothing of layers.
    fn check(&self, family: &Family, barred: &[Set]) -> Result<(), &'static str> {
        let mut has = vec![false; 1 << self.points];
        // For each set of points, the union of the members inside it.
        let mut unions = vec![0; 1 << self.points];
        for &set in &self.sets {
            if std::mem::replace(&mut has[set as usize], true) {
                return Err("it repeats a set");
            }
            unions[set as usize] = set;
        }
        for half in (0..self.points).map(|point| 1 << point) {
            for block in unions.chunks_mut(2 * half) {
                let (without, with) = block.split_at_mut(half);
                with.iter_mut().zip(without).for_each(|(with, without)| *with |= *without);
            }
        }
        let is_allowed = |fibre: &[bool]| {
            barred.iter().all(|&set| !fibre[usize::from(set)]) || !fibre.contains(&false)
        };
        if !unions.iter().all(|&union| has[union as usize]) {
            Err("it is not closed under union")
        } else if !family.sets().iter().all(|&set| has[usize::from(set)]) {
            Err("it lacks a set of the family")
        } else if (0..family.points()).any(|point| 2 * self.count(point) >= self.sets.len()) {
            Err("a point of the family reaches half")
        } else if !has.chunks(1 << family.points()).all(is_allowed) {
            Err("a fibre has a barred set")
        } else {
            Ok(())
        }
    }
}

fn tagged(sets: &[Set], tag: u32) -> impl Iterator<Item = u32> {
    sets.iter().map(move |&set| u32::from(set) | tag)
}

/// A choice of tags, and the size of the family that it gives.
struct Plan {
    tag_size: usize,
    points: usize,
    sets: u128,
}

impl Plan {
    /// The tags that make the shortest text, within the limits if any are.
    fn best(n: usize, base: usize, copies: &[(u128, &Family)]) -> Plan {
        let layers: u128 = copies.iter().map(|(times, _)| times).sum();
        let sets: u128 = copies.iter().map(|(times, sets)| times * sets.sets().len() as u128).sum();
        let (mut binomials, mut plans) = (vec![1u128], Vec::new());
        // Coefficients are below 2^64 and are scaled by less than 2^14, so 90 points have tags enough.
        for fresh in 1..=90 {
            binomials.push(0);
            (1..=fresh).rev().for_each(|size| binomials[size] += binomials[size - 1]);
            plans.extend((1..=fresh).filter(|&size| binomials[size] >= layers).map(|tag_size| {
                let larger: u128 = binomials[tag_size + 1..].iter().sum();
                Plan { tag_size, points: n + fresh, sets: base as u128 + sets + (larger << n) }
            }));
        }
        let best =
            plans.into_iter().min_by_key(|plan| (!plan.fits(), plan.sets * plan.points as u128));
        best.expect("some number of points has tags enough")
    }

    fn fits(&self) -> bool {
        self.points <= Counterexample::MAX_POINTS && self.sets <= Counterexample::MAX_SETS as u128
    }
}

/// Few copies of the witness's extensions that outweigh the closure at every point.
fn copies<'a>(base: &Family, witness: &'a NonFcWitness) -> Vec<(u128, &'a Family)> {
    let (n, surplus) = (base.points(), balance(base));
    let (given, extensions): (Vec<f64>, Vec<&Family>) =
        witness.extensions.iter().map(|(times, sets)| (*times as f64, sets)).unzip();
    let cuts: Vec<Cut> = extensions.iter().map(|sets| balance(sets)).collect();
    let enough = |times: &Vec<u128>| {
        (0..n).all(|point| {
            let terms = times.iter().zip(&cuts).map(|(&c, cut)| c as i128 * i128::from(cut[point]));
            terms.sum::<i128>() + i128::from(surplus[point]) < 0
        })
    };
    // The paper's choice, a multiple of the witness, always serves.
    let multiple = |d| witness.extensions.iter().map(|&(times, _)| d * u128::from(times)).collect();
    let mut candidates =
        Vec::from_iter((1..=base.sets().len() as u128 + 1).map(multiple).find(enough));

    // The fewest fractional copies solve the game in which each point is scaled by its surplus.
    let scale = |cut: &Cut| std::array::from_fn(|i| (cut[i] << 16) / (surplus[i] + 1).max(1));
    let game = play(&cuts.iter().map(scale).collect::<Vec<_>>(), n);
    for proportions in [game.coefficients, given] {
        let whole: f64 = proportions.iter().sum();
        let round =
            |total: f64| proportions.iter().map(|p| (p / whole * total).round() as u128).collect();
        let totals = std::iter::successors(Some(1.0), |total| Some(total * 1.001 + 0.1));
        candidates.extend(totals.take_while(|&total| total < 1e12).map(round).find(enough));
    }
    let fewest = candidates.into_iter().min_by_key(|times| times.iter().sum::<u128>());
    fewest.unwrap_or_default().into_iter().zip(extensions).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_catches_each_fault() {
        let check = |sets: &[u32]| {
            Counterexample { sets: sets.to_vec(), points: 3 }.check(&Family::from_iter([0b1]), &[])
        };
        assert_eq!(check(&[0, 1, 1]), Err("it repeats a set"));
        assert_eq!(check(&[0, 1, 2, 4, 6, 7]), Err("it is not closed under union"));
        assert_eq!(check(&[0, 2, 4, 6]), Err("it lacks a set of the family"));
        assert_eq!(check(&[0, 1, 2, 3]), Err("a point of the family reaches half"));
    }

    #[test]
    fn a_witness_with_a_barred_set_gives_nothing() {
        let triple = Family::from_iter([0b111]);
        let Ok(crate::Witness::NonFc(witness)) = crate::decide(&triple, None) else {
            panic!("a 3-set is nonFC")
        };
        let found = Counterexample::avoiding(&triple, &[0b001], &witness);
        assert_eq!(found, Err(NoCounterexample::Unsound("a fibre has a barred set")));
    }

    #[test]
    fn a_witness_for_another_family_gives_nothing() {
        let Ok(crate::Witness::NonFc(witness)) = crate::decide(&Family::from_iter([0b111]), None)
        else {
            panic!("a 3-set is nonFC")
        };
        let found = Counterexample::new(&Family::from_iter([0b011, 0b111]), &witness);
        assert!(matches!(found, Err(NoCounterexample::Unsound(_))), "{found:?}");
    }
}
