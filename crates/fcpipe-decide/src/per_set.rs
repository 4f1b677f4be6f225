//! Tables with an entry for each set, or for each number of a taker or giver.

use std::ops::{Index, IndexMut};

use fcpipe_family::{Bits, Set};

/// A value for each set that fits the width. Indexing needs no bounds check.
#[derive(Clone)]
pub struct PerSet<T, const W: usize>(Box<[[T; 64]; W]>);

impl<T: Copy, const W: usize> PerSet<T, W> {
    pub fn new(value: T) -> Self {
        // Through a `Vec`, because the widest tables would overflow the stack.
        let rows = vec![[value; 64]; W].into_boxed_slice();
        PerSet(rows.try_into().unwrap_or_else(|_| unreachable!("there are W rows")))
    }

    #[inline(always)]
    pub fn values(&self) -> &[T] {
        self.0.as_flattened()
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [T] {
        self.0.as_flattened_mut()
    }

    /// The sets whose values pass a test. It has no branch, and compiles to vector instructions.
    #[inline(always)]
    pub fn select(&self, pass: impl Fn(T) -> bool) -> Bits<W> {
        let mut words = [0; W];
        for (word, values) in words.iter_mut().zip(self.0.iter()) {
            for (bit, &value) in values.iter().enumerate() {
                *word |= u64::from(pass(value)) << bit;
            }
        }
        Bits::from_words(words)
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        self.0.as_flattened_mut().copy_from_slice(other.0.as_flattened());
    }

    /// Gives each set the value of the set without its last point, with that point added.
    #[inline(always)]
    pub fn fill_by_points(&mut self, empty: T, add: impl Fn(T, usize) -> T) {
        let values = self.0.as_flattened_mut();
        values[0] = empty;
        // Written out, so that each loop is compiled for a constant point.
        macro_rules! each {
            ($($point:literal)*) => {$(
                if $point < Bits::<W>::POINTS {
                    let (done, next) = values.split_at_mut(1 << $point);
                    for (next, done) in next.iter_mut().zip(done) {
                        *next = add(*done, $point);
                    }
                }
            )*};
        }
        each!(0 1 2 3 4 5 6 7 8 9 10 11);
    }
}

// Mispredicted branches are most of the search's cost. So for one word these scan the whole table,
// which compiles to a few vector instructions, rather than loop over the chosen sets.
impl<const W: usize> PerSet<Bits<W>, W> {
    /// The union of the values of some sets.
    #[inline(always)]
    pub fn union_over(&self, sets: Bits<W>) -> Bits<W> {
        if let [chosen] = sets.words()[..] {
            let masked = self.0[0]
                .iter()
                .zip(0..)
                .map(|(value, set)| value.words()[0] & (chosen >> set & 1).wrapping_neg());
            return Bits::from_words([masked.fold(0, |union, word| union | word); W]);
        }
        let mut union = Bits::EMPTY;
        sets.each(
            #[inline(always)]
            |set| union |= self[set],
        );
        union
    }

    /// Visits each pair of one of `sets` and a member of its value that is `among` others.
    #[inline(always)]
    pub fn each_pair(&self, sets: Bits<W>, among: Bits<W>, mut visit: impl FnMut(Set, Set)) {
        if W > 1 {
            return sets.each(
                #[inline(always)]
                |set| {
                    (self[set] & among).each(
                        #[inline(always)]
                        |other| visit(set, other),
                    )
                },
            );
        }
        // One loop in place of two: it moves on to the next set without a branch.
        let mut sets = (sets & self.select(|value| !(value & among).is_empty())).words()[0];
        let value = |sets: u64| (self[sets.trailing_zeros() as Set] & among).words()[0];
        let mut others = value(sets);
        while sets != 0 {
            visit(sets.trailing_zeros() as Set, others.trailing_zeros() as Set);
            let (next, rest) = (sets & (sets - 1), others & (others - 1));
            let keep = u64::from(rest == 0).wrapping_sub(1);
            (sets, others) = (next | sets & keep, rest | value(next) & !keep);
        }
    }

    /// Gives each set its join with a family.
    #[inline(always)]
    pub fn fill_joins(&mut self, family: Bits<W>) {
        self.fill_by_points(family, Bits::join_point);
    }
}

impl<T, const W: usize> Index<Set> for PerSet<T, W> {
    type Output = T;

    #[inline(always)]
    fn index(&self, set: Set) -> &T {
        &self.0.as_flattened()[usize::from(set) % (64 * W)]
    }
}

impl<T, const W: usize> IndexMut<Set> for PerSet<T, W> {
    #[inline(always)]
    fn index_mut(&mut self, set: Set) -> &mut T {
        &mut self.0.as_flattened_mut()[usize::from(set) % (64 * W)]
    }
}
