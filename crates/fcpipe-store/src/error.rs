//! What can go wrong with a store.

use std::{
    io,
    path::{Path, PathBuf},
};

use serde::Serialize;

use crate::format::VERSION;

/// The result of an operation on a store.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, with the file that it concerns. It is plain data, so that it can be memoised.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Error {
    /// A file that should be there is not.
    #[error("{path} is missing")]
    Missing { path: PathBuf },
    /// A file does not hold what its name or its checksum promises.
    #[error("{path} is damaged: {cause}")]
    Damaged { path: PathBuf, cause: String },
    /// The operating system refused to read or write a file.
    #[error("cannot {verb} {path}: {cause}")]
    Io { verb: &'static str, path: PathBuf, cause: String },
    /// One action has given two results.
    #[error(
        "{path} records other outputs for the same run of `{stage}`: the stage is not \
         deterministic, or its code changed and its version did not; to go on, delete that file"
    )]
    Conflict { path: PathBuf, stage: String },
    /// The store is laid out in a way that this release does not know.
    #[error(
        "the store {path} has format {found}, and this release reads format {VERSION}: \
         upgrade fcpipe, or move the store away"
    )]
    Version { path: PathBuf, found: u32 },
    /// Garbage was not collected, since the store is in use.
    #[error("a build or another gc is using the store {path}, so nothing was deleted")]
    Busy { path: PathBuf },
    /// Garbage was not collected, since a running build could go unnoticed.
    #[error("cannot lock {path} to keep builds out, so nothing was deleted: {cause}")]
    NoLocks { path: PathBuf, cause: String },
}

impl Error {
    /// The file or folder concerned.
    pub fn path(&self) -> &Path {
        match self {
            Error::Missing { path }
            | Error::Damaged { path, .. }
            | Error::Io { path, .. }
            | Error::Conflict { path, .. }
            | Error::Version { path, .. }
            | Error::Busy { path }
            | Error::NoLocks { path, .. } => path,
        }
    }

    /// Whether a file is missing or damaged, which making it again repairs.
    pub fn is_damage(&self) -> bool {
        matches!(self, Error::Missing { .. } | Error::Damaged { .. })
    }

    pub(crate) fn io(verb: &'static str, path: &Path, cause: io::Error) -> Error {
        Error::Io { verb, path: path.to_owned(), cause: cause.to_string() }
    }

    pub(crate) fn damaged(path: &Path, cause: impl ToString) -> Error {
        Error::Damaged { path: path.to_owned(), cause: cause.to_string() }
    }
}

/// Turns "it is missing" into `None`, for a file that need not exist.
pub(crate) fn optional<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Missing { .. }) => Ok(None),
        result => result.map(Some),
    }
}
