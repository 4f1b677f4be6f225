//! `fc-witness` and `nonfc-witness`: a witness for each row of a table.
//!
//! Rows that `discover` found keep the groups that it decided them in, whatever is claimed, and
//! take the witnesses that it has. Any other row is searched on its own. So an edit to a row costs
//! that row, yet 7 points need a few hundred records rather than a million.

use std::collections::{HashMap, HashSet};

use fcpipe_decide::decide;
use fcpipe_family::Family;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::discover::{Classification, batch_size};
use crate::{
    ArtifactStore, Error, Stage,
    artifact::{Families, Witnesses},
    error::Halt,
    refutation::Evidence,
    workshop::{Task, Work},
};

/// Rows whose witnesses are stored together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub name: String,
    pub rows: Families,
    /// How many of them the table has.
    pub count: u64,
    /// Witnesses that need no second search.
    pub known: Option<Witnesses>,
}

/// The witnesses of a group.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pack {
    pub name: String,
    pub size: u64,
    pub witnesses: Witnesses,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Proved {
    witnesses: Witnesses,
    /// The rows that belong in the other table.
    refuted: Witnesses,
}

/// Beyond this many, the rows that `discover` did not find are grouped too.
const MOST_SINGLE_ROWS: usize = 1024;

pub(crate) fn packs(
    work: &Work,
    stage: Stage,
    found: &Classification,
    table: Families,
) -> Result<Vec<Pack>, Halt> {
    let (discovered, mut groups) = match stage {
        Stage::FcWitness => (found.minimal_fc, found.fc_groups.clone()),
        _ => (found.maximal_nonfc, found.nonfc_groups.clone()),
    };
    if table != discovered {
        regroup(work, found.summary.n, &mut groups, work.shelf().get(table)?)?;
    }
    groups.retain(|group| group.count > 0);
    let task = |group: &Group| {
        let known = group.known.iter();
        let task = Task::new(stage, &group.name, |action| {
            known.fold(action.input("rows", group.rows.digest), |action, known| {
                action.input("known", known.digest)
            })
        });
        Task { count: group.count, size: group.count, ..task }
    };
    let proved: Vec<Proved> = work.perform_jobs("rows", groups.iter().map(task).collect())?;

    let mut halt = None;
    for refuted in proved.iter().map(|proved| proved.refuted).filter(|refuted| !refuted.is_empty())
    {
        for (row, witness) in work.shelf().get(refuted)? {
            halt = Some(work.refute(Evidence::WrongTable(row, witness)));
        }
    }
    let pack = |(group, proved): (Group, Proved)| Pack {
        name: group.name,
        size: group.count,
        witnesses: proved.witnesses,
    };
    halt.map_or_else(|| Ok(groups.into_iter().zip(proved).map(pack).collect()), Err)
}

/// The job: finds the witnesses of a group.
pub(crate) fn prove(
    shelf: &ArtifactStore,
    stage: Stage,
    rows: Families,
    known: Option<Witnesses>,
) -> Result<Proved, Error> {
    let mut known =
        HashMap::<_, _>::from_iter(known.map_or(Ok(Vec::new()), |known| shelf.get(known))?);
    let rows: Vec<_> = shelf.get(rows)?.into_iter().map(|row| (known.remove(&row), row)).collect();
    let witnesses = rows.into_par_iter().map(|(known, row)| {
        match known.map_or_else(|| decide(&row, None), Ok) {
            Ok(witness) => Ok((row, witness)),
            Err(why) => Err(Error::Undecided(row, why)),
        }
    });
    let witnesses = witnesses.collect::<Result<Vec<_>, _>>()?.into_iter();
    let (witnesses, refuted) =
        witnesses.partition(|(_, witness)| witness.is_fc() == (stage == Stage::FcWitness));
    Ok(Proved { witnesses: shelf.put(&witnesses)?, refuted: shelf.put(&refuted)? })
}

/// Counts the table's rows in each group, and adds groups for the rest.
fn regroup(
    work: &Work,
    n: usize,
    groups: &mut Vec<Group>,
    table: Vec<Family>,
) -> Result<(), Error> {
    let mut rest: HashSet<&Family> = table.iter().collect();
    for group in groups.iter_mut() {
        group.count =
            work.shelf().get(group.rows)?.iter().filter(|row| rest.remove(*row)).count() as u64;
    }
    let rest: Vec<Family> = table.iter().filter(|row| rest.contains(*row)).cloned().collect();
    for rows in
        rest.chunks(if rest.len() <= MOST_SINGLE_ROWS { 1 } else { batch_size(n).div_ceil(8) })
    {
        let (name, count) = (rows[0].to_string(), rows.len() as u64);
        groups.push(Group { name, rows: work.keep(&rows.to_vec())?, count, known: None });
    }
    Ok(())
}
