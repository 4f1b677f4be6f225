//! Running one shard.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
    thread,
    time::{Duration, Instant},
};

use fcpipe_pipeline::{ArtifactStore, Executor, Local};
use fcpipe_store::{Lookup, Store};
use serde::Serialize;

use crate::{
    Error,
    shard::{Receipt, Shard, write_json},
};

/// What a worker did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WorkerReport {
    /// The number of its shard, from 0.
    pub shard: usize,
    /// The number of shards in the split.
    pub shards: usize,
    /// How many jobs it ran.
    pub ran: usize,
    /// How many had been done before.
    pub cached: usize,
}

/// Runs those jobs of a shard that the store has no record of, and keeps the shard's receipt.
///
/// It takes no lock, and may be killed or run twice. It waits up to `delay` for each absent file.
pub fn work(store: &Path, shard: &Path, delay: Duration) -> Result<WorkerReport, Error> {
    let Shard { label, jobs } = patiently(delay, || Shard::read(shard))?;
    // Opening would take a mistyped path for an empty store.
    patiently(delay, || fs::metadata(store).map_err(|cause| Error::io("read", store, cause)))?;
    let shelf = ArtifactStore::new(Store::open(store)?);

    let mut micros = Vec::new();
    for job in &jobs {
        micros.push(matches!(shelf.store().lookup(job)?, Lookup::Hit(_)).then_some(0));
    }
    let cached = micros.iter().flatten().count();
    let worked =
        WorkerReport { shard: label.shard, shards: label.shards, ran: jobs.len() - cached, cached };

    let (path, receipt) = (Receipt::beside(shard), Mutex::new(Receipt { label, micros }));
    let receipt = || receipt.lock().unwrap_or_else(PoisonError::into_inner);
    write_json(&path, &*receipt())?;
    // Only the last write matters, and none may follow it: the driver then clears the folder.
    let written = Mutex::new(Ok(()));
    patiently(delay, || {
        let open = jobs.iter().enumerate().filter(|&(job, _)| receipt().micros[job].is_none());
        let (places, open): (Vec<usize>, Vec<_>) =
            open.map(|(place, job)| (place, job.clone())).unzip();
        Ok(Local.run(&shelf, &open, &|job, time| {
            let mut receipt = receipt();
            receipt.micros[places[job]] = Some(time.as_micros() as u64);
            *written.lock().unwrap_or_else(PoisonError::into_inner) = write_json(&path, &*receipt);
        })?)
    })?;
    written.into_inner().unwrap_or_else(PoisonError::into_inner).map(|()| worked)
}

/// Tries again for as long as the file that is absent has been so for less than `delay`.
fn patiently<T>(delay: Duration, attempt: impl Fn() -> Result<T, Error>) -> Result<T, Error> {
    let mut missed: HashMap<PathBuf, Instant> = HashMap::new();
    loop {
        let outcome = attempt();
        let absent = outcome.as_ref().err().and_then(Error::absent_file);
        let since = absent.map(|path| missed.entry(path.into()).or_insert_with(Instant::now));
        if since.is_none_or(|since| since.elapsed() >= delay) {
            return outcome;
        }
        thread::sleep(Duration::from_millis(250));
    }
}
