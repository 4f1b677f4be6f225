//! Families as sorted sets: the form in which they are read, printed and passed around.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Bits, List, Relabelling, with_width};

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
        with_width!(self.points(), W => Bits::<W>::from(self).closure().into())
    }

    /// The irreducible family with the same closure, less the empty set, which never bears on FC.
    pub fn basis(&self) -> Family {
        with_width!(self.points(), W => Bits::<W>::from(self).without(0).basis().into())
    }

    /// [`Bits::canonical`] of this family on `n` points.
    pub fn canonical(&self, n: usize) -> (Family, Relabelling) {
        with_width!(n, W => {
            let (copy, relabelling) = Bits::<W>::from(self).canonical(n);
            (copy.into(), relabelling)
        }, 0..=7 => 2, _ => 8)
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
#[inline(always)]
pub fn points_of(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let point = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(point)
    })
}

/// Orders sets by size and then by mask. The table is for CPUs that cannot count bits quickly.
#[inline(always)]
pub(crate) fn order(set: Set) -> u32 {
    static SIZES: [u8; 256] = {
        let (mut sizes, mut set) = ([0; 256], 0);
        while set < 256 {
            sizes[set] = set.count_ones() as u8;
            set += 1;
        }
        sizes
    };
    let [low, high] = set.to_le_bytes().map(|byte| SIZES[usize::from(byte)]);
    u32::from(low + high) << 16 | u32::from(set)
}
