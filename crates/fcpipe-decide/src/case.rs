//! One case of a proof by cases. From 8 points on it holds all that its subtree depends on, so any
//! thread can go on with it.
//!
//! A case has taken some sets in and left some out. A set that forces one that is out is *barred*:
//! no extension in the case has it. A child case starts from its parent's flow, less the arcs whose
//! ends it takes in or bars. That is still a flow, since what was forced stays forced.
//!
//! Only takers are split on, and under weights only takers force a taker. So a barred set is a taker
//! too, unless the shares are not from weights, or some other set is out from the start or by a
//! nogood. A barred giver stays open in the flow, but no open taker forces it.

use fcpipe_check::{Pair, Transfer};
use fcpipe_family::{Bits, Set};

use crate::{
    bit_tricks::completing,
    flow::{Arc, Flow},
    forcing::Forcing,
    pairs::{Chosen, Reason},
    per_set::PerSet,
    sides::Sides,
};

#[derive(Clone)]
pub struct Case<const W: usize, const H: usize> {
    pub taken: Bits<W>,
    /// The share of `taken`.
    pub share: i64,
    /// The barred sets, among them those that are out.
    pub barred: Bits<W>,
    /// For each barred set, a known set whose union with it is out.
    barred_by: PerSet<Set, W>,
    pub forcing: Forcing<W, H>,
    pub flow: Flow<H>,
    /// The pairs of the latest attempt, in this case or in one that it came from.
    pub pairs: Vec<Chosen>,
}

impl<const W: usize, const H: usize> Case<W, H> {
    /// The case that holds all extensions of a family.
    pub fn new(family: &[Set], sides: &Sides<W, H>) -> Self {
        Case {
            taken: Bits::EMPTY,
            share: 0,
            barred: Bits::EMPTY,
            barred_by: PerSet::new(0),
            forcing: Forcing::new(family, sides),
            flow: Flow::new(sides),
            pairs: Vec::new(),
        }
    }

    /// Takes in sets that are known, and with those that are in are closed under union with all known sets.
    #[inline(always)]
    pub fn take_in(&mut self, sets: Bits<W>, barred: Bits<W>, sides: &Sides<W, H>) {
        self.taken |= sets;
        self.share += sides.shares.of_family(sets);
        let takers = sides.numbers_of((sets | barred) & sides.shares.negative);
        self.flow.close(&takers, &sides.numbers_of(sets & sides.shares.positive));
    }

    /// Leaves out some sets that are not in.
    #[inline(always)]
    pub fn leave_out(&mut self, sets: Bits<W>, sides: &Sides<W, H>) {
        let barred_before = self.barred;
        for set in sets.iter() {
            let known = self.forcing.known_inside[set];
            let forcing = completing(&Bits::only(set), known) - barred_before;
            forcing.each(|other| self.barred_by[other] = known);
            self.barred |= forcing;
        }
        let takers = sides.numbers_of((self.barred - barred_before) & sides.shares.negative);
        self.flow.close(&takers, &Bits::EMPTY);
    }

    /// Becomes the part of another case that has an undecided taker.
    #[inline(always)]
    pub fn become_child(&mut self, parent: &Self, set: Set, sides: &Sides<W, H>) {
        debug_assert!(sides.shares.negative.contains(set) && !parent.taken.contains(set));
        (self.taken, self.share) = (parent.taken, parent.share);
        self.forcing.extend(&parent.forcing, set, sides);
        self.flow.copy_from(&parent.flow);
        self.pairs.clone_from(&parent.pairs);

        let barred = completing(&parent.barred, set) - parent.barred;
        self.barred = parent.barred | barred;
        self.barred_by.copy_from(&parent.barred_by);
        barred.each(|other| self.barred_by[other] = parent.barred_by[other | set] | set);
        self.take_in(parent.forcing.known.join(set) - parent.taken, barred, sides);
    }

    /// The sets taken in, the takers of a cut, and all that they force.
    #[inline(always)]
    pub fn relaxed(&self, cut: &Bits<W>) -> Bits<W> {
        self.taken | self.forcing.forced_by(*cut)
    }

    /// Writes out the flow. Sets that are out make up for the barred ones.
    #[inline(always)]
    pub fn write_arcs(&self, sides: &Sides<W, H>, arcs: &mut Vec<Transfer>) {
        let barred = self.barred & sides.shares.negative;
        self.flow.write(
            arcs,
            #[inline(always)]
            |Arc { taker, giver, amount }| {
                let with = self.forcing.known_inside[sides.givers.set[giver]];
                Transfer { from: sides.takers.set[taker], with, amount }
            },
        );
        barred.each(
            #[inline(always)]
            |from| {
                let amount = -sides.shares.of_set[from];
                arcs.push(Transfer { from, with: self.barred_by[from], amount });
            },
        );
    }

    /// Writes out the pairs, but for the conflicts.
    #[inline(always)]
    pub fn write_pairs(&self, sides: &Sides<W, H>, pairs: &mut Vec<Pair>) {
        for &Chosen { takers: [a, b], reason, amount } in &self.pairs {
            let (a, b) = (sides.takers.set[a], sides.takers.set[b]);
            let with = match reason {
                Reason::Giver(giver) => self.forcing.known_inside[sides.givers.set[giver]],
                Reason::Barred => self.barred_by[a | b],
                Reason::Conflict => continue,
            };
            pairs.push(Pair::new(a, b, with, amount));
        }
    }
}

#[cfg(test)]
mod tests {
    use fcpipe_check::Problem;

    use super::*;
    use crate::shares::Shares;

    #[test]
    fn a_taker_that_forces_an_out_set_by_way_of_a_giver_is_barred() {
        let [a, b, giver, all] = [0b001, 0b010, 0b011, 0b111];
        let mut problem = Problem::default();
        problem.shares = vec![1, -1, -1, 1, 1, 1, 1, -1];
        let sides = Sides::<1, 1>::new(Shares::of_problem(&problem));
        let mut case = Case::new(&[0b100], &sides);
        case.leave_out(Bits::only(all), &sides);
        assert_eq!(Vec::from_iter(case.barred.iter()), [giver, all]);
        let mut child = case.clone();
        child.become_child(&case, b, &sides);
        assert!(child.barred.contains(a));
    }
}
