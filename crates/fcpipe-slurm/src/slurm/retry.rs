//! Which failures of Slurm's commands may pass, and how long to wait before trying again.
//!
//! The commands exit 1 whatever went wrong, so only their messages tell the causes apart.

use std::{thread, time::Duration};

use crate::{Control, Error, error::Result};

/// Why a command failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// The controller was busy or out of reach. It may have acted on the request all the same.
    Transient,
    /// The user may not have so many tasks in the queue.
    UserLimit,
    /// The user's account or QOS, which others share, may not have so many tasks in the queue.
    GroupLimit,
    /// The array broke a limit that Slurm did not name. A smaller one may pass.
    UnnamedLimit,
    /// The same request would fail again.
    Permanent,
}

/// How many failures in a row of `sbatch` or `squeue` end the build. A controller that restarts is
/// silent for minutes, and the tasks run on.
pub(super) const MAX_FAILURES: u32 = 20;

/// How often a command is tried if the build can do without it, or the user is waiting to leave.
const FEW_TRIES: u32 = 3;

/// Parts of the messages of transient failures, in lower case.
const TRANSIENT: [&str; 20] = [
    "authentication",
    "broken pipe",
    "communication",
    "connection refused",
    "connection reset",
    "insane message length",
    "message receive failure",
    "message send failure",
    "nodes are busy",
    "problem talking to the database",
    "rate limit",
    "signal: ",
    "standby mode",
    "temporarily",
    "timed out",
    "transport endpoint",
    "try again",
    "unable to contact slurm controller",
    "unable to process configuration file",
    "zero bytes were transmitted",
];

impl Cause {
    pub fn of(error: &Error) -> Cause {
        let Error::Command { cause: message, .. } = error else { return Cause::Permanent };
        // Before its verdict, `sbatch` may print troubles that it got over, and the broken limit.
        let verdict = message.rsplit("submission failed:").next().unwrap_or(message).to_lowercase();
        match named_limit(message) {
            Some(limit) if !limit.contains("SubmitJob") => Cause::Permanent,
            Some(limit) if limit.contains("Grp") || limit.contains("Account") => Cause::GroupLimit,
            Some(_) => Cause::UserLimit,
            None if verdict.contains("job submit limit") => Cause::UnnamedLimit,
            None if verdict.contains("invalid job array specification") => Cause::UnnamedLimit,
            None if TRANSIENT.iter().any(|part| verdict.contains(part)) => Cause::Transient,
            None => Cause::Permanent,
        }
    }
}

/// The pause after so many failures in a row: a second at first, doubling up to a minute.
pub(super) fn backoff(failures: u32) -> Duration {
    Duration::from_secs(2u64.saturating_pow(failures.saturating_sub(1)).min(60))
}

/// Counts one more failure in a row, and warns of it. The last that is allowed is returned.
pub(super) fn tolerate(control: &Control, failures: &mut u32, error: Error) -> Result<()> {
    *failures += 1;
    if *failures >= MAX_FAILURES {
        return Err(error);
    }
    control.note("Warning", format!("{error}; it will be tried again"));
    Ok(())
}

/// Calls a command again after a transient failure, for a few seconds. It ignores [`Control::stop`],
/// since cancelling must go on after that is set.
pub(super) fn briefly<T>(command: impl Fn() -> Result<T>) -> Result<T> {
    for failures in 1..FEW_TRIES {
        match command() {
            Err(error) if Cause::of(&error) == Cause::Transient => thread::sleep(backoff(failures)),
            outcome => return outcome,
        }
    }
    command()
}

/// The limit that `sbatch` names on a line of its own, such as `sbatch: error: QOSGrpCpuLimit`.
fn named_limit(message: &str) -> Option<&str> {
    let is_name = |word: &&str| {
        ["Assoc", "Max", "QOS"].iter().any(|prefix| word.starts_with(prefix)) && !word.contains(' ')
    };
    message.lines().filter_map(|line| line.rsplit(':').next()).map(str::trim).find(is_name)
}

#[cfg(test)]
mod tests {
    use super::{Cause::*, *};

    #[test]
    fn messages_are_told_apart() {
        let policy =
            "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
        let sleeping = "Slurm temporarily unable to accept job, sleeping and retrying";
        for (remark, verdict, expected) in [
            ("", "Socket timed out on send/recv operation", Transient),
            ("", "Unable to contact slurm controller (connect failure)", Transient),
            ("", "Zero Bytes were transmitted or received", Transient),
            ("", "Slurm backup controller in standby mode", Transient),
            ("", "Unable to create job record, try again", Transient),
            (sleeping, "Resource temporarily unavailable", Transient),
            (sleeping, "Invalid partition name specified", Permanent),
            ("QOSMaxSubmitJobPerUserLimit", policy, UserLimit),
            ("AssocMaxSubmitJobLimit", policy, UserLimit),
            ("AssocGrpSubmitJobsLimit", policy, GroupLimit),
            ("MaxSubmitJobsPerAccount", policy, GroupLimit),
            ("QOSMaxWallDurationPerJobLimit", policy, Permanent),
            ("", policy, UnnamedLimit),
            ("", "Invalid job array specification", UnnamedLimit),
            ("", "Invalid qos specification", Permanent),
        ] {
            let cause = format!(
                "sbatch: error: {remark}\nsbatch: error: Batch job submission failed: {verdict}"
            );
            let error = Error::Command { program: "sbatch", cause };
            assert_eq!(Cause::of(&error), expected, "{error}");
        }
    }

    #[test]
    fn pauses_double_up_to_a_minute() {
        assert_eq!(
            [1, 2, 6, 7, 999].map(|failures| backoff(failures).as_secs()),
            [1, 2, 32, 60, 60]
        );
    }

    #[test]
    fn the_twentieth_failure_in_a_row_is_fatal() {
        let control = Control { observer: std::sync::Arc::new(drop), stop: Default::default() };
        let mut failures = 0;
        while tolerate(&control, &mut failures, Error::NoSlurm("squeue")).is_ok() {}
        assert_eq!(failures, 20);
    }
}
