//! Families that are FC because their sets inside fewer points are: they have an FC *core*.
//!
//! The other points may then weigh nothing, and the search would meet one independent copy of the
//! core's problem for each set of them. Its tree would be the product of all their trees.

use std::time::Instant;

use fcpipe_family::{Family, points_of};

use crate::{
    screening::is_plainly_nonfc,
    witness::{FcWitness, Undecided, Witness},
};

/// On fewer points the product is small, and looking for a core would only slow discovery.
const LEAST_POINTS: usize = 8;

/// The witness of a smallest FC core, for a family with no gap in its points.
pub fn core_witness(
    family: &Family,
    deadline: Option<Instant>,
    decide_whole: impl Fn(&Family) -> Result<Witness, Undecided>,
) -> Result<Option<FcWitness>, Undecided> {
    let n = family.points();
    if n < LEAST_POINTS || is_plainly_nonfc(family) {
        return Ok(None);
    }
    // A core's points are the union of its sets, and the closure has those unions by size.
    for &within in family.closure().sets().iter().filter(|&&set| set != 0 && set != family.union())
    {
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Undecided::OutOfTime);
        }
        let inside = family.sets().iter().copied().filter(|set| set & !within == 0);
        let core = Family::from_iter(inside).compact();
        if !is_plainly_nonfc(&core)
            && let Witness::Fc(found) = decide_whole(&core)?
        {
            let mut weights = vec![0; n];
            points_of(within)
                .zip(found.weights)
                .for_each(|(point, weight)| weights[point] = weight);
            return Ok(Some(FcWitness { weights, within: Some(within), tree: found.tree }));
        }
    }
    Ok(None)
}
