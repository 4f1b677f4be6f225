//! Keeping a task at each unfinished shard, within a bounded number of retries.

use std::{
    collections::HashMap,
    fs::File,
    io::{Read, Seek, SeekFrom},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use fcpipe_store::Digest;
use itertools::Itertools;

use super::{
    commands::{self, Task, TaskId},
    request,
};
use crate::{Control, Error, error::Result, spool::SpoolDir};

pub(super) struct Slurm {
    pub max_shards: usize,
    pub max_tasks: Option<u32>,
    pub retries: u32,
    pub file_delay: Duration,
    /// What the settings ask of `sbatch`.
    pub arguments: Vec<String>,
    pub program: PathBuf,
    pub control: Control,
}

/// The tasks of one split.
pub(super) struct ArrayState {
    slots: Vec<ShardSlot>,
    start: Instant,
    last_query: Instant,
    /// How many times in a row `squeue` has failed.
    unanswered: u32,
    /// Slurm's reasons why nothing runs, as they were last printed.
    last_reasons: String,
    /// The number of arrays, those of an earlier driver included.
    arrays: usize,
}

/// One shard's task, and how often its tasks have failed.
#[derive(Default)]
struct ShardSlot {
    attempt: Option<Attempt>,
    failures: u32,
}

struct Attempt {
    id: TaskId,
    /// The shard's jobs that were left at its submission. It is unknown for an adopted task.
    left: Option<usize>,
    /// When it was first seen to have ended without an error.
    ended: Option<Instant>,
}

/// The shortest and longest time between two calls of `squeue`, each of which loads the controller.
const QUERY_INTERVALS: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(60)];

/// A controller that restarts is silent for a while, and the tasks run on.
const MAX_UNANSWERED: u32 = 20;

pub(super) const SCRIPT: &str = "job.sh";
const LOG_LINES: usize = 20;
const LOG_BYTES: u64 = 4096;

impl ArrayState {
    pub fn new(spool: &SpoolDir, adopted: &[Task]) -> ArrayState {
        let slot = |shard| {
            let task = adopted.iter().find(|task| task.id.index == shard);
            let attempt = task.map(|task| Attempt { id: task.id, left: None, ended: None });
            ShardSlot { attempt, failures: 0 }
        };
        ArrayState {
            slots: (0..spool.split.shards().len()).map(slot).collect(),
            start: Instant::now(),
            last_query: Instant::now(),
            unanswered: 0,
            last_reasons: String::new(),
            arrays: adopted.iter().map(|task| task.id.array).unique().count(),
        }
    }

    /// Whether a retry may still be queued for a shard whose earlier task finished after all.
    pub fn may_have_leftovers(&self) -> bool {
        self.arrays > 1
    }

    /// Submits one array for the unfinished shards that have no task.
    pub fn submit(&mut self, slurm: &Slurm, spool: &SpoolDir, left: &[usize]) -> Result<()> {
        let needs_task = |&shard: &usize| left[shard] > 0 && self.slots[shard].attempt.is_none();
        let shards = (0..left.len()).filter(needs_task).collect_vec();
        if shards.is_empty() {
            return Ok(());
        }
        let (name, indexes) = (array_name(spool), request::indexes(&shards));
        let array = commands::submit(&slurm.arguments, &name, &indexes, &spool.folder, SCRIPT)?;
        for &index in &shards {
            let id = TaskId { array, index };
            self.slots[index].attempt = Some(Attempt { id, left: Some(left[index]), ended: None });
        }
        self.arrays += 1;
        let stage = &spool.split.shards()[0].jobs[0].stage;
        slurm
            .control
            .note("Submitted", format!("array {array}: {} of {stage}", count(shards.len())));
        Ok(())
    }

    /// Reads the queue when that is due, and frees the slots of tasks that ended with jobs left.
    pub fn refresh(&mut self, slurm: &Slurm, spool: &SpoolDir, left: &[usize]) -> Result<()> {
        let Some(tasks) = self.query_if_due(slurm, spool)? else { return Ok(()) };
        self.explain_wait(slurm, &tasks);
        let states: HashMap<TaskId, &Task> = tasks.iter().map(|task| (task.id, task)).collect();
        for (shard, slot) in self.slots.iter_mut().enumerate().filter(|&(shard, _)| left[shard] > 0)
        {
            let Some(attempt) = &mut slot.attempt else { continue };
            let task = states.get(&attempt.id).copied();
            // A task vanishes if it is cancelled before it starts, or `MinJobAge` after its end. Only
            // then can files be on their way, so they are waited for only before giving up.
            let retry_now = task.is_none() && slot.failures < slurm.retries;
            let delay = if retry_now { Duration::ZERO } else { slurm.file_delay };
            let Some(failure) = attempt.failure(task, delay) else { continue };
            // A shard may outlast the time limit. It still gets done if each task finishes a job.
            let timed_out = task.is_some_and(|task| task.state == "TIMEOUT");
            let counts = attempt.left.is_some_and(|before| !(timed_out && left[shard] < before));
            slot.failures += u32::from(counts);
            let task = attempt.id.to_string();
            if slot.failures > slurm.retries {
                let log = tail(&attempt.id.log(&spool.folder));
                return Err(Error::GaveUp { shard, task, fate: failure, log });
            }
            slurm.control.note("Retrying", format!("shard {shard}: task {task} {failure}"));
            slot.attempt = None;
        }
        Ok(())
    }

    /// The queue, if it is time to ask for it and Slurm answers.
    fn query_if_due(&mut self, slurm: &Slurm, spool: &SpoolDir) -> Result<Option<Vec<Task>>> {
        let [shortest, longest] = QUERY_INTERVALS;
        if self.last_query.elapsed() < (self.start.elapsed() / 4).clamp(shortest, longest) {
            return Ok(None);
        }
        let answer = commands::queue(&array_name(spool));
        self.last_query = Instant::now();
        self.unanswered = if answer.is_ok() { 0 } else { self.unanswered + 1 };
        match answer {
            Err(error) if self.unanswered < MAX_UNANSWERED => {
                slurm.control.note("Warning", format!("{error}; it will be asked again"));
                Ok(None)
            }
            answer => answer.map(Some),
        }
    }

    /// Passes on Slurm's reasons while no task runs, since some of them never go away.
    fn explain_wait(&mut self, slurm: &Slurm, tasks: &[Task]) {
        let live = || tasks.iter().filter(|task| !task.has_ended());
        let reasons = live().map(|task| &task.reason).filter(|reason| *reason != "None");
        let reasons = reasons.sorted().dedup().join(", ");
        if live().all(|task| task.state == "PENDING")
            && !reasons.is_empty()
            && reasons != self.last_reasons
        {
            slurm.control.note("Waiting", format!("in Slurm's queue ({reasons})"));
            self.last_reasons = reasons;
        }
    }
}

impl Attempt {
    /// How the task of an unfinished shard failed. `None` if it is alive, or its files may yet show.
    fn failure(&mut self, task: Option<&Task>, file_delay: Duration) -> Option<String> {
        let how = match task {
            Some(task) if !task.has_ended() => {
                self.ended = None;
                return None;
            }
            Some(task) if task.state != "COMPLETED" => {
                return Some(format!("ended as {}", task.state));
            }
            Some(_) => "ended",
            None => "left the queue",
        };
        // The files are looked at once more in any case, as the task may have only just ended.
        let overdue = self.ended.is_some_and(|ended| ended.elapsed() >= file_delay);
        self.ended.get_or_insert_with(Instant::now);
        overdue.then(|| match file_delay.as_secs() {
            0 => format!("{how} without its results"),
            seconds => format!("{how}, and its results were still missing after {seconds} s"),
        })
    }
}

/// The name of a split's arrays. It depends on the path, so a copy of the store has other names.
pub(super) fn array_name(spool: &SpoolDir) -> String {
    format!("fcpipe-{}", Digest::of(spool.folder.as_os_str().as_encoded_bytes()).short())
}

pub(super) fn count(tasks: usize) -> String {
    format!("{tasks} task{}", if tasks == 1 { "" } else { "s" })
}

/// The end of a log, under a heading.
fn tail(log: &Path) -> String {
    let mut bytes = Vec::new();
    let read = File::open(log).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(LOG_BYTES)))?;
        file.take(LOG_BYTES).read_to_end(&mut bytes)
    });
    let (log, text) = (log.display(), String::from_utf8_lossy(&bytes));
    match read {
        Ok(0) => format!("its log, {log}, is empty"),
        Ok(_) => format!("its log, {log}, ends:\n  {}", text.lines().tail(LOG_LINES).join("\n  ")),
        Err(cause) => format!(
            "its log, {log}, cannot be read: {cause}\n\
             the task never started, or the store is not on a disk that the nodes share"
        ),
    }
}
