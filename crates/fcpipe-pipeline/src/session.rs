//! Builds of one pipeline file, one after another, in one salsa database.

use std::{collections::HashSet, sync::Arc};

use fcpipe_enumerate::class_of;
use fcpipe_family::{Family, List};
use fcpipe_store::{Lookup, Root, Store, Unit};
use itertools::Itertools;
use rayon::prelude::*;
use salsa::Setter;

use crate::{
    Agreement, Classification, Error, Event, Executor, Local, Proof, Report, Shelf, Stage,
    StageReport,
    config::{Claim, Pipeline},
    error::Halt,
    queries::{self, Db, Remarks, Spec},
    refutation,
    report::{History, looseness},
    workshop::{Remark, Workshop},
};

/// How a session works. Nothing here enters a key or changes an output.
#[derive(Clone)]
pub struct Options {
    /// Run nothing and write nothing: only find what is up to date.
    pub dry_run: bool,
    /// Who runs the heavy work.
    pub executor: Arc<dyn Executor>,
    /// Who hears of progress.
    pub observer: Arc<dyn Fn(Event) + Send + Sync>,
}

/// A salsa database over a store.
pub struct Session {
    db: Database,
    spec: Spec,
    /// The units whose outputs the database refers to.
    remembered: Vec<Unit>,
}

#[salsa::db]
#[derive(Clone)]
struct Database {
    storage: salsa::Storage<Self>,
    shop: Arc<Workshop>,
}

impl Session {
    /// A session on the pipeline's store. It writes nothing yet.
    pub fn open(pipeline: &Pipeline, options: Options) -> Result<Session, Error> {
        let Options { dry_run, executor, observer } = options;
        let store = Store::open(pipeline.store_path())?;
        let shelf = if dry_run { Shelf::dry(store) } else { Shelf::new(store) };
        let shop = Workshop {
            shelf,
            executor,
            observer,
            indexes: Default::default(),
            log: Default::default(),
        };
        Ok(Session::blank(Arc::new(shop), &pipeline.l_max))
    }

    /// The values in the store.
    pub fn shelf(&self) -> &Shelf {
        &self.db.shop.shelf
    }

    /// Brings stages up to date, with all that they read. The pipeline may have been edited since
    /// the last call.
    pub fn build(&mut self, pipeline: &Pipeline, stages: &[Stage]) -> Result<Report, Error> {
        let shop = self.db.shop.clone();
        let store = shop.shelf.store();
        *shop.log() = Default::default();
        let guard = (!shop.shelf.is_dry()).then(|| store.share()).transpose()?;
        let name = pipeline.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let last = self.last_units(&name, guard.as_ref().and_then(|guard| guard.repaired()))?;

        let outcome = self.evaluate(pipeline, stages);
        let remarks = queries::build::accumulated::<Remarks>(&self.db, self.spec, stages.to_vec());
        let remarks: Vec<Remark> =
            remarks.into_iter().map(|Remarks(remark)| remark.clone()).collect();
        let history = History::new(&last);
        let units = self.timed_units(&remarks, &history);
        let report = match outcome {
            Err(Halt::Failed(error)) => Err(error),
            _ => self.report(
                pipeline,
                outcome.is_ok() && stages.contains(&Stage::Check),
                &units,
                &remarks,
                &history,
            ),
        };
        self.remembered.clone_from(&units);
        if report.is_err() {
            // Salsa would remember the failure.
            self.forget();
        }
        let rooted = if shop.shelf.is_dry() {
            Ok(())
        } else {
            store.set_root(&root(name, units, last, &report))
        };
        report.and_then(|report| Ok(rooted.map(|()| report)?))
    }

    /// What `discover` found. A dry-run session needs it to be up to date.
    pub fn classification(&mut self, pipeline: &Pipeline) -> Result<Arc<Classification>, Error> {
        self.require(pipeline, Stage::Discover, queries::discover)
    }

    /// The proof of the pipeline's theorem. A dry-run session needs it to be up to date.
    pub fn proof(&mut self, pipeline: &Pipeline) -> Result<Arc<Proof>, Error> {
        self.require(pipeline, Stage::Thresholds, queries::proof)
    }

    fn require<T>(
        &mut self,
        pipeline: &Pipeline,
        stage: Stage,
        query: impl Fn(&dyn Db, Spec) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        let report = self.build(pipeline, &[stage])?;
        query(&self.db, self.spec).map_err(|halt| {
            let stale = report.stages.iter().find(|stage| !stage.stale.is_empty());
            let damage = self.db.shop.log().damage.values().next().cloned();
            match (halt, damage) {
                (Halt::Failed(error), _) => error,
                (Halt::Refuted, _) => Error::Refuted(
                    report.refutations.iter().map(|false_claim| &false_claim.message).join("\n"),
                ),
                (Halt::Stale, Some(damage)) => damage.into(),
                (Halt::Stale, None) => Error::NotBuilt(stale.map_or(stage, |stage| stage.name)),
            }
        })
    }

    fn blank(shop: Arc<Workshop>, l_max: &List) -> Session {
        let db = Database { storage: Default::default(), shop };
        let spec = Spec::new(&db, l_max.clone(), None, None, None, None);
        Session { db, spec, remembered: Vec::new() }
    }

    fn forget(&mut self) {
        *self = Session::blank(self.db.shop.clone(), self.spec.l_max(&self.db));
    }

    fn evaluate(&mut self, pipeline: &Pipeline, stages: &[Stage]) -> Result<(), Halt> {
        // Salsa cannot see what happens to the store between builds.
        let store = self.shelf().store();
        let intact = |unit: &Unit| {
            let action = &unit.record.action;
            matches!(store.lookup(action), Ok(Lookup::Hit(_)))
                && action.inputs.values().all(|&input| store.size(input).is_ok())
        };
        let fresh = self.remembered.is_empty();
        if !self.remembered.par_iter().all(intact) {
            self.forget();
        }
        self.db.shop.indexes.clear();
        self.set_spec(pipeline);
        match queries::build(&self.db, self.spec, stages.to_vec()) {
            // A memo from an earlier build, reused after an undone edit, named a collected object.
            Err(Halt::Failed(Error::Store(error))) if error.is_damage() && !fresh => {
                self.forget();
                self.evaluate(pipeline, stages)
            }
            outcome => outcome,
        }
    }

    fn set_spec(&mut self, Pipeline { n, l_max, claims, .. }: &Pipeline) {
        let classes = |claims: &Vec<Claim>| {
            let mut classes: Vec<Family> =
                claims.par_iter().map(|claim| class_of(&claim.family, *n).0).collect();
            classes.par_sort_unstable();
            classes.dedup();
            classes
        };
        // Salsa reruns an input's readers even when it is set to an equal value.
        macro_rules! update {
            ($($get:ident, $set:ident, $value:expr;)*) => {$(
                let value = $value;
                if *self.spec.$get(&self.db) != value {
                    self.spec.$set(&mut self.db).to(value);
                }
            )*};
        }
        update! {
            l_max, set_l_max, l_max.clone();
            fc, set_fc, claims.fc.as_ref().map(classes);
            nonfc, set_nonfc, claims.nonfc.as_ref().map(classes);
            l_f, set_l_f, claims.l_f.clone();
            l_n, set_l_n, claims.l_n.clone();
        }
    }

    /// The units of the last build. Losing them loses only the reasons for reruns.
    fn last_units(
        &self,
        name: &str,
        repaired: Option<&fcpipe_store::Error>,
    ) -> Result<Vec<Unit>, Error> {
        let met = |damage: fcpipe_store::Error| {
            self.db.shop.met(fcpipe_store::Digest::of(damage.to_string().as_bytes()), damage)
        };
        repaired.cloned().into_iter().for_each(met);
        match self.shelf().store().root(name) {
            Err(damage) if damage.is_damage() => {
                met(damage);
                Ok(Vec::new())
            }
            root => Ok(root?.map_or(Vec::new(), |root| root.units)),
        }
    }

    /// The units of this build, each with the time that it took when it last ran.
    fn timed_units(&self, remarks: &[Remark], history: &History) -> Vec<Unit> {
        let log = self.db.shop.log();
        let timed = |unit: &Unit| {
            let now = log.ran.get(&unit.record.action.key()).map(|time| time.as_micros() as u64);
            let before =
                history.get(unit).filter(|last| last.record == unit.record).map(|last| last.micros);
            Unit { micros: now.or(before).unwrap_or(0), ..unit.clone() }
        };
        remarks
            .iter()
            .filter_map(
                |remark| if let Remark::Done(unit) = remark { Some(timed(unit)) } else { None },
            )
            .collect()
    }

    fn report(
        &self,
        pipeline: &Pipeline,
        proved: bool,
        units: &[Unit],
        remarks: &[Remark],
        history: &History,
    ) -> Result<Report, Error> {
        let (mut stale, mut evidence) = (Vec::new(), Vec::new());
        for remark in remarks {
            match remark {
                Remark::Done(_) => {}
                Remark::Stale(task) => stale.push(task),
                Remark::False(found) => evidence.push(found),
            }
        }
        let (db, spec) = (&self.db, self.spec);
        let found = queries::discover(db, spec).ok();
        let complete = pipeline.l_max == List::full(pipeline.n);
        let (mut agreement, mut notes) = (Vec::new(), Vec::new());
        if let Some(found) = &found {
            for (table, claimed, discovered) in [
                ("fc", spec.fc(db), found.minimal_fc),
                ("nonfc", spec.nonfc(db), found.maximal_nonfc),
            ] {
                if let Some(claimed) = claimed {
                    agreement.push(Agreement::new(table, claimed, &self.shelf().get(discovered)?));
                }
            }
            for (key, claimed, tight) in [
                ("l_f", spec.l_f(db), &found.summary.l_f),
                ("l_n", spec.l_n(db), &found.summary.l_n),
            ] {
                let claimed = claimed.as_ref().filter(|_| proved && complete);
                notes.extend(claimed.and_then(|claimed| looseness(key, claimed, tight)));
            }
        }
        let log = db.shop.log();
        Ok(Report {
            proved,
            complete,
            summary: found.map(|found| found.summary.clone()),
            stages: Stage::ALL
                .map(|stage| StageReport::new(stage, units, &stale, history, &log))
                .into(),
            agreement,
            refutations: refutation::explain(evidence, pipeline),
            notes,
            damage: log.damage.values().map(ToString::to_string).sorted().dedup().collect(),
        })
    }
}

/// The record of a build. Stages that it never reached keep their units, so that gc keeps their work.
fn root(
    pipeline: String,
    mut units: Vec<Unit>,
    mut last: Vec<Unit>,
    report: &Result<Report, Error>,
) -> Root {
    let reached: HashSet<&str> = units.iter().map(|unit| &*unit.stage).collect();
    last.retain(|unit| !reached.contains(&*unit.stage));
    units.append(&mut last);
    units.sort_by(|a, b| (&a.stage, &a.name).cmp(&(&b.stage, &b.name)));
    let outcome = match report {
        Ok(Report { proved, complete, summary, refutations, .. }) => {
            serde_json::json!({"proved": proved, "complete": complete, "summary": summary, "refutations": refutations})
        }
        Err(error) => serde_json::json!({"proved": false, "error": error.to_string()}),
    };
    Root { pipeline, units, outcome }
}

impl Default for Options {
    fn default() -> Options {
        Options { dry_run: false, executor: Arc::new(Local), observer: Arc::new(drop) }
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn workshop(&self) -> &Workshop {
        &self.shop
    }
}
