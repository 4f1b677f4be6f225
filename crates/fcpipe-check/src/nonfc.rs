//! The nonFC criterion: the paper's Theorem 2.

use crate::{
    rejection::{Rejection, require, universe},
    sets::{Family, Set, spell},
};

/// A family, and extensions of it that together leave every point below half.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NonFcRow {
    /// The family.
    pub family: Family,
    /// Each extension, after its coefficient.
    pub extensions: Vec<(u64, Family)>,
}

impl NonFcRow {
    /// Checks that the family is not FC.
    pub fn check(&self) -> Result<(), Rejection> {
        self.check_sums().map_err(|why| why.at("nonFC row", &self.family))
    }

    fn check_sums(&self) -> Result<(), Rejection> {
        let m = universe(&self.family)?;
        // Each term is below 2^64 in size, and fewer than 2^63 of them fit in memory.
        let mut sums = vec![0i128; m];
        for (number, (coefficient, extension)) in self.extensions.iter().enumerate() {
            let mut has = vec![false; 1 << m];
            for &set in extension {
                require(set >> m == 0 && !has[usize::from(set)], || {
                    format!("extension {number} repeats a set or leaves the family's union")
                })?;
                has[usize::from(set)] = true;
            }
            for (i, a) in extension.iter().enumerate() {
                let lacking = |b: &&Set| !has[usize::from(a | *b)];
                if let Some(b) = extension[..i].iter().chain(&self.family).find(lacking) {
                    let pair = spell(&[*a, *b]);
                    return Err(Rejection(format!("extension {number} lacks the union of {pair}")));
                }
                for (point, sum) in sums.iter_mut().enumerate() {
                    *sum += i128::from(*coefficient) * if a >> point & 1 == 1 { 1 } else { -1 };
                }
            }
        }
        match sums.iter().position(|&sum| sum >= 0) {
            Some(point) => {
                Err(Rejection(format!("the sum at point {point} is {}, not negative", sums[point])))
            }
            None => Ok(()),
        }
    }
}
