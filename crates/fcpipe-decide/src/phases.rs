//! The two-phase decision of the paper's section 6.

use std::time::Instant;

use fcpipe_family::{Bits, Family, MAX_POINTS, with_width};
use multiversion::multiversion;

use crate::{
    FcWitness, NonFcWitness, Undecided, Witness,
    cores::core_witness,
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
        0 => Ok(Witness::NonFc(NonFcWitness { extensions: Vec::new() })),
        _ => match core_witness(family, deadline)? {
            Some(witness) => Ok(Witness::Fc(witness)),
            None => decide_whole(family, deadline),
        },
    }
}

/// Whether a family is nonFC for a reason that takes no search, as nearly all nonFC families are.
///
/// This is exact, and takes a few microseconds. Spelling out the witness would take longer.
pub fn is_plainly_nonfc(family: &Family) -> bool {
    let n = family.points();
    (1..=MAX_POINTS).contains(&n)
        && family.union().count_ones() as usize == n
        && with_width!(n, W => {
            let cuts: Vec<Cut> = starting_extensions::<W>(family, n).into_iter().map(cut).collect();
            matches!(solve(&cuts, n), Ok(Solution::Coefficients(_)))
        })
}

/// An extension of negative share, if there is one: the second phase on its own.
///
/// There must be a weight for each of the family's points, and at most [`MAX_POINTS`].
pub fn negative_extension(family: &Family, weights: &[u32]) -> Result<Option<Family>, Undecided> {
    if weights.len() > MAX_POINTS || weights.len() < family.points() {
        return Err(Undecided::OutOfRange);
    }
    with_width!(weights.len(), W => Ok(match search::<W, { W.div_ceil(2) }>(family.into(), Shares::new(weights), None)? {
        Found::Extension(extension) => Some(extension.into()),
        Found::Proof(_) => None,
    }))
}

/// Decides a family with no gap in its points, by a search over all of them.
pub(crate) fn decide_whole(
    family: &Family,
    deadline: Option<Instant>,
) -> Result<Witness, Undecided> {
    let n = family.points();
    with_width!(n, W => alternate::<W, { W.div_ceil(2) }>(family, n, deadline))
}

fn alternate<const W: usize, const H: usize>(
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
                return Ok(Witness::NonFc(NonFcWitness { extensions }));
            }
        };
        match search::<W, H>(family.into(), Shares::new(&weights), deadline)? {
            Found::Proof(tree) => {
                return Ok(Witness::Fc(FcWitness { weights, within: None, tree }));
            }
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
