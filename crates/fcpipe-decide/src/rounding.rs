//! From proportions to small integers.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Rounds proportions at growing scales up to `limit`, until `accept` makes something of them.
///
/// The scale is the size of the largest integer. Small scales come first, since small numbers
/// make a witness easy to read, and give nearly equal proportions equal integers.
pub fn round<T>(
    proportions: &[f64],
    limit: i64,
    mut accept: impl FnMut(&[i64]) -> Option<T>,
) -> Option<T> {
    let largest = proportions.iter().fold(f64::MIN_POSITIVE, |most, p| p.abs().max(most));
    let mut integers = vec![0; proportions.len()];
    let scales = std::iter::successors(Some(1), |scale| Some(scale + 1 + scale / 4));
    scales.take_while(|&scale| scale <= limit).find_map(|scale| {
        for (integer, proportion) in integers.iter_mut().zip(proportions) {
            let scaled = proportion / largest * scale as f64;
            *integer = (scaled + 0.5f64.copysign(scaled)) as i64;
        }
        accept(&integers)
    })
}

/// Floats in nearly the same proportions, however large the integers are.
pub fn proportions(integers: &[BigInt]) -> Vec<f64> {
    let excess = integers.iter().map(BigInt::bits).max().unwrap_or(0).saturating_sub(64);
    integers.iter().map(|integer| (integer >> excess).to_f64().unwrap_or(0.0)).collect()
}
