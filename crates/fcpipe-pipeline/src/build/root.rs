//! The root that a build leaves in the store: its units, their times and its outcome.

use std::collections::BTreeSet;

use fcpipe_store::{Root, Unit};

use super::report::Report;
use crate::{
    artifact::outcome::{BuildOutcome, ProvedTables},
    cache::{BuildLog, previous::sort_key},
};

/// The root of a build that has ended, unless the store has it already.
///
/// Stages that the build never reached stay as they were, so that gc keeps their work.
pub(crate) fn next(
    done: Vec<&Unit>,
    report: &Report,
    tables: Option<ProvedTables>,
    log: &BuildLog,
) -> Option<Root> {
    let previous = &log.previous.root;
    let reached: BTreeSet<&str> = done.iter().map(|unit| &*unit.stage).collect();
    let kept = previous.units.iter().filter(|unit| !reached.contains(&*unit.stage));
    let timed = done.iter().map(|&unit| Unit { micros: micros(unit, log), ..unit.clone() });
    let mut units: Vec<Unit> = timed.chain(kept.clone().cloned()).collect();
    units.sort_by(|a, b| sort_key(a).cmp(&sort_key(b)));

    let mut unfinished = previous.unfinished.clone();
    match report.error {
        Some(_) => unfinished.extend(log.begun.iter().cloned()),
        None => unfinished.retain(|stage| !reached.contains(&**stage)),
    }
    let outcome = BuildOutcome {
        proved: report.proved,
        complete: report.complete,
        exact: report.exact,
        interrupted: false,
        summary: report.summary.clone(),
        refutations: report.refutations.clone(),
        error: report.error.as_ref().map(ToString::to_string),
        k: None,
        earlier: kept.map(|unit| unit.stage.clone()).collect(),
        tables,
    };
    let root =
        Root { pipeline: previous.pipeline.clone(), units, outcome: outcome.to_json(), unfinished };
    (root != *previous || !log.begun.is_empty()).then_some(root)
}

/// The time that a unit took when it last ran, or 0 if no one knows any more.
fn micros(unit: &Unit, log: &BuildLog) -> u64 {
    let now = log.time_of(unit).map(|time| time.as_micros() as u64);
    let last = log.previous.unit(&unit.stage, &unit.name).filter(|it| it.record == unit.record);
    now.or(last.map(|last| last.micros)).unwrap_or(0)
}
