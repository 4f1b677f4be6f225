//! Families as sorted sets: the form in which they are read, printed and passed around.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{
    bits::Bits,
    list::List,
    set::{Set, order, points_of, size},
    with_width,
};

/// A family of distinct sets, ordered by size and then by bit mask.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Family(Vec<Set>);

impl Family {
    /// The sets, by size and then by bit mask.
    pub fn sets(&self) -> &[Set] {
        &self.0
    }

    /// The union of all the sets.
    pub fn union(&self) -> Set {
        self.0.iter().fold(0, |union, set| union | set)
    }

    /// The least `n` such that every point is below `n`.
    pub fn points(&self) -> usize {
        (Set::BITS - self.union().leading_zeros()) as usize
    }

    /// How many sets of each size `0..=n` there are.
    pub fn list(&self, n: usize) -> List {
        List::of(n, self.0.iter().copied())
    }

    /// The family with one set more.
    pub fn with(&self, set: Set) -> Family {
        self.0.iter().copied().chain([set]).collect()
    }

    /// The least union-closed family that contains this one.
    pub fn closure(&self) -> Family {
        with_width!(self.points(), W => Bits::<W>::from(self).closure().into(),
            0..=6 => 1, 7 => 2, 8 => 4, 9 => 8, 10 => 16, 11..=12 => 64, _ => 256)
    }

    /// The sets that are no union of others. They have the same closure as the whole family.
    ///
    /// The empty set is left out, as it never affects whether a family is FC.
    pub fn basis(&self) -> Family {
        with_width!(self.points(), W => Bits::<W>::from(self).without(0).basis().into(),
            0..=6 => 1, 7 => 2, 8 => 4, 9 => 8, 10 => 16, 11..=12 => 64, _ => 256)
    }

    /// The same family on the points `0, 1, …` with no gap, in their old order.
    pub fn compact(&self) -> Family {
        let used = points_of(self.union()).collect_vec();
        let squeeze = |set: Set| used.iter().rev().fold(0, |new, i| new << 1 | set >> i & 1);
        self.0.iter().copied().map(squeeze).collect()
    }
}

impl FromIterator<Set> for Family {
    fn from_iter<I: IntoIterator<Item = Set>>(sets: I) -> Family {
        let mut sets = Vec::from_iter(sets);
        sets.sort_unstable_by_key(|&set| order(set));
        sets.dedup();
        Family(sets)
    }
}

impl<const W: usize> From<&Family> for Bits<W> {
    #[inline(always)]
    fn from(family: &Family) -> Self {
        family.sets().iter().copied().collect()
    }
}

impl<const W: usize> From<Bits<W>> for Family {
    fn from(bits: Bits<W>) -> Family {
        // The sets come in order of mask, so a counting sort by size is enough.
        let mut places = [0; Set::BITS as usize + 1];
        bits.each(|set| places[size(set)] += 1);
        let mut count = 0;
        for place in &mut places[..=Bits::<W>::POINTS] {
            count += std::mem::replace(place, count);
        }
        let mut sets = vec![0; count];
        bits.each(|set| {
            sets[places[size(set)]] = set;
            places[size(set)] += 1;
        });
        Family(sets)
    }
}

/// Prints as the paper's tables do: `{{0,1,2},{0,1,3}}`.
impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sets = self.0.iter().format_with(",", |&set, print| {
            print(&format_args!("{{{}}}", points_of(set).format(",")))
        });
        write!(f, "{{{sets}}}")
    }
}
