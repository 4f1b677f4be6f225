//! Workers as the tasks of Slurm arrays.
//!
//! A task takes a second or more to start, so there is one shard for each task that can run at
//! once. A shard has one task at a time, whose index in its array is the shard's number. That
//! keeps to `max_tasks` across retries, and lets `squeue` alone tell a new driver what is running.

mod array;
mod commands;
mod process;
mod queue;
mod request;
mod retry;
mod settings;
mod slot;
mod throttle;

use std::{
    fs,
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

use fcpipe_pipeline::{Executor, config::SlurmSettings};

use self::{
    array::{ArrayState, Poll},
    commands::{SCRIPT, count},
    queue::Queue,
    settings::Settings,
    throttle::Throttle,
};
use crate::{
    Control, Error,
    driver::{Driver, Next, Scheduler},
    error::Result,
    shard::write,
    spool::SpoolDir,
};

/// An executor that submits shards to Slurm. Each task runs `program worker`.
pub fn slurm(
    settings: &SlurmSettings,
    program: PathBuf,
    control: Control,
) -> Result<impl Executor + use<>, Error> {
    let settings = Settings::resolve(settings, program, &control)?;
    let scheduler = Slurm { settings, control: control.clone(), throttle: Mutex::default() };
    Ok(Driver { scheduler, control })
}

/// The file that records the settings under which a split's tasks were submitted.
const SETTINGS_FILE: &str = "terms";

struct Slurm {
    settings: Settings,
    control: Control,
    throttle: Mutex<Throttle>,
}

impl Scheduler for Slurm {
    type State = ArrayState;

    fn max_shards(&self) -> usize {
        self.settings.max_shards.min(self.throttle().cap())
    }

    fn prepare(&self, spool: &SpoolDir) -> Result<ArrayState> {
        let Settings { program, file_delay, cluster, .. } = &self.settings;
        let script = request::script(program, &spool.store, &spool.folder, *file_delay);
        write(&spool.folder.join(SCRIPT), &script)?;
        write(&spool.folder.join(SETTINGS_FILE), self.settings.record().as_bytes())?;
        Ok(ArrayState::new(spool, Queue::open(spool, cluster)?, &[]))
    }

    fn adopt(&self, spool: &SpoolDir) -> Result<Option<ArrayState>> {
        let (queue, mut failures) = (Queue::open(spool, &self.settings.cluster)?, 0);
        let mut tasks = loop {
            match queue.tasks() {
                Ok(tasks) => break tasks,
                Err(error) => retry::tolerate(&self.control, &mut failures, error)?,
            }
            self.control.sleep(retry::backoff(failures))?;
        };
        tasks.retain(|task| !task.has_ended());
        if tasks.is_empty() {
            return Ok(None);
        }
        // The settings may have been changed because these tasks would never start.
        let earlier = fs::read_to_string(spool.folder.join(SETTINGS_FILE));
        if earlier.ok() != Some(self.settings.record()) {
            self.control.note("Cancelling", "the tasks of an earlier build with other settings");
            return queue.cancel().map(|()| None);
        }
        self.control.note("Adopting", format!("{} of an earlier build", count(tasks.len())));
        Ok(Some(ArrayState::new(spool, queue, &tasks)))
    }

    fn poll(&self, state: &mut ArrayState, spool: &SpoolDir, left: &[usize]) -> Result<Next> {
        let Slurm { settings, control, .. } = self;
        state.poll(Poll { settings, control, throttle: &mut self.throttle(), spool, left })
    }

    fn cancel(&self, state: ArrayState, failed: bool) {
        let cancelled = match failed {
            true => state.queue.cancel_and_confirm(),
            false if state.may_have_leftovers() => state.queue.cancel().map(|()| 0),
            false => return,
        };
        match cancelled {
            Ok(0) => {}
            Ok(_) => self.control.note("Cancelled", "this build's tasks; finished jobs are kept"),
            Err(error) => {
                let command = state.queue.cancel_command();
                self.control.note("Warning", format!("{error}; tasks may remain: run `{command}`"));
            }
        }
    }
}

impl Slurm {
    fn throttle(&self) -> MutexGuard<'_, Throttle> {
        self.throttle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
