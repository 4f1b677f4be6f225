//! The folder in which driver and workers exchange shards and receipts.
//!
//! It lies under the store's `tmp/`, which `verify` ignores and `gc` empties between builds.

use std::{
    collections::{BTreeSet, HashSet},
    fs::{self, File, TryLockError},
    io::ErrorKind,
    path::{Path, PathBuf},
};

use fcpipe_store::{Action, Store};

use crate::{
    Error,
    shard::{Receipt, Shard, write_json},
    split::{Split, repeated},
};

/// A split's folder, locked against other drivers until this one drops it or dies.
pub(crate) struct SpoolDir {
    pub split: Split,
    /// The store's absolute path.
    pub store: PathBuf,
    pub folder: PathBuf,
    lock: File,
}

const SPOOL_ROOT: &str = "tmp/shards";

impl SpoolDir {
    /// A split that some driver has already written, and that holds all of these jobs.
    pub fn find_split(store: &Store, jobs: &[Action]) -> Option<Split> {
        let load = |folder: &PathBuf| {
            let read = |shard| Shard::read(&shard_path(folder, shard)).ok();
            Split::from_shards((0..read(0)?.id.shards).map(read).collect::<Option<_>>()?)
                .filter(|split| folder.ends_with(split.name()))
        };
        list(&store.path().join(SPOOL_ROOT)).iter().filter_map(load).find(|split| {
            let held: HashSet<_> = split.shards().iter().flat_map(|shard| &shard.jobs).collect();
            jobs.iter().all(|job| held.contains(job))
        })
    }

    /// Locks a split's folder, unless another driver has it.
    pub fn try_lock(store: &Store, split: Split) -> Result<Option<SpoolDir>, Error> {
        let store =
            store.path().canonicalize().map_err(|cause| Error::io("read", store.path(), cause))?;
        let folder = store.join(SPOOL_ROOT).join(split.name());
        fs::create_dir_all(&folder).map_err(|cause| Error::io("create", &folder, cause))?;
        let path = folder.join("lock");
        let lock = match File::options().append(true).create(true).open(&path) {
            Ok(lock) => lock,
            // Another driver has just deleted the folder.
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            Err(cause) => return Err(Error::io("write", &path, cause)),
        };
        // Where there are no locks, two drivers may share a folder. That wastes only time.
        let taken = matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        Ok((!taken).then_some(SpoolDir { split, store, folder, lock }))
    }

    pub fn has_shards(&self) -> bool {
        shard_path(&self.folder, 0).exists()
    }

    /// Writes the shards. Shard 0 is written last, so if it exists, they all do.
    pub fn write_shards(&self) -> Result<(), Error> {
        let mut shards = self.split.shards().iter().enumerate().rev();
        shards.try_for_each(|(number, shard)| write_json(&shard_path(&self.folder, number), shard))
    }

    /// A shard's receipt, if one can be seen from here yet.
    pub fn receipt(&self, shard: usize) -> Result<Option<Receipt>, Error> {
        let path = self.receipt_path(shard);
        let Some(receipt) = read_if_visible(&path)? else { return Ok(None) };
        self.split.check_receipt(&path, &receipt)?;
        match receipt.id.shard {
            other if other != shard => Err(repeated(&path, other)),
            _ => Ok(Some(receipt)),
        }
    }

    /// Checks all receipts in the folder together, including any under unexpected names.
    pub fn merge(&self) -> Result<(), Error> {
        // A shared disk's listing can lag behind files that have been read already.
        let mut paths = list(&self.folder);
        paths.extend((0..self.split.shards().len()).map(|shard| self.receipt_path(shard)));
        paths.retain(|path| path.extension().is_some_and(|found| found == Receipt::EXTENSION));
        let mut receipts = Vec::new();
        for path in paths {
            receipts.extend(read_if_visible(&path)?.map(|receipt| (path, receipt)));
        }
        self.split.merge(&receipts)
    }

    /// Deletes the folder. The records of finished jobs are in the store, and stay.
    pub fn delete(self) -> Result<(), Error> {
        // The rename makes it vanish at once for others. What cannot be deleted is left to `gc`.
        let moved = tempfile::tempdir_in(self.store.join(SPOOL_ROOT))
            .and_then(|trash| fs::rename(&self.folder, trash.path().join("old")).map(|()| trash));
        drop(self.lock);
        match moved {
            Err(cause) if cause.kind() != ErrorKind::NotFound => {
                Err(Error::io("delete", &self.folder, cause))
            }
            _ => Ok(()),
        }
    }

    pub fn shard_paths(&self) -> Vec<PathBuf> {
        (0..self.split.shards().len()).map(|shard| shard_path(&self.folder, shard)).collect()
    }

    fn receipt_path(&self, shard: usize) -> PathBuf {
        Receipt::beside(&shard_path(&self.folder, shard))
    }
}

fn shard_path(folder: &Path, shard: usize) -> PathBuf {
    folder.join(format!("{shard}.shard"))
}

fn read_if_visible(path: &Path) -> Result<Option<Receipt>, Error> {
    match Receipt::read(path) {
        // NFS also fails to read a file that has just been replaced. The next look will find it.
        Err(Error::Pipeline(_)) => Ok(None),
        receipt => receipt.map(Some),
    }
}

fn list(folder: &Path) -> BTreeSet<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}
