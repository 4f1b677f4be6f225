//! The second phase: branch and bound for an extension of negative share.
//!
//! Only sets of negative share are branched on, since an extension gains nothing from a positive
//! set that it is not forced to have. Flows give the bounds.

use std::time::Instant;

use fcpipe_family::{Bits, Set};
use multiversion::multiversion;

use crate::{
    Undecided,
    network::{Case, Network},
    per_set::PerSet,
    shares::Shares,
    sides::Sides,
    witness::Tree,
};

pub enum Found<const W: usize> {
    /// An extension of negative share.
    Extension(Bits<W>),
    /// The cases that show there is none.
    Proof(Tree),
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub fn search<const W: usize, const H: usize>(
    family: Bits<W>,
    shares: Shares<W>,
    deadline: Option<Instant>,
) -> Result<Found<W>, Undecided> {
    let mut network = Network::<W, H>::new(family, shares);
    let mut joins = PerSet::new(Bits::EMPTY);
    let mut tree = Tree::default();
    while network.case().is_some() {
        if tree.splits().len() % 16 == 0
            && deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(Undecided::OutOfTime);
        }
        let (Err(cut), Some(case)) = (network.bound(), network.case()) else {
            tree.push(None);
            network.close();
            continue;
        };
        match branch(case, cut, &network.sides, &mut joins) {
            Ok(set) => {
                tree.push(Some(set));
                network.split(set);
            }
            Err(extension) => return Ok(Found::Extension(extension)),
        }
    }
    Ok(Found::Proof(tree))
}

/// The set to branch on, or else an extension of negative share.
///
/// The minimum cut gives a family of negative share that is not closed. The best set is the one
/// whose unions with that family add the most positive share. If none adds any, closing the family
/// most likely keeps its share negative.
#[inline(always)]
fn branch<const W: usize, const H: usize>(
    case: &Case<W, H>,
    cut: Bits<H>,
    sides: &Sides<W, H>,
    joins: &mut PerSet<Bits<W>, W>,
) -> Result<Set, Bits<W>> {
    let Sides { shares, taker, .. } = sides;
    let mut relaxed = case.taken;
    for number in cut.iter() {
        relaxed |= case.forces[taker[number]];
    }
    joins.fill_joins(relaxed);
    let mut best = (0, 0);
    for set in cut.iter().map(|number| taker[number]) {
        let gain = sides.worth(joins[set] - relaxed);
        best = std::hint::select_unpredictable(gain >= best.0, (gain, set), best);
    }
    if best.0 > 0 {
        return Ok(best.1);
    }
    let closed = relaxed.closure();
    if cut.is_empty() || shares.of_family(closed) < 0 { Err(closed) } else { Ok(best.1) }
}
