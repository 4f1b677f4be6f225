//! The driver's loop: write the shards, have a scheduler start workers, and wait for receipts.

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use fcpipe_pipeline::{ArtifactStore, Error::Undecided, Event, Executor};
use fcpipe_store::{Action, Lookup, Store};
use itertools::Itertools;

use crate::{Error, error::Result, split::Split, spool::SpoolDir};

/// How a caller follows a driver, and stops it.
#[derive(Clone)]
pub struct Control {
    /// Is told of submissions, retries and waits.
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
    /// Once this is set, the driver cancels its tasks and fails.
    pub stop: Arc<AtomicBool>,
}

/// A way to get workers started.
pub(crate) trait Scheduler: Send + Sync {
    /// What it tracks about the workers of one split.
    type State;

    /// The most shards in a split.
    fn max_shards(&self) -> usize;

    /// Gets ready to start workers on shards that have just been written.
    fn prepare(&self, spool: &SpoolDir) -> Result<Self::State>;

    /// Takes over the workers of a driver that died. `None` means that the split must start afresh.
    fn adopt(&self, spool: &SpoolDir) -> Result<Option<Self::State>>;

    /// Starts workers for shards that lack one. `left` counts each shard's unfinished jobs.
    fn poll(&self, state: &mut Self::State, spool: &SpoolDir, left: &[usize]) -> Result<Next>;

    /// Stops any worker that may remain. `failed` says that the build is ending with an error.
    fn cancel(&self, state: Self::State, failed: bool);
}

/// What a scheduler wants of the driver after a poll.
#[derive(PartialEq, Eq)]
pub(crate) enum Next {
    Wait,
    /// No worker has started, and [`Scheduler::max_shards`] may have changed: divide the jobs anew.
    Resplit,
}

pub(crate) struct Driver<S> {
    pub scheduler: S,
    pub control: Control,
}

/// The jobs that the build still waits for, each with its indexes in the build's list.
struct Todo<'a> {
    store: &'a Store,
    indexes: HashMap<&'a Action, Vec<usize>>,
    done: &'a (dyn Fn(usize, Duration) + Sync),
}

/// The shortest and the longest pause between two looks at the files.
const PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_secs(5)];

impl<S: Scheduler> Executor for Driver<S> {
    fn run(
        &self,
        artifacts: &ArtifactStore,
        jobs: &[Action],
        done: &(dyn Fn(usize, Duration) + Sync),
    ) -> Result<(), fcpipe_pipeline::Error> {
        let indexes = jobs.iter().zip(0..).into_group_map();
        let mut todo = Todo { store: artifacts.store(), indexes, done };
        while let Some((spool, mut state)) = self.acquire(jobs, &mut todo)? {
            let outcome = self.wait(&spool, &mut state, &mut todo);
            self.scheduler.cancel(state, outcome.is_err());
            // After most failures the logs are of use. But a receipt that ended this build would
            // end the next one too, before any worker had run.
            if let Ok(()) | Err(Error::Refused { .. } | Error::Pipeline(Undecided(..))) = outcome {
                spool.delete()?;
            }
            outcome?;
        }
        Ok(())
    }
}

impl<S: Scheduler> Driver<S> {
    /// Locks a folder whose shards hold the jobs. `None` means that they are all done.
    fn acquire(&self, jobs: &[Action], todo: &mut Todo) -> Result<Option<(SpoolDir, S::State)>> {
        let mut waiting_since = None;
        loop {
            let mut left = Vec::new();
            for job in jobs.iter().unique() {
                if !todo.is_done(job, Duration::ZERO)? {
                    left.push(job.clone());
                }
            }
            if left.is_empty() {
                return Ok(None);
            }
            let split = SpoolDir::find_split(todo.store, &left)
                .unwrap_or_else(|| Split::round_robin(&left, self.scheduler.max_shards()));
            match SpoolDir::try_lock(todo.store, split)? {
                None => self.control.pause(*waiting_since.get_or_insert_with(|| {
                    self.control.note("Waiting", "for another build that has the same jobs");
                    Instant::now()
                }))?,
                Some(spool) if !spool.has_shards() => {
                    spool.write_shards()?;
                    return self.scheduler.prepare(&spool).map(|state| Some((spool, state)));
                }
                Some(spool) => match self.scheduler.adopt(&spool)? {
                    Some(state) => return spool.write_shards().map(|()| Some((spool, state))),
                    None => spool.delete()?,
                },
            }
        }
    }

    /// Waits until every job is on its shard's receipt, and can be read from the store, or until
    /// the scheduler asks for another split.
    fn wait(&self, spool: &SpoolDir, state: &mut S::State, todo: &mut Todo) -> Result<()> {
        let (start, shards) = (Instant::now(), spool.split.shards());
        let mut open: Vec<Vec<usize>> =
            shards.iter().map(|shard| (0..shard.jobs.len()).collect()).collect();
        loop {
            for (shard, open) in open.iter_mut().enumerate().filter(|(_, open)| !open.is_empty()) {
                let Some(receipt) = spool.receipt(shard)? else { continue };
                for job in std::mem::take(open) {
                    let time = receipt.micros[job].map(Duration::from_micros);
                    if !time
                        .map_or(Ok(false), |time| todo.is_done(&shards[shard].jobs[job], time))?
                    {
                        open.push(job);
                    }
                }
                if let Some((family, why)) = receipt.undecided {
                    return Err(Undecided(family, why).into());
                }
            }
            if open.iter().all(Vec::is_empty) {
                return spool.merge();
            }
            let left = open.iter().map(Vec::len).collect_vec();
            if self.scheduler.poll(state, spool, &left)? == Next::Resplit {
                return Ok(());
            }
            self.control.pause(start)?;
        }
    }
}

impl Control {
    pub(crate) fn note(&self, verb: &'static str, rest: impl Into<String>) {
        (self.observer)(Event::Note(verb, rest.into()));
    }

    /// Sleeps for a hundredth of the wait so far: short work is seen at once, and long work costs
    /// the file server little.
    fn pause(&self, waiting_since: Instant) -> Result<()> {
        let [shortest, longest] = PAUSES;
        self.sleep((waiting_since.elapsed() / 100).clamp(shortest, longest))
    }

    /// Sleeps, unless [`Control::stop`] is set meanwhile.
    pub(crate) fn sleep(&self, time: Duration) -> Result<()> {
        let end = Instant::now() + time;
        while !self.stop.load(Ordering::Relaxed) {
            if Instant::now() >= end {
                return Ok(());
            }
            thread::sleep(PAUSES[0]);
        }
        Err(Error::Interrupted)
    }
}

impl Todo<'_> {
    /// Whether a job's record and outputs can all be read. The first time, it tells the build.
    fn is_done(&mut self, job: &Action, time: Duration) -> Result<bool> {
        if self.indexes.contains_key(job) && matches!(self.store.lookup(job)?, Lookup::Hit(_)) {
            let indexes = self.indexes.remove(job).into_iter().flatten();
            indexes.for_each(|index| (self.done)(index, time));
        }
        Ok(!self.indexes.contains_key(job))
    }
}
