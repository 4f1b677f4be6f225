//! The two-phase decision of the paper's section 6.

use std::time::Instant;

use fcpipe_family::{Bits, Family, MAX_POINTS, with_width};
use multiversion::multiversion;

use crate::{
    FcWitness, NonFcWitness, Undecided, Witness,
    search::{Found, search},
    shares::Shares,
    weights::{Cut, Solution, solve},
};

/// Decides a family, giving up at the deadline.
///
/// The witness is about [`Family::compact`], which is the family itself unless its points have a
/// gap. It depends on nothing but the closure of that.
pub fn decide(family: &Family, deadline: Option<Instant>) -> Result<Witness, Undecided> {
    let n = family.union().count_ones() as usize;
    match n {
        _ if n > MAX_POINTS => Err(Undecided::OutOfRange),
        _ if n < family.points() => decide(&family.compact(), deadline),
        0 => Ok(Witness::NonFc(NonFcWitness { extensions: Vec::new(), searched: false })),
        _ => with_width!(n, W => alternate::<W>(family, n, deadline)),
    }
}

/// An extension of negative share, if there is one: the second phase on its own.
///
/// There must be a weight for each of the family's points, and at most [`MAX_POINTS`].
pub fn negative_extension(family: &Family, weights: &[u32]) -> Result<Option<Family>, Undecided> {
    if weights.len() > MAX_POINTS || weights.len() < family.points() {
        return Err(Undecided::OutOfRange);
    }
    with_width!(weights.len(), W => Ok(match search(Bits::<W>::from(family), Shares::new(weights), None)? {
        Found::Extension(extension) => Some(extension.into()),
        Found::Proof(_) => None,
    }))
}

fn alternate<const W: usize>(
    family: &Family,
    n: usize,
    deadline: Option<Instant>,
) -> Result<Witness, Undecided> {
    let mut extensions = starting_extensions::<W>(family, n);
    let mut cuts: Vec<Cut> = extensions.iter().map(|&extension| cut(extension)).collect();
    loop {
        let weights = match solve(&cuts, n)? {
            Solution::Weights(weights) => weights,
            Solution::Coefficients(coefficients) => {
                let used = coefficients.into_iter().zip(extensions).filter(|&(times, _)| times > 0);
                let extensions = used.map(|(times, extension)| (times, extension.into())).collect();
                return Ok(Witness::NonFc(NonFcWitness { extensions, searched: cuts.len() > n }));
            }
        };
        match search(family.into(), Shares::new(&weights), deadline)? {
            Found::Proof(tree) => return Ok(Witness::Fc(FcWitness { weights, tree })),
            Found::Extension(extension) => {
                extensions.push(extension);
                cuts.push(cut(extension));
            }
        }
    }
}

/// For each point, the extension that all sets without it generate. These refute most nonFC families.
fn starting_extensions<const W: usize>(family: &Family, n: usize) -> Vec<Bits<W>> {
    let extension = |point| {
        let sets = family.sets().iter();
        sets.fold(Bits::power_set(n) - Bits::having(point), |extension, &set| {
            extension | extension.join(set)
        })
    };
    (0..n).map(extension).collect()
}

/// For each point, the number of sets with it less the number without.
#[multiversion(targets("x86_64+popcnt"))]
fn cut<const W: usize>(extension: Bits<W>) -> Cut {
    let mut cut = Cut::default();
    for (point, balance) in cut.iter_mut().enumerate().take(Bits::<W>::POINTS) {
        *balance = 2 * (extension & Bits::having(point)).len() as i32 - extension.len() as i32;
    }
    cut
}
