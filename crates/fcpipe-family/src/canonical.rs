//! Canonical forms, by colour refinement.
//!
//! Points are ranked by invariants: a set takes its colour from its points, and a point from its
//! sets. Only points that stay tied are tried in each order, and of twins (points whose swap
//! changes nothing) only one. Every choice depends on the structure alone, so isomorphic families
//! reach the same relabelled copies, and the least of them is the canonical form. A clash of
//! hashes leaves a tie, which costs time and nothing else.

use std::array;

use itertools::Itertools;

use crate::{Bits, Family, Relabelling, Set, family::order, points_of};

/// The most points of a family whose canonical form is sought.
pub const MAX_CANONICAL_POINTS: usize = 9;

impl<const W: usize> Bits<W> {
    /// The representative of the isomorphism class, and a relabelling that gives it.
    ///
    /// Its union is an initial segment of the points. The family lies within `n` points, which is
    /// at most [`MAX_CANONICAL_POINTS`], and the relabelling moves no others.
    pub fn canonical(self, n: usize) -> (Self, Relabelling) {
        let used = |point| !(self & Self::having(point)).is_empty();
        let keys = array::from_fn(|i| {
            if i < n.min(Self::POINTS) { u32::from(!used(i)) } else { 2 + i as u32 }
        });
        let points = Points { family: self, n };
        points.least(points.refine(points.rank(keys)))
    }
}

impl Family {
    /// The spelling of a class in a table on `n` points: the paper's, where that is affordable.
    pub fn as_printed(&self, n: usize) -> Family {
        if n <= 6 { self.least_copy(n) } else { self.canonical(n).0 }
    }

    /// The least relabelled copy when sets are ordered by size and then by mask, which is how the
    /// paper's tables are spelt. It tries all `n!` relabellings.
    pub fn least_copy(&self, n: usize) -> Family {
        let mut sets = Vec::new();
        let mut least = self.sets().to_vec();
        for images in (0..n as u8).permutations(n) {
            let sums = SubsetSums::new(|i| images.get(i).map_or(0, |image| 1 << image));
            sets.clear();
            sets.extend(self.sets().iter().map(|&set| sums.of(set)));
            sets.sort_unstable_by_key(|&set| order(set));
            if sets < least {
                least.clone_from(&sets);
            }
        }
        least.into_iter().collect()
    }
}

/// For each point, how many points rank strictly before it. Tied points form a cell.
type Ranks = [u8; MAX_CANONICAL_POINTS];

#[derive(Clone, Copy)]
struct Points<const W: usize> {
    family: Bits<W>,
    n: usize,
}

impl<const W: usize> Points<W> {
    /// The least copy among the orders that respect the ranks.
    fn least(self, mut ranks: Ranks) -> (Bits<W>, Relabelling) {
        loop {
            let Some(cell) = first_cell(ranks) else {
                let images = SubsetSums::new(|i| 1 << ranks[i]);
                let copy = self.family.iter().map(|set| images.of(set)).collect();
                return (copy, Relabelling::new(&ranks[..self.n]));
            };
            let members = move || points_of(cell);
            let leader = cell.trailing_zeros() as usize;
            if members().skip(1).all(|point| self.twins(leader, point)) {
                members().zip(0..).for_each(|(point, place)| ranks[point] += place);
                continue;
            }
            let refined = self.refine(ranks);
            if refined != ranks {
                ranks = refined;
                continue;
            }
            let copies = members()
                .filter(|&point| {
                    !members().take_while(|&p| p < point).any(|p| self.twins(p, point))
                })
                .map(|first| {
                    let mut ranks = ranks;
                    members().filter(|&point| point != first).for_each(|point| ranks[point] += 1);
                    self.least(self.refine(ranks))
                });
            return copies.min_by_key(|(copy, _)| *copy).expect("a cell has a first point");
        }
    }

    /// Splits cells by the colours of the sets through each point.
    #[inline(always)]
    fn refine(self, ranks: Ranks) -> Ranks {
        let colours = SubsetSums::new(|i| mix(u16::from(ranks[i]) + 1));
        let mut hashes = [0u16; 16];
        for set in self.family.iter() {
            let colour = mix(colours.of(set));
            let lanes = &LANES[usize::from(set) % LANES.len()];
            hashes = array::from_fn(|i| hashes[i].wrapping_add(lanes[i] & colour));
        }
        self.rank(array::from_fn(|i| u32::from(ranks[i]) << 16 | u32::from(hashes[i])))
    }

    #[inline(always)]
    fn rank(self, keys: [u32; MAX_CANONICAL_POINTS]) -> Ranks {
        let mut ranks = [0u32; MAX_CANONICAL_POINTS];
        for key in keys {
            ranks = array::from_fn(|i| ranks[i] + u32::from((key as i32) < keys[i] as i32));
        }
        ranks.map(|rank| rank as u8)
    }

    fn twins(self, a: usize, b: usize) -> bool {
        let (has_a, has_b) = (Bits::having(a), Bits::having(b));
        ((self.family & has_a) - has_b).join_point(b)
            == ((self.family & has_b) - has_a).join_point(a)
    }
}

/// The tied points of least rank.
#[inline(always)]
fn first_cell(ranks: Ranks) -> Option<Set> {
    let taken = ranks.iter().fold(0u32, |taken, rank| taken | 1 << rank);
    // A cell of several points leaves the rank after its own unused.
    let rank = taken.trailing_ones() as u8 - 1;
    (usize::from(rank) + 1 < ranks.len())
        .then(|| (0..ranks.len()).fold(0, |cell, i| cell | Set::from(ranks[i] == rank) << i))
}

#[inline(always)]
fn mix(colour: u16) -> u16 {
    let spread = u32::from(colour).wrapping_mul(0x9E37_79B1);
    ((spread ^ spread >> 15).wrapping_mul(0x85EB_CA6B) >> 16) as u16
}

/// For each set, all ones in the lanes of its points.
static LANES: [[u16; 16]; 1 << MAX_CANONICAL_POINTS] = {
    let mut lanes = [[0; 16]; 1 << MAX_CANONICAL_POINTS];
    let mut i = 0;
    while i < 16 * lanes.len() {
        lanes[i / 16][i % 16] = ((i / 16) as u16 >> (i % 16) & 1).wrapping_neg();
        i += 1;
    }
    lanes
};

/// Sums of a value per point over a set, looked up three points at a time.
struct SubsetSums([[u16; 8]; 3]);

impl SubsetSums {
    #[inline(always)]
    fn new(value: impl Fn(usize) -> u16) -> SubsetSums {
        SubsetSums(array::from_fn(|group| {
            let [a, b, c] = array::from_fn(|i| value(3 * group + i));
            array::from_fn(|set| {
                let lanes = &LANES[set];
                (a & lanes[0]).wrapping_add(b & lanes[1]).wrapping_add(c & lanes[2])
            })
        }))
    }

    #[inline(always)]
    fn of(&self, set: Set) -> u16 {
        let part = |group: usize| self.0[group][usize::from(set >> (3 * group) & 7)];
        part(0).wrapping_add(part(1)).wrapping_add(part(2))
    }
}
