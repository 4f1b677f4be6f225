//! How large a pipeline may be.

/// The most points that a pipeline may classify.
pub const MAX_N: usize = 9;

/// The most bytes in a pipeline file. Long tables belong in files of their own.
pub const MAX_PIPELINE_BYTES: usize = 16 << 20;
