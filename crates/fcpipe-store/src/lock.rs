//! The one lock, which keeps garbage collection and builds apart. Publishing needs none.
//!
//! The operating system releases it when its holder dies, so nothing ever needs unlocking.

use std::{
    fs::{File, TryLockError},
    io::{self, ErrorKind},
};

use crate::{Error, Result, Store, files, store::SCRATCH};

/// Keeps garbage collection out of a store until it is dropped.
#[derive(Debug)]
#[must_use = "the store is unlocked when the guard is dropped"]
pub struct Guard {
    lock: Option<File>,
    repaired: Option<Error>,
}

impl Guard {
    /// What was wrong with the format file, if taking the guard repaired it.
    pub fn repaired(&self) -> Option<&Error> {
        self.repaired.as_ref()
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // A child process shares our open files between its fork and its exec, and would keep the
        // lock for that long if the file were merely closed.
        _ = self.lock.as_ref().map(File::unlock);
    }
}

impl Store {
    /// Begins a build: creates the store if need be, and waits for a running [`Store::gc`].
    ///
    /// Any number of builds may share a store. One that is read-only, or on a file system without
    /// locks, is shared without a lock, since no garbage can be collected there.
    pub fn share(&self) -> Result<Guard> {
        files::refuse_dangling_link(&self.path().join(SCRATCH))?;
        let mut repaired = match self.check_format_if_used() {
            Err(error) if !error.is_damage() => return Err(error),
            result => result.err(),
        };
        // The whole store may have been deleted since this handle last wrote to it.
        if repaired.is_some() || !self.format_path().exists() {
            self.set_prepared(false);
        }
        match self.prepare() {
            Err(cause) if is_read_only(&cause) => repaired = None,
            result => result.map_err(|cause| Error::io("write", &self.format_path(), cause))?,
        }
        let lock = match self.open_lock() {
            Ok(lock) => Some(lock),
            // Someone else may be allowed to collect garbage here, so lock if it can be done.
            Err(cause) if is_read_only(&cause) => File::open(self.lock_path()).ok(),
            Err(cause) => return Err(Error::io("write", &self.lock_path(), cause)),
        };
        if let Some(lock) = &lock {
            while lock.lock_shared().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {}
        }
        Ok(Guard { lock, repaired })
    }

    /// Keeps builds out for as long as the returned file is open.
    pub(crate) fn exclude_builds(&self) -> Result<File> {
        let path = self.lock_path();
        let lock = self.open_lock().map_err(|cause| Error::io("write", &path, cause))?;
        match lock.try_lock() {
            Ok(()) => Ok(lock),
            Err(TryLockError::WouldBlock) => Err(self.busy()),
            Err(TryLockError::Error(cause)) => {
                Err(Error::NoLocks { path, cause: cause.to_string() })
            }
        }
    }

    /// Fails if a build is known to be running. It writes nothing.
    pub(crate) fn check_idle(&self) -> Result<()> {
        // NFS needs the file open for writing. Elsewhere a user who can only read can lock it too.
        let path = self.lock_path();
        let lock = File::options().write(true).open(&path).or_else(|_| File::open(&path));
        match lock.map(|lock| lock.try_lock()) {
            Ok(Err(TryLockError::WouldBlock)) => Err(self.busy()),
            _ => Ok(()),
        }
    }

    fn open_lock(&self) -> io::Result<File> {
        // NFS grants a shared lock only to a reader, and an exclusive one only to a writer.
        File::options().read(true).write(true).create(true).truncate(false).open(self.lock_path())
    }

    fn busy(&self) -> Error {
        Error::Busy { path: self.path().to_owned() }
    }
}

fn is_read_only(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
}
