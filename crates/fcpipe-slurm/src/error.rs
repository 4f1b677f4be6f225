//! Why shards did not get done.

use std::{
    io,
    path::{Path, PathBuf},
};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure of the driver or of a worker.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Error {
    /// A job or the store failed.
    #[error(transparent)]
    Pipeline(#[from] fcpipe_pipeline::Error),
    /// A file is not the shard or receipt that it should be.
    #[error("{path} is refused: {cause}")]
    Refused { path: PathBuf, cause: String },
    /// A shard has no receipt for all its jobs.
    #[error("the merge is refused: shard {0} is missing")]
    MissingShard(usize),
    /// One of Slurm's commands is not installed.
    #[error(
        "`{0}` is not on the PATH: run this on a login node of a Slurm cluster, \
         or leave out `--executor slurm`"
    )]
    NoSlurm(&'static str),
    /// One of Slurm's commands failed.
    #[error("`{program}` failed: {cause}")]
    Command { program: &'static str, cause: String },
    /// The settings cannot work.
    #[error("{0}")]
    Settings(String),
    /// A shard has used up its retries.
    #[error("shard {shard} failed, with no retry left: task {task} {fate}\n{log}")]
    GaveUp { shard: usize, task: String, fate: String, log: String },
    /// [`crate::Control::stop`] was set.
    #[error("interrupted")]
    Interrupted,
    /// A worker ran out of memory before it had finished a job.
    #[error("task {task} stopped: {message}\n`slurm.memory` sets the memory of a task")]
    OutOfMemory { task: String, message: String },
}

impl Error {
    pub(crate) fn io(verb: &'static str, path: &Path, cause: io::Error) -> Error {
        let path = path.to_owned();
        Error::from(match cause.kind() {
            io::ErrorKind::NotFound if verb == "read" => fcpipe_store::Error::Missing { path },
            _ => fcpipe_store::Error::Io { verb, path, cause: cause.to_string() },
        })
    }

    pub(crate) fn refused(path: &Path, cause: impl ToString) -> Error {
        Error::Refused { path: path.to_owned(), cause: cause.to_string() }
    }

    /// The file that was not found, if that is the error. On a shared disk it may yet appear.
    pub(crate) fn absent_file(&self) -> Option<&Path> {
        match self {
            Error::Pipeline(fcpipe_pipeline::Error::Store(fcpipe_store::Error::Missing {
                path,
            })) => Some(path),
            _ => None,
        }
    }
}

impl From<fcpipe_store::Error> for Error {
    fn from(error: fcpipe_store::Error) -> Error {
        Error::Pipeline(error.into())
    }
}

impl From<Error> for fcpipe_pipeline::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Pipeline(error) => error,
            Error::OutOfMemory { .. } => Self::OutOfMemory(error.to_string()),
            other => fcpipe_pipeline::Error::Executor(other.to_string()),
        }
    }
}
