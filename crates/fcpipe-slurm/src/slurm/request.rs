//! What is asked of `sbatch`.
//!
//! Settings travel as arguments, one each, and so never meet a shell or the batch script.

use std::{path::Path, time::Duration};

use fcpipe_pipeline::config::SlurmSettings;
use itertools::Itertools;

use crate::Error;

/// The options that the driver sets, or under which it could not follow its tasks.
const RESERVED: [(&str, Option<&str>); 8] = [
    ("--array", Some("-a")),
    ("--chdir", Some("-D")),
    ("--clusters", Some("-M")),
    ("--error", Some("-e")),
    ("--job-name", Some("-J")),
    ("--output", Some("-o")),
    ("--wait", Some("-W")),
    ("--wrap", None),
];

pub(super) fn arguments(settings: &SlurmSettings) -> Result<Vec<String>, Error> {
    for argument in &settings.sbatch_args {
        let is = |(long, short): &&(&str, Option<&str>)| {
            argument.split('=').next() == Some(long)
                || short.is_some_and(|short| argument.starts_with(short))
        };
        if let Some((long, _)) = RESERVED.iter().find(is) {
            return Err(Error::Settings(format!(
                "`slurm.sbatch_args` may not have `{argument}`: with {long} set, fcpipe could not follow its tasks"
            )));
        }
    }
    let named = [
        ("partition", &settings.partition),
        ("account", &settings.account),
        ("time", &settings.time),
        ("mem", &settings.memory),
        ("cpus-per-task", &settings.cpus_per_task.map(|cpus| cpus.to_string())),
    ];
    let named = named.map(|(option, value)| Some(format!("--{option}={}", value.as_ref()?)));
    Ok(named.into_iter().flatten().chain(settings.sbatch_args.iter().cloned()).collect())
}

/// The script that each task runs.
pub(super) fn script(program: &Path, store: &Path, spool: &Path, file_delay: Duration) -> Vec<u8> {
    let [program, store, spool] = [program, store, spool].map(|path| {
        let quoted = shlex::bytes::try_quote(path.as_os_str().as_encoded_bytes());
        quoted.expect("a path that exists has no zero byte")
    });
    let flags =
        format!(r#" --jobs "${{SLURM_CPUS_ON_NODE:-1}}" --file-delay {} "#, file_delay.as_secs());
    let parts: [&[u8]; _] = [
        b"#!/bin/sh\nexec ",
        &program,
        b" worker --store ",
        &store,
        flags.as_bytes(),
        &spool,
        b"/\"$SLURM_ARRAY_TASK_ID\".shard\n",
    ];
    parts.concat()
}

/// Rising numbers as `--array` takes them, such as `0-3,7`.
pub(super) fn indexes(shards: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    shards.chunk_by(|this, next| this + 1 == *next).map(range).join(",")
}

#[cfg(test)]
mod tests {
    #[test]
    fn runs_of_indexes_become_ranges() {
        assert_eq!(super::indexes(&[0, 1, 2, 3, 7, 9, 10]), "0-3,7,9-10");
        assert_eq!(super::indexes(&[0]), "0");
    }
}
