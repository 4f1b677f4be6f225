//! The shares of sets and families under a weight function, and tables with an entry for each set.

use std::ops::{Index, IndexMut};

use fcpipe_family::{Bits, MAX_POINTS, Set};

pub struct Shares<const W: usize> {
    pub of_set: PerSet<i64, W>,
    pub negative: Bits<W>,
    pub positive: Bits<W>,
    weights: [i64; MAX_POINTS],
    total: i64,
}

impl<const W: usize> Shares<W> {
    pub fn new(weights: &[u32]) -> Self {
        let all = Bits::<W>::power_set(weights.len());
        let weights: [i64; MAX_POINTS] =
            std::array::from_fn(|i| weights.get(i).map_or(0, |&w| w.into()));
        let total: i64 = weights.iter().sum();
        let mut of_set = PerSet::new(0);
        of_set.fill_by_points(-total, |share, point| share + 2 * weights[point]);
        let negative = all.iter().filter(|&set| of_set[set] < 0).collect();
        let positive = all.iter().filter(|&set| of_set[set] > 0).collect();
        Shares { of_set, negative, positive, weights, total }
    }

    /// A family's share, from the number of its sets through each point.
    #[inline(always)]
    pub fn of_family(&self, family: Bits<W>) -> i64 {
        let mut weight = 0;
        for point in 0..Bits::<W>::POINTS {
            weight += self.weights[point] * (family & Bits::having(point)).len() as i64;
        }
        2 * weight - self.total * family.len() as i64
    }
}

/// A value for each set that fits the width. Indexing needs no bounds check.
pub struct PerSet<T, const W: usize>(Box<[[T; 64]; W]>);

impl<T: Copy, const W: usize> PerSet<T, W> {
    pub fn new(value: T) -> Self {
        // Through a `Vec`, because the widest tables would overflow the stack.
        let rows = vec![[value; 64]; W].into_boxed_slice();
        PerSet(rows.try_into().unwrap_or_else(|_| unreachable!("there are W rows")))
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

impl<const W: usize> PerSet<Bits<W>, W> {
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
