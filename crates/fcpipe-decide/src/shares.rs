//! Shares. That of a set is the weight of its points less the weight of all other points, and that
//! of a family is the sum over its sets.

use fcpipe_family::{Bits, MAX_POINTS};

use crate::per_set::PerSet;

pub struct Shares<const W: usize> {
    pub of_set: PerSet<i64, W>,
    pub negative: Bits<W>,
    pub positive: Bits<W>,
    weights: [i64; MAX_POINTS],
    total: i64,
}

impl<const W: usize> Shares<W> {
    #[inline(never)]
    pub fn new(weights: &[u32]) -> Self {
        let all = Bits::<W>::power_set(weights.len());
        let weights: [i64; MAX_POINTS] =
            std::array::from_fn(|i| weights.get(i).map_or(0, |&w| w.into()));
        let total: i64 = weights.iter().sum();
        let mut of_set = PerSet::new(0);
        of_set.fill_by_points(-total, |share, point| share + 2 * weights[point]);
        let negative = all & of_set.select(|share| share < 0);
        let positive = all & of_set.select(|share| share > 0);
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
