//! The table `[slurm]`.

use toml::Spanned;

use super::{
    error::ConfigError,
    schema::{self, Count},
    source::Source,
};

/// What to ask of Slurm. No setting enters a cache key.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SlurmSettings {
    /// The partition to submit to.
    pub partition: Option<String>,
    /// The account to charge.
    pub account: Option<String>,
    /// The time limit of a task, as `sbatch` writes it.
    pub time: Option<String>,
    /// The memory of a task, as `sbatch` writes it.
    pub memory: Option<String>,
    /// The CPUs of a task, at least 1.
    pub cpus_per_task: Option<u32>,
    /// The most tasks that run at once, at least 1.
    pub max_tasks: Option<u32>,
    /// How often a failed task is submitted again.
    pub retries: Option<u32>,
    /// The seconds that a file may take to show on another machine.
    pub file_delay: Option<u32>,
    /// Further arguments for `sbatch`.
    pub sbatch_args: Vec<String>,
}

impl SlurmSettings {
    pub(super) fn read(source: Source, table: schema::Slurm) -> Result<SlurmSettings, ConfigError> {
        let number = |value: Option<Spanned<Count>>, least: u32| {
            let Some(value) = value else { return Ok(None) };
            match u32::try_from(value.get_ref().0) {
                Ok(number) if number >= least => Ok(Some(number)),
                _ => Err(source
                    .error(value.span(), format!("this must be from {least} to {}", u32::MAX))),
            }
        };
        Ok(SlurmSettings {
            partition: table.partition,
            account: table.account,
            time: table.time,
            memory: table.memory,
            cpus_per_task: number(table.cpus_per_task, 1)?,
            max_tasks: number(table.max_tasks, 1)?,
            retries: number(table.retries, 0)?,
            file_delay: number(table.file_delay, 0)?,
            sbatch_args: table.sbatch_args,
        })
    }
}
