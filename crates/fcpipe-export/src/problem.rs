//! The negative-share problem as a 0-1 program (the paper's section 4.3).
//!
//! Each subset A of the family's union has a variable that says whether the extension has A.

use fcpipe_family::{Family, Set, points_of};
use itertools::Itertools;

/// Is there an extension of this family whose share under these weights is negative?
/// If there is none, the family is FC.
#[derive(Clone, Debug)]
pub struct Problem {
    family: Family,
    weights: Vec<u32>,
}

/// Why a family and weights pose no problem.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadProblem {
    /// There must be one weight for each point.
    #[error("the family has {points} points, so it needs {points} weights, not {weights}")]
    Count {
        /// The size of the family's union.
        points: usize,
        /// The number of weights given.
        weights: usize,
    },
    /// With no weight every share is zero, and "infeasible" would prove nothing.
    #[error("at least one weight must be positive")]
    AllZero,
}

impl Problem {
    /// The weights belong to the points of the family's union, in increasing order.
    pub fn new(family: &Family, weights: Vec<u32>) -> Result<Problem, BadProblem> {
        let family = family.compact();
        if family.points() != weights.len() {
            return Err(BadProblem::Count { points: family.points(), weights: weights.len() });
        }
        if weights.iter().all(|&weight| weight == 0) {
            return Err(BadProblem::AllZero);
        }
        Ok(Problem { family, weights })
    }

    /// The lines of a comment that explains the file.
    pub(crate) fn description(&self) -> [String; 4] {
        [
            "fcpipe negative-share problem 1".into(),
            format!("family {}, weights {}", self.family, self.weights.iter().format(",")),
            "A solution is an extension of negative share; x_0_2 = 1 if it has {0,2}.".into(),
            "If there is no solution, the family is FC.".into(),
        ]
    }

    pub(crate) fn sets(&self) -> impl Iterator<Item = Set> + Clone + use<> {
        0..1 << self.weights.len()
    }

    /// The name of each set's variable, by mask.
    pub(crate) fn variables(&self) -> Vec<String> {
        let name = |set| match set {
            0 => "x_empty".into(),
            _ => format!("x_{}", points_of(set).format("_")),
        };
        self.sets().map(name).collect()
    }

    /// Each `[a, b, c]` with x_a + x_b ≤ 1 + x_c: the extension is union-closed.
    pub(crate) fn unions(&self) -> impl Iterator<Item = [Set; 3]> {
        let triples = self.sets().tuple_combinations().map(|(a, b)| [a, b, a | b]);
        triples.filter(|[_, b, union]| b != union)
    }

    /// Each `[a, b]` with x_a ≤ x_b: the extension is closed under union with the family.
    pub(crate) fn implications(&self) -> impl Iterator<Item = [Set; 2]> {
        let pairs = self.sets().cartesian_product(self.family.sets()).map(|(a, g)| [a, a | g]);
        pairs.filter(|[a, b]| a != b).unique()
    }

    pub(crate) fn share(&self, set: Set) -> i64 {
        let sign = |point: usize| if set >> point & 1 == 1 { 1 } else { -1 };
        self.weights.iter().enumerate().map(|(i, &weight)| sign(i) * i64::from(weight)).sum()
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_constraints_admit_just_the_extensions(sets in vec(0..8 as Set, 0..4)) {
            let family: Family = sets.into_iter().chain([7]).collect();
            let problem = Problem::new(&family, vec![1; 3]).unwrap();
            for candidate in 0..=u8::MAX {
                let has = |set: Set| candidate >> set & 1 == 1;
                let members = (0..8).filter(|&set| has(set)).collect_vec();
                let closed_for = |b: &Set| members.iter().all(|a| has(a | b));
                let is_extension = members.iter().chain(family.sets()).all(closed_for);
                let admitted = problem.unions().all(|[a, b, c]| !has(a) || !has(b) || has(c))
                    && problem.implications().all(|[a, b]| !has(a) || has(b));
                prop_assert_eq!(admitted, is_extension);
            }
        }
    }

    #[test]
    fn weights_follow_the_points_in_use() {
        let family = Family::from_iter([0b1010]);
        let problem = Problem::new(&family, vec![1, 3]).unwrap();
        assert_eq!(problem.sets().map(|set| problem.share(set)).collect_vec(), [-4, -2, 2, 4]);
        let refusal = |weights| Problem::new(&family, weights).unwrap_err();
        assert_eq!(refusal(vec![1; 4]), BadProblem::Count { points: 2, weights: 4 });
        assert_eq!(refusal(vec![0; 2]), BadProblem::AllZero);
    }
}
