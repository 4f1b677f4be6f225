//! The `[slurm]` settings, with their defaults filled in from what the cluster offers.

use std::{path::PathBuf, time::Duration};

use fcpipe_pipeline::config::SlurmSettings;

use super::{commands, process, request, retry};
use crate::{Control, Error, error::Result};

pub(super) struct Settings {
    /// As many tasks as may run at once, and as one array can hold.
    pub max_shards: usize,
    pub retries: u32,
    pub file_delay: Duration,
    /// What the settings ask of `sbatch`.
    pub arguments: Vec<String>,
    /// The cluster to submit to. Empty means the local one.
    pub cluster: String,
    pub program: PathBuf,
    max_tasks: Option<u32>,
}

const DEFAULT_RETRIES: u32 = 2;

/// In seconds. NFS clients cache a folder's state for up to 60, unless they are told otherwise.
const DEFAULT_FILE_DELAY: u32 = 90;

/// The most tasks at once if `max_tasks` is not set, however large the cluster.
const DEFAULT_MAX_TASKS: usize = 256;

/// Slurm's own default.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

impl Settings {
    pub fn resolve(given: &SlurmSettings, program: PathBuf, control: &Control) -> Result<Settings> {
        let (arguments, cluster) = (request::arguments(given)?, process::chosen_cluster());
        commands::require()?;
        Ok(Settings {
            max_shards: max_shards(given, &cluster, control)?,
            retries: given.retries.unwrap_or(DEFAULT_RETRIES),
            file_delay: Duration::from_secs(given.file_delay.unwrap_or(DEFAULT_FILE_DELAY).into()),
            max_tasks: given.max_tasks,
            arguments,
            cluster,
            program,
        })
    }

    /// The settings that a task is submitted under, as a line that a later driver can compare.
    pub fn record(&self) -> String {
        let Settings { program, max_tasks, arguments, cluster, .. } = self;
        format!(
            "{}\n",
            serde_json::json!([program.to_string_lossy(), max_tasks, arguments, cluster])
        )
    }
}

fn max_shards(given: &SlurmSettings, cluster: &str, control: &Control) -> Result<usize> {
    // Some sites hide these figures from their users.
    let ask = |what: &str, assumed: usize, command: &dyn Fn() -> Result<usize>| {
        retry::briefly(command).unwrap_or_else(|error| {
            control.note("Assuming", format!("{assumed} {what}, since {error}"));
            assumed
        })
    };
    let array =
        ask("as MaxArraySize", DEFAULT_MAX_ARRAY_SIZE, &|| commands::max_array_size(cluster));
    if array == 0 {
        return Err(Error::Settings("this cluster allows no job arrays: MaxArraySize is 0".into()));
    }
    let fitting = || {
        let partition = given.partition.as_deref();
        let cpus = ask("CPUs", DEFAULT_MAX_TASKS, &|| commands::cpus(cluster, partition));
        (cpus / given.cpus_per_task.unwrap_or(1) as usize).clamp(1, DEFAULT_MAX_TASKS)
    };
    Ok(given.max_tasks.map_or_else(fitting, |most| most as usize).min(array))
}
