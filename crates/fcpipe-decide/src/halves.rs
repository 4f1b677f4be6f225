//! Tables of takers or givers that are looked up by the two halves of a set.
//!
//! Many questions about a set ask something of each point, such as "which givers have all its
//! points?". The answer is then the intersection of the answers for the low and the high points.
//! Two tables of 64 entries stay in the cache, where one with an entry for each set would not.

use std::hint::select_unpredictable;

use fcpipe_family::{Bits, Set};

use crate::bit_tricks::lowest;

/// For each set that fits `W` words, some numbers that fit `H` words.
#[derive(Clone)]
pub struct Halves<const W: usize, const H: usize> {
    /// The entries for the low points, and then those for the high points.
    entries: Box<[Bits<H>]>,
}

impl<const W: usize, const H: usize> Halves<W, H> {
    /// On few points a whole table is small enough, and all points count as low.
    const LOW_POINTS: usize = if W <= 8 { Bits::<W>::POINTS } else { Bits::<W>::POINTS / 2 };
    const LOW_SETS: usize = 1 << Self::LOW_POINTS;
    const HIGH_SETS: usize = 64 * W / Self::LOW_SETS;

    pub fn new() -> Self {
        Halves { entries: vec![Bits::EMPTY; Self::LOW_SETS + Self::HIGH_SETS].into() }
    }

    /// Gives each set those of `all` that every point allows. `allowed` says which ones a point
    /// allows when the set lacks it, and when the set has it.
    #[inline(always)]
    pub fn fill(&mut self, all: &Bits<H>, allowed: impl Fn(usize) -> [Bits<H>; 2]) {
        let (low, high) = self.entries.split_at_mut(Self::LOW_SETS);
        let halves = [(low, 0..Self::LOW_POINTS), (high, Self::LOW_POINTS..Bits::<W>::POINTS)];
        for (entries, points) in halves {
            entries[0] = *all;
            for (bit, point) in points.enumerate() {
                let [if_lacking, if_having] = allowed(point);
                let (lacking, having) = entries.split_at_mut(1 << bit);
                for (lacking, having) in lacking.iter_mut().zip(having) {
                    *having = *lacking & if_having;
                    *lacking &= if_lacking;
                }
            }
        }
    }

    /// Two collections whose intersection is the set's entry.
    #[inline(always)]
    pub fn get(&self, set: Set) -> [&Bits<H>; 2] {
        let (entries, set) = (&self.entries[..Self::LOW_SETS + Self::HIGH_SETS], usize::from(set));
        let (low, high) = (set % Self::LOW_SETS, set / Self::LOW_SETS % Self::HIGH_SETS);
        [&entries[low], &entries[if Self::HIGH_SETS == 1 { low } else { Self::LOW_SETS + high }]]
    }
}

/// One word of the intersection of some collections.
#[inline(always)]
fn common_word<const H: usize, const N: usize>(parts: &[&Bits<H>; N], place: usize) -> u64 {
    let mut common = u64::MAX;
    for part in parts {
        common &= part.word(place);
    }
    common
}

/// The intersection of some collections.
#[inline(always)]
pub fn common<const H: usize, const N: usize>(parts: [&Bits<H>; N]) -> Bits<H> {
    Bits::from_fn(
        #[inline(always)]
        |place| common_word(&parts, place),
    )
}

/// The lowest number that all the collections have.
#[inline(always)]
pub fn lowest_common<const H: usize, const N: usize>(parts: [&Bits<H>; N]) -> Option<Set> {
    lowest::<H>(
        #[inline(always)]
        |place| common_word(&parts, place),
    )
}

/// The highest number that all the collections have.
#[inline(always)]
pub fn highest_common<const H: usize, const N: usize>(parts: [&Bits<H>; N]) -> Option<Set> {
    // Four words are one vector, and within it no branch could be predicted.
    let step = H.min(4);
    for first in (0..H / step).rev().map(|vector| vector * step) {
        let mut any = 0;
        for place in first..first + step {
            any |= common_word(&parts, place);
        }
        if any != 0 {
            let mut highest = 0;
            for place in first..first + step {
                let word = common_word(&parts, place);
                let number = (64 * place as u32 + 63) ^ word.leading_zeros();
                highest = select_unpredictable(word != 0, number, highest);
            }
            return Some(highest as Set);
        }
    }
    None
}
