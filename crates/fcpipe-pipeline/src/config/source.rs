//! The text of a pipeline file or claim file, to which errors point.

use std::{
    fs::File,
    io::{self, Read},
    ops::Range,
    path::Path,
};

use fcpipe_family::notation;

use super::ConfigError;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl Source<'_> {
    pub fn error(self, span: Range<usize>, cause: impl AsRef<str>) -> ConfigError {
        ConfigError::at(self, span, cause.as_ref())
    }

    /// The bytes of a line, which is counted from 1.
    pub fn line(self, number: usize) -> Range<usize> {
        let mut lines = self.text.split('\n');
        let start = lines.by_ref().take(number - 1).map(|line| line.len() + 1).sum();
        start..start + lines.next().map_or(0, |line| line.trim_end().len())
    }
}

/// The bytes of a file, unless there are more than `limit`.
pub(super) fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_long =
        || io::Error::other(format!("it is longer than the limit of {} MiB", limit >> 20));
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit as u64 {
        return Err(too_long());
    }
    // A pipe has no size, so the limit applies to the reading too.
    let mut bytes = Vec::with_capacity(size as usize);
    if file.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(too_long());
    }
    Ok(bytes)
}

pub(super) fn decode(path: &Path, bytes: &[u8]) -> Result<String, ConfigError> {
    notation::decode(bytes)
        .map_err(|error| ConfigError::notation(Source { path, text: "" }, &error))
}
