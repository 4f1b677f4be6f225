//! What the search for FC(k, n) asks for, served from the store and the executor.
//!
//! Families are decided in batches, by the jobs that `discover` uses. Two searches seldom make the
//! same batch, so verdicts are looked up by family, in all batches about the same k. A witness
//! depends only on its family, so no result depends on which batch it came from.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use fcpipe_decide::{Witness, is_plainly_nonfc};
use fcpipe_family::Family;
use fcpipe_number::{Activity, Backend, Plan, Proof};
use fcpipe_store::Unit;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::records::{Records, STAGE, batch_name};
use crate::{
    artifact::{
        Artifact, Content,
        kinds::{Families, Witnesses},
        outcome::Refutation,
    },
    build::session::Options,
    cache::unit::{UnitSpec, typed},
    config::NumberPipeline,
    error::Error,
    event::Event,
    number_proof::{AcceptedRows, NumberProof},
    stages::{discover::BatchOutputs, jobs::Job},
};

/// How often a search gives a sign of life while it has no rows to decide.
const NOTE_EVERY: Duration = Duration::from_secs(5);

pub struct Stored<'a> {
    records: Records,
    batches: Vec<Batch>,
    /// For each family in a batch: its verdict, and the batch's place.
    verdicts: HashMap<Family, (bool, usize)>,
    accepted: AcceptedRows,
    proof: NumberProof,
    on_bounds: &'a mut dyn FnMut(&NumberProof),
    /// What the families that are being decided are for.
    phase: String,
    noted: Instant,
    pub decided: usize,
    pub reused: usize,
}

/// A job that has decided some families.
struct Batch {
    /// Whether an earlier build ran it.
    is_earlier: bool,
    /// Its unit, until this build has listed that in its own root.
    unused: Option<Unit>,
    fc: Witnesses,
    nonfc: Witnesses,
}

/// The outputs of a plan or a round of annealing.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
struct Found<T> {
    found: Artifact<T>,
}

impl<'a> Stored<'a> {
    /// Opens a pipeline's store, and reads the verdicts that are there.
    pub fn open(
        pipeline: &NumberPipeline,
        options: Options,
        on_bounds: &'a mut dyn FnMut(&NumberProof),
    ) -> Result<Stored<'a>, Error> {
        let cache = options.open_cache(pipeline.store_path())?;
        let mut stored = Stored {
            records: Records::open(cache, &pipeline.path, pipeline.k)?,
            batches: Vec::new(),
            verdicts: HashMap::new(),
            accepted: AcceptedRows::default(),
            proof: NumberProof::trivial(pipeline.k, pipeline.n)?,
            on_bounds,
            phase: "the witness".into(),
            noted: Instant::now(),
            decided: 0,
            reused: 0,
        };
        let units = stored.records.shared_batches()?;
        for unit in units.into_iter().unique_by(|unit| unit.record.action.key()) {
            // The families of a batch that is damaged or lost are decided again when they come up.
            let (cache, action) = (&stored.records.cache, &unit.record.action);
            let has_input = action.inputs.values().all(|&input| cache.store.check(input).is_ok());
            match cache.lookup(action)?.filter(|_| has_input) {
                Some(record) => stored.add_batch(typed(&record)?, Some(unit))?,
                None => stored.records.forget(&unit),
            }
        }
        Ok(stored)
    }

    /// The best bounds so far.
    pub fn proof(&self) -> &NumberProof {
        &self.proof
    }

    /// Takes a family as a lower bound if it is nonFC, or else gives the witness that it is FC.
    pub fn offer(&mut self, family: &Family) -> Result<Option<Witness>, Error> {
        match self.decide(std::slice::from_ref(family))?[..] {
            [true] => self.witness(family).map(Some),
            _ => self.lower_bound(family).map(|()| None),
        }
    }

    /// Records how the build ended, and gives the best bounds.
    pub fn finish(self, ending: &Result<Vec<Refutation>, Error>) -> Result<NumberProof, Error> {
        self.records.finish(ending).map(|()| self.proof)
    }

    fn add_batch(&mut self, outputs: BatchOutputs, unused: Option<Unit>) -> Result<(), Error> {
        let (store, place) = (&self.records.cache.store, self.batches.len());
        let fc = self.accepted.add(store, outputs.fc, outputs.acceptance)?;
        let nonfc = store.get(outputs.hard_nonfc)?.into_iter().map(|(family, _)| (family, false));
        for (family, is_fc) in fc.into_iter().map(|family| (family, true)).chain(nonfc) {
            self.verdicts.entry(family).or_insert((is_fc, place));
        }
        self.batches.push(Batch {
            is_earlier: unused.is_some(),
            unused,
            fc: outputs.fc,
            nonfc: outputs.hard_nonfc,
        });
        Ok(())
    }

    /// Has the executor decide some families.
    fn run_batches(&mut self, families: Vec<&Family>) -> Result<(), Error> {
        let mut units = Vec::new();
        let by_points = families.into_iter().cloned().into_group_map_by(Family::points);
        // The costliest come first, so that the others fill the gaps.
        for (points, families) in by_points.into_iter().sorted_by_key(|(points, _)| !points) {
            for batch in families.chunks(batch_size(points)) {
                let families: Families = self.records.cache.store.put(&batch.to_vec())?;
                let unit = UnitSpec::new(batch_name(families), Job::Decide { families }.action());
                units.push(UnitSpec { size: batch.len() as u64, ..unit });
            }
        }
        if !units.is_empty() {
            self.noted = Instant::now();
        }
        let phase = &self.phase;
        let outputs = self.records.run(&units, |cx| cx.get_or_run_jobs(phase, units.clone()))?;
        outputs.into_iter().try_for_each(|outputs| self.add_batch(outputs, None))
    }

    /// The witness of a family that has been decided.
    fn witness(&self, family: &Family) -> Result<Witness, Error> {
        let Some(&(is_fc, place)) = self.verdicts.get(family) else { return plain_witness(family) };
        let Batch { fc, nonfc, .. } = self.batches[place];
        let rows = self.records.cache.store.get(if is_fc { fc } else { nonfc })?;
        let found = rows.into_iter().find(|(row, _)| row == family);
        Ok(found.expect("its verdict was read from this object").1)
    }

    fn remember<T: Content>(
        &mut self,
        name: &str,
        compute: impl FnOnce() -> T,
    ) -> Result<T, Error> {
        let action = STAGE.action().param("search", fcpipe_number::VERSION).param("for", name);
        let unit = UnitSpec::new(name, action);
        let Found { found } = self.records.run(std::slice::from_ref(&unit), |cx| {
            cx.get_or_run(unit.clone(), |store| Ok(Found { found: store.put(&compute())? }))
        })?;
        self.records.cache.store.get(found)
    }

    fn improve(&mut self, proof: NumberProof) {
        self.proof = proof;
        (self.on_bounds)(&self.proof);
    }
}

impl Backend for Stored<'_> {
    type Error = Error;

    fn decide(&mut self, families: &[Family]) -> Result<Vec<bool>, Error> {
        let (known, new): (Vec<_>, Vec<_>) =
            families.iter().partition(|family| self.verdicts.contains_key(*family));
        let new = new.into_iter().filter(|family| !is_plainly_nonfc(family)).collect_vec();
        for family in known {
            let batch = &mut self.batches[self.verdicts[family].1];
            self.reused += usize::from(batch.is_earlier);
            batch.unused.take().into_iter().for_each(|unit| self.records.keep(unit));
        }
        self.decided += new.len();
        self.run_batches(new)?;
        let is_fc = |family| self.verdicts.get(family).is_some_and(|&(is_fc, _)| is_fc);
        Ok(families.iter().map(is_fc).collect())
    }

    fn plan(&mut self, name: &str, compute: impl FnOnce() -> Plan) -> Result<Plan, Error> {
        self.remember(name, compute)
    }

    fn anneal(
        &mut self,
        name: &str,
        compute: impl FnOnce() -> Vec<Family>,
    ) -> Result<Vec<Family>, Error> {
        self.remember(name, compute)
    }

    fn lower_bound(&mut self, family: &Family) -> Result<(), Error> {
        if family.sets().len() >= self.proof.bounds().at_least {
            self.improve(self.proof.clone().with_nonfc(family.clone(), self.witness(family)?)?);
        }
        Ok(())
    }

    fn upper_bound(&mut self, proof: Proof) -> Result<(), Error> {
        if self.proof.bounds().at_most.is_none_or(|at_most| proof.at_most() < at_most) {
            let places = proof.rows().iter().filter_map(|row| Some(self.verdicts.get(row)?.1));
            let witnesses = places.unique().map(|place| self.batches[place].fc).collect();
            self.improve(self.proof.clone().with_levels(proof, &self.accepted, witnesses)?);
        }
        Ok(())
    }

    fn progress(&mut self, activity: Activity) {
        self.phase = activity.to_string();
        if self.noted.elapsed() >= NOTE_EVERY && !self.records.cache.log().begun.is_empty() {
            self.noted = Instant::now();
            (self.records.cache.observer)(Event::Note("Searching", self.phase.clone()));
        }
    }
}

/// The witness of a family that is plainly nonFC, which takes no search.
pub fn plain_witness(family: &Family) -> Result<Witness, Error> {
    fcpipe_decide::decide(family, None).map_err(|why| Error::Undecided(family.clone(), why))
}

/// How many families make a job of about a second, nearly all of them being FC.
fn batch_size(points: usize) -> usize {
    match points {
        ..=7 => 1 << 12,
        8 => 1 << 9,
        9 => 1 << 4,
        _ => 1,
    }
}
