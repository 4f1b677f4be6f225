//! Choosing the set to split on. Any undecided taker would be sound: this only keeps the tree small.
//!
//! The minimum cut gives the *relaxed* family: the sets taken in, the takers on the lacking side,
//! and all that they force. Its share is negative, but it need not be closed under union. The best
//! set is the one whose unions with that family add the most positive share. If none adds any,
//! closing the family most likely keeps its share negative, which refutes the weights.

use fcpipe_family::{Bits, Set};

use crate::{network::Network, per_set::PerSet, sides::Sides};

/// The set to split on, or else an extension of negative share. `joins` is scratch space.
#[inline(always)]
pub fn branch<const W: usize, const H: usize>(
    network: &Network<W, H>,
    cut: Bits<H>,
    joins: &mut PerSet<Bits<W>, W>,
) -> Result<Set, Bits<W>> {
    let (sides @ Sides { shares, taker, .. }, case) = (&network.sides, network.case());
    joins.fill_joins(case.known);
    let mut relaxed = case.taken;
    for number in cut.iter() {
        relaxed |= joins[taker[number]];
    }
    debug_assert_eq!(shares.of_family(relaxed), case.share - case.flow.lack());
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
