//! Reading, listing and atomically publishing files.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read, Write},
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use crate::{Error, Result};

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
    // Unlike the crate's own private files, `create_new` leaves permissions to the umask.
    let mut temporary =
        tempfile::Builder::new().rand_bytes(16).make_in(scratch, |path| File::create_new(path))?;
    temporary.as_file_mut().write_all(bytes)?;
    // NFS shows a file's content to other machines only once the file is closed.
    let temporary = temporary.into_temp_path();
    match existing {
        Existing::Replace => Ok(temporary.persist(path)?),
        Existing::Keep => match temporary.persist_noclobber(path) {
            Ok(()) => Ok(()),
            Err(_) if path.exists() => Err(ErrorKind::AlreadyExists.into()),
            Err(failed) if failed.error.kind() == ErrorKind::NotFound => Err(failed.error),
            // Some file systems have neither an exclusive rename nor hard links.
            Err(failed) => Ok(failed.path.persist(path)?),
        },
    }
}

fn read_error(path: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::NotFound => Error::Missing { path: path.to_owned() },
        _ => Error::io("read", path, cause),
    }
}
