//! Roots: the last build of each pipeline, which is what garbage collection keeps.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{Error, Record, Result, Store, error::optional, files, seal, store::ROOTS};

/// The last build of one pipeline file. It keeps its units' records, inputs and outputs alive.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Root {
    /// The name of the pipeline file.
    pub pipeline: String,
    /// The work that the build ran or reused.
    pub units: Vec<Unit>,
    /// How the build ended, in the builder's own terms.
    pub outcome: serde_json::Value,
    /// The stages that a build began and did not finish. `units` may lack some of their work, so
    /// all their records are kept alive.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub unfinished: BTreeSet<String>,
}

/// One recorded action of a build.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    /// The stage that it belongs to.
    pub stage: String,
    /// What tells it from the stage's other units, from one build to the next.
    pub name: String,
    /// How many units of reuse it stands for.
    pub count: u64,
    /// What it read and made.
    pub record: Record,
    /// How long it took when it last ran, in microseconds.
    pub micros: u64,
}

const SUFFIX: &str = ".root";

impl Store {
    /// Replaces the root of a pipeline. An equal root is left untouched.
    pub fn set_root(&self, root: &Root) -> Result<()> {
        self.update(&self.root_path(&root.pipeline), &seal::seal(root))
    }

    /// The root of the pipeline file of this name, if it has been built.
    pub fn root(&self, pipeline: &str) -> Result<Option<Root>> {
        optional(self.read_root(&self.root_path(pipeline)))
    }

    /// The records of some stages in a pipeline's root. It is quicker than reading all of that.
    pub fn root_records(&self, pipeline: &str, stages: &[&str]) -> Result<Vec<Record>> {
        #[derive(Deserialize)]
        struct Skimmed<'a> {
            #[serde(borrow)]
            units: Vec<Entry<'a>>,
        }
        #[derive(Deserialize)]
        struct Entry<'a> {
            stage: String,
            #[serde(borrow)]
            record: &'a RawValue,
        }
        seal::read_with(&self.root_path(pipeline), |json| {
            let units = serde_json::from_slice::<Skimmed>(json)?.units.into_iter();
            let wanted = units.filter(|unit| stages.contains(&&*unit.stage));
            wanted.map(|unit| serde_json::from_str(unit.record.get())).collect()
        })
    }

    /// Every root, in order of name. It is an error if any cannot be read.
    pub fn roots(&self) -> Result<Vec<Root>> {
        self.root_paths()?.iter().map(|path| self.read_root(path)).collect()
    }

    pub(crate) fn root_paths(&self) -> Result<Vec<PathBuf>> {
        let mut paths = files::list(&self.path().join(ROOTS))?;
        paths.retain(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            // macOS keeps a file's attributes in a `._` twin on shared disks.
            name.ends_with(SUFFIX) && !name.starts_with("._")
        });
        Ok(paths)
    }

    pub(crate) fn read_root(&self, path: &Path) -> Result<Root> {
        let root: Root = seal::read(path)?;
        if self.root_path(&root.pipeline) != path {
            return Err(Error::damaged(path, "it is the root of another pipeline"));
        }
        Ok(root)
    }

    /// Where the root of the pipeline file of this name belongs.
    pub fn root_path(&self, pipeline: &str) -> PathBuf {
        let mut name = String::new();
        for (i, c) in pipeline.char_indices() {
            match c {
                '.' if i == 0 => name += "%2E",
                '%' | '/' | '\\' | ':' | '\0' => name += &format!("%{:02X}", c as u32),
                _ => name.push(c),
            }
        }
        self.path().join(ROOTS).join(name + SUFFIX)
    }
}
