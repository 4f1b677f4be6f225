//! The content of the file that says how a store is laid out.

use serde::{Deserialize, Serialize};

/// The format that this release reads and writes.
pub(crate) const VERSION: u32 = 1;

/// The file is sealed with a checksum, so that a flipped bit is not taken for a newer version.
#[derive(Serialize, Deserialize)]
pub(crate) struct Format {
    pub fcpipe_store: u32,
}
