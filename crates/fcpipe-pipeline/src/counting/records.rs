//! The records that a build of a number uses, and the root that keeps them from gc.

use std::{collections::BTreeMap, path::Path};

use fcpipe_store::{Guard, Root, Unit};

use crate::{
    artifact::{
        kinds::Families,
        outcome::{BuildOutcome, Refutation},
    },
    cache::{
        ActionCache,
        context::{Diagnostic, QueryContext},
        previous::root_name,
        unit::UnitSpec,
    },
    error::{Error, Halt},
    stage::Stage,
    stages::jobs::Job,
};

/// The stage that all this work is recorded under, since it only proposes a proof.
pub const STAGE: Stage = Stage::Discover;

/// One build's view of the action cache.
pub struct Records {
    pub cache: ActionCache,
    k: usize,
    /// The name of the root.
    name: String,
    /// By name, what the root lists: the work of this build, and the rows of earlier ones.
    units: BTreeMap<String, Unit>,
    /// Keeps gc out.
    _guard: Option<Guard>,
}

impl Records {
    /// Begins a build of a pipeline about `k`-sets.
    pub fn open(cache: ActionCache, pipeline: &Path, k: usize) -> Result<Records, Error> {
        let (_guard, previous) = cache.open_store(pipeline)?;
        // An edited claim may not need these rows, but the next edit may again.
        let units = batches(&previous.root, k).map(|unit| (unit.name.clone(), unit.clone()));
        Ok(Records { cache, k, name: root_name(pipeline), units: units.collect(), _guard })
    }

    /// The batches of rows that any number about `k`-sets has left in the store.
    pub fn shared_batches(&self) -> Result<Vec<Unit>, Error> {
        let roots = match self.cache.store.store().roots() {
            // A damaged root of another pipeline is for its own build to repair.
            Err(damage) if damage.is_damage() => Vec::new(),
            roots => roots?,
        };
        let others = roots.iter().filter(|root| root.pipeline != self.name);
        let others = others.flat_map(|root| batches(root, self.k));
        Ok(self.units.values().chain(others).cloned().collect())
    }

    /// Lists a unit in the root.
    pub fn keep(&mut self, unit: Unit) {
        // Other pipelines may give one name to different batches.
        let name = Job::parse(&unit.record.action).ok().and_then(|job| match job {
            Job::Decide { families } => Some(batch_name(families)),
            _ => None,
        });
        let name = name.unwrap_or(unit.name);
        self.units.insert(name.clone(), Unit { name, ..unit });
    }

    /// Takes a unit out of the root.
    pub fn forget(&mut self, unit: &Unit) {
        self.units.remove(&unit.name);
    }

    /// Does some units of work or takes their records, and lists them in the root.
    pub fn run<T>(
        &mut self,
        units: &[UnitSpec],
        work: impl FnOnce(&QueryContext) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        let mut runs = false;
        for unit in units.iter().filter(|_| !self.cache.store.is_dry()) {
            runs |= self.cache.lookup(&unit.action)?.is_none();
        }
        if runs {
            // The root now says that the stage is unfinished, so gc spares its work after a kill.
            self.cache.log().begun.insert(STAGE.name().into());
            self.save(BuildOutcome { interrupted: true, ..BuildOutcome::default() })?;
        }
        let cx = QueryContext::new(&self.cache);
        let value = work(&cx);
        for diagnostic in cx.into_diagnostics() {
            if let Diagnostic::Done(unit) = diagnostic {
                self.units.insert(unit.name.clone(), unit);
            }
        }
        value.map_err(|halt| match (halt, self.cache.log().damage.values().next()) {
            (Halt::Failed(error), _) => error,
            (_, Some(damage)) => damage.clone().into(),
            (_, None) => Error::NotBuilt(STAGE),
        })
    }

    /// Records how the build ended.
    pub fn finish(&self, ending: &Result<Vec<Refutation>, Error>) -> Result<(), Error> {
        self.save(match ending {
            Ok(refutations) => BuildOutcome {
                proved: refutations.is_empty(),
                complete: true,
                refutations: refutations.clone(),
                ..BuildOutcome::default()
            },
            Err(error) => BuildOutcome { error: Some(error.to_string()), ..Default::default() },
        })
    }

    fn save(&self, outcome: BuildOutcome) -> Result<(), Error> {
        if self.cache.store.is_dry() {
            return Ok(());
        }
        let is_unfinished = outcome.interrupted || outcome.error.is_some();
        Ok(self.cache.store.store().set_root(&Root {
            pipeline: self.name.clone(),
            units: self.units.values().cloned().collect(),
            outcome: BuildOutcome { k: Some(self.k), ..outcome }.to_json(),
            unfinished: is_unfinished.then(|| STAGE.name().into()).into_iter().collect(),
        })?)
    }
}

/// The name of the unit that decides some families.
pub fn batch_name(families: Families) -> String {
    format!("rows {}", families.digest)
}

/// The batches of rows in a root, if it is that of a number about `k`-sets, by either method.
fn batches(root: &Root, k: usize) -> impl Iterator<Item = &Unit> {
    let is_about_k =
        BuildOutcome::of(root).k == Some(k) || root.pipeline.starts_with(&format!("number-{k}-"));
    let is_batch = |unit: &&Unit| matches!(Job::parse(&unit.record.action), Ok(Job::Decide { .. }));
    root.units.iter().filter(move |_| is_about_k).filter(is_batch)
}
