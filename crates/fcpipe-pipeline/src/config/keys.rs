//! The keys that a pipeline file may have, and what was meant by any other.

use toml::de::DeTable;

use super::{ConfigError, source::Source};

/// Each table with its keys. The top level has no name.
const TABLES: [(&str, &[&str]); 4] = [
    ("", &["n", "bounds", "claims", "slurm"]),
    ("bounds", &["l_max"]),
    ("claims", &["fc", "nonfc", "l_f", "l_n", "format"]),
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
            "sbatch_args",
        ],
    ),
];

/// Refuses unknown keys in the table of this name, and in the tables inside it.
pub(super) fn check(source: Source, name: &str, table: &DeTable) -> Result<(), ConfigError> {
    let Some((_, known)) = TABLES.iter().find(|(table, _)| *table == name) else { return Ok(()) };
    for (spanned, value) in table {
        let key: &str = spanned.get_ref();
        if !known.contains(&key) {
            let cause = format!("unknown key `{}` {}", key.escape_debug(), place(name));
            return Err(source.error(spanned.span(), cause).help(advice(key, name, known)));
        }
        if let Some(inner) = value.get_ref().as_table() {
            check(source, key, inner)?;
        }
    }
    Ok(())
}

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
    match near.min() {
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
