//! Opening a store, and refusing a folder that cannot safely be used as one.

use std::{io, path::PathBuf};

use crate::{
    Error, Result, Store, files,
    store::{ACTIONS, OBJECTS, ROOTS},
};

impl Store {
    /// Opens the store in a folder, which need not exist. Nothing is created before a write.
    ///
    /// The folder may hold other files, which are left alone. It is refused if one of them is in
    /// the format file's place, or if it or a part of it is a link that leads nowhere.
    pub fn open(path: impl Into<PathBuf>) -> Result<Store> {
        let store = Store::at(path.into());
        // A store on a disk that is not mounted must not be taken for an empty one.
        let parts = [OBJECTS, ACTIONS, ROOTS].map(|folder| store.path().join(folder));
        for path in [store.path().to_owned(), store.format_path()].iter().chain(&parts) {
            files::refuse_dangling_link(path)?;
        }
        match store.check_format() {
            Ok(()) => store.set_prepared(true),
            Err(Error::Damaged { path, .. }) if !store.has_been_written()? => {
                let cause = "fcpipe did not write it, and the store needs that name; move it away";
                return Err(Error::io("use", &path, io::Error::other(cause)));
            }
            Err(error) if error.is_damage() => {}
            Err(error) => return Err(error),
        }
        Ok(store)
    }

    /// Whether there are signs of a store here other than the format file. If so, an unreadable
    /// format file is a damaged one of ours, which a build may replace.
    fn has_been_written(&self) -> Result<bool> {
        let was_shared = self.path().join(ROOTS).is_dir() && self.lock_path().is_file();
        Ok(was_shared || !self.digests(OBJECTS)?.is_empty())
    }
}
