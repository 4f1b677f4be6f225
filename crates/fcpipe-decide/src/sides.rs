//! Numbers for the sets of negative share (*takers*) and of positive share (*givers*).
//!
//! A set and its complement have opposite shares, and get the same number. So each side has at
//! most half of the sets, and fits `H` words where a family needs `W`. Up to 7 points that is one.

use std::array;

use fcpipe_family::{Bits, MAX_POINTS, Set};

use crate::{per_set::PerSet, shares::Shares};

pub struct Sides<const W: usize, const H: usize> {
    pub shares: Shares<W>,
    /// The numbers in use. Shares nearer to zero come first.
    pub numbers: Bits<H>,
    /// The set of each taker and each giver.
    pub taker: PerSet<Set, H>,
    pub giver: PerSet<Set, H>,
    /// What the giver of each number has, and the taker lacks, before any flow.
    pub sizes: PerSet<i64, H>,
    /// The number of each set on its side.
    pub number: PerSet<Set, W>,
    /// For each set, the takers that contain it.
    pub takers_above: PerSet<Bits<H>, W>,
    /// For each set, the givers that contain it.
    pub givers_above: PerSet<Bits<H>, W>,
    /// The set of all points.
    all: Set,
}

impl<const W: usize, const H: usize> Sides<W, H> {
    pub fn new(shares: Shares<W>) -> Self {
        // The set of all points is a giver, unless there is none.
        let all = shares.positive.last().unwrap_or(0);
        let mut keys = Vec::with_capacity(64 * H);
        shares.positive.each(|set| keys.push(shares.of_set[set] << Set::BITS | i64::from(set)));
        keys.sort_unstable();
        let (mut taker, mut giver, mut number) = (PerSet::new(0), PerSet::new(0), PerSet::new(0));
        let mut sizes = PerSet::new(0);
        for (place, set) in (0..).zip(keys.iter().map(|&key| key as Set)) {
            (giver[place], taker[place], sizes[place]) = (set, all ^ set, shares.of_set[set]);
            (number[set], number[all ^ set]) = (place, place);
        }
        let numbers: Bits<H> = (0..keys.len() as Set).collect();
        let having: [Bits<H>; MAX_POINTS] = array::from_fn(|point| match all >> point {
            0 => Bits::EMPTY,
            _ => giver.select(|set| set >> point & 1 == 1),
        });
        let [mut takers_above, mut givers_above] = [(); 2].map(|()| PerSet::new(Bits::EMPTY));
        takers_above.fill_by_points(numbers, |above, point| above - having[point]);
        givers_above.fill_by_points(numbers, |above, point| above & having[point]);
        Sides { shares, numbers, taker, giver, sizes, number, takers_above, givers_above, all }
    }

    /// The takers that contain `least` and lie inside `most`.
    #[inline(always)]
    pub fn takers_between(&self, least: Set, most: Set) -> Bits<H> {
        // A taker lies inside a set when its complement contains the set's complement.
        self.takers_above[least] & self.givers_above[self.all ^ most]
    }

    /// The numbers of some sets of one side.
    #[inline(always)]
    pub fn numbers_of(&self, sets: Bits<W>) -> Bits<H> {
        let mut numbers = Bits::EMPTY;
        sets.each(
            #[inline(always)]
            |set| numbers.set(self.number[set], true),
        );
        numbers
    }
}
