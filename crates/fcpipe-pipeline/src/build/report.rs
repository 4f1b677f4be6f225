//! What a build did, and what it found.

use std::cell::LazyCell;

use fcpipe_family::{Family, List};
use fcpipe_store::{Action, Change, Digest, Unit};
use itertools::Itertools;
use serde::Serialize;

use super::{estimate::Estimate, refutation};
use crate::{
    artifact::{kinds::Summary, outcome::Refutation, store::ArtifactStore},
    cache::{ActionCache, BuildLog, context::Diagnostic},
    claims::{ClaimedTable, Normalised},
    config::{Claim, Claims, Pipeline},
    error::Error,
    stage::Stage,
    stages::discover::Classification,
    table::TableKind,
};

/// The result of a build. It is what `fcpipe build --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether the checker has accepted the whole theorem, claims included.
    pub proved: bool,
    /// Whether the theorem is about all families on `n` points, and not a region of them.
    pub complete: bool,
    /// Whether the checker has also accepted that the rows are minimal, maximal and distinct, and
    /// the lists tight. That takes a complete classification, and claims with nothing to spare.
    pub exact: bool,
    /// The first claimed rows that are true but not needed, as they are written and with their places.
    pub spare: Vec<String>,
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
    /// The first rows that are only claimed, as they are written and with their places.
    pub extra: Vec<String>,
    /// The first classes that are only discovered.
    pub missing: Vec<String>,
}

impl Report {
    /// Whether the checker has accepted every row that `discover` found for a table.
    ///
    /// Under a tight `l_max`, a claimed table can be proved without some of those.
    pub fn has_checked(&self, kind: TableKind) -> bool {
        let table = kind.pick("fc", "nonfc");
        self.proved && self.agreement.iter().all(|it| it.table != table || it.only_discovered == 0)
    }

    /// The report of a build that could not begin.
    pub(crate) fn failed(pipeline: &Pipeline, error: Error) -> Report {
        Report { error: Some(error), ..Report::of_stages(pipeline, &[], &BuildLog::default()) }
    }

    /// The report of what the queries have said, less the comparison with what was discovered.
    pub(crate) fn new(
        claims: &Normalised,
        found: Option<&Classification>,
        diagnostics: &[&Diagnostic],
        cache: &ActionCache,
    ) -> Report {
        let evidence = diagnostics.iter().filter_map(|diagnostic| match diagnostic {
            Diagnostic::Refuted(evidence) => Some(evidence),
            _ => None,
        });
        let nonfc = LazyCell::new(|| cache.store.get(found?.nonfc).ok());
        let is_nonfc = |class: &Family| nonfc.as_ref().map(|all| all.contains(class));
        let refutations = refutation::explain(evidence.collect(), claims, is_nonfc);
        Report { refutations, ..Report::of_stages(claims.pipeline, diagnostics, &cache.log()) }
    }

    fn of_stages(pipeline: &Pipeline, diagnostics: &[&Diagnostic], log: &BuildLog) -> Report {
        Report {
            proved: false,
            complete: pipeline.l_max == List::full(pipeline.n),
            exact: false,
            spare: Vec::new(),
            summary: None,
            stages: Stage::ALL.map(|stage| StageReport::new(stage, diagnostics, log)).into(),
            agreement: Vec::new(),
            refutations: Vec::new(),
            notes: Vec::new(),
            damage: log.damage.values().map(ToString::to_string).sorted().dedup().collect(),
            error: None,
            estimate: None,
        }
    }

    /// Adds what `discover` found, and how the claims compare with it.
    pub(crate) fn compare(
        &mut self,
        claims: &Normalised,
        found: &Classification,
        store: &ArtifactStore,
    ) -> Result<(), Error> {
        let Pipeline { n, l_max, claims: Claims { l_f, l_n, .. }, .. } = claims.pipeline;
        // The region and the numbers of rows are those that the checker sees, whatever the ledger says.
        let summary =
            self.summary.insert(Summary { n: *n, l_max: l_max.clone(), ..found.summary.clone() });
        for kind in TableKind::BOTH {
            let discovered = kind.pick(found.minimal_fc, found.maximal_nonfc);
            let count = store.with_items(discovered, |rows| rows.count())?;
            *kind.pick(&mut summary.minimal_fc, &mut summary.maximal_nonfc) = count;
            if let Some(claimed) = claims.table(kind) {
                self.agreement.push(Agreement::new(kind, claimed, &store.get(discovered)?, *n));
            }
        }
        if !self.proved {
            return Ok(());
        }
        // Under a tight bound, a row from outside the region may be needed in place of a discovered one.
        self.spare.extend(
            self.agreement
                .iter()
                .filter(|it| it.only_discovered == 0)
                .flat_map(|it| it.extra.clone()),
        );
        for kind in TableKind::BOTH {
            let repeats = claims
                .table(kind)
                .iter()
                .flat_map(|table| &table.repeats)
                .take(Agreement::MOST_NAMED)
                .map(|it| spell_claim(it))
                .collect_vec();
            self.spare.extend(repeats);
            if !self.has_checked(kind) {
                self.notes.push(format!(
                    "the checker was given the claimed {} table, so the discovered one is unchecked",
                    kind.pick("FC", "nonFC")
                ));
            }
        }
        let lists = [("l_f", l_f, &found.summary.l_f), ("l_n", l_n, &found.summary.l_n)];
        for (key, claimed, tight) in lists {
            self.notes.extend(claimed.as_ref().and_then(|claimed| match self.complete {
                true => looseness(key, claimed, tight),
                false => overreach(key, claimed, l_max),
            }));
        }
        Ok(())
    }

    /// Notes a failure, unless an earlier one has caused it.
    pub(crate) fn fail(&mut self, error: Error) {
        (self.proved, self.exact) = (false, false);
        self.error.get_or_insert(error);
    }
}

impl Estimate {
    /// The estimate that goes with a dry run's report. There is none if discovery is done or cheap.
    pub fn of(pipeline: &Pipeline, report: &Report) -> Result<Option<Estimate>, Error> {
        // If the record of the whole discovery is intact, a stale batch is only damage to repair.
        let is_due = |stage: &StageReport| {
            stage.name == Stage::Discover && stage.cached == 0 && !stage.stale.is_empty()
        };
        if report.stages.iter().any(is_due) { Estimate::of_discovery(pipeline) } else { Ok(None) }
    }
}

impl StageReport {
    fn new(name: Stage, diagnostics: &[&Diagnostic], log: &BuildLog) -> StageReport {
        let (mut units, mut stale) = (Vec::new(), Vec::new());
        for diagnostic in diagnostics {
            match diagnostic {
                Diagnostic::Done(unit) if unit.stage == name.name() => units.push(unit),
                Diagnostic::Stale(unit) if unit.action.stage == name.name() => {
                    stale.push(Stale::new(&unit.name, unit.count, &unit.action, log));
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
    fn new(name: &str, count: u64, action: &Action, log: &BuildLog) -> Stale {
        let last = log.previous.unit(&action.stage, name);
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
    /// A table can be wrong in every row, and the first few are enough to go on.
    const MOST_NAMED: usize = 100;

    /// Both tables are in order.
    fn new(kind: TableKind, claimed: &ClaimedTable, discovered: &[Family], n: usize) -> Agreement {
        let rows = claimed.classes.iter().zip(&claimed.claims);
        let extra = rows.filter(|(class, _)| discovered.binary_search(class).is_err());
        let extra = extra.map(|(_, (claim, _))| *claim).sorted_by_key(|claim| claim.place.line);
        let missing =
            discovered.iter().filter(|class| claimed.classes.binary_search(class).is_err());
        let (only_claimed, only_discovered) = (extra.len(), missing.clone().count());
        Agreement {
            table: kind.pick("fc", "nonfc"),
            agree: only_claimed + only_discovered == 0,
            only_claimed,
            only_discovered,
            extra: extra.take(Self::MOST_NAMED).map(spell_claim).collect(),
            missing: missing
                .take(Self::MOST_NAMED)
                .map(|it| it.as_printed(n).to_string())
                .collect(),
        }
    }
}

/// A row as it is written, and where.
pub(crate) fn spell_claim(Claim { family, labels, place }: &Claim) -> String {
    format!("{} at {place}", labels.family(family))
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
