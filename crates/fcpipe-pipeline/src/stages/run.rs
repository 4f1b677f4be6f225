//! Running jobs in this process, which is also what a worker on a cluster does.

use std::time::{Duration, Instant};

use fcpipe_store::{Action, Record};
use rayon::prelude::*;

use super::{check, discover, jobs::Job, witness};
use crate::{
    artifact::store::ArtifactStore,
    cache::{executor::Executor, unit::named},
    error::Error,
};

/// Runs jobs in this process, on the current rayon pool.
pub struct Local;

impl Executor for Local {
    fn run(
        &self,
        store: &ArtifactStore,
        jobs: &[Action],
        done: &(dyn Fn(usize, Duration) + Sync),
    ) -> Result<(), Error> {
        // A bridge gives each thread one job at a time, so a kill loses no more than that.
        jobs.iter().enumerate().par_bridge().try_for_each(|(place, job)| {
            let start = Instant::now();
            run_job(store, job)?;
            done(place, start.elapsed());
            Ok(())
        })
    }
}

/// Runs one job and records its outputs. It reads only the job's inputs, and needs no lock.
pub fn run_job(store: &ArtifactStore, job: &Action) -> Result<(), Error> {
    let outputs = match Job::parse(job)? {
        Job::Decide { families } => named(&discover::decide_batch(store, families)?),
        Job::FindWitnesses { table, rows, known } => {
            named(&witness::find(store, table, rows, known)?)
        }
        Job::CheckRows { witnesses, acceptance } => {
            named(&check::rows(store, witnesses, acceptance)?)
        }
        Job::CheckTheorem { proof, verdicts } => {
            named(&check::theorem(store, proof, verdicts.into_values())?)
        }
    };
    Ok(store.record(&Record { action: job.clone(), outputs })?)
}
