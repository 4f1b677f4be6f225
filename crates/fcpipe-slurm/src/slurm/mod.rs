//! Workers as the tasks of Slurm arrays.
//!
//! A task takes a second or more to start, so there is one shard for each task that can run at
//! once. A shard has one task at a time, whose index in its array is the shard's number. That
//! keeps to `max_tasks` across retries, and lets `squeue` alone tell a new driver what is running.

mod array;
mod commands;
mod request;

use std::{fs, path::PathBuf, time::Duration};

use fcpipe_pipeline::{Executor, config::SlurmSettings};

use self::array::{ArrayState, SCRIPT, Slurm, array_name, count};
use crate::{
    Control, Error,
    driver::{Driver, Scheduler},
    shard::write,
    spool::SpoolDir,
};

/// An executor that submits shards to Slurm. Each task runs `program worker`.
pub fn slurm(
    settings: &SlurmSettings,
    program: PathBuf,
    control: Control,
) -> Result<impl Executor + use<>, Error> {
    let arguments = request::arguments(settings)?;
    commands::require()?;
    let scheduler = Slurm {
        max_shards: max_shards(settings, &control)?,
        max_tasks: settings.max_tasks,
        retries: settings.retries.unwrap_or(DEFAULT_RETRIES),
        file_delay: settings
            .file_delay
            .map_or(DEFAULT_FILE_DELAY, |secs| Duration::from_secs(secs.into())),
        control: control.clone(),
        arguments,
        program,
    };
    Ok(Driver { scheduler, control })
}

const DEFAULT_RETRIES: u32 = 2;

/// NFS clients cache a folder's state for up to 60 seconds, unless they are told otherwise.
const DEFAULT_FILE_DELAY: Duration = Duration::from_secs(90);

/// The most tasks at once if `max_tasks` is not set, however large the cluster.
const DEFAULT_MAX_TASKS: usize = 256;

/// Slurm's own default.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

/// The file that records the settings under which a split's tasks were submitted.
const SETTINGS_FILE: &str = "terms";

impl Scheduler for Slurm {
    type State = ArrayState;

    fn max_shards(&self) -> usize {
        self.max_shards
    }

    fn prepare(&self, spool: &SpoolDir) -> Result<ArrayState, Error> {
        let script = request::script(&self.program, &spool.store, &spool.folder, self.file_delay);
        write(&spool.folder.join(SCRIPT), &script)?;
        write(&spool.folder.join(SETTINGS_FILE), self.settings().as_bytes())?;
        Ok(ArrayState::new(spool, &[]))
    }

    fn adopt(&self, spool: &SpoolDir) -> Result<Option<ArrayState>, Error> {
        let mut tasks = commands::queue(&array_name(spool))?;
        tasks.retain(|task| !task.has_ended());
        if tasks.is_empty() {
            return Ok(None);
        }
        // The settings may have been changed because these tasks would never start.
        if fs::read_to_string(spool.folder.join(SETTINGS_FILE)).ok() != Some(self.settings()) {
            self.control.note("Cancelling", "the tasks of an earlier build with other settings");
            return commands::cancel(&array_name(spool)).map(|()| None);
        }
        self.control.note("Adopting", format!("{} of an earlier build", count(tasks.len())));
        Ok(Some(ArrayState::new(spool, &tasks)))
    }

    fn poll(&self, state: &mut ArrayState, spool: &SpoolDir, left: &[usize]) -> Result<(), Error> {
        state.refresh(self, spool, left)?;
        state.submit(self, spool, left)
    }

    fn cancel(&self, state: ArrayState, spool: &SpoolDir, finished: bool) {
        if finished && !state.may_have_leftovers() {
            return;
        }
        let name = array_name(spool);
        match commands::cancel(&name) {
            Ok(()) if finished => {}
            Ok(()) => self.control.note("Cancelled", "this build's tasks; finished jobs are kept"),
            Err(error) => {
                self.control.note("Warning", format!("{error}; run `scancel --me --name={name}`"))
            }
        }
    }
}

impl Slurm {
    fn settings(&self) -> String {
        let program = self.program.to_string_lossy();
        format!("{}\n", serde_json::json!([program, self.max_tasks, self.arguments]))
    }
}

/// As many tasks as may run at once, and as one array can hold.
fn max_shards(settings: &SlurmSettings, control: &Control) -> Result<usize, Error> {
    // Some sites hide these figures from their users.
    let or = |assumed: usize, what: &str, asked: Result<usize, Error>| {
        asked.unwrap_or_else(|error| {
            control.note("Assuming", format!("{assumed} {what}, since {error}"));
            assumed
        })
    };
    let array = or(DEFAULT_MAX_ARRAY_SIZE, "as MaxArraySize", commands::max_array_size());
    if array == 0 {
        return Err(Error::Settings("this cluster allows no job arrays: MaxArraySize is 0".into()));
    }
    let fitting = || {
        let cpus = or(DEFAULT_MAX_TASKS, "CPUs", commands::cpus(settings.partition.as_deref()));
        (cpus / settings.cpus_per_task.unwrap_or(1) as usize).clamp(1, DEFAULT_MAX_TASKS)
    };
    Ok(settings.max_tasks.map_or_else(fitting, |most| most as usize).min(array))
}
