//! The keys that a pipeline file may have, and what was meant by any other.

use toml::de::DeTable;

use super::{error::ConfigError, source::Source};

/// Each table with its keys. The top level has no name.
const TABLES: [(&str, &[&str]); 4] = [
    ("", &["n", "bounds", "claims", "slurm", "k"]),
    ("bounds", &["l_max"]),
    (
        "claims",
        &["fc", "nonfc", "l_f", "l_n", "format", "set_per_line", "at_least", "at_most", "witness"],
    ),
    (
        "slurm",
        &[
            "partition",
            "account",
            "time",
            "memory",
            "cpus_per_task",
            "max_tasks",
            "retries",
            "file_delay",
            "sbatch_args",
        ],
    ),
];

/// The keys that only a classification has, and those that only a pipeline with `k` has.
const CLASSIFYING: [&str; 5] = ["l_max", "fc", "nonfc", "l_f", "l_n"];
const COUNTING: [&str; 3] = ["at_least", "at_most", "witness"];

/// Refuses unknown keys, those of the other kind of pipeline, and anything but a table where one
/// belongs.
pub(super) fn check(source: Source, file: &DeTable) -> Result<(), ConfigError> {
    let (name, keys) = TABLES[0];
    check_table(source, name, keys, file)?;
    let (foreign, cause, help): (&[&str], _, _) = match file.get("k") {
        Some(_) => (
            &CLASSIFYING,
            "is for a classification, and this pipeline names `k`",
            "a pipeline about FC(k, n) can claim `at_least`, `at_most` and `witness`",
        ),
        None => (
            &COUNTING,
            "is about FC(k, n), and this pipeline names no `k`",
            "add a line such as `k = 4` at the top of the file",
        ),
    };
    let tables = file.values().filter_map(|value| value.get_ref().as_table());
    match tables.flat_map(DeTable::keys).find(|key| foreign.contains(&&**key.get_ref())) {
        Some(key) => {
            Err(source.error(key.span(), format!("`{}` {cause}", key.get_ref())).help(help))
        }
        None => Ok(()),
    }
}

fn check_table(
    source: Source,
    name: &str,
    known: &[&str],
    table: &DeTable,
) -> Result<(), ConfigError> {
    for (spanned, value) in table {
        let key: &str = spanned.get_ref();
        if !known.contains(&key) {
            let cause = format!("unknown key `{}` {}", key.escape_debug(), place(name));
            return Err(source.error(spanned.span(), cause).help(advice(key, name, known)));
        }
        if let Some((_, keys)) = TABLES.iter().find(|(table, _)| *table == key) {
            let cause = format!("`{key}` is a table: write its keys on lines {}", place(key));
            let inner =
                value.get_ref().as_table().ok_or_else(|| source.error(value.span(), cause))?;
            check_table(source, key, keys, inner)?;
        }
    }
    Ok(())
}

/// The known key that is nearest to an unknown one, or else the keys that may stand `here`.
fn advice(key: &str, here: &str, known: &[&str]) -> String {
    let plain = |key: &str| key.to_lowercase().replace(['_', '-', ' '], "");
    let written = plain(&key[..key.floor_char_boundary(64)]);
    let all = TABLES.iter().flat_map(|(table, keys)| keys.iter().map(move |key| (*table, *key)));
    let near = all.filter_map(|(table, key)| {
        let candidate = plain(key);
        let distance = strsim::damerau_levenshtein(&written, &candidate);
        let shortened = written.len() >= 3 && candidate.starts_with(&written);
        (distance <= candidate.len().div_ceil(3) || shortened).then_some((
            distance,
            table != here,
            table,
            key,
        ))
    });
    // A single letter is one edit from any other, and `n` is the likelier to be meant.
    match near.filter(|&(distance, .., key)| key != "k" || distance == 0).min() {
        Some((_, false, _, meant)) => format!("did you mean `{meant}`?"),
        Some((_, true, table, meant)) if meant == key => {
            format!("`{key}` belongs {}", place(table))
        }
        Some((_, true, table, meant)) => format!("did you mean `{meant}` {}?", place(table)),
        None => format!("the keys {} are `{}`", place(here), known.join("`, `")),
    }
}

fn place(table: &str) -> String {
    match table {
        "" => "at the top of the file".to_owned(),
        _ => format!("under [{table}]"),
    }
}
