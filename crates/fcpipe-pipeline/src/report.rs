//! What a build did, and what it found.

use std::collections::{BTreeMap, HashSet};

use fcpipe_family::{Family, List};
use fcpipe_store::{Change, Digest, Unit};
use itertools::Itertools;
use serde::Serialize;

use crate::{
    Refutation, Stage, Summary,
    workshop::{Log, Task},
};

/// The result of a build. It is what `fcpipe build --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether the checker has accepted the whole theorem, claims included.
    pub proved: bool,
    /// Whether the theorem is about all families on `n` points, and not a region of them.
    pub complete: bool,
    /// What `discover` found, unless a dry run has yet to see it.
    pub summary: Option<Summary>,
    /// Every stage, in order.
    pub stages: Vec<StageReport>,
    /// How the claimed tables compare with the discovered ones.
    pub agreement: Vec<Agreement>,
    /// The false claims.
    pub refutations: Vec<Refutation>,
    /// Remarks on claims that are true but loose.
    pub notes: Vec<String>,
    /// What was damaged or lost in the store.
    pub damage: Vec<String>,
}

/// What a build did in one stage.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StageReport {
    /// The stage.
    pub name: Stage,
    /// How many units of reuse ran.
    pub ran: u64,
    /// How many were reused.
    pub cached: u64,
    /// A hash of all their outputs, if the stage was reached.
    pub digest: Option<Digest>,
    /// In a dry run, the units that would run first.
    pub stale: Vec<Stale>,
    /// Why units ran or would run, each reason once.
    pub reasons: Vec<String>,
}

/// A unit of work that has no usable record.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stale {
    /// Its name within the stage.
    pub unit: String,
    /// How many units of reuse it stands for.
    pub count: u64,
    /// Why it has to run.
    pub reason: String,
    /// How it differs from the unit of that name in the last build.
    pub changes: Vec<Change>,
}

/// A claimed table beside the discovered one, as isomorphism classes of closures.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// `fc` or `nonfc`.
    pub table: &'static str,
    /// Whether they have the same classes.
    pub agree: bool,
    /// How many classes are claimed and not discovered.
    pub only_claimed: usize,
    /// How many classes are discovered and not claimed.
    pub only_discovered: usize,
}

/// The units of the last build, by stage and name.
pub(crate) struct History<'a>(BTreeMap<(&'a str, &'a str), &'a Unit>);

impl<'a> History<'a> {
    pub fn new(units: &'a [Unit]) -> Self {
        History(units.iter().map(|unit| ((&*unit.stage, &*unit.name), unit)).collect())
    }

    pub fn get(&self, unit: &Unit) -> Option<&'a Unit> {
        self.0.get(&(&*unit.stage, &*unit.name)).copied()
    }

    /// Why a task had, or has, no record to reuse.
    fn explain(&self, task: &Task, log: &Log) -> Stale {
        let last = self.0.get(&(task.stage.name(), &*task.name));
        let changes = last.map(|last| task.action.changes_since(&last.record.action));
        let reason = match (log.damage.get(&task.action.key()), &changes) {
            (Some(damage), _) => damage.to_string(),
            (None, None) => "not built before".into(),
            (None, Some(changes)) if changes.is_empty() => "its record is missing".into(),
            (None, Some(changes)) => changes.iter().take(3).join("; "),
        };
        Stale {
            unit: task.name.clone(),
            count: task.count,
            reason,
            changes: changes.unwrap_or_default(),
        }
    }
}

impl StageReport {
    pub(crate) fn new(
        name: Stage,
        units: &[Unit],
        stale: &[&Task],
        history: &History,
        log: &Log,
    ) -> StageReport {
        let units = units
            .iter()
            .filter(|unit| unit.stage == name.name())
            .sorted_by_key(|unit| &unit.name)
            .collect_vec();
        let (ran, cached): (Vec<&Unit>, Vec<&Unit>) =
            units.iter().partition(|unit| log.ran.contains_key(&unit.record.action.key()));
        let outputs = units.iter().flat_map(|unit| unit.record.outputs.values()).join("");
        let stale = stale
            .iter()
            .filter(|task| task.stage == name)
            .map(|task| history.explain(task, log))
            .collect_vec();
        let rerun = ran.iter().map(|unit| {
            let task = Task {
                action: unit.record.action.clone(),
                ..Task::new(name, &unit.name, |action| action)
            };
            history.explain(&task, log).reason
        });
        StageReport {
            name,
            ran: ran.iter().map(|unit| unit.count).sum(),
            cached: cached.iter().map(|unit| unit.count).sum(),
            digest: (!units.is_empty() && stale.is_empty()).then(|| Digest::of(outputs.as_bytes())),
            reasons: stale.iter().map(|stale| stale.reason.clone()).chain(rerun).unique().collect(),
            stale,
        }
    }
}

impl Agreement {
    pub(crate) fn new(table: &'static str, claimed: &[Family], discovered: &[Family]) -> Agreement {
        let claimed: HashSet<&Family> = claimed.iter().collect();
        let both = discovered.iter().filter(|class| claimed.contains(class)).count();
        let (only_claimed, only_discovered) = (claimed.len() - both, discovered.len() - both);
        Agreement {
            table,
            agree: only_claimed + only_discovered == 0,
            only_claimed,
            only_discovered,
        }
    }
}

/// A note if some true lists say less than the tight ones do, or say it with more lists.
pub(crate) fn looseness(key: &str, claimed: &[List], tight: &[List]) -> Option<String> {
    (claimed != tight).then(|| {
        format!("{key} is true but not tight; the tight lists are {}", tight.iter().join(", "))
    })
}
