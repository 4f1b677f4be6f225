//! The file that says how a store is laid out.

use std::{fs, io, path::PathBuf, sync::atomic::Ordering};

use serde::{Deserialize, Serialize};

use crate::{
    Error, Result, Store,
    files::{self, Existing},
    seal,
    store::{ACTIONS, OBJECTS, ROOTS, SCRATCH},
};

/// The format that this release reads and writes.
pub(crate) const VERSION: u32 = 1;

/// It is sealed, so that a flipped bit is not taken for a newer version.
#[derive(Serialize, Deserialize)]
struct Format {
    fcpipe_store: u32,
}

impl Store {
    /// Succeeds if the format file is intact and names this release's format.
    pub(crate) fn check_format(&self) -> Result<()> {
        match seal::read::<Format>(&self.format_path())?.fcpipe_store {
            VERSION => Ok(()),
            found => Err(Error::Version { path: self.path().to_owned(), found }),
        }
    }

    /// Like [`Store::check_format`], but a store that holds nothing needs no format file.
    pub(crate) fn check_format_if_used(&self) -> Result<()> {
        // The format file is written first, so it is looked for last.
        let used = [OBJECTS, ACTIONS].iter().any(|folder| self.path().join(folder).exists());
        match self.check_format() {
            Err(Error::Missing { .. }) if !used => Ok(()),
            result => result,
        }
    }

    /// Creates the store, or repairs its format file, unless that is known to be in order.
    pub(crate) fn prepare(&self) -> io::Result<()> {
        if !self.prepared.load(Ordering::Acquire) {
            // With this folder there from the start, gc can tell lost roots from no roots.
            fs::create_dir_all(self.path().join(ROOTS))?;
            let format = seal::seal(&Format { fcpipe_store: VERSION });
            let scratch = self.path().join(SCRATCH);
            files::publish(&scratch, &self.format_path(), &format, Existing::Replace)?;
            self.prepared.store(true, Ordering::Release);
        }
        Ok(())
    }

    pub(crate) fn format_path(&self) -> PathBuf {
        self.path().join("format")
    }
}
