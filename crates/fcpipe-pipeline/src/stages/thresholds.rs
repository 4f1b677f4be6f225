//! `thresholds`: a family that refutes a list of L_F or L_N, or else none.

use fcpipe_enumerate::thresholds::{grow_to, shrink_to};
use fcpipe_family::{Family, List};
use serde::{Deserialize, Serialize};

use crate::{
    Stage,
    artifact::Families,
    error::Halt,
    refutation::Evidence,
    workshop::{Task, Work},
};

#[derive(Serialize, Deserialize)]
struct Searched {
    counterexample: Families,
}

/// Proves that every family with the list is FC-covered.
///
/// `fullest` are families that the FC table does not cover, whose closures have the greatest lists.
pub(crate) fn all_fc(work: &Work, list: &List, fullest: Families) -> Result<(), Halt> {
    let task = Task::new(Stage::Thresholds, format!("l_f {list}"), |action| {
        action.param("l_f", list).input("uncovered", fullest.digest)
    });
    match search(work, task, fullest, |family| shrink_to(list, family))? {
        Some(family) => Err(work.refute(Evidence::NotAllFc(list.clone(), family))),
        None => Ok(()),
    }
}

/// Proves that every family with the list is nonFC-covered.
///
/// `covered` has an FC-covered family for each list where enumeration met one. It has been shown
/// that `table` covers all other families that it met.
pub(crate) fn all_nonfc(
    work: &Work,
    list: &List,
    covered: Families,
    table: Families,
) -> Result<(), Halt> {
    let task = Task::new(Stage::Thresholds, format!("l_n {list}"), |action| {
        action
            .param("l_n", list)
            .input("fc-covered", covered.digest)
            .input("nonfc-table", table.digest)
    });
    match search(work, task, covered, |family| grow_to(list, family))? {
        Some(family) => Err(work.refute(Evidence::NotAllNonFc(list.clone(), family))),
        None => Ok(()),
    }
}

fn search(
    work: &Work,
    task: Task,
    among: Families,
    fit: impl Fn(&Family) -> Option<Family>,
) -> Result<Option<Family>, Halt> {
    let Searched { counterexample } = work.perform(task, |shelf| {
        Ok(Searched {
            counterexample: shelf.put(&Vec::from_iter(shelf.get(among)?.iter().find_map(fit)))?,
        })
    })?;
    Ok(work.shelf().get(counterexample)?.pop())
}
