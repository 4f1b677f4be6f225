//! Reading a whole store, to find what is damaged or missing.

use std::{
    collections::BTreeMap,
    fmt,
    path::{Path, PathBuf},
};

use serde::Serialize;

use crate::{
    Digest, Error, Result, Store,
    store::{ACTIONS, OBJECTS},
};

/// A file that is damaged, unreadable, or missing although another file names it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Problem {
    /// The file, and what is wrong with it.
    #[serde(flatten)]
    pub error: Error,
    /// A root or record that names the file, if any does.
    pub named_by: Option<PathBuf>,
}

impl Store {
    /// Checks every root, record and object, and that all which they name is there.
    /// Each bad file is reported once. Nothing is changed.
    pub fn verify(&self) -> Result<Vec<Problem>> {
        let mut problems = Problems::default();
        problems.note(self.check_format_if_used(), None);
        let mut records = Names::listed(self.digests(ACTIONS)?);
        let mut objects = Names::listed(self.digests(OBJECTS)?);

        for path in self.root_paths()? {
            let Some(root) = problems.note(self.read_root(&path), None) else { continue };
            records.add(root.units.iter().map(|unit| unit.record.action.key()), &path);
            objects.add(root.units.iter().flat_map(|unit| unit.record.objects()), &path);
        }
        for (key, named_by) in records.0 {
            let Some(record) = problems.note(self.read_record(key), named_by) else { continue };
            objects.add(record.objects(), &self.place(ACTIONS, key));
        }
        for (digest, named_by) in objects.0 {
            problems.note(self.get(digest), named_by);
        }
        Ok(problems.0)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.error, &self.named_by) {
            (error @ Error::Missing { .. }, Some(by)) => {
                write!(f, "{error}, and {} names it", by.display())
            }
            (error, _) => error.fmt(f),
        }
    }
}

#[derive(Default)]
struct Problems(Vec<Problem>);

impl Problems {
    /// The value that was read, or else `None` and one more problem.
    fn note<T>(&mut self, read: Result<T>, named_by: Option<PathBuf>) -> Option<T> {
        read.map_err(|error| self.0.push(Problem { error, named_by })).ok()
    }
}

/// The records or objects to check, each with the first file that names it.
struct Names(BTreeMap<Digest, Option<PathBuf>>);

impl Names {
    fn listed(names: Vec<Digest>) -> Names {
        Names(names.into_iter().map(|name| (name, None)).collect())
    }

    fn add(&mut self, names: impl Iterator<Item = Digest>, by: &Path) {
        for name in names {
            self.0.entry(name).or_default().get_or_insert_with(|| by.to_owned());
        }
    }
}
