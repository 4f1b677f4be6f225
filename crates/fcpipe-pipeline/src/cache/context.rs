//! One query's access to the action cache, and what it has to say beside its value.

use std::{cell::RefCell, time::Instant};

use fcpipe_decide::Witness;
use fcpipe_family::{Family, List};
use fcpipe_store::{Digest, Record, Unit};
use serde::{Serialize, de::DeserializeOwned};

use super::{
    ActionCache,
    unit::{UnitSpec, named, typed},
};
use crate::{
    artifact::{Artifact, Content, encode, store::ArtifactStore},
    error::{Error, Halt},
};

/// What a query has to say beside its value. A build's report is made of these.
#[derive(Clone, Debug)]
pub(crate) enum Diagnostic {
    /// A unit ran, or was reused.
    Done(Unit),
    /// A unit would have to run, but this is a dry run.
    Stale(UnitSpec),
    /// A claim is false.
    Refuted(Evidence),
}

/// What a stage found against a claim.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// A row with a witness of the opposite verdict.
    WrongTable(Family, Witness),
    /// A class that neither table covers.
    Uncovered(Family),
    /// A nonFC family with a list of L_F.
    NotAllFc(List, Family),
    /// An FC family with a list of L_N.
    NotAllNonFc(List, Family),
    /// The checker's reason.
    Rejected(String),
}

pub(crate) struct QueryContext<'a> {
    pub cache: &'a ActionCache,
    diagnostics: RefCell<Vec<Diagnostic>>,
}

impl<'a> QueryContext<'a> {
    pub fn new(cache: &'a ActionCache) -> Self {
        QueryContext { cache, diagnostics: RefCell::default() }
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics.into_inner()
    }

    pub fn store(&self) -> &ArtifactStore {
        &self.cache.store
    }

    /// The outputs of a unit, from its record or else from `run`.
    pub fn get_or_run<O: Serialize + DeserializeOwned>(
        &self,
        unit: UnitSpec,
        run: impl FnOnce(&ArtifactStore) -> Result<O, Error>,
    ) -> Result<O, Halt> {
        let mut record = self.cache.lookup(&unit.action)?;
        if record.is_none() && !self.store().is_dry() {
            self.cache.announce(&unit.action)?;
            let start = Instant::now();
            let outputs = named(&run(self.store())?);
            let record = record.insert(Record { action: unit.action.clone(), outputs });
            self.cache.insert(record, start.elapsed())?;
        }
        self.outputs(unit, record)
    }

    /// The outputs of some jobs. The executor runs those that have no record.
    pub fn get_or_run_jobs<O: DeserializeOwned>(
        &self,
        phase: &str,
        units: Vec<UnitSpec>,
    ) -> Result<Vec<O>, Halt> {
        let records = self.cache.run_jobs(phase, &units)?;
        let outputs = units.into_iter().zip(records).map(|(unit, it)| self.outputs(unit, it));
        // Collecting twice gives every unit its diagnostic, even after one that is stale.
        outputs.collect::<Vec<_>>().into_iter().collect()
    }

    /// Stores a value that is the output of no action.
    pub fn keep<T: Content>(&self, value: &T) -> Result<Artifact<T>, Error> {
        let bytes = encode(value)?;
        let digest = Digest::of(&bytes);
        if let Err(cause) = self.store().check(digest) {
            self.cache.tolerate(digest, cause)?;
            self.store().put_bytes(digest, bytes)?;
        }
        Ok(digest.into())
    }

    pub fn refute(&self, evidence: Evidence) -> Halt {
        self.diagnostics.borrow_mut().push(Diagnostic::Refuted(evidence));
        Halt::Refuted
    }

    /// Notes a unit as done and gives its outputs, or as stale if it has no record.
    fn outputs<O: DeserializeOwned>(
        &self,
        unit: UnitSpec,
        record: Option<Record>,
    ) -> Result<O, Halt> {
        let mut diagnostics = self.diagnostics.borrow_mut();
        let Some(record) = record else {
            diagnostics.push(Diagnostic::Stale(unit));
            return Err(Halt::Stale);
        };
        let (outputs, UnitSpec { name, count, action, .. }) = (typed(&record)?, unit);
        diagnostics.push(Diagnostic::Done(Unit {
            stage: action.stage,
            name,
            count,
            record,
            micros: 0,
        }));
        Ok(outputs)
    }
}
