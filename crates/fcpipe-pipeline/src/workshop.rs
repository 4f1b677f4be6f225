//! Doing a unit of work only if the store has no record of it.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap},
    sync::{Arc, Mutex, MutexGuard},
    time::{Duration, Instant},
};

use fcpipe_store::{Action, Digest, Record, Unit};
use rayon::prelude::*;
use serde::{Serialize, de::DeserializeOwned};

use crate::{
    Artifact, ArtifactStore, Content, Error, Executor, Options, Stage, artifact::encode,
    error::Halt, history::History, refutation::Evidence, shelf::locked, stages::Indexes,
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
    /// An executor has something to tell: a verb, and the rest of the line.
    Note(&'static str, String),
}

/// What the queries share, outside salsa's view. None of it bears on their values.
pub(crate) struct Workshop {
    pub shelf: ArtifactStore,
    pub executor: Arc<dyn Executor>,
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
    pub indexes: Indexes,
    pub log: Mutex<Log>,
}

/// What has happened in the build that is under way.
#[derive(Default)]
pub(crate) struct Log {
    /// The build before it.
    pub history: Arc<History>,
    /// The stages in which something has had to run.
    pub begun: BTreeSet<Stage>,
    /// The records found intact with their outputs, by key.
    pub intact: HashMap<Digest, Record>,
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

impl Log {
    /// How long a unit took, if it ran in this build.
    pub fn time_of(&self, unit: &Unit) -> Option<Duration> {
        // Most builds run nothing, and need not hash every action again.
        (!self.ran.is_empty()).then(|| self.ran.get(&unit.record.action.key()).copied())?
    }
}

impl Workshop {
    pub fn new(shelf: ArtifactStore, Options { executor, observer, .. }: Options) -> Workshop {
        Workshop { shelf, executor, observer, indexes: Indexes::default(), log: Mutex::default() }
    }

    pub fn log(&self) -> MutexGuard<'_, Log> {
        locked(&self.log)
    }

    /// Begins a build.
    pub fn begin(&self) {
        *self.log() = Log::default();
        self.distrust();
    }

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

        self.announce(first.stage)?;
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

    /// Says that a stage has work to do, to the observer and, in case of a kill, to gc.
    fn announce(&self, stage: Stage) -> Result<(), Error> {
        (self.observer)(Event::Running(stage));
        let mut log = self.log();
        if log.begun.insert(stage) {
            self.shelf.store().set_root(&log.history.interrupted(&log.begun))?;
        }
        Ok(())
    }
}

impl Work<'_> {
    pub fn shelf(&self) -> &ArtifactStore {
        &self.shop.shelf
    }

    /// The outputs of a task, from its record or else from `run`.
    pub fn perform<O: Serialize + DeserializeOwned>(
        &self,
        task: Task,
        run: impl FnOnce(&ArtifactStore) -> Result<O, Error>,
    ) -> Result<O, Halt> {
        if let Some(record) = self.shop.lookup(&task.action)? {
            return Ok(self.done(task, record)?);
        }
        if self.shelf().is_dry() {
            self.remarks.borrow_mut().push(Remark::Stale(task));
            return Err(Halt::Stale);
        }
        self.shop.announce(task.stage)?;
        let start = Instant::now();
        let record = Record { action: task.action.clone(), outputs: named(&run(self.shelf())?) };
        self.shelf().store().record(&record)?;
        let key = record.action.key();
        self.shop.log().ran.insert(key, start.elapsed());
        self.shop.log().intact.insert(key, record.clone());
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
        let Err(cause) = self.shelf().check(digest) else { return Ok(digest.into()) };
        self.shop.do_without(digest, cause)?;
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
