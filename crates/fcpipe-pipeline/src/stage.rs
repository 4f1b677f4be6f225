//! The names of the stages, the versions of their code, and how a goal arranges them.

use std::{fmt, str::FromStr};

use fcpipe_store::Action;
use serde::{Deserialize, Serialize};

/// A stage of a pipeline.
///
/// A classification has them all. Every other goal searches in `Discover` and checks in `Check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stage {
    /// Finds both tables, L_F and L_N from nothing.
    Discover,
    /// Gives a list's families one generator more, and sets aside those that the FC table covers.
    Enumerate,
    /// Keeps one of those that remain from each isomorphism class.
    Isobase,
    /// Proves each row of the FC table.
    FcWitness,
    /// Proves each row of the nonFC table.
    NonfcWitness,
    /// Proves each list of L_F and L_N.
    Thresholds,
    /// Finds a row of the nonFC table for each member of an iso-base.
    Cover,
    /// Runs the trusted checker on all of it.
    Check,
}

/// The stages of one goal, and which reads which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StageGraph {
    pub(crate) stages: &'static [StageInfo],
    pub(crate) artifacts: &'static [(&'static str, Stage, &'static str)],
}

/// What a stage does for one goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StageInfo {
    /// The stage.
    pub name: Stage,
    /// What it does, in a phrase.
    pub purpose: &'static str,
    /// The keys of the pipeline file that it reads itself.
    pub keys: &'static [&'static str],
    /// The other stages whose results it reads.
    pub reads: &'static [Stage],
}

impl Stage {
    /// All stages, in the order in which reports list them.
    pub const ALL: [Stage; 8] = {
        use Stage::*;
        [Discover, Enumerate, Isobase, FcWitness, NonfcWitness, Thresholds, Cover, Check]
    };

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Discover => "discover",
            Stage::Enumerate => "enumerate",
            Stage::Isobase => "isobase",
            Stage::FcWitness => "fc-witness",
            Stage::NonfcWitness => "nonfc-witness",
            Stage::Thresholds => "thresholds",
            Stage::Cover => "cover",
            Stage::Check => "check",
        }
    }

    /// The version of the stage's code, which is part of every key.
    ///
    /// It must rise when the stage's output changes, and for `discover` and `check` when the
    /// checker does.
    /// `tests/versions.rs` fails until it has.
    pub fn version(self) -> u32 {
        match self {
            Stage::Discover => 4,
            Stage::Enumerate => 3,
            Stage::Isobase => 1,
            Stage::FcWitness => 4,
            Stage::NonfcWitness => 4,
            Stage::Thresholds => 1,
            Stage::Cover => 2,
            Stage::Check => 4,
        }
    }

    pub(crate) fn action(self) -> Action {
        Action::new(self.name(), self.version())
    }
}

impl StageGraph {
    /// The stages, in the order in which reports list them.
    pub fn stages(self) -> &'static [StageInfo] {
        self.stages
    }

    /// The names of the stages, in that order.
    pub fn names(self) -> Vec<Stage> {
        self.stages.iter().map(|info| info.name).collect()
    }

    /// What a stage does, if the goal has it.
    pub fn get(self, stage: Stage) -> Option<&'static StageInfo> {
        self.stages.iter().find(|info| info.name == stage)
    }

    /// The artifacts that have names of their own: the stage that makes or reads each, and what it is.
    pub fn artifacts(self) -> &'static [(&'static str, Stage, &'static str)] {
        self.artifacts
    }

    /// Whether a stage reads the outputs of another, be it through further stages.
    pub fn depends_on(self, stage: Stage, other: Stage) -> bool {
        let mut upstream = Vec::new();
        let mut pending = vec![stage];
        while let Some(reader) = pending.pop() {
            for &read in self.get(reader).map_or(&[][..], |info| info.reads) {
                if !upstream.contains(&read) {
                    upstream.push(read);
                    pending.push(read);
                }
            }
        }
        upstream.contains(&other)
    }

    /// Whether a build of the `asked` stages includes a stage.
    pub(crate) fn includes(self, asked: &[Stage], stage: Stage) -> bool {
        asked.iter().any(|&asked| asked == stage || self.depends_on(asked, stage))
    }
}

impl StageInfo {
    /// The names of all that the stage reads: keys, and then stages.
    pub fn sources(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.keys.iter().copied().chain(self.reads.iter().map(|stage| stage.name()))
    }
}

impl FromStr for Stage {
    type Err = String;

    fn from_str(name: &str) -> Result<Stage, String> {
        let known = Stage::ALL.into_iter().find(|stage| stage.name() == name);
        known.ok_or_else(|| format!("the stages are {}", Stage::ALL.map(Stage::name).join(", ")))
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
