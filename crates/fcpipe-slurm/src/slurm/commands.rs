//! Slurm's commands. What is assumed about their options and standard output is here.

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
};

use super::process::run;
use crate::{Error, error::Result};

/// One task of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TaskId {
    pub array: u64,
    pub index: usize,
}

/// A line of `squeue`.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Task {
    pub id: TaskId,
    pub state: String,
    /// Why it is in that state.
    pub reason: String,
}

/// An array that `sbatch` has submitted.
pub(super) struct Submission {
    pub array: u64,
    /// The cluster that it went to, if `sbatch` names one.
    pub cluster: Option<String>,
    /// Whatever else `sbatch` printed, line by line.
    pub remarks: Vec<String>,
}

/// The batch script, in a split's folder.
pub(super) const SCRIPT: &str = "job.sh";

/// The final states in which the cluster stopped a task, through no fault of its jobs.
const INTERRUPTED: [&str; 5] = ["BOOT_FAIL", "DEADLINE", "NODE_FAIL", "PREEMPTED", "TIMEOUT"];

/// The other final states. In any state but these, known or not, a task is waited for.
const ENDED: [&str; 4] = ["CANCELLED", "COMPLETED", "FAILED", "OUT_OF_MEMORY"];

/// The states besides `PENDING` in which a task stays until someone or something releases it.
const HELD: [&str; 5] = ["REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT", "STOPPED", "SUSPENDED"];

impl Task {
    pub fn has_ended(&self) -> bool {
        self.was_interrupted() || ENDED.contains(&&*self.state)
    }

    pub fn was_interrupted(&self) -> bool {
        INTERRUPTED.contains(&&*self.state)
    }

    /// Whether it runs or may yet run. A cancelled task is `COMPLETING` while its node cleans up.
    pub fn is_active(&self) -> bool {
        !self.has_ended() && self.state != "COMPLETING"
    }

    /// Why it does not run, if it is waiting.
    pub fn waits_for(&self) -> Option<&str> {
        match &*self.state {
            "PENDING" => Some(&self.reason),
            state => HELD.contains(&state).then_some(state),
        }
    }
}

impl TaskId {
    /// Where [`submit`] has the task's output go.
    pub fn log(self, folder: &Path) -> PathBuf {
        folder.join(format!("{self}.log"))
    }
}

impl std::fmt::Display for TaskId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}_{}", self.array, self.index)
    }
}

/// Fails unless the essential commands are on the path.
pub(super) fn require() -> Result<()> {
    let path = env::var_os("PATH").unwrap_or_default();
    let lacking = |program: &&str| !env::split_paths(&path).any(|dir| dir.join(program).is_file());
    ["sbatch", "squeue", "scancel"]
        .into_iter()
        .find(lacking)
        .map(Error::NoSlurm)
        .map_or(Ok(()), Err)
}

/// Submits an array that runs the [`SCRIPT`] in a folder.
pub(super) fn submit(
    cluster: &str,
    settings: &[String],
    name: &str,
    indexes: &str,
    folder: &Path,
) -> Result<Submission> {
    let mut arguments: Vec<OsString> = settings.iter().map(Into::into).collect();
    // If the last setting lacks its value, it swallows the next argument. Only `--parsable` can be spared.
    let own = ["--parsable", &format!("--job-name={name}"), &format!("--array={indexes}")];
    arguments.extend(own.map(Into::into));
    arguments.push(["--chdir=".as_ref(), folder.as_os_str()].into_iter().collect());
    arguments.extend([log_option(folder)?.into(), folder.join(SCRIPT).into()]);
    let output = run("sbatch", cluster, arguments)?;
    // A site's wrapper may print remarks to either stream.
    let found = output.stdout.lines().rev().find_map(array_number);
    let (array, cluster) = found.ok_or_else(|| unexpected("sbatch", &output.stdout))?;
    let lines = output.stderr.lines().chain(output.stdout.lines()).map(str::trim);
    let remarks = lines.filter(|line| !line.is_empty() && array_number(line).is_none());
    Ok(Submission {
        array,
        cluster: cluster.map(Into::into),
        remarks: remarks.map(Into::into).collect(),
    })
}

/// The user's tasks of this name, with those that ended within the last `MinJobAge`.
pub(super) fn tasks(cluster: &str, name: &str) -> Result<Vec<Task>> {
    // Asking by name, unlike by number, is no error once Slurm has forgotten the array.
    let name = format!("--name={name}");
    let flags = ["--me", "--all", "--array", "--noheader", "--states=all", "--format=%F %K %T %r"];
    let output = run("squeue", cluster, flags.into_iter().chain([&*name]))?;
    Ok(output.stdout.lines().filter_map(task).collect())
}

/// Whether the user has anything in the queue, from this build or not.
pub(super) fn user_has_work(cluster: &str) -> Result<bool> {
    let output = run("squeue", cluster, ["--me", "--all", "--noheader", "--format=%F"])?;
    Ok(output.stdout.lines().any(|line| line.trim().starts_with(|c: char| c.is_ascii_digit())))
}

/// Cancels the user's tasks of this name.
pub(super) fn cancel(cluster: &str, name: &str) -> Result<()> {
    run("scancel", cluster, ["--me", &format!("--name={name}")]).map(drop)
}

/// How many tasks an array may have, if their indexes start at 0.
pub(super) fn max_array_size(cluster: &str) -> Result<usize> {
    let config = run("scontrol", cluster, ["show", "config"])?.stdout;
    array_limit(&config).ok_or_else(|| unexpected("scontrol", "no MaxArraySize"))
}

/// The CPUs of a partition, or else of the default one.
pub(super) fn cpus(cluster: &str, partition: Option<&str>) -> Result<usize> {
    let chosen = partition.map(|partition| format!("--partition={partition}"));
    let arguments = ["--noheader", "--format=%P %C"].into_iter().chain(chosen.as_deref());
    let stdout = run("sinfo", cluster, arguments)?.stdout;
    partition_cpus(&stdout).ok_or_else(|| unexpected("sinfo", &stdout))
}

/// `1 task`, `2 tasks`.
pub(super) fn count(tasks: usize) -> String {
    format!("{tasks} task{}", if tasks == 1 { "" } else { "s" })
}

/// Reads `12`, `12;west`, or `Submitted batch job 12 on cluster west`.
fn array_number(line: &str) -> Option<(u64, Option<&str>)> {
    let line = line.trim().trim_start_matches("Submitted batch job ");
    let parts = line.split_once(';').or_else(|| line.split_once(" on cluster "));
    let (number, cluster) = parts.unwrap_or((line, ""));
    Some((number.trim().parse().ok()?, Some(cluster.trim()).filter(|name| !name.is_empty())))
}

fn task(line: &str) -> Option<Task> {
    let mut fields = line.trim().splitn(4, ' ');
    let id = TaskId { array: fields.next()?.parse().ok()?, index: fields.next()?.parse().ok()? };
    Some(Task { id, state: fields.next()?.into(), reason: fields.next().unwrap_or("").into() })
}

fn array_limit(config: &str) -> Option<usize> {
    let value = |key: &str| {
        let after = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        after.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    Some(value("MaxArraySize")?.min(value("max_array_tasks").unwrap_or(usize::MAX)))
}

/// Lines are like `main* 1/5/0/6`. A star marks the default, and the last figure is the total.
fn partition_cpus(lines: &str) -> Option<usize> {
    let total =
        |line: &str| Some((line.contains('*'), line.rsplit('/').next()?.trim().parse().ok()?));
    lines.lines().filter_map(total).max().map(|(_, cpus)| cpus)
}

/// Slurm reads the whole path as a pattern, in which `%` can be escaped and `\` cannot.
fn log_option(folder: &Path) -> Result<String> {
    match folder.to_str().filter(|folder| !folder.contains('\\')) {
        Some(folder) => Ok(format!("--output={}/%A_%a.log", folder.replace('%', "%%"))),
        None => Err(Error::Settings(format!(
            "Slurm cannot write logs to {}: the path must be UTF-8 and have no backslash",
            folder.display()
        ))),
    }
}

fn unexpected(program: &'static str, stdout: &str) -> Error {
    Error::Command { program, cause: format!("it answered {:?}", stdout.trim()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tighter_of_the_two_array_limits_holds() {
        let size = "MaxArraySize            = 1001\nMaxJobCount             = 10\n";
        assert_eq!(array_limit(size), Some(1001));
        let tasks = format!("{size}SchedulerParameters     = defer,max_array_tasks=50,bf_continue");
        assert_eq!(array_limit(&tasks), Some(50));
    }

    #[test]
    fn the_default_partition_counts_before_a_larger_one() {
        assert_eq!(partition_cpus("short* 3/5/0/8\nlong 0/64/0/64\n"), Some(8));
        assert_eq!(partition_cpus("short 3/5/0/8\nlong 0/64/0/64\n"), Some(64));
        assert_eq!(partition_cpus(""), None);
    }

    #[test]
    fn an_array_s_number_may_come_with_its_cluster() {
        assert_eq!(array_number(" 12"), Some((12, None)));
        assert_eq!(array_number("12;west"), Some((12, Some("west"))));
        assert_eq!(
            array_number("Submitted batch job 12 on cluster west"),
            Some((12, Some("west")))
        );
        assert_eq!(array_number("12 hours of credit left"), None);
    }

    #[test]
    fn a_reason_may_have_spaces() {
        let task = task("12 3 PENDING ReqNodeNotAvail, Reserved for maintenance").unwrap();
        assert_eq!((task.id.to_string(), task.has_ended()), ("12_3".into(), false));
        assert_eq!(task.reason, "ReqNodeNotAvail, Reserved for maintenance");
    }
}
