//! How much text is read.

/// The most bytes in a file of families. A reader need take only one more to have it refused.
pub const MAX_FILE_BYTES: usize = 1 << 30;

/// The most bytes in which one family may be written.
pub const MAX_FAMILY_BYTES: usize = 1 << 20;

/// The most characters in a label.
pub const MAX_LABEL_CHARS: usize = 32;
