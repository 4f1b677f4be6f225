//! What is asked of `sbatch`.
//!
//! Settings travel as arguments, one each, and so never meet a shell or the batch script.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use fcpipe_pipeline::config::SlurmSettings;
use itertools::Itertools;

use crate::Error;

/// The options that the driver sets, or under which it could not follow its tasks.
const RESERVED: [(&str, Option<char>); 15] = [
    ("array", Some('a')),
    ("chdir", Some('D')),
    ("clusters", Some('M')),
    ("error", Some('e')),
    ("help", Some('h')),
    ("job-name", Some('J')),
    ("output", Some('o')),
    ("quiet", Some('Q')),
    ("test-only", None),
    ("uid", None),
    ("usage", None),
    ("version", Some('V')),
    ("wait", Some('W')),
    ("workdir", None),
    ("wrap", None),
];

/// The allowed short options without a value. Another option may follow in the same word: `-HW`.
const SHORT_FLAGS: [char; 4] = ['H', 'O', 's', 'v'];

/// The allowed long options that do not take the next argument as their value.
const LONG_FLAGS: &str = "contiguous exclusive get-user-env hold ignore-pbs nice no-kill no-requeue \
    overcommit oversubscribe parsable propagate reboot requeue spread-job use-min-nodes verbose";

pub(super) fn arguments(settings: &SlurmSettings) -> Result<Vec<String>, Error> {
    let mut is_value = false;
    for argument in &settings.sbatch_args {
        if let Some(objection) = objection(argument, is_value) {
            return Err(Error::Settings(format!(
                "`slurm.sbatch_args` may not have `{argument}`: {objection}"
            )));
        }
        is_value = takes_next(argument);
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
///
/// A worker that runs out of memory exits 3, and may be unable to write to its receipt. `squeue`
/// shows only that it failed, so the script leaves its message in the [`stop_file`].
pub(super) fn script(program: &Path, store: &Path, spool: &Path, file_delay: Duration) -> Vec<u8> {
    let [program, store, spool] = [program, store, spool].map(|path| {
        let quoted = shlex::bytes::try_quote(path.as_os_str().as_encoded_bytes());
        quoted.expect("a path that exists has no zero byte")
    });
    let rest = format!(
        r#" --jobs "${{SLURM_CPUS_ON_NODE:-1}}" --file-delay {} "$shard.shard" 2>&1)
status=$?
printf '%s\n' "$output"
[ $status != 3 ] || printf '%s\n' "${{output#error: }}" >"$shard.stopped"
exit $status
"#,
        file_delay.as_secs()
    );
    let parts: [&[u8]; _] = [
        b"#!/bin/sh\nshard=",
        &spool,
        b"/$SLURM_ARRAY_TASK_ID\noutput=$(",
        &program,
        b" worker --store ",
        &store,
        rest.as_bytes(),
    ];
    parts.concat()
}

/// Where the [`script`] leaves the message of a worker that exits 3.
pub(super) fn stop_file(spool: &Path, shard: usize) -> PathBuf {
    spool.join(format!("{shard}.stopped"))
}

/// Rising numbers as `--array` takes them, such as `0-3,7`.
pub(super) fn indexes(shards: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    shards.chunk_by(|this, next| this + 1 == *next).map(range).join(",")
}

/// Why an argument may not go to `sbatch`, which reads it as `getopt_long` does.
fn objection(argument: &str, is_value: bool) -> Option<String> {
    // `sbatch` takes the first word that is not an option for the script, and refuses a missing one.
    let is_script = !is_value && !argument.starts_with('-') && Path::new(argument).is_file();
    if is_script || argument == "--" || argument == ":" {
        return Some("it would end the options, and fcpipe adds its own options and script".into());
    }
    let (option, _) = RESERVED.iter().find(|(long, short)| match argument.strip_prefix("--") {
        // A long option may be abbreviated.
        Some(rest) => rest.split('=').next().is_some_and(|name| long.starts_with(name)),
        None => {
            short.zip(after_flags(argument)).is_some_and(|(short, rest)| rest.starts_with(short))
        }
    })?;
    let advice = if *option == "clusters" { "; set SLURM_CLUSTERS instead" } else { "" };
    Some(format!("with --{option} set, fcpipe could not follow its tasks{advice}"))
}

/// Whether an argument is an option whose value is the next argument.
fn takes_next(argument: &str) -> bool {
    match argument.strip_prefix("--") {
        Some(name) => {
            !name.contains('=') && !LONG_FLAGS.split(' ').any(|flag| flag.starts_with(name))
        }
        // The value of `-k` is optional, so it can only be in the same word.
        None => after_flags(argument).is_some_and(|rest| rest.len() == 1 && rest != "k"),
    }
}

/// A word of short options, from the first that is not one of the [`SHORT_FLAGS`].
fn after_flags(argument: &str) -> Option<&str> {
    Some(argument.strip_prefix('-')?.trim_start_matches(SHORT_FLAGS))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_allowed(words: &str) -> bool {
        let sbatch_args = words.split(' ').map(Into::into).collect();
        arguments(&SlurmSettings { sbatch_args, ..SlurmSettings::default() }).is_ok()
    }

    #[test]
    fn reserved_options_are_refused_in_every_spelling() {
        for (long, short) in RESERVED {
            let names = (1..=long.len()).map(|end| format!("--{}", &long[..end]));
            let bundles = short.into_iter().flat_map(|c| [format!("-{c}"), format!("-vH{c}")]);
            for option in names.chain(bundles) {
                for value in ["", "=x", " x"] {
                    assert!(!is_allowed(&format!("--hold {option}{value}")), "{option}{value}");
                }
            }
        }
    }

    #[test]
    fn nothing_may_take_the_place_of_the_script() {
        for words in
            ["--", ":", "Cargo.toml", "--hold Cargo.toml", "-H Cargo.toml", "-qlow Cargo.toml"]
        {
            assert!(!is_allowed(words), "{words}");
        }
    }

    #[test]
    fn options_that_only_look_reserved_are_allowed() {
        let alike = "--wait-all-nodes=1 --cluster-constraint=a --exclusive --time=5 -pMain -Hqlow";
        assert!(is_allowed(alike) && is_allowed("--nodefile Cargo.toml -vF Cargo.toml"));
    }

    #[test]
    fn runs_of_indexes_become_ranges() {
        assert_eq!(indexes(&[0, 1, 2, 3, 7, 9, 10]), "0-3,7,9-10");
        assert_eq!(indexes(&[0]), "0");
    }
}
