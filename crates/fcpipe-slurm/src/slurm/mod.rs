//! Workers as the tasks of Slurm job arrays.
//!
//! A task takes a second or more to start, so there is one shard for each task that can run at
//! once. A shard has one task at a time, whose index in its array is the shard's number. That
//! keeps to `max_tasks` across retries, and lets `squeue` alone tell a new driver what is running.

mod commands;
mod crew;
mod request;

use std::{fs, path::PathBuf, time::Duration};

use fcpipe_pipeline::{Executor, config::SlurmSettings};
use fcpipe_store::Digest;

use self::crew::Crew;
use crate::{
    Control, Error,
    desk::Desk,
    driver::{Driver, Scheduler},
    shard::write,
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
        width: width(settings, &control)?,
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

/// The most tasks that are taken without being asked to, however large the cluster.
const DEFAULT_MAX_TASKS: usize = 256;

/// Slurm's own default.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

const SCRIPT: &str = "job.sh";

/// The file that says what a desk's tasks were submitted with.
const TERMS: &str = "terms";

struct Slurm {
    width: usize,
    max_tasks: Option<u32>,
    retries: u32,
    file_delay: Duration,
    /// What the settings ask of `sbatch`.
    arguments: Vec<String>,
    program: PathBuf,
    control: Control,
}

impl Scheduler for Slurm {
    type Crew = Crew;

    fn width(&self) -> usize {
        self.width
    }

    fn recruit(&self, desk: &Desk) -> Result<Crew, Error> {
        let script = request::script(&self.program, &desk.store, &desk.folder, self.file_delay);
        write(&desk.folder.join(SCRIPT), &script)?;
        write(&desk.folder.join(TERMS), self.terms().as_bytes())?;
        Ok(Crew::new(desk, &[]))
    }

    fn inherit(&self, desk: &Desk) -> Result<Option<Crew>, Error> {
        let mut tasks = commands::queue(&job_name(desk))?;
        tasks.retain(|task| !task.has_ended());
        if tasks.is_empty() {
            return Ok(None);
        }
        // The settings may have been changed because these tasks would never start.
        if fs::read_to_string(desk.folder.join(TERMS)).ok() != Some(self.terms()) {
            self.control.tell("Cancelling", "the tasks of an earlier build with other settings");
            return commands::cancel(&job_name(desk)).map(|()| None);
        }
        self.control.tell("Adopting", format!("{} of an earlier build", count(tasks.len())));
        Ok(Some(Crew::new(desk, &tasks)))
    }

    fn tend(&self, crew: &mut Crew, desk: &Desk, left: &[usize]) -> Result<(), Error> {
        crew.review(self, desk, left)?;
        crew.fill(self, desk, left)
    }

    fn dismiss(&self, crew: Crew, desk: &Desk, finished: bool) {
        if finished && !crew.may_have_spares() {
            return;
        }
        let name = job_name(desk);
        match commands::cancel(&name) {
            Ok(()) if finished => {}
            Ok(()) => self.control.tell("Cancelled", "this build's tasks; finished jobs are kept"),
            Err(error) => {
                self.control.tell("Warning", format!("{error}; run `scancel --me --name={name}`"))
            }
        }
    }
}

impl Slurm {
    fn terms(&self) -> String {
        format!(
            "{}\n",
            serde_json::json!([self.program.to_string_lossy(), self.max_tasks, self.arguments])
        )
    }
}

/// The name of a desk's arrays. It depends on the path, so a copy of the store has other names.
fn job_name(desk: &Desk) -> String {
    format!("fcpipe-{}", Digest::of(desk.folder.as_os_str().as_encoded_bytes()).short())
}

fn count(tasks: usize) -> String {
    format!("{tasks} task{}", if tasks == 1 { "" } else { "s" })
}

/// As many tasks as may run at once, and as one array can hold.
fn width(settings: &SlurmSettings, control: &Control) -> Result<usize, Error> {
    // Some sites hide these figures from their users.
    let or = |assumed: usize, what: &str, asked: Result<usize, Error>| {
        asked.unwrap_or_else(|error| {
            control.tell("Assuming", format!("{assumed} {what}, since {error}"));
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
