//! Operations on bit sets that only the search needs.
//!
//! Mispredicted branches are most of the search's cost, so these have few or none.

use std::{array, hint::select_unpredictable};

use fcpipe_family::{Bits, Set};

/// The same as [`Bits::first`].
#[inline(always)]
pub fn lowest<const W: usize>(bits: Bits<W>) -> Option<Set> {
    if W > 4 {
        return bits.first();
    }
    let lowest = bits.words().into_iter().enumerate().rfold(0, |lowest, (i, word)| {
        select_unpredictable(word != 0, 64 * i as u32 + word.trailing_zeros(), lowest)
    });
    (!bits.is_empty()).then_some(lowest as Set)
}

/// The same as [`Bits::last`].
#[inline(always)]
pub fn highest<const W: usize>(bits: Bits<W>) -> Option<Set> {
    if W > 4 {
        return bits.last();
    }
    let highest = bits.words().into_iter().enumerate().fold(0, |highest, (i, word)| {
        select_unpredictable(word != 0, (64 * i as u32 + 63) ^ word.leading_zeros(), highest)
    });
    (!bits.is_empty()).then_some(highest as Set)
}

/// The same as [`Bits::set`], but it writes whole vectors, which can be read back without a stall.
#[inline(always)]
pub fn assign<const W: usize>(bits: &mut Bits<W>, set: Set, present: bool) {
    if W > 4 {
        return bits.set(set, present);
    }
    let only = Bits::only(set);
    *bits = (*bits - only) | select_unpredictable(present, only, Bits::EMPTY);
}

/// The same as [`Bits::without`], which is slow for many words.
#[inline(always)]
pub fn without<const W: usize>(mut bits: Bits<W>, set: Set) -> Bits<W> {
    assign(&mut bits, set, false);
    bits
}

/// The sets whose union with `set` is in the family.
#[inline(always)]
pub fn completing<const W: usize>(mut family: Bits<W>, set: Set) -> Bits<W> {
    for point in 0..Bits::<W>::POINTS {
        let having = (family & Bits::having(point)).words();
        let either = array::from_fn(|word| match point.checked_sub(6) {
            None => having[word] | having[word] >> (1 << point),
            Some(bit) => having[(word | 1 << bit) % W],
        });
        family = select_unpredictable(set >> point & 1 == 1, Bits::from_words(either), family);
    }
    family
}
