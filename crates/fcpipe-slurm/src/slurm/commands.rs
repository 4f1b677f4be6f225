//! Slurm's commands. All that is assumed about their options and output is here.

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use crate::Error;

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

/// The states that a task does not leave. In any other, known or not, it is waited for.
const ENDED: [&str; 9] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
];

/// Variables that stand for options, which would hide tasks or logs, or make a command wait.
const IGNORED: [&str; 5] = ["SQUEUE_", "SCANCEL_", "SINFO_", "SBATCH_WAIT", "SBATCH_ERROR"];

impl Task {
    pub fn has_ended(&self) -> bool {
        ENDED.contains(&&*self.state)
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
pub(super) fn require() -> Result<(), Error> {
    let path = env::var_os("PATH").unwrap_or_default();
    let lacking = |program: &&str| !env::split_paths(&path).any(|dir| dir.join(program).is_file());
    ["sbatch", "squeue", "scancel"]
        .into_iter()
        .find(lacking)
        .map(Error::NoSlurm)
        .map_or(Ok(()), Err)
}

/// Submits an array that runs a script in a folder, and gives its number.
pub(super) fn submit(
    settings: &[String],
    name: &str,
    indexes: &str,
    folder: &Path,
    script: &str,
) -> Result<u64, Error> {
    let mut arguments: Vec<OsString> = settings.iter().map(Into::into).collect();
    let own = [&format!("--job-name={name}"), &format!("--array={indexes}"), "--parsable"];
    arguments.extend(own.map(Into::into));
    arguments.push(["--chdir=".as_ref(), folder.as_os_str()].into_iter().collect());
    arguments.extend([log_option(folder)?.into(), folder.join(script).into()]);
    let stdout = run("sbatch", arguments)?;
    // A site's wrapper may print remarks too. A cluster's name may follow the number.
    let number = stdout.lines().rev().find_map(|line| line.split(';').next()?.trim().parse().ok());
    number.ok_or_else(|| unexpected("sbatch", &stdout))
}

/// The user's tasks of this name, with those that ended within the last `MinJobAge`.
pub(super) fn queue(name: &str) -> Result<Vec<Task>, Error> {
    // Asking by name, unlike by number, is no error once Slurm has forgotten the array.
    let name = format!("--name={name}");
    let flags = ["--me", "--all", "--array", "--noheader", "--states=all", "--format=%F %K %T %r"];
    Ok(run("squeue", flags.into_iter().chain([&*name]))?.lines().filter_map(task).collect())
}

/// Cancels the user's tasks of this name.
pub(super) fn cancel(name: &str) -> Result<(), Error> {
    run("scancel", ["--me", &format!("--name={name}")]).map(drop)
}

/// How many tasks an array may have, if their indexes start at 0.
pub(super) fn max_array_size() -> Result<usize, Error> {
    let config = run("scontrol", ["show", "config"])?;
    array_limit(&config).ok_or_else(|| unexpected("scontrol", "no MaxArraySize"))
}

/// The CPUs of a partition, or else of the default one.
pub(super) fn cpus(partition: Option<&str>) -> Result<usize, Error> {
    let chosen = partition.map(|partition| format!("--partition={partition}"));
    let stdout =
        run("sinfo", ["--noheader", "--format=%P %C"].into_iter().chain(chosen.as_deref()))?;
    partition_cpus(&stdout).ok_or_else(|| unexpected("sinfo", &stdout))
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
fn log_option(folder: &Path) -> Result<String, Error> {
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

fn run(
    program: &'static str,
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
) -> Result<String, Error> {
    let mut command = Command::new(program);
    command.args(arguments.into_iter().map(Into::into)).stdin(Stdio::null());
    for (variable, _) in env::vars_os() {
        if IGNORED.iter().any(|start| variable.to_string_lossy().starts_with(start)) {
            command.env_remove(variable);
        }
    }
    // Ctrl-C must not cut a submission short: it could land after the driver has cancelled.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);

    let failed = |cause: String| Error::Command { program, cause };
    let output = command.output().map_err(|cause| failed(cause.to_string()))?;
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match stderr.trim() {
        _ if output.status.success() => Ok(stdout),
        "" => Err(failed(output.status.to_string())),
        stderr => Err(failed(stderr.into())),
    }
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
    fn a_reason_may_have_spaces() {
        let task = task("12 3 PENDING ReqNodeNotAvail, Reserved for maintenance").unwrap();
        assert_eq!((task.id.to_string(), task.has_ended()), ("12_3".into(), false));
        assert_eq!(task.reason, "ReqNodeNotAvail, Reserved for maintenance");
    }
}
