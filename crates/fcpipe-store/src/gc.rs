//! Garbage collection: deleting what no root keeps alive.

use std::{collections::HashSet, fs, io::ErrorKind, path::PathBuf};

use serde::Serialize;

use crate::{
    Error, Record, Result, Store,
    error::optional,
    files, leftovers,
    store::{ACTIONS, OBJECTS, ROOTS, SCRATCH},
};

/// A file that no pipeline's last build needs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Garbage {
    /// Where it is, or was.
    pub path: PathBuf,
    /// Its size.
    pub bytes: u64,
}

impl Store {
    /// Deletes the records and objects that no root keeps alive, and the temporary files that
    /// killed builds left. A dry run only lists them. Files that fcpipe did not write are kept.
    ///
    /// Nothing is deleted during a build, on a file system without locks, or if the format file
    /// or any root cannot be read.
    pub fn gc(&self, dry_run: bool) -> Result<Vec<Garbage>> {
        self.check_format_if_used()?;
        if !self.format_path().exists() {
            return Ok(Vec::new());
        }
        if dry_run {
            self.check_idle()?;
            return self.garbage();
        }
        let _lock = self.exclude_builds()?;
        let garbage = self.garbage()?;
        for Garbage { path, .. } in &garbage {
            match fs::remove_file(path) {
                Err(cause) if cause.kind() != ErrorKind::NotFound => {
                    return Err(Error::io("delete", path, cause));
                }
                _ => {}
            }
        }
        Ok(garbage)
    }

    fn garbage(&self) -> Result<Vec<Garbage>> {
        // Without the folder of roots everything would look dead, so its absence is an error.
        files::size(&self.path().join(ROOTS))?;
        let roots = self.roots()?;
        let unlisted = self.records_of(roots.iter().flat_map(|root| &root.unfinished).collect())?;
        let listed = || roots.iter().flat_map(|root| &root.units).map(|unit| &unit.record);
        let records = || listed().chain(&unlisted);
        let live_records: HashSet<_> = records().map(|record| record.action.key()).collect();
        let live_objects: HashSet<_> = records().flat_map(|record| record.objects()).collect();

        // Records go first, so that an interrupted collection leaves none without its objects.
        let mut dead = Vec::new();
        for (folder, live) in [(ACTIONS, live_records), (OBJECTS, live_objects)] {
            let names = self.digests(folder)?.into_iter().filter(|name| !live.contains(name));
            dead.extend(names.map(|name| self.place(folder, name)));
        }
        dead.extend(leftovers::list(&self.path().join(SCRATCH))?);

        let mut garbage = Vec::new();
        for path in dead {
            garbage.extend(optional(files::size(&path))?.map(|bytes| Garbage { path, bytes }));
        }
        Ok(garbage)
    }

    /// The intact records of some stages.
    fn records_of(&self, stages: HashSet<&String>) -> Result<Vec<Record>> {
        let keys = if stages.is_empty() { Vec::new() } else { self.digests(ACTIONS)? };
        let wanted = |read: &Result<Record>| match read {
            Ok(record) => stages.contains(&record.action.stage),
            Err(error) => !error.is_damage(),
        };
        keys.into_iter().map(|key| self.read_record(key)).filter(wanted).collect()
    }
}
