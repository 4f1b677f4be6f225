//! Builds of one pipeline file, one after another, in one salsa database.

use std::sync::Arc;

use fcpipe_store::{Digest, Guard, Store, Unit};
use itertools::Itertools;

use crate::{
    ArtifactStore, Classification, Error, Event, Executor, Local, Proof, Report, Stage,
    config::Pipeline,
    database::Database,
    error::Halt,
    history::{History, root_name},
    queries::{self, Db, Spec},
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
    shop: Arc<Workshop>,
    /// Whether salsa remembers a build that the next can go on from: none that failed or met stale work.
    warm: bool,
}

impl Session {
    /// A session on the pipeline's store. It writes nothing yet.
    pub fn open(pipeline: &Pipeline, options: Options) -> Result<Session, Error> {
        let store = Store::open(pipeline.store_path())?;
        let shelf =
            if options.dry_run { ArtifactStore::dry(store) } else { ArtifactStore::new(store) };
        let shop = Arc::new(Workshop::new(shelf, options));
        Ok(Session { db: Database::new(shop.clone()), shop, warm: false })
    }

    /// The values in the store.
    pub fn shelf(&self) -> &ArtifactStore {
        &self.shop.shelf
    }

    /// Brings stages up to date, with all that they read. The pipeline may have been edited since
    /// the last call.
    pub fn build(&mut self, pipeline: &Pipeline, stages: &[Stage]) -> Result<Report, Error> {
        let mut report = self.attempt(pipeline, stages);
        report.error.take().map_or(Ok(report), Err)
    }

    /// Like [`Session::build`], but a failure is part of the report, which says how far it got.
    pub fn attempt(&mut self, pipeline: &Pipeline, stages: &[Stage]) -> Report {
        let (_guard, history) = match self.begin(pipeline) {
            Ok(begun) => begun,
            Err(error) => return Report { error: Some(error), ..Report::blank(pipeline) },
        };
        self.shop.confirm(history.records(stages));
        let outcome = self.evaluate(pipeline, stages);

        let (found, remarks) =
            (queries::discover(&self.db, self.db.spec()), self.db.remarks(stages));
        let mut report = Report::new(pipeline, &remarks, &self.shop.log());
        report.proved = outcome.is_ok() && stages.contains(&Stage::Check);
        if let Err(Halt::Failed(error)) = outcome {
            report.fail(error);
        }
        if let Ok(found) = found {
            report.compare(&self.db, &found).unwrap_or_else(|error| report.fail(error));
        }
        if !self.shelf().is_dry()
            && let Some(root) = history.next(units(&remarks), &report, &self.shop.log())
            && let Err(error) = self.shelf().store().set_root(&root)
        {
            report.fail(error.into());
        }
        report
    }

    /// What `discover` found. A dry-run session needs it to be up to date.
    pub fn classification(&mut self, pipeline: &Pipeline) -> Result<Arc<Classification>, Error> {
        self.require(pipeline, Stage::Discover, queries::discover)
    }

    /// The proof of the pipeline's theorem. A dry-run session needs it to be up to date.
    pub fn proof(&mut self, pipeline: &Pipeline) -> Result<Arc<Proof>, Error> {
        self.require(pipeline, Stage::Thresholds, queries::proof)
    }

    /// Like [`Session::proof`], and the checker must have accepted it.
    pub fn accepted_proof(&mut self, pipeline: &Pipeline) -> Result<Arc<Proof>, Error> {
        self.require(pipeline, Stage::Check, |db, spec| {
            queries::build(db, spec, vec![Stage::Check]).and_then(|()| queries::proof(db, spec))
        })
    }

    fn require<T>(
        &mut self,
        pipeline: &Pipeline,
        stage: Stage,
        query: impl Fn(&dyn Db, Spec) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        let report = self.build(pipeline, &[stage])?;
        query(&self.db, self.db.spec()).map_err(|halt| {
            let stale = report.stages.iter().find(|stage| !stage.stale.is_empty());
            let damage = self.shop.log().damage.values().next().cloned();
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

    /// Keeps gc out, and reads the last build's root. To lose that loses only the reasons for reruns.
    fn begin(&self, pipeline: &Pipeline) -> Result<(Option<Guard>, Arc<History>), Error> {
        self.shop.begin();
        let (store, name) = (self.shelf().store(), root_name(&pipeline.path));
        let guard = (!self.shelf().is_dry()).then(|| store.share()).transpose()?;
        let (root, lost) = match store.root(&name) {
            Err(damage) if damage.is_damage() => (None, Some(damage)),
            root => (root?, None),
        };
        for damage in guard.iter().filter_map(Guard::repaired).cloned().chain(lost) {
            self.shop.met(Digest::of(damage.to_string().as_bytes()), damage);
        }
        let history = Arc::new(History::new(name, root));
        self.shop.log().history = history.clone();
        Ok((guard, history))
    }

    /// Asks salsa, which cannot see what happens to the store. If its answer rests on a file that
    /// is damaged or gone, a blank database is asked instead, which makes that file again.
    fn evaluate(&mut self, pipeline: &Pipeline, stages: &[Stage]) -> Result<(), Halt> {
        let (remembered, outcome) = (self.warm, self.query(pipeline, stages));
        let sound = match &outcome {
            Err(Halt::Failed(Error::Store(error))) => !error.is_damage(),
            Err(Halt::Failed(_)) => true,
            _ if !remembered => true,
            _ => {
                let units = units(&self.db.remarks(stages));
                self.shop.confirm(units.into_iter().map(|unit| &unit.record).collect())
            }
        };
        if sound {
            return outcome;
        }
        self.warm = false;
        self.shop.distrust();
        self.query(pipeline, stages)
    }

    fn query(&mut self, pipeline: &Pipeline, stages: &[Stage]) -> Result<(), Halt> {
        if !self.warm {
            self.db = Database::new(self.shop.clone());
        }
        self.shop.indexes.clear();
        self.db.set(pipeline);
        let outcome = queries::build(&self.db, self.db.spec(), stages.to_vec());
        let stale = |remark: &&Remark| matches!(remark, Remark::Stale(_));
        self.warm = match outcome {
            Ok(()) => true,
            Err(Halt::Refuted) => !self.db.remarks(stages).iter().any(stale),
            Err(Halt::Stale | Halt::Failed(_)) => false,
        };
        outcome
    }
}

fn units<'a>(remarks: &[&'a Remark]) -> Vec<&'a Unit> {
    let done =
        |remark: &&'a Remark| if let Remark::Done(unit) = remark { Some(unit) } else { None };
    remarks.iter().filter_map(done).collect()
}

impl Default for Options {
    fn default() -> Options {
        Options { dry_run: false, executor: Arc::new(Local), observer: Arc::new(drop) }
    }
}
