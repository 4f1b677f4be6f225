//! The store's folders, its format file, and its objects.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use crate::{
    Digest, Error, Result,
    files::{self, Existing},
    format::{Format, VERSION},
    seal,
};

/// A handle on a store, for any number of threads. Any number of processes may hold one too.
#[derive(Clone, Debug)]
pub struct Store {
    path: PathBuf,
    /// Whether the format file is known to be intact.
    prepared: Arc<AtomicBool>,
}

pub(crate) const OBJECTS: &str = "objects";
pub(crate) const ACTIONS: &str = "actions";
pub(crate) const ROOTS: &str = "roots";
pub(crate) const SCRATCH: &str = "tmp";

impl Store {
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

    /// A handle for which nothing has been checked yet.
    pub(crate) fn at(path: PathBuf) -> Store {
        Store { path, prepared: Arc::default() }
    }

    pub(crate) fn format_path(&self) -> PathBuf {
        self.path.join("format")
    }

    pub(crate) fn lock_path(&self) -> PathBuf {
        self.path.join("lock")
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

    /// Succeeds if the format file is intact and names this release's format.
    pub(crate) fn check_format(&self) -> Result<()> {
        match seal::read::<Format>(&self.format_path())?.fcpipe_store {
            VERSION => Ok(()),
            found => Err(Error::Version { path: self.path.clone(), found }),
        }
    }

    /// Like [`Store::check_format`], but a store that holds nothing needs no format file.
    pub(crate) fn check_format_if_used(&self) -> Result<()> {
        // A build that starts now writes the format file before these folders. Looking in the
        // opposite order, we cannot see the folders and yet miss the file.
        let used = [OBJECTS, ACTIONS].iter().any(|folder| self.path.join(folder).exists());
        match self.check_format() {
            Err(Error::Missing { .. }) if !used => Ok(()),
            result => result,
        }
    }

    /// Creates the store, or repairs its format file, unless that is known to be in order.
    pub(crate) fn prepare(&self) -> io::Result<()> {
        if !self.prepared.load(Ordering::Acquire) {
            // Every store has this folder, so gc can take its absence to mean that roots were lost.
            fs::create_dir_all(self.path.join(ROOTS))?;
            let format = seal::seal(&Format { fcpipe_store: VERSION });
            let scratch = self.path.join(SCRATCH);
            files::publish(&scratch, &self.format_path(), &format, Existing::Replace)?;
            self.set_prepared(true);
        }
        Ok(())
    }

    pub(crate) fn set_prepared(&self, prepared: bool) {
        self.prepared.store(prepared, Ordering::Release);
    }
}
