//! What the last build of a pipeline left in the store, whether or not it succeeded.

use std::{collections::HashSet, path::Path};

use fcpipe_enumerate::class_of;
use fcpipe_family::{Family, List, notation::Labelled};
use fcpipe_store::{Digest, Root, Store, Unit};
use serde::Serialize;

use super::view;
use crate::{
    artifact::{
        kinds::{Families, Rows, Witnesses},
        outcome::BuildOutcome,
        store::ArtifactStore,
    },
    build::report::stage_digest,
    cache::previous::root_name,
    config::store_beside,
    error::Error,
    stage::Stage,
};

/// The last build of a pipeline. It is read from the store alone, so the file need not parse.
pub struct LastBuild {
    store: ArtifactStore,
    root: Root,
    outcome: BuildOutcome,
}

/// One stage of a build, in figures.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StageStats {
    /// The stage.
    pub name: Stage,
    /// How many units of reuse it has.
    pub units: u64,
    /// The sum of their times when they last ran, in microseconds.
    pub micros: u64,
    /// The size of their outputs.
    pub bytes: u64,
    /// A hash of their outputs, if there are any.
    pub digest: Option<Digest>,
    /// Whether these are the figures of an earlier build, as the last one did not get that far.
    pub earlier: bool,
}

/// A unit of work whose outputs speak of some family.
#[derive(Clone, Debug)]
pub struct Occurrence<'a> {
    /// The unit.
    pub unit: &'a Unit,
    /// What it says of the family.
    pub fact: String,
}

impl LastBuild {
    /// The artifacts that have names of their own: the stage that makes or reads each, and what it is.
    pub const NAMED: [(&str, Stage, &str); 7] = [
        ("minimal-fc", Stage::Discover, "the minimal FC classes"),
        ("maximal-nonfc", Stage::Discover, "the maximal nonFC classes"),
        ("nonfc-classes", Stage::Discover, "all nonFC classes"),
        ("ledger", Stage::Discover, "the counts, L_F and L_N"),
        ("fc-table", Stage::Enumerate, "the FC table: claimed, or else discovered"),
        ("nonfc-table", Stage::Cover, "the nonFC table: claimed, or else discovered"),
        ("proof", Stage::Check, "the theorem, and the parts of its proof"),
    ];

    /// The last build of a pipeline file, if it has been built.
    pub fn open(pipeline: &Path) -> Result<Option<LastBuild>, Error> {
        let store = Store::open(store_beside(pipeline))?;
        let root = store.root(&root_name(pipeline))?;
        let store = ArtifactStore::dry(store);
        Ok(root.map(|root| LastBuild { store, outcome: BuildOutcome::of(&root), root }))
    }

    /// The values in the store.
    pub fn artifacts(&self) -> &ArtifactStore {
        &self.store
    }

    /// How it ended.
    pub fn outcome(&self) -> &BuildOutcome {
        &self.outcome
    }

    /// Its units and its outcome.
    pub fn root(&self) -> &Root {
        &self.root
    }

    /// The units of a stage, in order of name.
    pub fn units(&self, stage: Stage) -> Vec<&Unit> {
        self.root.units.iter().filter(|unit| unit.stage == stage.name()).collect()
    }

    /// The figures of a stage.
    pub fn stats(&self, stage: Stage) -> StageStats {
        let units = self.units(stage);
        // The time of discovery's tables includes that of its batches.
        let whole = self.tables().filter(|unit| stage == Stage::Discover && unit.micros > 0);
        StageStats {
            name: stage,
            units: units.iter().map(|unit| unit.count).sum(),
            micros: whole.map_or(units.iter().map(|unit| unit.micros).sum(), |unit| unit.micros),
            bytes: self.bytes(&units),
            digest: self.digest(stage),
            earlier: self.is_earlier(stage),
        }
    }

    /// Whether a stage's units are those of an earlier build, as the last one did not get that far.
    pub fn is_earlier(&self, stage: Stage) -> bool {
        self.outcome.earlier.contains(stage.name())
    }

    /// A hash of a stage's outputs, as in the report of the build.
    pub fn digest(&self, stage: Stage) -> Option<Digest> {
        stage_digest(&self.units(stage))
    }

    /// The size of those outputs of some units that are in the store.
    pub fn bytes(&self, units: &[&Unit]) -> u64 {
        let outputs: HashSet<&Digest> =
            units.iter().flat_map(|unit| unit.record.outputs.values()).collect();
        outputs.into_iter().filter_map(|&output| self.store.store().size(output).ok()).sum()
    }

    /// One of the [`LastBuild::NAMED`] artifacts, if the build got that far.
    pub fn artifact(&self, name: &str) -> Option<Digest> {
        let &(_, stage, _) = Self::NAMED.iter().find(|(known, ..)| *known == name)?;
        self.units(stage).into_iter().find_map(|Unit { record, .. }| {
            record.outputs.get(name).or(record.action.inputs.get(name)).copied()
        })
    }

    /// The region that was classified, once discovery has finished.
    pub fn l_max(&self) -> Option<List> {
        serde_json::from_str(self.tables()?.record.action.params.get("l_max")?).ok()
    }

    /// What the units say of a family on the build's points: its witness, its iso-base, its row.
    pub fn occurrences(
        &self,
        Labelled { family, labels }: &Labelled,
    ) -> Result<Vec<Occurrence<'_>>, Error> {
        let n = self.l_max().map(|l_max| l_max.points()).filter(|&n| family.points() <= n);
        let Some(n) = n else { return Ok(Vec::new()) };
        let (class, relabelling) = class_of(family, n);
        let mut occurrences = Vec::new();
        for unit in
            [Stage::FcWitness, Stage::NonfcWitness].into_iter().flat_map(|it| self.units(it))
        {
            if self.place(&class, unit.record.action.inputs.get("rows"))?.is_none() {
                continue;
            }
            for &batch in unit.record.outputs.values() {
                let batch = self.store.get(Witnesses::from(batch))?;
                occurrences.extend(batch.iter().filter(|(row, _)| *row == class).map(
                    |(_, witness)| Occurrence {
                        unit,
                        fact: view::describe(witness, labels, relabelling),
                    },
                ));
            }
        }
        let list = class.list(n).to_string();
        let of_list = |stage| self.units(stage).into_iter().find(|unit| unit.name == list);
        if let Some(unit) = of_list(Stage::Isobase)
            && let Some(place) = self.place(&class, unit.record.outputs.get("members"))?
        {
            let fact = format!("is member {place} of the iso-base of {list}, as {class}");
            occurrences.push(Occurrence { unit, fact });
        }
        if let Some(unit) = of_list(Stage::Cover) {
            occurrences
                .extend(self.covering_row(&class, n, unit)?.map(|fact| Occurrence { unit, fact }));
        }
        Ok(occurrences)
    }

    fn covering_row(&self, class: &Family, n: usize, unit: &Unit) -> Result<Option<String>, Error> {
        let (inputs, outputs) = (&unit.record.action.inputs, &unit.record.outputs);
        let place = self.place(class, inputs.get("members"))?;
        let (Some(place), Some(&rows), Some(&table)) =
            (place, outputs.get("rows"), inputs.get("nonfc-table"))
        else {
            return Ok(None);
        };
        let Some(&Some(row)) = self.store.get(Rows::from(rows))?.get(place) else {
            return Ok(Some("lies under no row of the nonFC table".into()));
        };
        Ok(self.store.get(Families::from(table))?.get(row.index as usize).map(|over| {
            let over = over.closure().as_printed(n);
            format!("lies under row {} of the nonFC table, a copy of {over}", row.index)
        }))
    }

    fn place(&self, class: &Family, among: Option<&Digest>) -> Result<Option<usize>, Error> {
        let Some(&among) = among else { return Ok(None) };
        Ok(self.store.get(Families::from(among))?.iter().position(|family| family == class))
    }

    fn tables(&self) -> Option<&Unit> {
        self.units(Stage::Discover).into_iter().find(|unit| unit.name == "tables")
    }
}

impl LastBuild {
    /// The former name of [`LastBuild::artifacts`].
    #[deprecated(since = "0.2.0", note = "use `artifacts`")]
    pub fn shelf(&self) -> &ArtifactStore {
        self.artifacts()
    }

    /// The former name of [`LastBuild::stats`].
    #[deprecated(since = "0.2.0", note = "use `stats`")]
    pub fn tally(&self, stage: Stage) -> StageStats {
        self.stats(stage)
    }

    /// The former name of [`LastBuild::occurrences`].
    #[deprecated(since = "0.2.0", note = "use `occurrences`")]
    pub fn sightings(&self, family: &Labelled) -> Result<Vec<Occurrence<'_>>, Error> {
        self.occurrences(family)
    }
}
