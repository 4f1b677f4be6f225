//! Keeping a task at each unfinished shard, within a bounded number of retries.

use std::{
    collections::HashMap,
    fs::File,
    io::{Read, Seek, SeekFrom},
    path::Path,
    time::{Duration, Instant},
};

use itertools::Itertools;

use super::{
    SCRIPT, Slurm,
    commands::{self, Task, TaskId},
    count, job_name, request,
};
use crate::{Error, desk::Desk};

/// The tasks at one desk.
pub(super) struct Crew {
    posts: Vec<Post>,
    start: Instant,
    reviewed: Instant,
    /// How many times in a row `squeue` has failed.
    unanswered: u32,
    /// Why nothing runs, as the user last heard it.
    hold_up: String,
    /// The number of arrays, those of an earlier driver included.
    arrays: usize,
}

/// One shard's task, and how often its tasks have failed.
#[derive(Default)]
struct Post {
    shift: Option<Shift>,
    failures: u32,
}

struct Shift {
    id: TaskId,
    /// The shard's jobs that were left at its submission. It is unknown for an adopted task.
    left: Option<usize>,
    /// When it was first seen to have ended without an error.
    ended: Option<Instant>,
}

/// The shortest and longest time between two calls of `squeue`, each of which loads the controller.
const REVIEWS: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(60)];

/// A controller that restarts is silent for a while, and the tasks run on.
const MOST_UNANSWERED: u32 = 20;

const LOG_LINES: usize = 20;
const LOG_BYTES: u64 = 4096;

impl Crew {
    pub fn new(desk: &Desk, adopted: &[Task]) -> Crew {
        let post = |shard| {
            let task = adopted.iter().find(|task| task.id.index == shard);
            let shift = task.map(|task| Shift { id: task.id, left: None, ended: None });
            Post { shift, failures: 0 }
        };
        Crew {
            posts: (0..desk.split.shards().len()).map(post).collect(),
            start: Instant::now(),
            reviewed: Instant::now(),
            unanswered: 0,
            hold_up: String::new(),
            arrays: adopted.iter().map(|task| task.id.array).unique().count(),
        }
    }

    /// Whether a task may still be queued for a shard whose results came after all.
    pub fn may_have_spares(&self) -> bool {
        self.arrays > 1
    }

    /// Submits one array for the unfinished shards that have no task.
    pub fn fill(&mut self, slurm: &Slurm, desk: &Desk, left: &[usize]) -> Result<(), Error> {
        let vacant = |&shard: &usize| left[shard] > 0 && self.posts[shard].shift.is_none();
        let shards = (0..left.len()).filter(vacant).collect_vec();
        if shards.is_empty() {
            return Ok(());
        }
        let (name, indexes) = (job_name(desk), request::indexes(&shards));
        let array = commands::submit(&slurm.arguments, &name, &indexes, &desk.folder, SCRIPT)?;
        for &index in &shards {
            let id = TaskId { array, index };
            self.posts[index].shift = Some(Shift { id, left: Some(left[index]), ended: None });
        }
        self.arrays += 1;
        let stage = &desk.split.shards()[0].jobs[0].stage;
        slurm
            .control
            .tell("Submitted", format!("array {array}: {} of {stage}", count(shards.len())));
        Ok(())
    }

    /// Now and then asks after the tasks, and vacates the posts of those that ended unfinished.
    pub fn review(&mut self, slurm: &Slurm, desk: &Desk, left: &[usize]) -> Result<(), Error> {
        let Some(tasks) = self.ask(slurm, desk)? else { return Ok(()) };
        self.explain_wait(slurm, &tasks);
        let states: HashMap<TaskId, &Task> = tasks.iter().map(|task| (task.id, task)).collect();
        for (shard, post) in self.posts.iter_mut().enumerate().filter(|&(shard, _)| left[shard] > 0)
        {
            let Some(shift) = &mut post.shift else { continue };
            let task = states.get(&shift.id).copied();
            // A task that is cancelled before it starts just vanishes, and has no files to wait for.
            // So do ended ones after `MinJobAge`. To mistake one of those must not end the build.
            let hasty = task.is_none() && post.failures < slurm.retries;
            let delay = if hasty { Duration::ZERO } else { slurm.file_delay };
            let Some(fate) = shift.fate(task, delay) else { continue };
            // A shard may be longer than the time limit. It ends, as long as each task does a job.
            let outran = task.is_some_and(|task| task.state == "TIMEOUT");
            let blamed = shift.left.is_some_and(|before| !(outran && left[shard] < before));
            post.failures += u32::from(blamed);
            let task = shift.id.to_string();
            if post.failures > slurm.retries {
                return Err(Error::GaveUp {
                    shard,
                    task,
                    fate,
                    log: tail(&shift.id.log(&desk.folder)),
                });
            }
            slurm.control.tell("Retrying", format!("shard {shard}: task {task} {fate}"));
            post.shift = None;
        }
        Ok(())
    }

    /// The queue, if it is time to ask for it and Slurm answers.
    fn ask(&mut self, slurm: &Slurm, desk: &Desk) -> Result<Option<Vec<Task>>, Error> {
        let [shortest, longest] = REVIEWS;
        if self.reviewed.elapsed() < (self.start.elapsed() / 4).clamp(shortest, longest) {
            return Ok(None);
        }
        let answer = commands::queue(&job_name(desk));
        self.reviewed = Instant::now();
        self.unanswered = if answer.is_ok() { 0 } else { self.unanswered + 1 };
        match answer {
            Err(error) if self.unanswered < MOST_UNANSWERED => {
                slurm.control.tell("Warning", format!("{error}; it will be asked again"));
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
            && reasons != self.hold_up
        {
            slurm.control.tell("Waiting", format!("in Slurm's queue ({reasons})"));
            self.hold_up = reasons;
        }
    }
}

impl Shift {
    /// What went wrong with the task of an unfinished shard, once there is no more hope for it.
    fn fate(&mut self, task: Option<&Task>, file_delay: Duration) -> Option<String> {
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
