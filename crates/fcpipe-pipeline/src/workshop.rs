//! Doing a unit of work only if the store has no record of it.

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashMap},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use fcpipe_store::{Action, Digest, Lookup, Record, Unit};
use rayon::prelude::*;
use serde::{Serialize, de::DeserializeOwned};

use crate::{
    Artifact, Content, Error, Executor, Shelf, Stage, artifact::encode, error::Halt,
    refutation::Evidence, stages::Indexes,
};

/// What a build tells of its progress.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A stretch of work begins: its stage, what it is, and how many families it has.
    Begin(Stage, String, u64),
    /// So many more families of that stretch are done.
    Advance(u64),
    /// A unit of this stage has to run.
    Running(Stage),
    /// Something in the store is damaged or lost, and must be made again.
    Damage(String),
}

/// What the queries share, outside salsa's view. None of it bears on their values.
pub(crate) struct Workshop {
    pub shelf: Shelf,
    pub executor: Arc<dyn Executor>,
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
    pub indexes: Indexes,
    pub log: Mutex<Log>,
}

/// What has happened in the build that is under way.
#[derive(Default)]
pub(crate) struct Log {
    /// The keys of the actions that ran, with their times.
    pub ran: HashMap<Digest, Duration>,
    /// The damage met, by the key or digest that it was met under.
    pub damage: BTreeMap<Digest, fcpipe_store::Error>,
}

/// A unit of work.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub stage: Stage,
    /// What tells it from the stage's other units, from one build to the next.
    pub name: String,
    /// How many units of reuse it stands for.
    pub count: u64,
    /// How many families it handles.
    pub size: u64,
    pub action: Action,
}

/// What a query has to say beside its value.
#[derive(Clone, Debug)]
pub(crate) enum Remark {
    Done(Unit),
    Stale(Task),
    False(Evidence),
}

/// One query's access to the workshop.
pub(crate) struct Work<'a> {
    pub shop: &'a Workshop,
    pub remarks: RefCell<Vec<Remark>>,
}

impl Task {
    pub fn new(stage: Stage, name: impl ToString, describe: impl FnOnce(Action) -> Action) -> Task {
        Task { stage, name: name.to_string(), count: 1, size: 0, action: describe(stage.action()) }
    }
}

impl Workshop {
    pub fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lookup(&self, action: &Action) -> Result<Option<Record>, Error> {
        match self.shelf.store().lookup(action)? {
            Lookup::Hit(record) => return Ok(Some(record)),
            Lookup::Miss => {}
            Lookup::Damaged(damage) => self.met(action.key(), damage),
        }
        Ok(None)
    }

    pub fn met(&self, under: Digest, damage: fcpipe_store::Error) {
        let mut log = self.log();
        if !log.damage.values().any(|known| known.path() == damage.path()) {
            (self.observer)(Event::Damage(damage.to_string()));
        }
        log.damage.insert(under, damage);
    }
}

impl Work<'_> {
    pub fn shelf(&self) -> &Shelf {
        &self.shop.shelf
    }

    pub fn tell(&self, event: Event) {
        (self.shop.observer)(event);
    }

    /// The outputs of a task, from its record or else from `run`.
    pub fn perform<O: Serialize + DeserializeOwned>(
        &self,
        task: Task,
        run: impl FnOnce(&Shelf) -> Result<O, Error>,
    ) -> Result<O, Halt> {
        if let Some(record) = self.shop.lookup(&task.action)? {
            return Ok(self.done(task, record)?);
        }
        if self.shelf().is_dry() {
            self.remarks.borrow_mut().push(Remark::Stale(task));
            return Err(Halt::Stale);
        }
        self.tell(Event::Running(task.stage));
        let start = Instant::now();
        let record = Record { action: task.action.clone(), outputs: named(&run(self.shelf())?) };
        self.shelf().store().record(&record)?;
        self.shop.log().ran.insert(record.action.key(), start.elapsed());
        Ok(self.done(task, record)?)
    }

    /// The outputs of some jobs. The executor runs those that have no record.
    pub fn perform_jobs<O: DeserializeOwned>(
        &self,
        what: &str,
        tasks: Vec<Task>,
    ) -> Result<Vec<O>, Halt> {
        let records = self.shop.run_jobs(what, &tasks)?;
        let outputs = tasks.into_iter().zip(records).map(|(task, record)| match record {
            Some(record) => Ok(self.done(task, record)?),
            None => {
                self.remarks.borrow_mut().push(Remark::Stale(task));
                Err(Halt::Stale)
            }
        });
        // Every task gets its remark, whatever became of those before it.
        outputs.collect::<Vec<_>>().into_iter().collect()
    }

    /// Stores a value that is the output of no action.
    pub fn keep<T: Content>(&self, value: &T) -> Result<Artifact<T>, Error> {
        let digest = Digest::of(&encode(value));
        match self.shelf().store().get(digest) {
            Ok(_) => return Ok(digest.into()),
            Err(damage @ fcpipe_store::Error::Damaged { .. }) => self.shop.met(digest, damage),
            Err(_) => {}
        }
        self.shelf().put(value)
    }

    pub fn refute(&self, evidence: Evidence) -> Halt {
        self.remarks.borrow_mut().push(Remark::False(evidence));
        Halt::Refuted
    }

    fn done<O: DeserializeOwned>(&self, task: Task, record: Record) -> Result<O, Error> {
        let outputs = typed(&record)?;
        let unit = Unit {
            stage: task.stage.to_string(),
            name: task.name,
            count: task.count,
            record,
            micros: 0,
        };
        self.remarks.borrow_mut().push(Remark::Done(unit));
        Ok(outputs)
    }
}

impl Workshop {
    /// The records of some jobs. Only a dry run leaves any out.
    pub fn run_jobs(&self, what: &str, tasks: &[Task]) -> Result<Vec<Option<Record>>, Error> {
        let mut records: Vec<_> =
            tasks.par_iter().map(|task| self.lookup(&task.action)).collect::<Result<_, _>>()?;
        let due: Vec<&Task> = tasks
            .iter()
            .zip(&records)
            .filter(|(_, record)| record.is_none())
            .map(|(task, _)| task)
            .collect();
        let Some(first) = due.first().filter(|_| !self.shelf.is_dry()) else { return Ok(records) };

        (self.observer)(Event::Running(first.stage));
        (self.observer)(Event::Begin(
            first.stage,
            what.into(),
            due.iter().map(|task| task.size).sum(),
        ));
        let jobs: Vec<Action> = due.iter().map(|task| task.action.clone()).collect();
        self.executor.run(&self.shelf, &jobs, &|place, time| {
            self.log().ran.insert(jobs[place].key(), time);
            (self.observer)(Event::Advance(due[place].size));
        })?;
        records.par_iter_mut().zip(tasks).filter(|(record, _)| record.is_none()).try_for_each(
            |(record, task)| {
                let lost = || {
                    Error::Executor(format!("`{}` left no result for {}", task.stage, task.name))
                };
                *record = Some(self.lookup(&task.action)?.ok_or_else(lost)?);
                Ok::<_, Error>(())
            },
        )?;
        Ok(records)
    }
}

/// The outputs of a record, from a struct whose fields are artifacts.
pub(crate) fn named(outputs: &impl Serialize) -> BTreeMap<String, Digest> {
    serde_json::to_value(outputs)
        .and_then(serde_json::from_value)
        .expect("every field is an artifact")
}

/// The reverse of [`named`].
pub(crate) fn typed<O: DeserializeOwned>(record: &Record) -> Result<O, Error> {
    let outputs = serde_json::to_value(&record.outputs).and_then(serde_json::from_value);
    outputs.map_err(|cause| Error::Unreadable(record.action.key(), cause.to_string()))
}
