//! `check`: the trusted checker's verdict on each pack of witnesses, and then on the theorem.

use fcpipe_store::Action;
use serde::{Deserialize, Serialize};

use crate::{
    Artifact, ArtifactStore, Error, Proof, Stage,
    artifact::Witnesses,
    error::Halt,
    proof::{Accepted, check_witnesses},
    refutation::Evidence,
    workshop::{Task, Work},
};

/// The rows that the checker accepted, or its reason for rejecting.
#[derive(Debug, Serialize, Deserialize)]
pub struct Verdict(pub(crate) Result<Accepted, String>);

#[derive(Serialize, Deserialize)]
pub(crate) struct Checked {
    verdict: Artifact<Verdict>,
}

const VERDICT: &str = "verdict on ";

pub(crate) fn whole(work: &Work, proof: &Proof) -> Result<(), Halt> {
    let packs = [("FC", &proof.fc_packs), ("nonFC", &proof.nonfc_packs)];
    let tasks = packs.iter().flat_map(|(table, packs)| {
        packs.iter().map(move |pack| {
            let name = format!("{table} rows of {}", pack.name);
            Task {
                size: pack.size,
                ..Task::new(Stage::Check, name, |action| {
                    action.input("witnesses", pack.witnesses.digest)
                })
            }
        })
    });
    let tasks: Vec<Task> = tasks.collect();
    let checked: Vec<Checked> = work.perform_jobs("rows", tasks.clone())?;

    let stored = work.keep(proof)?;
    let theorem = Task::new(Stage::Check, "theorem", |action| {
        let add = |action: Action, (task, checked): (&Task, &Checked)| {
            action.input(VERDICT.to_owned() + &task.name, checked.verdict.digest)
        };
        tasks.iter().zip(&checked).fold(action.input("proof", stored.digest), add)
    });
    let checked: Vec<Checked> = work.perform_jobs("the covering", vec![theorem])?;
    match work.shelf().get(checked[0].verdict)? {
        Verdict(Ok(_)) => Ok(()),
        Verdict(Err(reason)) => Err(work.refute(Evidence::Rejected(reason))),
    }
}

/// The job for a pack.
pub(crate) fn rows(shelf: &ArtifactStore, witnesses: Witnesses) -> Result<Checked, Error> {
    Ok(Checked { verdict: shelf.put(&Verdict(check_witnesses(shelf.get(witnesses)?)))? })
}

/// The job for the theorem, given the verdicts on the packs.
pub(crate) fn theorem(
    shelf: &ArtifactStore,
    proof: Artifact<Proof>,
    verdicts: Vec<Artifact<Verdict>>,
) -> Result<Checked, Error> {
    let verdicts = verdicts.into_iter().map(|verdict| Ok(shelf.get(verdict)?.0));
    let verdict = shelf.get(proof)?.conclude(shelf, verdicts.collect::<Result<_, Error>>()?)?;
    Ok(Checked { verdict: shelf.put(&Verdict(verdict.map(|()| Accepted::default())))? })
}

/// The verdicts that the job for the theorem reads.
pub(crate) fn verdicts(job: &Action) -> Vec<Artifact<Verdict>> {
    job.inputs
        .iter()
        .filter(|(name, _)| name.starts_with(VERDICT))
        .map(|(_, &digest)| digest.into())
        .collect()
}
