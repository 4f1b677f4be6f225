//! `enumerate`: the extensions of the previous list's iso-base that the FC table does not cover.

use fcpipe_enumerate::{FcCover, RowRef};
use fcpipe_family::List;
use serde::{Deserialize, Serialize};

use crate::{
    Artifact, Stage,
    artifact::Families,
    error::Halt,
    workshop::{Task, Work},
};

/// What every list is enumerated against.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Against {
    pub l_max: List,
    pub fc_table: Families,
    /// The classes that `discover` found nonFC, under which no row need be looked for.
    pub nonfc: Families,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Enumerated {
    /// The extensions that no row covers.
    pub open: Families,
    /// For every extension, the row that covers it, if any.
    pub steps: Artifact<Vec<Option<RowRef>>>,
    /// One covered extension, if there is any.
    pub covered: Families,
}

pub(crate) fn list(
    work: &Work,
    against: &Against,
    list: &List,
    previous: Families,
) -> Result<Enumerated, Halt> {
    let Against { l_max, fc_table, nonfc } = against;
    let task = Task::new(Stage::Enumerate, list, |action| {
        let action =
            action.param("list", list).param("l_max", l_max).input("previous", previous.digest);
        action.input("fc-table", fc_table.digest).input("nonfc-classes", nonfc.digest)
    });
    work.perform(task, |shelf| {
        let index = || Ok(FcCover::new(l_max, &shelf.get(*fc_table)?, &shelf.get(*nonfc)?));
        let extensions = work.shop.indexes.fc.get(index)?.extend(&shelf.get(previous)?, list.top());
        Ok(Enumerated {
            open: shelf.put(&extensions.open)?,
            steps: shelf.put(&extensions.steps)?,
            covered: shelf.put(&Vec::from_iter(extensions.covered))?,
        })
    })
}
