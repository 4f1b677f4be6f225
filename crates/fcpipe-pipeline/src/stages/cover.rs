//! `cover`: a row of the nonFC table for each member of a list's iso-base.

use fcpipe_enumerate::{NonFcCover, RowRef};
use fcpipe_family::List;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{
    Artifact, Stage,
    artifact::Families,
    error::Halt,
    refutation::Evidence,
    workshop::{Task, Work},
};

pub(crate) type Rows = Artifact<Vec<Option<RowRef>>>;

#[derive(Serialize, Deserialize)]
struct Covered {
    rows: Rows,
    /// The first member that no row covers, if there is one.
    uncovered: Families,
}

pub(crate) fn list(
    work: &Work,
    l_max: &List,
    table: Families,
    list: &List,
    members: Families,
) -> Result<Rows, Halt> {
    let task = Task::new(Stage::Cover, list, |action| {
        action
            .param("l_max", l_max)
            .input("members", members.digest)
            .input("nonfc-table", table.digest)
    });
    let covered = work.perform(task, |shelf| {
        let index =
            work.shop.indexes.nonfc.get(|| Ok(NonFcCover::new(l_max, &shelf.get(table)?)))?;
        let members = shelf.get(members)?;
        let rows: Vec<_> = members.par_iter().map(|member| index.find(member)).collect();
        let uncovered = rows.iter().position(Option::is_none).map(|place| members[place].clone());
        Ok(Covered { rows: shelf.put(&rows)?, uncovered: shelf.put(&Vec::from_iter(uncovered))? })
    })?;
    if covered.uncovered.is_empty() {
        return Ok(covered.rows);
    }
    Err(work.refute(Evidence::Uncovered(work.shelf().get(covered.uncovered)?.remove(0))))
}
