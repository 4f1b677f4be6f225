//! Where a pipeline's store lies.

use std::path::{Path, PathBuf};

/// The store of a pipeline file, which need not parse or even exist.
pub fn store_beside(pipeline: &Path) -> PathBuf {
    pipeline.with_file_name("artifacts")
}
