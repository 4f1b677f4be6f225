//! Integer weights when the greatest margin is exactly zero.
//!
//! Some cuts then hold with equality for all feasible weights, as `w0 ≥ w1` and `w1 ≥ w0` do, and
//! rounding each weight on its own breaks them. So this keeps a basis of the lattice of integer
//! vectors that satisfy the equalities known so far, and rounds coordinates in that basis.
//!
//! The constraints are the cuts and `w ≥ 0`. Those that do not vanish on the lattice play a game
//! against the basis vectors and their negatives. If its value is positive, the optimal mix of
//! vectors satisfies all of them strictly, so a fine enough rounding does too. If it is zero, the
//! optimal mix of constraints vanishes on the lattice, so each constraint in it is one more
//! equality. That lowers the dimension, and never loses feasible weights.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::{
    cuts::Cut,
    exact,
    rounding::{proportions, round},
};

type Vector = Vec<BigInt>;

/// Weights that satisfy feasible cuts, with equality only where all weights must have it.
///
/// `None` means that they would not fit 32 bits.
pub fn interior_weights(cuts: &[Cut], n: usize) -> Option<Vec<u32>> {
    let unit = |i| (0..n).map(|j| BigInt::from(u8::from(i == j))).collect();
    let mut basis: Vec<Vector> = (0..n).map(unit).collect();
    let mut constraints = basis.clone();
    constraints.extend(cuts.iter().map(|cut| cut[..n].iter().map(|&entry| entry.into()).collect()));
    while !basis.is_empty() {
        constraints.retain(|constraint| basis.iter().any(|b| !dot(constraint, b).is_zero()));
        let payoffs = |constraint: &Vector| {
            basis.iter().map(|b| dot(constraint, b)).flat_map(|x| [x.clone(), -x]).collect()
        };
        let game = exact::play(&constraints.iter().map(payoffs).collect::<Vec<_>>());
        debug_assert!(game.sign.is_ge(), "a vector and its negative together score zero");
        if game.sign.is_gt() {
            let point: Vector = game.columns.chunks(2).map(|pair| &pair[0] - &pair[1]).collect();
            let rounded = |strictly: bool| {
                round(&proportions(&point), u32::MAX.into(), |coordinates| {
                    let terms = |i| {
                        basis.iter().zip(coordinates).map(move |(b, x)| -> BigInt { &b[i] * x })
                    };
                    let weights: Vector = (0..n).map(|i: usize| terms(i).sum()).collect();
                    let least = constraints.iter().map(|c| dot(c, &weights)).min()?;
                    let passes = least >= u8::from(strictly).into();
                    (passes && !weights.iter().all(BigInt::is_zero))
                        .then(|| weights.iter().map(BigInt::to_u32).collect())?
                })
            };
            return rounded(true).or_else(|| rounded(false));
        }
        for (equality, _) in constraints.iter().zip(&game.rows).filter(|(_, y)| y.is_positive()) {
            restrict(&mut basis, equality);
            debug_assert!(basis.iter().all(|b| dot(equality, b).is_zero()));
        }
        shorten(&mut basis);
    }
    None
}

/// Leaves a basis of the vectors on which `equality` vanishes, by Euclid's algorithm.
fn restrict(basis: &mut Vec<Vector>, equality: &Vector) {
    let (mut kept, mut odd) = (Vec::new(), None::<Vector>);
    for mut vector in basis.drain(..) {
        while !dot(equality, &vector).is_zero() {
            let Some(other) = &mut odd else { break };
            subtract(other, &(dot(equality, other) / dot(equality, &vector)), &vector);
            std::mem::swap(other, &mut vector);
        }
        if dot(equality, &vector).is_zero() { kept.push(vector) } else { odd = Some(vector) }
    }
    *basis = kept;
}

/// Subtracts multiples of the vectors from each other, as long as that shortens one.
fn shorten(basis: &mut [Vector]) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for i in 0..basis.len() {
            for j in 0..basis.len() {
                let Ok([vector, other]) = basis.get_disjoint_mut([i, j]) else { continue };
                let (twice, norm): (BigInt, _) = (dot(vector, other) * 2, dot(other, other));
                if twice.abs() > norm {
                    let nearest = (&twice + twice.signum() * &norm) / (norm * 2);
                    subtract(vector, &nearest, other);
                    changed = true;
                }
            }
        }
    }
}

fn subtract(vector: &mut Vector, times: &BigInt, other: &Vector) {
    vector.iter_mut().zip(other).for_each(|(entry, other)| *entry -= times * other);
}

fn dot(a: &Vector, b: &Vector) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
