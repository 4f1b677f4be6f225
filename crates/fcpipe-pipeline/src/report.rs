//! What a build did, and what it found.

use std::collections::HashSet;

use fcpipe_family::{Family, List};
use fcpipe_store::{Action, Change, Digest, Unit};
use itertools::Itertools;
use serde::Serialize;

use crate::{
    Classification, Error, Estimate, Refutation, Stage, Summary,
    config::Pipeline,
    database::Database,
    queries::Db,
    refutation,
    workshop::{Log, Remark},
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
    /// The failure that stopped the build, if one did.
    pub error: Option<Error>,
    /// The place for [`Estimate::of`], which a dry run leaves to its caller since it takes seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<Estimate>,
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

impl Report {
    /// The report of a build that has done nothing so far.
    pub(crate) fn blank(pipeline: &Pipeline) -> Report {
        Report {
            proved: false,
            complete: pipeline.l_max == List::full(pipeline.n),
            summary: None,
            stages: Stage::ALL.map(|stage| StageReport::new(stage, &[], &Log::default())).into(),
            agreement: Vec::new(),
            refutations: Vec::new(),
            notes: Vec::new(),
            damage: Vec::new(),
            error: None,
            estimate: None,
        }
    }

    /// The report of what the queries have said, less the comparison with what was discovered.
    pub(crate) fn new(pipeline: &Pipeline, remarks: &[&Remark], log: &Log) -> Report {
        let evidence = remarks.iter().filter_map(|remark| match remark {
            Remark::False(evidence) => Some(evidence),
            _ => None,
        });
        Report {
            stages: Stage::ALL.map(|stage| StageReport::new(stage, remarks, log)).into(),
            refutations: refutation::explain(evidence.collect(), pipeline),
            damage: log.damage.values().map(ToString::to_string).sorted().dedup().collect(),
            ..Report::blank(pipeline)
        }
    }

    /// Adds what `discover` found, and how the claims compare with it.
    pub(crate) fn compare(&mut self, db: &Database, found: &Classification) -> Result<(), Error> {
        let (spec, Summary { l_f, l_n, .. }) = (db.spec(), &found.summary);
        self.summary = Some(found.summary.clone());
        for (table, claimed, discovered) in
            [("fc", spec.fc(db), found.minimal_fc), ("nonfc", spec.nonfc(db), found.maximal_nonfc)]
        {
            if let Some(claimed) = claimed {
                let discovered = db.workshop().shelf.get(discovered)?;
                self.agreement.push(Agreement::new(table, claimed, &discovered));
            }
        }
        for (key, claimed, tight) in [("l_f", spec.l_f(db), l_f), ("l_n", spec.l_n(db), l_n)] {
            let Some(claimed) = claimed.as_ref().filter(|_| self.proved) else { continue };
            self.notes.extend(match self.complete {
                true => looseness(key, claimed, tight),
                false => overreach(key, claimed, &found.summary.l_max),
            });
        }
        Ok(())
    }

    /// Notes a failure, unless an earlier one has caused it.
    pub(crate) fn fail(&mut self, error: Error) {
        self.proved = false;
        self.error.get_or_insert(error);
    }
}

impl StageReport {
    fn new(name: Stage, remarks: &[&Remark], log: &Log) -> StageReport {
        let (mut units, mut stale) = (Vec::new(), Vec::new());
        for remark in remarks {
            match remark {
                Remark::Done(unit) if unit.stage == name.name() => units.push(unit),
                Remark::Stale(task) if task.stage == name => {
                    stale.push(Stale::new(&task.name, task.count, &task.action, log));
                }
                _ => {}
            }
        }
        units.sort_by_key(|unit| &unit.name);
        let (ran, cached): (Vec<&Unit>, Vec<&Unit>) =
            units.iter().partition(|unit| log.time_of(unit).is_some());
        let rerun = ran.iter().map(|it| Stale::new(&it.name, it.count, &it.record.action, log));
        let reasons = stale.iter().cloned().chain(rerun).flat_map(|due| match due.changes.len() {
            0 | 1 => vec![due.reason],
            _ => due.changes.iter().map(Change::to_string).collect(),
        });
        StageReport {
            name,
            ran: ran.iter().map(|unit| unit.count).sum(),
            cached: cached.iter().map(|unit| unit.count).sum(),
            digest: stage_digest(&units).filter(|_| stale.is_empty()),
            reasons: reasons.unique().collect(),
            stale,
        }
    }
}

impl Stale {
    /// Why an action had, or has, no record to reuse.
    fn new(name: &str, count: u64, action: &Action, log: &Log) -> Stale {
        let last = log.history.unit(&action.stage, name);
        let changes = last.map(|last| action.changes_since(&last.record.action));
        let reason = match (log.damage.get(&action.key()), &changes) {
            (Some(damage), _) => damage.to_string(),
            (None, None) => "not built before".into(),
            (None, Some(changes)) => changes.iter().take(3).join("; "),
        };
        Stale { unit: name.into(), count, reason, changes: changes.unwrap_or_default() }
    }
}

/// A hash of all outputs of a stage's units, which are in order of name.
pub(crate) fn stage_digest(units: &[&Unit]) -> Option<Digest> {
    let outputs = units.iter().flat_map(|unit| unit.record.outputs.values()).join("");
    (!units.is_empty()).then(|| Digest::of(outputs.as_bytes()))
}

impl Agreement {
    fn new(table: &'static str, claimed: &[Family], discovered: &[Family]) -> Agreement {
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
fn looseness(key: &str, claimed: &[List], tight: &[List]) -> Option<String> {
    (claimed != tight).then(|| {
        format!("{key} is true but not tight; the tight lists are {}", tight.iter().join(", "))
    })
}

/// A note if some lists are about families outside the region too, of which nothing is proved.
fn overreach(key: &str, claimed: &[List], l_max: &List) -> Option<String> {
    let beyond = claimed.iter().filter(|list| !list.with(0, 0).within(l_max)).join(", ");
    (!beyond.is_empty()).then(|| format!("{key} reaches beyond l_max, and is not proved for families outside the region: {beyond}"))
}
