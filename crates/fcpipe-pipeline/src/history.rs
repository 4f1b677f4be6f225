//! The root that the last build left, and the one that this build leaves.

use std::{
    collections::{BTreeSet, HashSet},
    path::Path,
    sync::OnceLock,
};

use fcpipe_store::{Digest, Record, Root, Unit};
use serde_json::json;

use crate::{Report, Stage, workshop::Log};

/// The last build of a pipeline. It explains reruns and guides gc, and no result depends on it.
#[derive(Default)]
pub(crate) struct History {
    /// Its units are in order of stage and name.
    root: Root,
    /// The keys and objects of those units.
    names: OnceLock<HashSet<Digest>>,
}

/// What the store calls a pipeline file.
pub(crate) fn root_name(pipeline: &Path) -> String {
    pipeline.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl History {
    pub fn new(pipeline: String, root: Option<Root>) -> History {
        let mut root = root.unwrap_or(Root { pipeline, ..Root::default() });
        root.units.sort_by(|a, b| place(a).cmp(&place(b)));
        History { root, names: OnceLock::new() }
    }

    pub fn unit(&self, stage: &str, name: &str) -> Option<&Unit> {
        let units = &self.root.units;
        units.binary_search_by_key(&(stage, name), place).ok().map(|found| &units[found])
    }

    /// The records that a build of some stages will want, if little has changed.
    pub fn records(&self, stages: &[Stage]) -> Vec<&Record> {
        let wanted = |&other: &Stage| stages.iter().any(|&it| it == other || it.depends_on(other));
        let wanted: Vec<&str> = Stage::ALL.into_iter().filter(wanted).map(Stage::name).collect();
        let units = self.root.units.iter().filter(|unit| wanted.contains(&&*unit.stage));
        units.map(|unit| &unit.record).collect()
    }

    /// Whether the last build left a record or an object of this name.
    pub fn names(&self, name: Digest) -> bool {
        let records = self.root.units.iter().map(|unit| &unit.record);
        let names = records.flat_map(|record| record.objects().chain([record.action.key()]));
        self.names.get_or_init(|| names.collect()).contains(&name)
    }

    /// The root that stands while some stages run, and after a kill.
    pub fn interrupted(&self, begun: &BTreeSet<Stage>) -> Root {
        let mut root = self.root.clone();
        root.unfinished.extend(begun.iter().map(Stage::to_string));
        let earlier: BTreeSet<&str> = self.root.units.iter().map(|unit| &*unit.stage).collect();
        Root { outcome: json!({"proved": false, "interrupted": true, "earlier": earlier}), ..root }
    }

    /// The root of a build that has ended, unless the store has it already.
    ///
    /// Stages that the build never reached stay as they were, so that gc keeps their work.
    pub fn next(&self, done: Vec<&Unit>, report: &Report, log: &Log) -> Option<Root> {
        let reached: BTreeSet<&str> = done.iter().map(|unit| &*unit.stage).collect();
        let kept = self.root.units.iter().filter(|unit| !reached.contains(&*unit.stage));
        let earlier: BTreeSet<&str> = kept.clone().map(|unit| &*unit.stage).collect();
        let timed =
            done.iter().map(|&unit| Unit { micros: self.micros(unit, log), ..unit.clone() });
        let mut units: Vec<Unit> = timed.chain(kept.cloned()).collect();
        units.sort_by(|a, b| place(a).cmp(&place(b)));

        let Report { proved, complete, summary, refutations, error, .. } = report;
        let mut unfinished = self.root.unfinished.clone();
        match error {
            Some(_) => unfinished.extend(log.begun.iter().map(Stage::to_string)),
            None => unfinished.retain(|stage| !reached.contains(&**stage)),
        }
        let outcome = json!({
            "proved": proved, "complete": complete, "summary": summary,
            "refutations": refutations, "error": error, "earlier": earlier,
        });
        let root = Root { pipeline: self.root.pipeline.clone(), units, outcome, unfinished };
        (root != self.root || !log.begun.is_empty()).then_some(root)
    }

    /// The time that a unit took when it last ran, or 0 if no one knows any more.
    fn micros(&self, unit: &Unit, log: &Log) -> u64 {
        let now = log.time_of(unit).map(|time| time.as_micros() as u64);
        let last = self.unit(&unit.stage, &unit.name).filter(|last| last.record == unit.record);
        now.or(last.map(|last| last.micros)).unwrap_or(0)
    }
}

fn place(unit: &Unit) -> (&str, &str) {
    (&unit.stage, &unit.name)
}
