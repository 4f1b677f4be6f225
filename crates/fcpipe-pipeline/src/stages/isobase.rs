//! `isobase`: one canonical representative for each class among a list's extensions.

use fcpipe_enumerate::{IsoBase, RowRef, thresholds};
use fcpipe_family::{Family, List};
use serde::{Deserialize, Serialize};

use crate::{
    Artifact, Stage,
    artifact::Families,
    error::Halt,
    workshop::{Task, Work},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Based {
    pub members: Families,
    /// For each extension, the member that it is.
    pub links: Artifact<Vec<RowRef>>,
    pub outline: Artifact<Outline>,
}

/// What can be known of an iso-base without reading it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outline {
    pub(crate) members: u64,
    /// The members whose closures have the greatest lists.
    pub(crate) fullest: Vec<Family>,
}

pub(crate) fn list(work: &Work, list: &List, extensions: Families) -> Result<Based, Halt> {
    let task = Task::new(Stage::Isobase, list, |action| {
        action.param("list", list).input("extensions", extensions.digest)
    });
    work.perform(task, |shelf| {
        let IsoBase { members, links } = IsoBase::of(&shelf.get(extensions)?, list.points());
        let outline = Outline {
            members: members.len() as u64,
            fullest: thresholds::fullest(&members, list.points()),
        };
        Ok(Based {
            members: shelf.put(&members)?,
            links: shelf.put(&links)?,
            outline: shelf.put(&outline)?,
        })
    })
}
