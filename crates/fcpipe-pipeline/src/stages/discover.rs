//! `discover`: both tables, L_F and L_N, from nothing.
//!
//! Nearly all of the time goes into deciding families, so that is cut into batches, each with its
//! own record. An interrupted discovery replays its waves from those. One more record, for the
//! whole, spares a finished discovery the replay.

use std::{collections::BTreeMap, time::Instant};

use fcpipe_decide::{Undecided, Witness, decide, is_plainly_nonfc};
use fcpipe_enumerate::Discovery;
use fcpipe_family::{Family, List};
use fcpipe_store::Digest;
use itertools::Itertools;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::witness::Group;
use crate::{
    Artifact, ArtifactStore, Error, Stage,
    artifact::{Families, Witnesses},
    error::Halt,
    workshop::{Task, Work, Workshop, typed},
};

/// What `discover` found. Its tables hold classes: irreducible families in canonical form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classification {
    /// The counts and the tight lists.
    pub summary: Summary,
    /// The minimal FC classes.
    pub minimal_fc: Families,
    /// The maximal nonFC classes.
    pub maximal_nonfc: Families,
    /// All nonFC classes.
    pub nonfc: Families,
    /// The number of nonFC classes with each list.
    pub census: BTreeMap<List, u64>,
    pub(crate) fc_groups: Vec<Group>,
    pub(crate) nonfc_groups: Vec<Group>,
}

/// A classification in figures.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    /// The number of points.
    pub n: usize,
    /// The number of minimal FC classes.
    pub minimal_fc: usize,
    /// The number of maximal nonFC classes.
    pub maximal_nonfc: usize,
    /// The number of irreducible nonFC classes, the empty family included.
    pub nonfc_classes: usize,
    /// The least lists with only FC families.
    pub l_f: Vec<List>,
    /// The greatest lists with only nonFC families.
    pub l_n: Vec<List>,
    /// The region: the most generators of each size.
    pub l_max: List,
}

/// The figures of a discovery, and the batches that it was cut into.
#[derive(Debug, Serialize, Deserialize)]
pub struct Ledger {
    pub(crate) summary: Summary,
    pub(crate) census: Vec<(List, u64)>,
    batches: Vec<Batch>,
}

/// Some families of one wave, and those of them that became rows, with their numbers.
#[derive(Debug, Serialize, Deserialize)]
struct Batch {
    name: String,
    families: (Families, u64),
    fc_rows: (Families, u64),
    nonfc_rows: (Families, u64),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Whole {
    minimal_fc: Families,
    maximal_nonfc: Families,
    nonfc_classes: Families,
    ledger: Artifact<Ledger>,
    /// The objects that the ledger names, so that damage to any of them is noticed.
    #[serde(flatten)]
    parts: BTreeMap<String, Digest>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Decided {
    pub verdicts: Artifact<Vec<bool>>,
    pub fc: Witnesses,
    /// The nonFC witnesses that took a search. The others are quicker to find again than to read.
    pub hard_nonfc: Witnesses,
}

pub(crate) fn classification(work: &Work, l_max: &List) -> Result<Classification, Halt> {
    let whole = work.perform(tables_task(l_max), |_| run(work.shop, l_max))?;
    let Ledger { summary, census, batches } = work.shelf().get(whole.ledger)?;
    let tasks = batches.iter().map(|batch| batch_task(&batch.name, batch.families)).collect();
    let decided: Vec<Decided> = work.perform_jobs("batches", tasks)?;

    let group = |batch: &Batch, (rows, count), known| Group {
        name: batch.name.clone(),
        rows,
        count,
        known: Some(known),
    };
    let groups = batches.iter().zip(decided).map(|(batch, decided)| {
        (
            group(batch, batch.fc_rows, decided.fc),
            group(batch, batch.nonfc_rows, decided.hard_nonfc),
        )
    });
    let (fc_groups, nonfc_groups) = groups.unzip();
    let Whole { minimal_fc, maximal_nonfc, nonfc_classes: nonfc, .. } = whole;
    let census = census.into_iter().collect();
    Ok(Classification {
        summary,
        minimal_fc,
        maximal_nonfc,
        nonfc,
        census,
        fc_groups,
        nonfc_groups,
    })
}

/// The job: decides each family of a batch.
pub(crate) fn decide_batch(shelf: &ArtifactStore, families: Families) -> Result<Decided, Error> {
    let decide = |family: Family| match searched_witness(&family, None) {
        Ok(witness) => Ok(witness.map(|witness| (family, witness))),
        Err(why) => Err(Error::Undecided(family, why)),
    };
    let witnesses: Vec<_> = shelf
        .get(families)?
        .into_par_iter()
        .with_max_len(64)
        .map(decide)
        .collect::<Result<_, Error>>()?;
    let verdicts = witnesses
        .iter()
        .map(|kept| kept.as_ref().is_some_and(|(_, witness)| witness.is_fc()))
        .collect();
    let (fc, hard_nonfc) =
        witnesses.into_iter().flatten().partition(|(_, witness)| witness.is_fc());
    Ok(Decided {
        verdicts: shelf.put(&verdicts)?,
        fc: shelf.put(&fc)?,
        hard_nonfc: shelf.put(&hard_nonfc)?,
    })
}

/// A family's witness, unless it is nonFC without a search.
pub(crate) fn searched_witness(
    family: &Family,
    deadline: Option<Instant>,
) -> Result<Option<Witness>, Undecided> {
    (!is_plainly_nonfc(family)).then(|| decide(family, deadline)).transpose()
}

/// How many families make a batch of a few seconds at most.
pub(crate) fn batch_size(n: usize) -> usize {
    match n {
        ..=7 => 1 << 14,
        8 => 1 << 7,
        _ => 1 << 2,
    }
}

/// The jobs that decide a wave, whose families it stores.
pub(crate) fn wave_tasks(
    shelf: &ArtifactStore,
    n: usize,
    number: usize,
    wave: &[Family],
) -> Result<Vec<Task>, Error> {
    let batches = wave.par_chunks(batch_size(n)).enumerate().map(|(place, families)| {
        let stored = shelf.put(&families.to_vec())?;
        Ok(batch_task(&format!("wave {number}, batch {place}"), (stored, families.len() as u64)))
    });
    batches.collect()
}

/// The unit that stands for a whole discovery.
pub(crate) fn tables_task(l_max: &List) -> Task {
    Task::new(Stage::Discover, "tables", |action| {
        action.param("n", l_max.points()).param("l_max", l_max)
    })
}

fn batch_task(name: &str, (families, size): (Families, u64)) -> Task {
    Task {
        size,
        ..Task::new(Stage::Discover, name, |action| action.input("families", families.digest))
    }
}

fn run(shop: &Workshop, l_max: &List) -> Result<Whole, Error> {
    let (n, mut waves) = (l_max.points(), 0);
    // Each batch, with the number of its families that are FC.
    let mut batches: Vec<(Task, usize)> = Vec::new();
    let found = fcpipe_enumerate::discover(l_max, |wave| {
        let tasks = wave_tasks(&shop.shelf, n, waves, wave)?;
        let records = shop.run_jobs(&format!("wave {waves}"), &tasks)?;
        waves += 1;
        let mut all = Vec::new();
        for (task, record) in tasks.into_iter().zip(records.into_iter().flatten()) {
            let verdicts = shop.shelf.get(typed::<Decided>(&record)?.verdicts)?;
            batches.push((task, verdicts.iter().filter(|&&is_fc| is_fc).count()));
            all.extend(verdicts);
        }
        Ok::<_, Error>(all)
    })?;
    let batches = deal_rows(&shop.shelf, &found, batches)?;
    store(&shop.shelf, l_max, found, batches)
}

/// Finds the rows of each batch. The tables are still in the order of decision, batch after batch.
fn deal_rows(
    shelf: &ArtifactStore,
    found: &Discovery,
    batches: Vec<(Task, usize)>,
) -> Result<Vec<Batch>, Error> {
    let (mut fc, mut nonfc) = (found.minimal_fc.iter(), found.nonfc.iter());
    let mut maximal = found.maximal_nonfc.iter().peekable();
    let counted = |rows: Vec<Family>| Ok::<_, Error>((shelf.put(&rows)?, rows.len() as u64));
    let deal = |(task, fc_count): (Task, usize)| {
        let classes = nonfc.by_ref().take(task.size as usize - fc_count);
        Ok(Batch {
            families: (task.action.inputs["families"].into(), task.size),
            name: task.name,
            fc_rows: counted(fc.by_ref().take(fc_count).cloned().collect())?,
            nonfc_rows: counted(
                classes.filter_map(|class| maximal.next_if_eq(&class)).cloned().collect(),
            )?,
        })
    };
    batches.into_iter().map(deal).collect()
}

fn store(
    shelf: &ArtifactStore,
    l_max: &List,
    found: Discovery,
    batches: Vec<Batch>,
) -> Result<Whole, Error> {
    let n = l_max.points();
    let Discovery { mut minimal_fc, mut maximal_nonfc, nonfc, l_f, l_n } = found;
    minimal_fc.par_sort_unstable();
    maximal_nonfc.par_sort_unstable();
    let census = nonfc.iter().map(|class| class.list(n)).counts();
    let census = census.into_iter().map(|(list, count)| (list, count as u64)).sorted().collect();
    let parts = batches.iter().flat_map(|batch| {
        let parts = [
            ("families", batch.families),
            ("FC rows", batch.fc_rows),
            ("nonFC rows", batch.nonfc_rows),
        ];
        parts.map(|(part, (families, _))| (format!("{}, {part}", batch.name), families.digest))
    });
    let summary = Summary {
        n,
        minimal_fc: minimal_fc.len(),
        maximal_nonfc: maximal_nonfc.len(),
        nonfc_classes: nonfc.len(),
        l_f,
        l_n,
        l_max: l_max.clone(),
    };
    Ok(Whole {
        minimal_fc: shelf.put(&minimal_fc)?,
        maximal_nonfc: shelf.put(&maximal_nonfc)?,
        nonfc_classes: shelf.put(&nonfc)?,
        parts: parts.collect(),
        ledger: shelf.put(&Ledger { summary, census, batches })?,
    })
}
