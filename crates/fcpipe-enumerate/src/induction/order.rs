//! Sets in the order in which the induction adds them: by size, and then by mask.

use std::ops::Sub;

use fcpipe_family::{Bits, Set};

/// A family with a bit for each set, in order of mask.
pub(crate) type Sets = Bits<2>;

/// The most points that fit.
pub(super) const POINTS: usize = Sets::POINTS;

/// A family with a bit for each set, in the order of the induction.
#[derive(Clone, Copy)]
pub(super) struct Ordered(u128);

impl Ordered {
    pub fn new(sets: Sets) -> Ordered {
        let mut bits = 0;
        sets.each(|set| bits |= 1 << ORDER.places[usize::from(set)]);
        Ordered(bits)
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn first(self) -> Option<Set> {
        ORDER.sets.get(self.0.trailing_zeros() as usize).copied()
    }

    pub fn without_first(self) -> Ordered {
        Ordered(self.0 & self.0.wrapping_sub(1))
    }

    /// The sets that come before all of the other's.
    pub fn before(self, other: Ordered) -> Ordered {
        Ordered(self.0 & other.0.wrapping_sub(1) & !other.0)
    }

    /// The sets that are no larger than any of the other's.
    pub fn no_larger_than(self, other: Ordered) -> Ordered {
        let end = ORDER.starts[other.first().map_or(POINTS, size) + 1];
        Ordered(self.0 & u128::MAX >> (128 - end))
    }

    /// The sets of one size, each as bit [`place_in_size`].
    pub fn of_size(self, size: usize) -> u64 {
        let (start, end) = (ORDER.starts[size], ORDER.starts[size + 1]);
        (self.0 >> start) as u64 & ((1 << (end - start)) - 1)
    }
}

impl Sub for Ordered {
    type Output = Ordered;

    fn sub(self, other: Ordered) -> Ordered {
        Ordered(self.0 & !other.0)
    }
}

/// The number of points of a set. The baseline x86-64 has no instruction that counts bits.
pub(super) fn size(set: Set) -> usize {
    ORDER.sizes[usize::from(set)].into()
}

/// How many sets of its own size come before a set.
pub(super) fn place_in_size(set: Set) -> u8 {
    ORDER.places[usize::from(set)] - ORDER.starts[size(set)]
}

struct Order {
    sets: [Set; 1 << POINTS],
    /// For each set, its place in `sets`.
    places: [u8; 1 << POINTS],
    sizes: [u8; 1 << POINTS],
    /// For each size, the number of smaller sets.
    starts: [u8; POINTS + 2],
}

static ORDER: Order = {
    let mut order = Order { sets: [0; _], places: [0; _], sizes: [0; _], starts: [0; _] };
    let (mut size, mut place) = (0, 0);
    while size <= POINTS {
        let mut set: usize = 0;
        while set < 1 << POINTS {
            if set.count_ones() as usize == size {
                order.sets[place as usize] = set as Set;
                (order.places[set], order.sizes[set]) = (place, size as u8);
                place += 1;
            }
            set += 1;
        }
        size += 1;
        order.starts[size] = place;
    }
    order
};
