//! The first phase: small integer weights that satisfy the cuts, or small integer coefficients
//! that show there are none.
//!
//! Floating point only suggests numbers. They count once integer arithmetic confirms them, and
//! when it does not, the game is solved again in big integers.

use fcpipe_family::MAX_POINTS;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use crate::{Undecided, simplex::play};

/// An extension's share under each unit weight. Weights satisfy it if their share is not negative.
pub type Cut = [i32; MAX_POINTS];

#[derive(Debug, PartialEq, Eq)]
pub enum Solution {
    /// One for each point, not all zero, satisfying every cut.
    Weights(Vec<u32>),
    /// One for each cut, whose combination is negative at every point.
    Coefficients(Vec<u64>),
}

pub fn solve(cuts: &[Cut], n: usize) -> Result<Solution, Undecided> {
    guess(cuts, n).or_else(|| solve_exactly(cuts, n)).ok_or(Undecided::OutOfRange)
}

fn guess(cuts: &[Cut], n: usize) -> Option<Solution> {
    let game = play::<f64>(cuts, n, 20 * (n + cuts.len()))?;
    let weights = || as_weights(rounded(&game.weights, |weights| satisfy(weights, cuts))?);
    let coefficients =
        || rounded(&game.coefficients, |times| refute(times, cuts, n)).map(Solution::Coefficients);
    // A margin of exactly zero is feasible, but may have been rounded to either side.
    if game.feasible { weights() } else { coefficients().or_else(weights) }
}

fn solve_exactly(cuts: &[Cut], n: usize) -> Option<Solution> {
    let game = play::<BigInt>(cuts, n, usize::MAX)?;
    if game.feasible {
        as_weights(lowest_terms(&game.weights)?)
    } else {
        lowest_terms(&game.coefficients).map(Solution::Coefficients)
    }
}

fn as_weights(weights: Vec<u64>) -> Option<Solution> {
    weights
        .into_iter()
        .map(|weight| weight.try_into().ok())
        .collect::<Option<_>>()
        .map(Solution::Weights)
}

/// Small naturals of nearly the same proportions that pass a test. All are below 2^31.
fn rounded(proportions: &[f64], pass: impl Fn(&[u64]) -> bool) -> Option<Vec<u64>> {
    let largest = proportions.iter().copied().fold(0.0, f64::max);
    let mut naturals = vec![0; proportions.len()];
    let mut scale = 1u32;
    while scale < 1 << 31 {
        let factor = f64::from(scale) / largest;
        for (natural, proportion) in naturals.iter_mut().zip(proportions) {
            *natural = ((proportion * factor + 0.5) as u32).min(scale).into();
        }
        if pass(&naturals) {
            return Some(naturals);
        }
        scale += 1 + scale / 4;
    }
    None
}

fn satisfy(weights: &[u64], cuts: &[Cut]) -> bool {
    let share = |cut: &Cut| {
        weights.iter().zip(cut).map(|(&w, &entry)| w as i64 * i64::from(entry)).sum::<i64>()
    };
    weights.iter().any(|&weight| weight > 0) && cuts.iter().all(|cut| share(cut) >= 0)
}

fn refute(times: &[u64], cuts: &[Cut], n: usize) -> bool {
    (0..n).all(|point| {
        times.iter().zip(cuts).map(|(&c, cut)| c as i64 * i64::from(cut[point])).sum::<i64>() < 0
    })
}

fn lowest_terms(numbers: &[BigInt]) -> Option<Vec<u64>> {
    fn gcd(a: BigInt, b: &BigInt) -> BigInt {
        if b.is_zero() { a } else { gcd(b.clone(), &(a % b)) }
    }
    let divisor = numbers.iter().fold(BigInt::ZERO, gcd);
    numbers.iter().map(|number| number.checked_div(&divisor)?.to_u64()).collect()
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn cuts(rows: &[[i32; 4]]) -> Vec<Cut> {
        rows.iter().map(|row| std::array::from_fn(|i| row.get(i).copied().unwrap_or(0))).collect()
    }

    #[test]
    fn a_margin_of_exactly_zero_is_feasible() {
        let cuts = cuts(&[[4091, -4093, 0, 0], [-4091, 4093, 0, 0]]);
        assert_eq!(solve_exactly(&cuts, 2), Some(Solution::Weights(vec![4093, 4091])));
        assert!(
            matches!(solve(&cuts, 2), Ok(Solution::Weights(w)) if u64::from(w[0]) * 4091 == u64::from(w[1]) * 4093)
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn both_solvers_give_valid_and_like_answers(rows in prop::collection::vec([-6..7, -6..7, -6..7, -6..7], 1..8)) {
            let cuts = cuts(&rows);
            let feasible = [solve(&cuts, 4).ok(), solve_exactly(&cuts, 4)].map(|solution| match solution.unwrap() {
                Solution::Weights(w) => satisfy(&w.into_iter().map(u64::from).collect::<Vec<_>>(), &cuts).then_some(true),
                Solution::Coefficients(times) => refute(&times, &cuts, 4).then_some(false),
            });
            prop_assert!(feasible[0].is_some() && feasible[0] == feasible[1]);
        }
    }
}
