//! Reading, listing and atomically publishing files.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read, Write},
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use crate::{Draft, Error, Result};

/// What [`publish`] does about a file that is already there.
#[derive(Clone, Copy)]
pub(crate) enum Existing {
    Replace,
    /// Fail with [`ErrorKind::AlreadyExists`].
    Keep,
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    // Most files are small, and for them `fs::read` wastes a system call on asking the size.
    const SMALL: usize = 8 << 10;
    let read = || {
        let (mut file, mut bytes) = (File::open(path)?, Vec::with_capacity(SMALL));
        if (&file).take(SMALL as u64).read_to_end(&mut bytes)? == SMALL {
            file.read_to_end(&mut bytes)?;
        }
        bytes.shrink_to_fit();
        Ok(bytes)
    };
    read().map_err(|cause| read_error(path, cause))
}

pub(crate) fn size(path: &Path) -> Result<u64> {
    let metadata = fs::symlink_metadata(path).map_err(|cause| read_error(path, cause))?;
    Ok(metadata.len())
}

/// The files below a folder, in order of path. An absent folder has none.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) => paths.push(entry.into_path()),
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                let cause = error.into_io_error().unwrap_or(ErrorKind::InvalidData.into());
                if cause.kind() != ErrorKind::NotFound {
                    return Err(Error::io("read", &path, cause));
                }
            }
        }
    }
    // A file in the folder's place must not pass for an empty folder.
    if paths.is_empty() && folder.is_file() {
        return Err(read_error(folder, ErrorKind::NotADirectory.into()));
    }
    paths.sort();
    Ok(paths)
}

/// Makes `bytes` appear at `path` whole or not at all, by way of a file in the folder `scratch`.
///
/// There is no `fsync`: what a power cut leaves half written fails its hash and is made again.
pub(crate) fn publish(
    scratch: &Path,
    path: &Path,
    bytes: &[u8],
    existing: Existing,
) -> io::Result<()> {
    // Folders nearly always exist, so they are made only after a write has missed one.
    match try_publish(scratch, path, bytes, existing) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            [scratch].into_iter().chain(path.parent()).try_for_each(fs::create_dir_all)?;
            try_publish(scratch, path, bytes, existing)
        }
        result => result,
    }
}

fn try_publish(scratch: &Path, path: &Path, bytes: &[u8], existing: Existing) -> io::Result<()> {
    let mut draft = Draft::named(scratch, path)?;
    draft.write_all(bytes)?;
    match existing {
        Existing::Replace => draft.commit(),
        Existing::Keep => draft.commit_new(),
    }
}

/// Fails, with both ends of the link, if `path` is a symbolic link to nothing.
pub(crate) fn refuse_dangling_link(path: &Path) -> Result<()> {
    match fs::read_link(path) {
        Ok(target) if matches!(path.try_exists(), Ok(false)) => {
            let cause = format!("it is a link to {}, which does not exist", target.display());
            Err(Error::io("use", path, io::Error::other(cause)))
        }
        _ => Ok(()),
    }
}

fn read_error(path: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::NotFound => Error::Missing { path: path.to_owned() },
        _ => Error::io("read", path, cause),
    }
}
