//! Operations on bit sets that only the search needs.
//!
//! Mispredicted branches are most of the search's cost, so these have few or none.

use std::hint::select_unpredictable;

use fcpipe_family::{Bits, Set};

/// The same as [`Bits::set`], but it writes whole vectors, which can be read back without a stall.
#[inline(always)]
pub fn assign<const W: usize>(bits: &mut Bits<W>, set: Set, present: bool) {
    if W > 4 {
        return bits.set(set, present);
    }
    let only = Bits::only(set);
    *bits = (*bits - only) | select_unpredictable(present, only, Bits::EMPTY);
}

/// The sets whose marks are 1. The other marks must be 0.
#[inline(always)]
pub fn marked<const W: usize>(marks: &[[u8; 64]; W]) -> Bits<W> {
    /// A product with this has the lowest bits of all 8 bytes in its highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    Bits::from_fn(|word| {
        let mut bits = 0;
        for (place, bytes) in marks[word].as_chunks::<8>().0.iter().enumerate() {
            bits |= (u64::from_le_bytes(*bytes).wrapping_mul(GATHER) >> 56) << (8 * place);
        }
        bits
    })
}

/// The sets whose union with `set` is in the family.
#[inline(always)]
pub fn completing<const W: usize>(family: &Bits<W>, set: Set) -> Bits<W> {
    Bits::from_fn(
        #[inline(always)]
        |place| completing_word(family, set, place),
    )
}

/// The first set of `among` whose union with `set` is in the family.
#[inline(always)]
pub fn first_completing<const W: usize>(
    family: &Bits<W>,
    set: Set,
    among: &Bits<W>,
) -> Option<Set> {
    lowest::<W>(
        #[inline(always)]
        |place| completing_word(family, set, place) & among.word(place),
    )
}

/// The lowest bit of `W` words. Each is computed only if those well before it have none.
#[inline(always)]
pub fn lowest<const W: usize>(word: impl Fn(usize) -> u64) -> Option<Set> {
    // Four words are one vector, and within it no branch could be predicted.
    let step = W.min(4);
    for first in (0..W / step).map(|vector| vector * step) {
        let mut any = 0;
        for place in first..first + step {
            any |= word(place);
        }
        if any != 0 {
            let mut lowest = 0;
            for place in (first..first + step).rev() {
                let bit = 64 * place as u32 + word(place).trailing_zeros();
                lowest = select_unpredictable(word(place) != 0, bit, lowest);
            }
            return Some(lowest as Set);
        }
    }
    None
}

/// One word of [`completing`].
#[inline(always)]
fn completing_word<const W: usize>(family: &Bits<W>, set: Set, place: usize) -> u64 {
    let (high, low) = (usize::from(set) / 64, usize::from(set) % 64);
    // The supersets of `low` lose its points. A product then gives them back in every way, with no carry.
    let apart = family.word(place | high) >> low & SUBSETS[63 - low];
    apart * SUBSETS[low]
}

/// For each set of the 6 points of one word, its subsets.
static SUBSETS: [u64; 64] = {
    let (mut subsets, mut set) = ([1; 64], 1);
    while set < 64 {
        let without_least = subsets[set & (set - 1)];
        subsets[set] = without_least | without_least << (1 << set.trailing_zeros());
        set += 1;
    }
    subsets
};

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn compare<const W: usize>(family: &[Set], among: &[Set], set: Set) {
        let fit = |set: &Set| set % (64 * W as Set);
        let [family, among] =
            [family, among].map(|sets| Bits::<W>::from_iter(sets.iter().map(fit)));
        let expected = (!Bits::<W>::EMPTY).filter(|other| family.contains(other | fit(&set)));
        assert_eq!(completing(&family, fit(&set)), expected);
        assert_eq!(first_completing(&family, fit(&set), &among), (expected & among).first());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_completing_sets_are_those_whose_unions_the_family_has(
            family in prop::collection::vec(any::<Set>(), 0..200),
            among in prop::collection::vec(any::<Set>(), 0..60),
            set in any::<Set>(),
        ) {
            compare::<1>(&family, &among, set);
            compare::<2>(&family, &among, set);
            compare::<64>(&family, &among, set);
        }
    }
}
