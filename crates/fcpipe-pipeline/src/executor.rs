//! Running the heavy units of work, here or elsewhere.
//!
//! A *job* is an action that says all there is to know: whoever has the store can run it.

use std::time::{Duration, Instant};

use fcpipe_store::{Action, Record};
use rayon::prelude::*;

use crate::{
    Artifact, ArtifactStore, Error, Stage,
    stages::{check, discover, witness},
    workshop::named,
};

/// A way to get jobs done.
pub trait Executor: Send + Sync {
    /// Sees to it that [`run_job`] has succeeded for each job, and that its record can be read here.
    ///
    /// It calls `done` once for each, with the job's place and the time that it took.
    fn run(
        &self,
        shelf: &ArtifactStore,
        jobs: &[Action],
        done: &(dyn Fn(usize, Duration) + Sync),
    ) -> Result<(), Error>;
}

/// Runs jobs in this process, on the current rayon pool.
pub struct Local;

impl Executor for Local {
    fn run(
        &self,
        shelf: &ArtifactStore,
        jobs: &[Action],
        done: &(dyn Fn(usize, Duration) + Sync),
    ) -> Result<(), Error> {
        // A bridge gives each thread one job at a time, so a kill loses no more than that.
        jobs.iter().enumerate().par_bridge().try_for_each(|(place, job)| {
            let start = Instant::now();
            run_job(shelf, job)?;
            done(place, start.elapsed());
            Ok(())
        })
    }
}

/// Runs one job and records its outputs. It reads only the job's inputs, and needs no lock.
pub fn run_job(shelf: &ArtifactStore, job: &Action) -> Result<(), Error> {
    let stage: Stage = job.stage.parse().map_err(Error::Foreign)?;
    if job.version != stage.version() {
        let (theirs, ours) = (job.version, stage.version());
        return Err(Error::Foreign(format!(
            "it needs version {theirs} of `{stage}`, and this release has {ours}"
        )));
    }
    let outputs = match stage {
        Stage::Discover => named(&discover::decide_batch(shelf, input(job, "families")?)?),
        Stage::FcWitness | Stage::NonfcWitness => {
            named(&witness::prove(shelf, stage, input(job, "rows")?, input(job, "known").ok())?)
        }
        Stage::Check => named(&match input(job, "witnesses") {
            Ok(witnesses) => check::rows(shelf, witnesses)?,
            Err(_) => check::theorem(shelf, input(job, "proof")?, check::verdicts(job))?,
        }),
        _ => return Err(Error::Foreign(format!("stage `{stage}` has no jobs"))),
    };
    Ok(shelf.store().record(&Record { action: job.clone(), outputs })?)
}

fn input<T>(job: &Action, name: &str) -> Result<Artifact<T>, Error> {
    let digest =
        job.inputs.get(name).ok_or_else(|| Error::Foreign(format!("it has no input `{name}`")))?;
    Ok((*digest).into())
}
