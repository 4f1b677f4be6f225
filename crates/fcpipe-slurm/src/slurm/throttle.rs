//! When to call `sbatch` again after it has failed, and with how many tasks.
//!
//! Slurm does not say how many more tasks a submit limit allows, so a refused array is halved until
//! it fits. If not even one task fits, the queue is full and the driver waits for room.

use std::{
    collections::HashSet,
    mem,
    time::{Duration, Instant},
};

use super::{commands::count, retry};
use crate::{Control, Error, error::Result};

/// What `sbatch`'s answers have shown so far. It outlives a split.
#[derive(Default)]
pub(super) struct Throttle {
    /// The most tasks to put in an array, and when a larger one was refused.
    cap: Option<(usize, Instant)>,
    not_before: Option<Instant>,
    /// Counts since the last array that Slurm took.
    streak: Streak,
    /// The notes that have been printed.
    shown: HashSet<String>,
}

#[derive(Default)]
struct Streak {
    transient: u32,
    halved: bool,
    /// Refusals of a single task.
    full: u32,
    /// The latest run of those for which no task could be seen whose end would make room.
    unexplained: u32,
}

/// After this long, larger arrays are tried again, since other work may have left the queue.
const CAP_LIFETIME: Duration = Duration::from_secs(600);

/// A limit that nothing in the queue explains will not lift. A few tries allow for tasks just ending.
const MAX_UNEXPLAINED: u32 = 3;

impl Throttle {
    pub fn is_ready(&self) -> bool {
        self.not_before.is_none_or(|time| Instant::now() >= time)
    }

    /// The most tasks that the next array should have.
    pub fn cap(&self) -> usize {
        self.cap.filter(|(_, since)| since.elapsed() < CAP_LIFETIME).map_or(usize::MAX, |cap| cap.0)
    }

    /// Slurm has taken an array, which makes `tasks` of this build in the queue.
    pub fn accepted(&mut self, control: &Control, tasks: usize, remarks: &[String]) {
        // A retry is refused early because of the tasks beside it. The next split has their room too.
        self.cap = self.cap.map(|(cap, since)| (cap.max(tasks), since));
        if mem::take(&mut self.streak).halved {
            let advice = "as Slurm refused more; set `slurm.max_tasks` to fit your submit limit";
            self.note_once(control, "Limiting", format!("arrays to {}, {advice}", count(tasks)));
        }
        remarks.iter().for_each(|remark| self.note_once(control, "Warning", remark.clone()));
    }

    /// The controller was busy or out of reach.
    pub fn failed(&mut self, control: &Control, error: Error) -> Result<()> {
        retry::tolerate(control, &mut self.streak.transient, error)?;
        self.not_before = Some(Instant::now() + retry::backoff(self.streak.transient));
        Ok(())
    }

    /// An array of several tasks was over a limit.
    pub fn halve(&mut self, tasks: usize) {
        (self.cap, self.streak.halved) = (Some((tasks.div_ceil(2), Instant::now())), true);
    }

    /// A single task was over a limit. `explained` says whether tasks in the queue account for that.
    pub fn wait_for_room(
        &mut self,
        control: &Control,
        error: Error,
        explained: bool,
    ) -> Result<()> {
        self.streak.unexplained = if explained { 0 } else { self.streak.unexplained + 1 };
        if self.streak.unexplained >= MAX_UNEXPLAINED {
            return Err(Error::Settings(format!(
                "{error}\nnot even one task is accepted, so a lower `slurm.max_tasks` would not \
                 help: check the account, QOS, time and memory in `[slurm]`"
            )));
        }
        self.note_once(control, "Waiting", format!("for room in Slurm's queue, since {error}"));
        self.streak.full += 1;
        // There is no telling how much room the pause will make, so halving starts over.
        (self.cap, self.streak.halved) = (None, false);
        self.not_before = Some(Instant::now() + retry::backoff(self.streak.full));
        Ok(())
    }

    fn note_once(&mut self, control: &Control, verb: &'static str, rest: String) {
        if self.shown.insert(rest.clone()) {
            control.note(verb, rest);
        }
    }
}
