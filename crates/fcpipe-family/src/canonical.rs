//! Canonical forms: one fixed representative for all relabelled copies of a family.
//!
//! The method is colour refinement. Points are ranked by a hash of how they lie in the family: a
//! set takes its colour from the ranks of its points, and a point from the colours of its sets.
//! Points that stay tied are tried in each order, except that of *twins* (points whose swap changes
//! nothing) only one need come first. No choice depends on the names of the points, so isomorphic
//! families reach the same relabelled copies, and the least of these is the canonical form. When
//! two hashes collide, a tie remains, which costs time but cannot make the form wrong.
//!
//! Stores hold canonical forms, so a change to the hashes here changes every stage's output.

use std::array;

use itertools::Itertools;

use crate::{
    bits::Bits,
    family::Family,
    relabelling::Relabelling,
    set::{MAX_POINTS, MAX_WIDE_POINTS, Set, order, points_of},
    with_width,
};

/// The most points for which canonical forms take their fastest path, and families are classified.
///
/// Canonical forms themselves exist up to [`MAX_WIDE_POINTS`].
pub const MAX_CANONICAL_POINTS: usize = 9;

/// Room for the most points, which [`SubsetSums`] takes in threes.
const WIDE: usize = MAX_WIDE_POINTS.next_multiple_of(3);

impl<const W: usize> Bits<W> {
    /// The representative of the isomorphism class, and a relabelling that gives it.
    ///
    /// Its union is an initial segment of the points. The family lies within `n` points, which is
    /// at most [`MAX_WIDE_POINTS`]. The relabelling moves no others, and the form does not depend
    /// on `n`.
    pub fn canonical(self, n: usize) -> (Self, Relabelling) {
        match n {
            // Eight points fill whole vectors.
            ..=8 if W <= 4 => Search::<W, 8> { family: self, n }.run(),
            ..=MAX_CANONICAL_POINTS => Search::<W, MAX_CANONICAL_POINTS> { family: self, n }.run(),
            _ if Self::POINTS > MAX_POINTS => Search::<W, WIDE> { family: self, n }.run(),
            _ => Search::<W, MAX_POINTS> { family: self, n }.run(),
        }
    }
}

impl Family {
    /// [`Bits::canonical`] of this family on `n` points.
    pub fn canonical(&self, n: usize) -> (Family, Relabelling) {
        with_width!(n, W => {
            let (copy, relabelling) = Bits::<W>::from(self).canonical(n);
            (copy.into(), relabelling)
        }, 0..=7 => 2, 8 => 4, 9 => 8, 10 => 16, 11..=12 => 64, _ => 256)
    }

    /// The copy that tables on `n` points print: the paper's [`Family::least_copy`] up to 6 points,
    /// and the canonical form beyond, where the other would take too long.
    pub fn as_printed(&self, n: usize) -> Family {
        if n <= 6 { self.least_copy(n) } else { self.canonical(n).0 }
    }

    /// The least relabelled copy when sets are ordered by size and then by mask, which is how the
    /// paper's tables are spelt. It tries all `n!` relabellings.
    pub fn least_copy(&self, n: usize) -> Family {
        let mut sets = Vec::new();
        let mut least = self.sets().to_vec();
        for images in (0..n as u8).permutations(n) {
            let image = |i: usize| images.get(i).map_or(0, |image| 1 << image);
            let sums = SubsetSums::<MAX_POINTS>::new(image);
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

/// For each point, how many points rank strictly before it. Tied points form a *cell*.
type Ranks<const P: usize> = [u32; P];

/// The search for the canonical form of a family on `n` points, in arrays of `P` points.
#[derive(Clone, Copy)]
struct Search<const W: usize, const P: usize> {
    family: Bits<W>,
    n: usize,
}

impl<const W: usize, const P: usize> Search<W, P> {
    /// Starts with the used points first, then the unused ones, then those from `n` on in order.
    fn run(self) -> (Bits<W>, Relabelling) {
        let (mut hashes, mut used) = ([0; P], 0);
        self.family.each(|set| {
            used |= set;
            add_colour(&mut hashes, set, FIRST_COLOURS[usize::from(set) % FIRST_COLOURS.len()]);
        });
        let points = self.n.min(Bits::<W>::POINTS);
        let group = |i| if i < points { u32::from(used >> i & 1 == 0) } else { 2 + i as u32 };
        self.least(rank(array::from_fn(|i| group(i) << 16 | u32::from(hashes[i]))))
    }

    /// The least copy among the orders that respect the ranks.
    fn least(self, mut ranks: Ranks<P>) -> (Bits<W>, Relabelling) {
        loop {
            let Some(cell) = first_cell(ranks) else {
                return (self.copy(ranks), Relabelling::new(&ranks.map(|rank| rank as u8)));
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

    /// The family with each point moved to its rank. No ranks may be tied.
    #[inline(always)]
    fn copy(self, ranks: Ranks<P>) -> Bits<W> {
        let (images, mut copy) = (SubsetSums::<P>::new(|i| 1 << ranks[i]), Bits::EMPTY);
        // Two words can stay in registers, if neither is picked by an index.
        self.family.each(|set| match W {
            ..=2 => copy = copy.with(images.of(set)),
            _ => copy.set(images.of(set), true),
        });
        copy
    }

    /// Splits cells by the colours of the sets through each point.
    #[inline(always)]
    fn refine(self, ranks: Ranks<P>) -> Ranks<P> {
        let colours =
            SubsetSums::<P>::new(|i| RANK_COLOURS[ranks[i] as usize % RANK_COLOURS.len()]);
        let mut hashes = [0; P];
        self.family.each(|set| add_colour(&mut hashes, set, mix(colours.of(set))));
        rank(array::from_fn(|i| ranks[i] << 16 | u32::from(hashes[i])))
    }

    fn twins(self, a: usize, b: usize) -> bool {
        let (has_a, has_b) = (Bits::having(a), Bits::having(b));
        ((self.family & has_a) - has_b).join_point(b)
            == ((self.family & has_b) - has_a).join_point(a)
    }
}

/// Adds a set's colour to the hashes of its points.
#[inline(always)]
fn add_colour<const P: usize>(hashes: &mut [u16; P], set: Set, colour: u16) {
    let mut lanes = LANES[usize::from(set) % LANES.len()];
    for (point, lane) in lanes.iter_mut().enumerate().take(P).skip(MAX_POINTS) {
        *lane = (set >> point & 1).wrapping_neg();
    }
    *hashes = array::from_fn(|i| hashes[i].wrapping_add(lanes[i] & colour));
}

/// Ranks points by their keys. Where this is inlined, the compiler gives up its vectors.
#[inline(never)]
fn rank<const P: usize>(keys: [u32; P]) -> Ranks<P> {
    let mut ranks = [0u32; P];
    for key in keys {
        ranks = array::from_fn(|i| ranks[i] + u32::from((key as i32) < keys[i] as i32));
    }
    ranks
}

/// The tied points of least rank.
#[inline(always)]
fn first_cell<const P: usize>(ranks: Ranks<P>) -> Option<Set> {
    let taken = ranks.iter().fold(0u32, |taken, rank| taken | 1 << rank);
    // A cell of several points leaves the rank after its own unused.
    let rank = taken.trailing_ones() - 1;
    (rank as usize + 1 < P)
        .then(|| (0..P).fold(0, |cell, i| cell | Set::from(ranks[i] == rank) << i))
}

#[inline(always)]
const fn mix(colour: u16) -> u16 {
    let spread = (colour as u32).wrapping_mul(0x9E37_79B1);
    ((spread ^ spread >> 15).wrapping_mul(0x85EB_CA6B) >> 16) as u16
}

/// The colour of a point of each rank.
static RANK_COLOURS: [u16; 16] = {
    let (mut colours, mut rank) = ([0; 16], 0);
    while rank < colours.len() {
        colours[rank] = mix(rank as u16 + 1);
        rank += 1;
    }
    colours
};

/// The colour of each set while all its points have the rank 0.
static FIRST_COLOURS: [u16; 1 << MAX_WIDE_POINTS] = {
    let (mut colours, mut set) = ([0; 1 << MAX_WIDE_POINTS], 0);
    while set < colours.len() {
        colours[set] = mix(RANK_COLOURS[0].wrapping_mul(set.count_ones() as u16));
        set += 1;
    }
    colours
};

/// For each set, a vector with all ones at its points, which selects them in one instruction.
static LANES: [[u16; 16]; 1 << MAX_POINTS] = {
    let mut lanes = [[0; 16]; 1 << MAX_POINTS];
    let mut i = 0;
    while i < 16 * lanes.len() {
        lanes[i / 16][i % 16] = ((i / 16) as u16 >> (i % 16) & 1).wrapping_neg();
        i += 1;
    }
    lanes
};

/// Sums over a set of a value for each of `P` points, looked up three points at a time.
struct SubsetSums<const P: usize>([[u16; 8]; WIDE / 3]);

impl<const P: usize> SubsetSums<P> {
    #[inline(always)]
    fn new(value: impl Fn(usize) -> u16) -> Self {
        let mut sums = [[0; 8]; WIDE / 3];
        for (group, sums) in sums.iter_mut().enumerate().take(P.div_ceil(3)) {
            let [a, b, c] =
                [0, 1, 2].map(|i| if 3 * group + i < P { value(3 * group + i) } else { 0 });
            let both = a.wrapping_add(b);
            *sums = [0, a, b, both, c, a.wrapping_add(c), b.wrapping_add(c), both.wrapping_add(c)];
        }
        SubsetSums(sums)
    }

    #[inline(always)]
    fn of(&self, set: Set) -> u16 {
        let part = |group: usize| self.0[group][usize::from(set >> (3 * group) & 7)];
        (0..P.div_ceil(3)).map(part).fold(0, u16::wrapping_add)
    }
}
