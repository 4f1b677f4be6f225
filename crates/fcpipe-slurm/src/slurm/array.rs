//! Keeping a task in the queue for each unfinished shard.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use itertools::Itertools;

use super::{
    commands::{self, Task, TaskId, count},
    queue::Queue,
    request,
    retry::{self, Cause},
    settings::Settings,
    slot::ShardSlot,
    throttle::Throttle,
};
use crate::{Control, driver::Next, error::Result, spool::SpoolDir};

/// The tasks of one split.
pub(super) struct ArrayState {
    pub queue: Queue,
    slots: Vec<ShardSlot>,
    /// The number of arrays, those of an earlier driver included.
    arrays: usize,
    /// Whether the last `sbatch` failed in a way that may have left an array in the queue.
    unconfirmed: bool,
    /// Whether that has ever happened. Such an array may land at any later time.
    may_have_strays: bool,
    /// The answer of `squeue` that is yet to be reviewed.
    snapshot: Option<Vec<Task>>,
    start: Instant,
    last_query: Instant,
    /// How many times in a row `squeue` has failed.
    unanswered: u32,
    /// Slurm's reasons why nothing runs, as they were last printed.
    last_reasons: String,
}

/// What one poll works with.
pub(super) struct Poll<'a> {
    pub settings: &'a Settings,
    pub control: &'a Control,
    pub throttle: &'a mut Throttle,
    pub spool: &'a SpoolDir,
    /// The number of unfinished jobs in each shard.
    pub left: &'a [usize],
}

/// The shortest and longest time between two calls of `squeue`, each of which loads the controller.
const QUERY_INTERVALS: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(60)];

impl ArrayState {
    pub fn new(spool: &SpoolDir, queue: Queue, adopted: &[Task]) -> ArrayState {
        let mut slots = spool.split.shards().iter().map(|_| ShardSlot::default()).collect_vec();
        for task in adopted {
            slots.get_mut(task.id.index).into_iter().for_each(|slot| slot.assign(task.id, None));
        }
        ArrayState {
            queue,
            slots,
            arrays: adopted.iter().map(|task| task.id.array).unique().count(),
            unconfirmed: false,
            may_have_strays: false,
            snapshot: None,
            start: Instant::now(),
            last_query: Instant::now(),
            unanswered: 0,
            last_reasons: String::new(),
        }
    }

    /// Whether a task may still be queued for a shard that another task has finished.
    pub fn may_have_leftovers(&self) -> bool {
        self.arrays > 1 || self.may_have_strays
    }

    /// The queue is reviewed one poll after it is read. The driver reads the receipts in between, so
    /// a task that is seen to have ended gets the credit for all its jobs.
    pub fn poll(&mut self, mut poll: Poll) -> Result<Next> {
        if let Some(tasks) = self.snapshot.take() {
            self.explain_wait(poll.control, &tasks);
            self.review(&poll, &tasks)?;
            if self.unconfirmed && poll.throttle.is_ready() {
                self.confirm(&mut poll, &tasks);
            }
        }
        let next = self.submit(&mut poll)?;
        self.query_if_due(poll.control).map(|()| next)
    }

    /// Frees the slots of tasks that ended with jobs left.
    fn review(&mut self, poll: &Poll, tasks: &[Task]) -> Result<()> {
        let by_id: HashMap<TaskId, &Task> = tasks.iter().map(|task| (task.id, task)).collect();
        for (slot, &left) in self.slots.iter_mut().zip(poll.left).filter(|&(_, &left)| left > 0) {
            let task = slot.task().and_then(|id| by_id.get(&id).copied());
            if let Some(failure) = slot.review(task, left, &poll.spool.folder, poll.settings)? {
                poll.control.note("Retrying", failure);
            }
        }
        Ok(())
    }

    /// Takes on the tasks of a failed `sbatch`, if they have landed after all.
    fn confirm(&mut self, poll: &mut Poll, tasks: &[Task]) {
        self.unconfirmed = false;
        let needed = self.needing_tasks(poll.left);
        let landed =
            tasks.iter().filter(|task| task.is_active() && needed.contains(&task.id.index));
        let landed = landed.map(|task| task.id).collect_vec();
        if !landed.is_empty() {
            self.record(poll, &landed, &[]);
        }
    }

    /// Submits one array for unfinished shards that have no task, as far as the throttle allows.
    fn submit(&mut self, poll: &mut Poll) -> Result<Next> {
        let mut shards = self.needing_tasks(poll.left);
        if shards.is_empty() || self.unconfirmed || !poll.throttle.is_ready() {
            return Ok(Next::Wait);
        }
        shards.truncate(poll.throttle.cap());
        let Settings { cluster, arguments, .. } = poll.settings;
        let (name, indexes) = (&self.queue.name, request::indexes(&shards));
        let error = match commands::submit(cluster, arguments, name, &indexes, &poll.spool.folder) {
            Ok(commands::Submission { array, cluster, remarks }) => {
                cluster.map_or(Ok(()), |cluster| self.queue.follow(&cluster))?;
                let tasks = shards.iter().map(|&index| TaskId { array, index }).collect_vec();
                self.record(poll, &tasks, &remarks);
                return Ok(Next::Wait);
            }
            Err(error) => error,
        };
        match Cause::of(&error) {
            Cause::Permanent => return Err(error),
            Cause::Transient => {
                (self.unconfirmed, self.may_have_strays) = (true, true);
                return poll.throttle.failed(poll.control, error).map(|()| Next::Wait);
            }
            _ if shards.len() > 1 => poll.throttle.halve(shards.len()),
            limit => {
                let explained = self.queued(poll.left) > 0
                    || limit == Cause::GroupLimit
                    || limit == Cause::UserLimit
                        && commands::user_has_work(cluster).unwrap_or(false);
                poll.throttle.wait_for_room(poll.control, error, explained)?;
            }
        }
        // Once a task has been submitted, the shards must stay. They then take turns in the queue.
        Ok(if self.arrays == 0 { Next::Resplit } else { Next::Wait })
    }

    fn needing_tasks(&self, left: &[usize]) -> Vec<usize> {
        let slots = self.slots.iter().zip(left);
        slots.positions(|(slot, &left)| left > 0 && slot.task().is_none()).collect()
    }

    /// The number of unfinished shards that have a task.
    fn queued(&self, left: &[usize]) -> usize {
        left.iter().filter(|&&left| left > 0).count() - self.needing_tasks(left).len()
    }

    /// Notes the tasks of an array that Slurm has taken.
    fn record(&mut self, poll: &mut Poll, tasks: &[TaskId], remarks: &[String]) {
        tasks.iter().for_each(|&id| self.slots[id.index].assign(id, Some(poll.left[id.index])));
        self.arrays += 1;
        poll.throttle.accepted(poll.control, self.queued(poll.left), remarks);
        let (array, stage) = (tasks[0].array, poll.spool.split.stage());
        poll.control.note("Submitted", format!("array {array}: {} of {stage}", count(tasks.len())));
    }

    fn query_if_due(&mut self, control: &Control) -> Result<()> {
        let [shortest, longest] = QUERY_INTERVALS;
        if self.last_query.elapsed() < (self.start.elapsed() / 4).clamp(shortest, longest) {
            return Ok(());
        }
        match self.queue.tasks() {
            Ok(tasks) => (self.snapshot, self.unanswered) = (Some(tasks), 0),
            Err(error) => retry::tolerate(control, &mut self.unanswered, error)?,
        }
        self.last_query = Instant::now();
        Ok(())
    }

    /// Passes on Slurm's reasons while no task runs, since some of them never go away.
    fn explain_wait(&mut self, control: &Control, tasks: &[Task]) {
        let live = tasks.iter().filter(|task| !task.has_ended());
        let Some(reasons) = live.map(Task::waits_for).collect::<Option<Vec<_>>>() else { return };
        let reasons = reasons.into_iter().filter(|&why| why != "None").sorted().dedup().join(", ");
        if !reasons.is_empty() && reasons != self.last_reasons {
            control.note("Waiting", format!("in Slurm's queue ({reasons})"));
            self.last_reasons = reasons;
        }
    }
}
