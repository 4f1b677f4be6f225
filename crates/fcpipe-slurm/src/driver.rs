//! Seeing a stretch of jobs through, whoever starts the workers.

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use fcpipe_pipeline::{ArtifactStore, Event, Executor};
use fcpipe_store::{Action, Lookup, Store};
use itertools::Itertools;

use crate::{Error, desk::Desk, split::Split};

/// How a caller follows a driver, and stops it.
#[derive(Clone)]
pub struct Control {
    /// Who hears of submissions, retries and waits.
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
    /// Once this is set, the driver cancels its tasks and fails.
    pub stop: Arc<AtomicBool>,
}

/// A way to get workers started.
pub(crate) trait Scheduler: Send + Sync {
    /// What it keeps in mind about one desk's workers.
    type Crew;

    /// The most shards in a split.
    fn width(&self) -> usize;

    /// A crew for a fresh desk.
    fn recruit(&self, desk: &Desk) -> Result<Self::Crew, Error>;

    /// The crew that a dead driver left at a desk. If it is not worth keeping, it is dismissed.
    fn inherit(&self, desk: &Desk) -> Result<Option<Self::Crew>, Error>;

    /// Sees that each shard with jobs left has a worker. It is called often.
    fn tend(&self, crew: &mut Self::Crew, desk: &Desk, left: &[usize]) -> Result<(), Error>;

    /// Stops any worker that may remain.
    fn dismiss(&self, crew: Self::Crew, desk: &Desk, finished: bool);
}

pub(crate) struct Driver<S> {
    pub scheduler: S,
    pub control: Control,
}

/// The jobs that the build still waits for, each with its places in the build's list.
struct Due<'a> {
    store: &'a Store,
    places: HashMap<&'a Action, Vec<usize>>,
    done: &'a (dyn Fn(usize, Duration) + Sync),
}

/// The shortest and the longest pause between two looks at the files.
const PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_secs(5)];

impl<S: Scheduler> Executor for Driver<S> {
    fn run(
        &self,
        shelf: &ArtifactStore,
        jobs: &[Action],
        done: &(dyn Fn(usize, Duration) + Sync),
    ) -> Result<(), fcpipe_pipeline::Error> {
        let places = jobs.iter().zip(0..).into_group_map();
        let mut due = Due { store: shelf.store(), places, done };
        let Some((desk, mut crew)) = self.sit_down(jobs, &mut due)? else { return Ok(()) };
        let outcome = self.attend(&desk, &mut crew, &mut due);
        self.scheduler.dismiss(crew, &desk, outcome.is_ok());
        // After other failures the logs are of use, but a refused receipt would be refused again.
        if matches!(outcome, Ok(()) | Err(Error::Refused { .. })) {
            desk.clear()?;
        }
        Ok(outcome?)
    }
}

impl<S: Scheduler> Driver<S> {
    /// A desk with the jobs on it, unless another driver gets them all done first.
    fn sit_down(&self, jobs: &[Action], due: &mut Due) -> Result<Option<(Desk, S::Crew)>, Error> {
        let mut waiting_since = None;
        loop {
            let mut left = Vec::new();
            for job in jobs.iter().unique() {
                if !due.settle(job, Duration::ZERO)? {
                    left.push(job.clone());
                }
            }
            if left.is_empty() {
                return Ok(None);
            }
            let split = Desk::covering(due.store, &left)
                .unwrap_or_else(|| Split::deal(&left, self.scheduler.width()));
            match Desk::claim(due.store, split)? {
                None => self.control.pause(*waiting_since.get_or_insert_with(|| {
                    self.control.tell("Waiting", "for another build that has the same jobs");
                    Instant::now()
                }))?,
                Some(desk) if !desk.is_laid() => {
                    desk.lay()?;
                    return self.scheduler.recruit(&desk).map(|crew| Some((desk, crew)));
                }
                Some(desk) => match self.scheduler.inherit(&desk)? {
                    Some(crew) => return desk.lay().map(|()| Some((desk, crew))),
                    None => desk.clear()?,
                },
            }
        }
    }

    /// Waits until every job is on its shard's receipt, and can be read from the store.
    fn attend(&self, desk: &Desk, crew: &mut S::Crew, due: &mut Due) -> Result<(), Error> {
        let (start, shards) = (Instant::now(), desk.split.shards());
        let mut open: Vec<Vec<usize>> =
            shards.iter().map(|shard| (0..shard.jobs.len()).collect()).collect();
        loop {
            for (shard, open) in open.iter_mut().enumerate().filter(|(_, open)| !open.is_empty()) {
                let Some(receipt) = desk.receipt(shard)? else { continue };
                for job in std::mem::take(open) {
                    let time = receipt.micros[job].map(Duration::from_micros);
                    if !time.map_or(Ok(false), |time| due.settle(&shards[shard].jobs[job], time))? {
                        open.push(job);
                    }
                }
            }
            if open.iter().all(Vec::is_empty) {
                return desk.merge();
            }
            self.scheduler.tend(crew, desk, &open.iter().map(Vec::len).collect_vec())?;
            self.control.pause(start)?;
        }
    }
}

impl Control {
    pub(crate) fn tell(&self, verb: &'static str, rest: impl Into<String>) {
        (self.observer)(Event::Note(verb, rest.into()));
    }

    /// Sleeps for a hundredth of the wait so far: short work is seen at once, and long work costs
    /// the file server little.
    fn pause(&self, waiting_since: Instant) -> Result<(), Error> {
        let [shortest, longest] = PAUSES;
        let end = Instant::now() + (waiting_since.elapsed() / 100).clamp(shortest, longest);
        while !self.stop.load(Ordering::Relaxed) {
            if Instant::now() >= end {
                return Ok(());
            }
            thread::sleep(shortest);
        }
        Err(Error::Interrupted)
    }
}

impl Due<'_> {
    /// Whether a job needs no more waiting for. A record whose objects are yet to appear does.
    fn settle(&mut self, job: &Action, time: Duration) -> Result<bool, Error> {
        if self.places.contains_key(job) && matches!(self.store.lookup(job)?, Lookup::Hit(_)) {
            let places = self.places.remove(job).into_iter().flatten();
            places.for_each(|place| (self.done)(place, time));
        }
        Ok(!self.places.contains_key(job))
    }
}
