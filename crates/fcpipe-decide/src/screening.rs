//! What the starting cuts alone say of a family. They refute nearly all nonFC families.
//!
//! Write the starting cuts as a square matrix. No entry off its diagonal is negative: each point
//! is in at least half of the sets of a family that is closed under supersets. For such a matrix
//! (a Metzler matrix), no weights satisfy all rows exactly when Gaussian elimination, with no
//! exchange of rows, meets only negative pivots. So the test needs no linear program.

use fcpipe_family::{Family, MAX_POINTS};

use crate::{
    cuts::{Cut, starting_cuts},
    simplex,
    weights::{Solution, solve},
};

/// Whether a family is nonFC for a reason that takes no search, as nearly all nonFC families are.
///
/// This is exact, and takes less than a microsecond. Spelling out the witness would take longer.
pub fn is_plainly_nonfc(family: &Family) -> bool {
    fcpipe_family::cancel::checkpoint();
    let n = family.points();
    if !(1..=MAX_POINTS).contains(&n) || family.union().count_ones() as usize != n {
        return false;
    }
    let cuts = &starting_cuts(family, n)[..n];
    let passes = if n <= 8 { has_negative_pivots::<8> } else { has_negative_pivots::<MAX_POINTS> };
    // Only a margin of nearly zero is left to exact arithmetic.
    passes(cuts, SAFETY)
        || passes(cuts, -SAFETY) && matches!(solve(cuts, n), Ok(Solution::Coefficients(_)))
}

/// How near a family is to FC: a quick heuristic, which proves nothing.
///
/// This is the least share of a starting extension, under the weights of sum 1 that make it
/// greatest. It is negative for a [plainly nonFC](is_plainly_nonfc) family. A family of margin 0
/// or more is often FC, but not always. Gaps in the points are closed first, and the scale doubles
/// with each point. A family with no point, or more than [`MAX_POINTS`], gets minus infinity.
pub fn margin(family: &Family) -> f64 {
    fcpipe_family::cancel::checkpoint();
    match family.union().count_ones() as usize {
        n if n == 0 || n > MAX_POINTS => f64::NEG_INFINITY,
        n if n < family.points() => margin(&family.compact()),
        n => simplex::value(&starting_cuts(family, n)[..n], n),
    }
}

/// Far more than all rounding errors of an elimination can amount to, as a change of the diagonal.
///
/// Off the diagonal only non-negative numbers are added, so errors there are relative ones, and
/// scale a row. On it, entries stay below 2^12 in size as long as they are negative.
const SAFETY: f64 = 1e-7;

/// Whether elimination meets only negative pivots, once `shift` is added to the diagonal.
fn has_negative_pivots<const N: usize>(cuts: &[Cut], shift: f64) -> bool {
    let mut rows = [[0.0; N]; N];
    for (point, (row, cut)) in rows.iter_mut().zip(cuts).enumerate() {
        debug_assert!((0..cuts.len()).all(|other| other == point || cut[other] >= 0));
        *row = std::array::from_fn(|other| cut[other].into());
        row[point] += shift;
    }
    for point in 0..cuts.len() {
        let pivot_row = rows[point];
        if pivot_row[point] >= 0.0 {
            return false;
        }
        let inverse = -1.0 / pivot_row[point];
        for row in &mut rows[point + 1..] {
            let factor = row[point] * inverse;
            *row = std::array::from_fn(|other| row[other] + factor * pivot_row[other]);
        }
    }
    true
}
