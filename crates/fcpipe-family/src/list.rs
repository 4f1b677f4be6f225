//! The paper's lists L: how many sets of each size a family has.

use std::{fmt, ops::Index};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::set::Set;

/// A count of sets for each size `0..=n`. `Ord` is lexicographic; [`List::within`] is the paper's ⪯.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct List(Vec<u16>);

impl List {
    /// The list of the empty family on `n` points.
    pub fn zero(n: usize) -> List {
        List(vec![0; n + 1])
    }

    /// The list of all non-empty subsets of `n` points.
    pub fn full(n: usize) -> List {
        List::of(n, 1..1 << n)
    }

    /// The list of some distinct sets on `n` points.
    pub fn of(n: usize, sets: impl IntoIterator<Item = Set>) -> List {
        let mut list = List::zero(n);
        sets.into_iter().for_each(|set| list.0[set.count_ones() as usize] += 1);
        list
    }

    /// The counts, from size 0 to size `n`.
    pub fn counts(&self) -> &[u16] {
        &self.0
    }

    /// The number of points, `n`.
    pub fn points(&self) -> usize {
        self.0.len() - 1
    }

    /// Whether no count exceeds the other list's.
    pub fn within(&self, other: &List) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// The largest size that occurs, or 0 for the empty family.
    pub fn top(&self) -> usize {
        self.0.iter().rposition(|&count| count > 0).unwrap_or(0)
    }

    /// This list with another count at one size.
    pub fn with(&self, size: usize, count: u16) -> List {
        let mut list = self.clone();
        list.0[size] = count;
        list
    }

    /// This list with one more set of the given size.
    pub fn grown(&self, size: usize) -> List {
        self.with(size, self[size] + 1)
    }

    /// This list with one set fewer of the largest size, or `None` if it counts no set.
    ///
    /// Enumeration makes the families of a list from those of its previous list.
    pub fn previous(&self) -> Option<List> {
        let top = self.top();
        Some(self.with(top, self[top].checked_sub(1)?))
    }
}

impl From<Vec<u16>> for List {
    fn from(counts: Vec<u16>) -> List {
        List(counts)
    }
}

impl Index<usize> for List {
    type Output = u16;

    fn index(&self, size: usize) -> &u16 {
        &self.0[size]
    }
}

impl fmt::Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", self.0.iter().format(","))
    }
}
