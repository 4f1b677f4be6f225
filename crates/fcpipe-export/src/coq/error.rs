//! Why an export can fail.

use std::{io, path::PathBuf};

use fcpipe_check::Rejection;

/// The most steps of a covering, or of a proof by counting, that is exported. Coq holds them in
/// memory as one term.
pub const MAX_STEPS: usize = 1_000_000;

/// Why a project was not written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// No flows were found that prove an FC row.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The proof is past [`MAX_STEPS`].
    #[error("the proof has {0} steps, and at most {MAX_STEPS} can be exported to Coq")]
    TooLarge(usize),
    /// Writing could overwrite the user's own files.
    #[error("{} is neither empty nor an earlier Coq export", .0.display())]
    Occupied(PathBuf),
    /// A file or folder could not be read or written.
    #[error("{}: {cause}", path.display())]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}
