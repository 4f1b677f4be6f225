//! Why the checker does not accept something.

use std::fmt;

use crate::sets::{MAX_POINTS, Set, spell};

/// Where and why a certificate fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) String);

impl Rejection {
    /// The same reason, said of one row.
    pub(crate) fn at(self, kind: &str, family: &[Set]) -> Rejection {
        Rejection(format!("{kind} {}: {self}", spell(family)))
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}

pub(crate) fn require(holds: bool, why: impl FnOnce() -> String) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(Rejection(why())) }
}

/// Requires that the family's union is `{0, …, m - 1}`, and gives `m`.
pub(crate) fn universe(family: &[Set]) -> Result<usize, Rejection> {
    let union = family.iter().fold(0, |union, set| union | set);
    let m = union.count_ones() as usize;
    require(m <= MAX_POINTS && union == (1 << m) - 1, || {
        format!("its points are not 0 to m - 1 for an m of at most {MAX_POINTS}")
    })?;
    Ok(m)
}
