//! Running one of Slurm's commands, free of the variables that would change what it does.

use std::{
    env,
    ffi::OsString,
    io::{self, ErrorKind, Read},
    process::{self, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use crate::{Error, error::Result};

/// What a successful command printed.
pub(super) struct Output {
    pub stdout: String,
    pub stderr: String,
}

/// The variables that choose a cluster. The first that is set wins, as in `sbatch`.
const CLUSTER_VARIABLES: [&str; 2] = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"];

/// Variables that stand for options which would hide tasks or logs, or make `sbatch` wait.
const IGNORED_VARIABLES: [&str; 5] =
    ["SBATCH_ARRAY_INX", "SBATCH_ERROR", "SBATCH_JOB_NAME", "SBATCH_OUTPUT", "SBATCH_WAIT"];
const IGNORED_PREFIXES: [&str; 4] = ["SCANCEL_", "SCONTROL_", "SINFO_", "SQUEUE_"];

/// A command that takes longer is taken to hang. `sbatch` itself retries for two minutes.
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// The cluster that the environment chooses, as `--clusters` takes it. Empty means the local one.
pub(super) fn chosen_cluster() -> String {
    let mut values = CLUSTER_VARIABLES.iter().filter_map(|variable| env::var(variable).ok());
    values.find(|value| !value.is_empty()).unwrap_or_default()
}

/// The option that directs a command to a cluster, unless it is the local one.
pub(super) fn cluster_option(cluster: &str) -> Option<String> {
    (!cluster.is_empty()).then(|| format!("--clusters={cluster}"))
}

/// Runs a command against a cluster. If it fails, the error holds what it wrote to standard error.
pub(super) fn run(
    program: &'static str,
    cluster: &str,
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
) -> Result<Output> {
    let mut command = Command::new(program);
    command.args(cluster_option(cluster)).args(arguments.into_iter().map(Into::into));
    for (variable, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_ignored)) {
        command.env_remove(variable);
    }
    // Ctrl-C must not cut a submission short: it could land after the driver has cancelled.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);

    let failed = |cause: String| Error::Command { program, cause };
    let output = output_within(command, TIME_LIMIT).map_err(|cause| failed(cause.to_string()))?;
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match stderr.trim() {
        _ if output.status.success() => Ok(Output { stdout, stderr }),
        "" => Err(failed(output.status.to_string())),
        stderr => Err(failed(stderr.into())),
    }
}

fn is_ignored(variable: &str) -> bool {
    CLUSTER_VARIABLES.contains(&variable)
        || IGNORED_VARIABLES.contains(&variable)
        || IGNORED_PREFIXES.iter().any(|prefix| variable.starts_with(prefix))
}

/// Like [`Command::output`], but kills a command that keeps its output open for too long.
fn output_within(mut command: Command, limit: Duration) -> io::Result<process::Output> {
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (stdout, stderr) = (read_aside(child.stdout.take()), read_aside(child.stderr.take()));
    match stdout.recv_timeout(limit).and_then(|stdout| Ok((stdout, stderr.recv_timeout(limit)?))) {
        Ok((stdout, stderr)) => {
            Ok(process::Output { status: child.wait()?, stdout: stdout?, stderr: stderr? })
        }
        Err(_) => {
            child.kill().and_then(|()| child.wait())?;
            let cause = format!("it timed out after {} s", limit.as_secs());
            Err(io::Error::new(ErrorKind::TimedOut, cause))
        }
    }
}

/// Reads a pipe to its end on another thread.
fn read_aside(pipe: Option<impl Read + Send + 'static>) -> Receiver<io::Result<Vec<u8>>> {
    let (mut pipe, mut bytes) = (pipe.expect("the stream is piped"), Vec::new());
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(pipe.read_to_end(&mut bytes).map(|_| bytes)));
    receiver
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_hangs_is_killed() {
        let mut command = Command::new("sleep");
        command.arg("600");
        let error = output_within(command, Duration::from_millis(10)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TimedOut);
    }

    #[test]
    fn harmless_variables_are_passed_on() {
        assert!(["SBATCH_WAIT", "SBATCH_CLUSTERS", "SQUEUE_STATES"].into_iter().all(is_ignored));
        assert!(!["SBATCH_WAIT4SWITCH", "SBATCH_QOS", "SLURM_CONF"].into_iter().any(is_ignored));
    }
}
