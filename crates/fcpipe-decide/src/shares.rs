//! Shares. Each set has one, and that of a family is the sum over its sets.
//!
//! For FC, the share of a set is the weight of its points less the weight of all other points, and
//! the target is 0. A [`Problem`] may have any shares and any target.

use fcpipe_check::Problem;
use fcpipe_family::{Bits, MAX_POINTS, Set};

use crate::per_set::PerSet;

pub struct Shares<const W: usize> {
    pub of_set: PerSet<i64, W>,
    pub negative: Bits<W>,
    pub positive: Bits<W>,
    /// The search is for a family with a share below this.
    pub target: i64,
    /// The givers by the bits of their grade, a rough measure of share from 1 to 7.
    pub grades: [Bits<W>; 3],
    /// The takers whose shares are more than a third of the greatest in size.
    pub heavy: Bits<W>,
    /// The set of all points.
    pub all: Set,
}

impl<const W: usize> Shares<W> {
    #[inline(never)]
    pub fn of_weights(weights: &[u32]) -> Self {
        let points = weights.len();
        let weights: [i64; MAX_POINTS] =
            std::array::from_fn(|i| weights.get(i).map_or(0, |&w| w.into()));
        let total: i64 = weights.iter().sum();
        let mut of_set = PerSet::new(0);
        of_set.fill_by_points(-total, |share, point| share + 2 * weights[point]);
        Shares::new(of_set, points, 0, total)
    }

    pub fn of_problem(problem: &Problem) -> Self {
        let mut of_set = PerSet::new(0);
        of_set.values_mut()[..problem.shares.len()].copy_from_slice(&problem.shares);
        let largest = problem.shares.iter().fold(1, |most, share| share.abs().max(most));
        Shares::new(of_set, problem.points(), problem.target, largest)
    }

    /// `largest` is the greatest size of a share.
    fn new(of_set: PerSet<i64, W>, points: usize, target: i64, largest: i64) -> Self {
        let sets = Bits::<W>::power_set(points);
        let negative = sets & of_set.select(|share| share < 0);
        let positive = sets & of_set.select(|share| share > 0);
        let (unit, mut grades) = (10.0 / largest as f32, PerSet::new(0u8));
        positive.each(|set| grades[set] = ((of_set[set] as f32 * unit + 0.5) as u8).clamp(1, 7));
        let grades = [0, 1, 2].map(|bit| grades.select(|grade| grade >> bit & 1 == 1));
        let heavy = sets & of_set.select(|share| 3 * share < -largest);
        Shares { of_set, negative, positive, target, grades, heavy, all: (1 << points) - 1 }
    }

    #[inline(always)]
    pub fn of_family(&self, family: Bits<W>) -> i64 {
        let mut share = 0;
        family.each(
            #[inline(always)]
            |set| share += self.of_set[set],
        );
        share
    }
}
