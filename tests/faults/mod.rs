//! The failures that users of build tools report. Each must end as a clean build does.

mod chaos;
mod damage;
mod inputs;
#[cfg(unix)]
mod interruptions;
#[cfg(unix)]
mod machine;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod nfs;

use std::{
    fs,
    path::{Path, PathBuf},
};

use fcpipe_store::{Digest, Root, Store, Unit};
use serde_json::Value;

use crate::harness::{Project, digests};

/// Four points, with a claimed table that is an object of its own: it has one row too many.
const CLAIMS: &str = "n = 4\nclaims.nonfc = ['123 124', '1234']\n";

/// The ways in which a file goes bad.
#[derive(Clone, Copy, Debug)]
enum Harm {
    Empty,
    Halve,
    Flip,
    Delete,
}

impl Harm {
    const ALL: [Harm; 4] = [Harm::Empty, Harm::Halve, Harm::Flip, Harm::Delete];

    fn to(self, path: &Path) {
        let mut bytes = fs::read(path).unwrap();
        let middle = bytes.len() / 2;
        match self {
            Harm::Empty => bytes.clear(),
            Harm::Halve => bytes.truncate(middle),
            Harm::Flip => bytes.iter_mut().skip(middle).take(1).for_each(|byte| *byte ^= 4),
            Harm::Delete => return fs::remove_file(path).unwrap(),
        }
        fs::write(path, bytes).unwrap();
    }
}

/// A project that has been built, and the report of that.
fn built(pipeline: &str) -> (Project, Value) {
    let project = Project::new(pipeline);
    let report = project.build();
    (project, report)
}

impl Project {
    fn store(&self) -> Store {
        Store::open(self.path("artifacts")).unwrap()
    }

    fn root(&self) -> Root {
        self.store().root("pipeline.toml").unwrap().unwrap()
    }

    fn unit(&self, stage: &str, name: &str) -> Unit {
        self.root().units.into_iter().find(|unit| unit.stage == stage && unit.name == name).unwrap()
    }

    /// Where an object or a record belongs, as docs/store.md has it.
    fn place(&self, folder: &str, name: Digest) -> PathBuf {
        self.path(&format!("artifacts/{folder}/{name:.1}/{name}"))
    }

    fn record_path(&self, unit: &Unit) -> PathBuf {
        self.place("actions", unit.record.action.key())
    }

    /// Builds, which must give the digests of a clean build and leave a store that verifies.
    #[track_caller]
    fn recovers(&self, clean: &Value) -> Value {
        let report = self.build();
        assert_eq!((&report["proved"], digests(&report)), (&true.into(), digests(clean)));
        self.run(&["verify"]).exits(0);
        report
    }
}
