//! Families as sets of labels, so that tests can judge an answer without the product's own code.

use std::collections::BTreeSet;

pub type Set = BTreeSet<String>;
pub type Family = BTreeSet<Set>;

/// Reads nested braces with plain labels, after any `#` lines.
pub fn parse(text: &str) -> Family {
    let text: String = text.lines().filter(|line| !line.starts_with('#')).collect();
    let set = |rest: &str| {
        let labels = rest.split_once('}').unwrap().0.split_terminator(',');
        labels.map(String::from).collect()
    };
    text.split('{').skip(2).map(set).collect()
}

/// Whether each set of `guest` is a union of sets of `host`.
pub fn within_closure(guest: &Family, host: &Family) -> bool {
    guest.iter().all(|set| {
        host.iter().filter(|part| part.is_subset(set)).flatten().cloned().collect::<Set>() == *set
    })
}
