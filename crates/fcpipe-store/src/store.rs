//! The store's folders, and the objects in them.

use std::{
    io,
    path::{Path, PathBuf},
    sync::{Arc, atomic::AtomicBool},
};

use crate::{
    Digest, Error, Result,
    files::{self, Existing},
};

/// A handle on a store, for any number of threads. Any number of processes may hold one too.
#[derive(Clone, Debug)]
pub struct Store {
    path: PathBuf,
    /// Whether the format file is known to be intact.
    pub(crate) prepared: Arc<AtomicBool>,
}

pub(crate) const OBJECTS: &str = "objects";
pub(crate) const ACTIONS: &str = "actions";
pub(crate) const ROOTS: &str = "roots";
pub(crate) const SCRATCH: &str = "tmp";

impl Store {
    /// Opens the store in a folder, which need not exist. Nothing is created before a write.
    pub fn open(path: impl Into<PathBuf>) -> Result<Store> {
        let mut store = Store { path: path.into(), prepared: Arc::default() };
        match store.check_format() {
            Ok(()) => store.prepared = Arc::new(true.into()),
            Err(error) if error.is_damage() => {}
            Err(error) => return Err(error),
        }
        Ok(store)
    }

    /// The store's folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Stores some bytes as they are, in place of any damaged copy.
    pub fn put(&self, bytes: &[u8]) -> Result<Digest> {
        let digest = Digest::of(bytes);
        self.update(&self.place(OBJECTS, digest), bytes)?;
        Ok(digest)
    }

    /// The bytes of an object, checked against its digest.
    pub fn get(&self, digest: Digest) -> Result<Vec<u8>> {
        let path = self.place(OBJECTS, digest);
        let bytes = files::read(&path)?;
        if Digest::of(&bytes) != digest {
            return Err(Error::damaged(&path, "its content does not match its name"));
        }
        Ok(bytes)
    }

    /// The bytes that an object takes, without reading or checking it.
    pub fn size(&self, digest: Digest) -> Result<u64> {
        files::size(&self.place(OBJECTS, digest))
    }

    /// The objects whose digests start with some hexadecimal digits, in order.
    pub fn find(&self, prefix: &str) -> Result<Vec<Digest>> {
        let prefix = prefix.to_ascii_lowercase();
        let mut digests = self.digests(OBJECTS)?;
        digests.retain(|digest| digest.to_string().starts_with(&prefix));
        Ok(digests)
    }

    /// Where the object or record of this name belongs.
    pub(crate) fn place(&self, folder: &str, name: Digest) -> PathBuf {
        // Sixteen subfolders keep large stores listable, and cost a small one almost nothing.
        let hex = name.to_string();
        [self.path(), folder.as_ref(), hex[..1].as_ref(), hex[..].as_ref()].iter().collect()
    }

    /// The names of all objects or records, in order. Other people's files are left out.
    pub(crate) fn digests(&self, folder: &str) -> Result<Vec<Digest>> {
        let name = |path: &PathBuf| {
            let digest = path.file_name()?.to_str()?.parse().ok()?;
            (*path == self.place(folder, digest)).then_some(digest)
        };
        Ok(files::list(&self.path.join(folder))?.iter().filter_map(name).collect())
    }

    /// Makes a file hold `bytes`. If it does already, nothing is written.
    pub(crate) fn update(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        if files::read(path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        self.write(path, bytes, Existing::Replace).map_err(|cause| Error::io("write", path, cause))
    }

    pub(crate) fn write(&self, path: &Path, bytes: &[u8], existing: Existing) -> io::Result<()> {
        self.prepare()?;
        files::publish(&self.path.join(SCRATCH), path, bytes, existing)
    }
}
