//! The folder in which a split is laid out for workers.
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

/// A split's folder, which no other living driver has. The lock ends with its holder.
pub(crate) struct Desk {
    pub split: Split,
    /// The store's folder, by a path that holds in any working folder.
    pub store: PathBuf,
    pub folder: PathBuf,
    lock: File,
}

const DESKS: &str = "tmp/shards";

impl Desk {
    /// A split that some driver has laid out already, with all of these jobs in it.
    pub fn covering(store: &Store, jobs: &[Action]) -> Option<Split> {
        let load = |folder: &PathBuf| {
            let read = |shard| Shard::read(&shard_path(folder, shard)).ok();
            Split::gather((0..read(0)?.label.shards).map(read).collect::<Option<_>>()?)
                .filter(|split| folder.ends_with(split.name()))
        };
        list(&store.path().join(DESKS)).iter().filter_map(load).find(|split| {
            let laid: HashSet<_> = split.shards().iter().flat_map(|shard| &shard.jobs).collect();
            jobs.iter().all(|job| laid.contains(job))
        })
    }

    /// Takes a split's folder, unless another driver has it.
    pub fn claim(store: &Store, split: Split) -> Result<Option<Desk>, Error> {
        let store =
            store.path().canonicalize().map_err(|cause| Error::io("read", store.path(), cause))?;
        let folder = store.join(DESKS).join(split.name());
        fs::create_dir_all(&folder).map_err(|cause| Error::io("create", &folder, cause))?;
        let path = folder.join("lock");
        let lock = match File::options().append(true).create(true).open(&path) {
            Ok(lock) => lock,
            // Its driver has just cleared it.
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            Err(cause) => return Err(Error::io("write", &path, cause)),
        };
        // Where there are no locks, two drivers may share a desk. That wastes only time.
        let taken = matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        Ok((!taken).then_some(Desk { split, store, folder, lock }))
    }

    pub fn is_laid(&self) -> bool {
        shard_path(&self.folder, 0).exists()
    }

    /// Writes the shards. The first comes last, so that it vouches for the rest.
    pub fn lay(&self) -> Result<(), Error> {
        let mut shards = self.split.shards().iter().enumerate().rev();
        shards.try_for_each(|(number, shard)| write_json(&shard_path(&self.folder, number), shard))
    }

    /// A shard's receipt, if one can be seen from here yet.
    pub fn receipt(&self, shard: usize) -> Result<Option<Receipt>, Error> {
        let path = self.receipt_path(shard);
        let Some(receipt) = visible(&path)? else { return Ok(None) };
        self.split.admit(&path, &receipt)?;
        match receipt.label.shard {
            other if other != shard => Err(repeated(&path, other)),
            _ => Ok(Some(receipt)),
        }
    }

    /// Merges all receipts that are here, asked for or not.
    pub fn merge(&self) -> Result<(), Error> {
        // A shared disk's listing can lag behind files that have been read already.
        let mut paths = list(&self.folder);
        paths.extend((0..self.split.shards().len()).map(|shard| self.receipt_path(shard)));
        paths.retain(|path| path.extension().is_some_and(|found| found == Receipt::EXTENSION));
        let mut receipts = Vec::new();
        for path in paths {
            receipts.extend(visible(&path)?.map(|receipt| (path, receipt)));
        }
        self.split.merge(&receipts)
    }

    /// Deletes the folder. The records of finished jobs are in the store, and stay.
    pub fn clear(self) -> Result<(), Error> {
        // Moved away first, it is gone at once for others, and what resists deletion is left to gc.
        let moved = tempfile::tempdir_in(self.store.join(DESKS))
            .and_then(|bin| fs::rename(&self.folder, bin.path().join("old")).map(|()| bin));
        drop(self.lock);
        match moved {
            Err(cause) if cause.kind() != ErrorKind::NotFound => {
                Err(Error::io("delete", &self.folder, cause))
            }
            _ => Ok(()),
        }
    }

    fn receipt_path(&self, shard: usize) -> PathBuf {
        Receipt::beside(&shard_path(&self.folder, shard))
    }
}

fn shard_path(folder: &Path, shard: usize) -> PathBuf {
    folder.join(format!("{shard}.shard"))
}

fn visible(path: &Path) -> Result<Option<Receipt>, Error> {
    match Receipt::read(path) {
        // NFS also fails to read a file that has just been replaced. The next look will find it.
        Err(Error::Pipeline(_)) => Ok(None),
        receipt => receipt.map(Some),
    }
}

fn list(folder: &Path) -> BTreeSet<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}
