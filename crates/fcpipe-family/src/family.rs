//! Families as sorted sets: the form in which they are read, printed and passed around.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

/// The most points that a family may have.
pub const MAX_POINTS: usize = 12;

/// A set of points as a bit mask: bit `i` says whether point `i` belongs to it.
pub type Set = u16;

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
        sets.sort_unstable_by_key(|&set| (set.count_ones(), set));
        sets.dedup();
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

/// The points of a set, in increasing order.
pub(crate) fn points_of(set: Set) -> impl Iterator<Item = usize> {
    (0..Set::BITS as usize).filter(move |i| set >> i & 1 == 1)
}
