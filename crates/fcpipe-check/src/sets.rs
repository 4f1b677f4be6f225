//! Sets, families and lists, in the plainest form.

use crate::{Rejection, certificate::require};

/// A set of points: bit `i` stands for point `i`.
pub type Set = u16;

/// Sets in any order.
pub type Family = Vec<Set>;

/// A number of sets for each size from 0.
pub type List = Vec<u16>;

pub(crate) const MAX_POINTS: usize = 12;

/// The `m` for which the family's union is `{0, …, m - 1}`.
pub(crate) fn universe(family: &[Set]) -> Result<usize, Rejection> {
    let union = family.iter().fold(0, |union, set| union | set);
    let m = union.count_ones() as usize;
    require(m <= MAX_POINTS && union == (1 << m) - 1, || {
        format!("its points are not 0 to m - 1 for an m of at most {MAX_POINTS}")
    })?;
    Ok(m)
}

/// Whether a set is empty or a union of sets of the family.
pub(crate) fn generates(family: &[Set], set: Set) -> bool {
    family.iter().fold(0, |union, &part| union | if part & !set == 0 { part } else { 0 }) == set
}

/// The closure of a family on `n` points, with the empty set.
pub(crate) fn closure(family: &[Set], n: usize) -> impl Iterator<Item = Set> {
    (0..1 << n).filter(|&set| generates(family, set))
}

/// The list of distinct sets on `n` points.
pub(crate) fn list_of(sets: impl Iterator<Item = Set>, n: usize) -> List {
    let mut list = vec![0; n + 1];
    sets.for_each(|set| list[set.count_ones() as usize] += 1);
    list
}

/// The paper's ⪯.
pub(crate) fn within(list: &[u16], bound: &[u16]) -> bool {
    list.len() == bound.len() && list.iter().zip(bound).all(|(a, b)| a <= b)
}
