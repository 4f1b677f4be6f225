//! Families as bit sets: bit `A` says whether the set with mask `A` belongs to the family.
//!
//! Adding a point to every set is then one mask and one shift. Unions with a set, closures and
//! bases are all built from that step.

use std::ops;

use crate::set::Set;

/// A family in `W` words, which hold the subsets of `6 + log2(W)` points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bits<const W: usize>([u64; W]);

/// Evaluates an expression with the constant `W` set to a width that holds `n` points.
///
/// ```
/// use fcpipe_family::{Bits, with_width};
/// assert_eq!(with_width!(9, W => Bits::<W>::power_set(9).len()), 512);
/// ```
#[macro_export]
macro_rules! with_width {
    ($n:expr, $width:ident => $body:expr) => {
        $crate::with_width!($n, $width => $body, 0..=6 => 1, 7 => 2, 8 => 4, 9 => 8, 10 => 16, _ => 64)
    };
    ($n:expr, $width:ident => $body:expr, $($points:pat => $words:literal),+) => {
        match $n {
            $($points => {
                const $width: usize = $words;
                $body
            })+
        }
    };
}

/// One word holds the subsets of 6 points. For each of these points, the subsets that have it.
const HAVING: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

// These are inlined so that callers compiled for a newer CPU get its instructions.
impl<const W: usize> Bits<W> {
    /// The most points that fit.
    pub const POINTS: usize = 6 + W.ilog2() as usize;

    /// The family with no set.
    pub const EMPTY: Self = Bits([0; W]);

    /// All subsets of `n` points.
    pub fn power_set(n: usize) -> Self {
        (n..Self::POINTS).fold(!Self::EMPTY, |all, point| all - Self::having(point))
    }

    /// All sets that have a point.
    #[inline(always)]
    pub fn having(point: usize) -> Self {
        Self::from_fn(|word| match point.checked_sub(6) {
            None => HAVING[point],
            Some(bit) => (word as u64 >> bit & 1).wrapping_neg(),
        })
    }

    /// The raw words: bit `A % 64` of word `A / 64` stands for the set with mask `A`.
    #[inline(always)]
    pub fn words(self) -> [u64; W] {
        self.0
    }

    /// The reverse of [`Bits::words`].
    #[inline(always)]
    pub fn from_words(words: [u64; W]) -> Self {
        Bits(words)
    }

    /// One of the [words](Bits::words).
    #[inline(always)]
    pub fn word(&self, place: usize) -> u64 {
        self.0[place % W]
    }

    /// The family with a given word in each place.
    #[inline(always)]
    pub fn from_fn(word: impl Fn(usize) -> u64) -> Self {
        // `array::from_fn` is not inlined for many words, and then runs without vector instructions.
        let mut words = [0; W];
        for (place, slot) in words.iter_mut().enumerate() {
            *slot = word(place);
        }
        Bits(words)
    }

    /// Whether the family has a set.
    #[inline(always)]
    pub fn contains(&self, set: Set) -> bool {
        self.0[usize::from(set) / 64 % W] >> (set % 64) & 1 == 1
    }

    /// The family of one set.
    #[inline(always)]
    pub fn only(set: Set) -> Self {
        let word = usize::from(set) / 64;
        Self::from_fn(|i| u64::from(i == word) << (set % 64))
    }

    /// The family with one set more.
    #[inline(always)]
    pub fn with(self, set: Set) -> Self {
        self | Self::only(set)
    }

    /// The family with one set fewer.
    #[inline(always)]
    pub fn without(self, set: Set) -> Self {
        self - Self::only(set)
    }

    /// Adds or removes a set.
    #[inline(always)]
    pub fn set(&mut self, set: Set, present: bool) {
        let word = &mut self.0[usize::from(set) / 64 % W];
        *word = *word & !(1 << (set % 64)) | u64::from(present) << (set % 64);
    }

    /// Visits the sets in increasing order of mask, in tighter loops than an iterator gives.
    #[inline(always)]
    pub fn each(self, mut visit: impl FnMut(Set)) {
        for (word, mut rest) in self.0.into_iter().enumerate() {
            while rest != 0 {
                visit((64 * word) as Set + rest.trailing_zeros() as Set);
                rest &= rest - 1;
            }
        }
    }

    /// The sets that pass a test.
    #[inline(always)]
    pub fn filter(self, pass: impl Fn(Set) -> bool) -> Self {
        let mut passed = Self::EMPTY;
        for word in 0..W {
            let mut rest = self.0[word];
            while rest != 0 {
                let bit = rest.trailing_zeros();
                passed.0[word] |= u64::from(pass((64 * word) as Set + bit as Set)) << bit;
                rest &= rest - 1;
            }
        }
        passed
    }

    /// All subsets of these sets.
    #[inline(always)]
    pub fn subsets(mut self) -> Self {
        for point in 0..Self::POINTS {
            let having = (self & Self::having(point)).0;
            self |= Self::from_fn(|word| match point.checked_sub(6) {
                None => having[word] >> (1 << point),
                Some(bit) => having[(word | 1 << bit) % W],
            });
        }
        self
    }

    /// The number of sets.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is no set.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Whether the other family has all these sets.
    #[inline(always)]
    pub fn is_subset(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    /// The set of least mask.
    #[inline(always)]
    pub fn first(&self) -> Option<Set> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some((64 * word) as Set + self.0[word].trailing_zeros() as Set)
    }

    /// The set of greatest mask.
    #[inline(always)]
    pub fn last(&self) -> Option<Set> {
        let word = self.0.iter().rposition(|&word| word != 0)?;
        Some((64 * word) as Set + self.0[word].ilog2() as Set)
    }

    /// The sets in increasing order of mask, so each before its supersets.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Set> {
        let (mut word, mut rest) = (0, self.0[0]);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while rest == 0 {
                    word += 1;
                    rest = *self.0.get(word)?;
                }
                let set = (64 * word) as Set + rest.trailing_zeros() as Set;
                rest &= rest - 1;
                Some(set)
            },
        )
    }

    /// The sets in decreasing order of mask.
    #[inline(always)]
    pub fn iter_rev(mut self) -> impl Iterator<Item = Set> {
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let set = self.last()?;
                self = self.without(set);
                Some(set)
            },
        )
    }

    /// `{X ∪ {point} : X ∈ self}`.
    #[inline(always)]
    pub fn join_point(self, point: usize) -> Self {
        (self & Self::having(point)) | self.raise(point)
    }

    /// `{X ∪ set : X ∈ self}`, the paper's `self ⊎ {set}`.
    #[inline(always)]
    pub fn join(mut self, set: Set) -> Self {
        for point in 0..Self::POINTS {
            // On few words, a mispredicted branch would cost more than the step.
            let has_point = set >> point & 1 == 1;
            if W <= 8 {
                self = std::hint::select_unpredictable(has_point, self.join_point(point), self);
            } else if has_point {
                self = self.join_point(point);
            }
        }
        self
    }

    /// The paper's insert-and-close: the closure of a closed family and one more set.
    #[inline(always)]
    pub fn insert_and_close(self, set: Set) -> Self {
        self.insert_and_close_for(Self::EMPTY, set)
    }

    /// Insert-and-close that also keeps the family closed under union with the closed `base`.
    #[inline(always)]
    pub fn insert_and_close_for(self, base: Self, set: Set) -> Self {
        self | (self | base).with(0).join(set)
    }

    /// The least union-closed family that contains this one.
    #[inline(always)]
    pub fn closure(self) -> Self {
        self | (self.unions_of_smaller() & Self::having_any())
    }

    /// The sets that are no union of other sets: the irreducible family with the same closure.
    #[inline(always)]
    pub fn basis(self) -> Self {
        self - (self.unions_of_smaller() & Self::having_any())
    }

    /// All sets that are the union of their proper subsets in this family.
    fn unions_of_smaller(self) -> Self {
        let mut unions = !Self::EMPTY;
        for point in 0..Self::POINTS {
            let (mut above, mut strictly_above) = (self & Self::having(point), Self::EMPTY);
            for added in 0..Self::POINTS {
                strictly_above |= above.raise(added);
                above |= strictly_above;
            }
            unions &= strictly_above | !Self::having(point);
        }
        unions
    }

    /// All sets but the empty one.
    #[inline(always)]
    fn having_any() -> Self {
        !Self::only(0)
    }

    /// The sets that lack a point, with that point added.
    #[inline(always)]
    fn raise(self, point: usize) -> Self {
        let moved = Self::from_fn(|word| match point.checked_sub(6) {
            None => self.0[word] << (1 << point),
            Some(bit) => self.0[(word ^ 1 << bit) % W],
        });
        moved & Self::having(point)
    }
}

impl<const W: usize> FromIterator<Set> for Bits<W> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = Set>>(sets: I) -> Self {
        let mut bits = Self::EMPTY;
        for set in sets {
            bits.0[usize::from(set) / 64] |= 1 << (set % 64);
        }
        bits
    }
}

impl<const W: usize> ops::Not for Bits<W> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self::from_fn(|i| !self.0[i])
    }
}

macro_rules! wordwise {
    ($op:ident::$method:ident, $assign_op:ident::$assign:ident, |$a:ident, $b:ident| $word:expr) => {
        impl<const W: usize> ops::$op for Bits<W> {
            type Output = Self;

            #[inline(always)]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "`-` is the difference of sets")]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|i| {
                    let ($a, $b) = (self.0[i], other.0[i]);
                    $word
                })
            }
        }

        impl<const W: usize> ops::$assign_op for Bits<W> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = ops::$op::$method(*self, other);
            }
        }
    };
}

wordwise!(BitOr::bitor, BitOrAssign::bitor_assign, |a, b| a | b);
wordwise!(BitAnd::bitand, BitAndAssign::bitand_assign, |a, b| a & b);
wordwise!(Sub::sub, SubAssign::sub_assign, |a, b| a & !b);
