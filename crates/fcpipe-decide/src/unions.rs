//! Which sets have a given union: the reverse of [`Bits::join`].

use std::{array, hint::select_unpredictable};

use fcpipe_family::{Bits, Set};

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

/// The supersets of `least` that are subsets of `most`.
#[inline(always)]
pub fn between<const W: usize>(least: Set, most: Set) -> Bits<W> {
    let mut sets = !Bits::EMPTY;
    for point in 0..Bits::<W>::POINTS {
        sets &= select_unpredictable(least >> point & 1 == 1, Bits::having(point), sets);
        sets -= select_unpredictable(most >> point & 1 == 0, Bits::having(point), Bits::EMPTY);
    }
    sets
}
