//! The two-phase decision of the paper's section 6.

use std::time::Instant;

use fcpipe_family::{Bits, Family, MAX_POINTS, with_width};

use crate::{
    cores::core_witness,
    cuts::{Cut, cut, starting_extension},
    search::{Found, search},
    shares::Shares,
    weights::{Solution, solve},
    witness::{FcWitness, NonFcWitness, Undecided, Witness},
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
        _ => match core_witness(family, deadline, |core| decide_whole(core, deadline))? {
            Some(witness) => Ok(Witness::Fc(witness)),
            None => decide_whole(family, deadline),
        },
    }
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
fn decide_whole(family: &Family, deadline: Option<Instant>) -> Result<Witness, Undecided> {
    let n = family.points();
    with_width!(n, W => alternate::<W, { W.div_ceil(2) }>(family, n, deadline))
}

fn alternate<const W: usize, const H: usize>(
    family: &Family,
    n: usize,
    deadline: Option<Instant>,
) -> Result<Witness, Undecided> {
    let mut extensions: Vec<Bits<W>> =
        (0..n).map(|point| starting_extension(family.into(), Bits::power_set(n), point)).collect();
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
