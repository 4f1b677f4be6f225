//! Numbers for the sets of negative share (takers) and of positive share (givers).
//!
//! A set and its complement have opposite shares, so each side has at most half of the sets, and
//! fits `H` words where a family needs `W`. Up to 7 points that is one word.

use fcpipe_family::{Bits, Set};

use crate::{per_set::PerSet, shares::Shares};

pub struct Sides<const W: usize, const H: usize> {
    pub shares: Shares<W>,
    /// The set of each taker and each giver. Shares nearer to zero come first.
    pub taker: PerSet<Set, H>,
    pub giver: PerSet<Set, H>,
    /// The number of each set on its side.
    pub number: PerSet<Set, W>,
    count: usize,
    /// The givers by the bits of their worth, from 1 to 7.
    worth: [Bits<W>; 3],
}

impl<const W: usize, const H: usize> Sides<W, H> {
    pub fn new(shares: Shares<W>) -> Self {
        // The set of all points, if any weight is positive.
        let all = shares.positive.last().unwrap_or(0);
        let mut givers: Vec<Set> = shares.positive.iter().collect();
        givers.sort_by_key(|&set| shares.of_set[set]);
        let (mut taker, mut giver, mut number) = (PerSet::new(0), PerSet::new(0), PerSet::new(0));
        for (place, &set) in (0..).zip(&givers) {
            (giver[place], taker[place]) = (set, all ^ set);
            (number[set], number[all ^ set]) = (place, place);
        }
        // A square root gives slightly smaller trees than the share itself.
        let grade = |set: Set| (64 * shares.of_set[set] / shares.of_set[all]).isqrt().clamp(1, 7);
        let worth =
            std::array::from_fn(|bit| shares.positive.filter(|set| grade(set) >> bit & 1 == 1));
        Sides { worth, shares, taker, giver, number, count: givers.len() }
    }

    pub fn givers(&self) -> &[Set] {
        &self.giver.values()[..self.count]
    }

    /// A rough and quick measure of the positive share in a family. It is zero if there is none.
    #[inline(always)]
    pub fn worth(&self, family: Bits<W>) -> usize {
        let [ones, twos, fours] = self.worth;
        (family & ones).len() + 2 * (family & twos).len() + 4 * (family & fours).len()
    }

    /// The numbers of some sets of one side.
    #[inline(always)]
    pub fn numbers(&self, sets: Bits<W>) -> Bits<H> {
        let mut numbers = Bits::EMPTY;
        sets.each(
            #[inline(always)]
            |set| numbers.set(self.number[set], true),
        );
        numbers
    }
}
