//! A folder for the store of a command that has no pipeline.
//!
//! Its name depends only on the question. So a run that is interrupted leaves it, the same command
//! finds it and resumes, and a run that ends removes it.

use std::{
    env,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use crate::failure::Failure;

pub struct Scratch {
    path: PathBuf,
    /// Keeps other runs out of the folder.
    _lock: Option<File>,
}

impl Scratch {
    /// The first folder of this name that no other run is using.
    pub fn acquire(name: &str) -> Result<Scratch, Failure> {
        let temporary = env::temp_dir();
        let acquire = || {
            for turn in 1..100 {
                let path = temporary.join(format!("fcpipe-{name}-{}-{turn}", user()));
                if let Some(lock) = lock_private_folder(&path)? {
                    return Ok(Scratch { path, _lock: Some(lock) });
                }
            }
            let folder = tempfile::Builder::new().prefix(&format!("fcpipe-{name}-")).tempdir()?;
            Ok(Scratch { path: folder.keep(), _lock: None })
        };
        acquire().map_err(|cause| Failure::io("write to", &temporary, cause))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn remove(self) -> Result<(), Failure> {
        fs::remove_dir_all(&self.path).map_err(|cause| Failure::io("remove", &self.path, cause))
    }
}

#[cfg(unix)]
fn user() -> u32 {
    nix::unistd::geteuid().as_raw()
}

/// Locks a folder, unless it is in use or someone else could have put a forged verdict in it.
#[cfg(unix)]
fn lock_private_folder(path: &Path) -> io::Result<Option<File>> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    match fs::DirBuilder::new().mode(0o700).create(path) {
        Err(cause) if cause.kind() != io::ErrorKind::AlreadyExists => return Err(cause),
        _ => {}
    }
    let is_private =
        |found: &fs::Metadata| found.is_dir() && found.uid() == user() && found.mode() & 0o077 == 0;
    let Some(named) = path.symlink_metadata().ok().filter(is_private) else { return Ok(None) };
    // The run that held the lock may have removed the folder in the meantime.
    let is_still_there = |folder: &File| {
        folder.metadata().is_ok_and(|opened| opened.ino() == named.ino() && opened.nlink() > 0)
    };
    Ok(File::open(path).ok().filter(|folder| folder.try_lock().is_ok() && is_still_there(folder)))
}

#[cfg(not(unix))]
fn user() -> u32 {
    0
}

/// A folder cannot be locked here, so every run gets a new one.
#[cfg(not(unix))]
fn lock_private_folder(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}
