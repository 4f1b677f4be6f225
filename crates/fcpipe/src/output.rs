//! Results to standard output or a file, and remarks to standard error.

use std::{
    fmt::Display,
    fs,
    io::{self, BufWriter, ErrorKind, Write},
    path::Path,
};

use serde::Serialize;

use crate::failure::Failure;

/// Prints lines of a result. If the reader has gone, it stops quietly, and the caller goes on to
/// its exit status.
pub fn lines(lines: impl IntoIterator<Item = impl Display>) -> Result<(), Failure> {
    try_lines(lines).map(drop)
}

/// Like [`lines`], and says whether anyone is still reading.
pub fn try_lines(lines: impl IntoIterator<Item = impl Display>) -> Result<bool, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match lines.into_iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush())
    {
        Ok(()) => Ok(true),
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(cause) => Err(Failure::io("write to", Path::new("standard output"), cause)),
    }
}

pub fn line(line: impl Display) -> Result<(), Failure> {
    lines([line])
}

pub fn json(value: &impl Serialize) -> Result<(), Failure> {
    line(serde_json::to_string(value).map_err(Failure::input)?)
}

/// Prints progress or a warning. There is nowhere to report a failure to do so.
pub fn remark(remark: impl Display) {
    _ = io::stderr().write_all(format!("{remark}\n").as_bytes());
}

/// Writes a file whole or not at all, so that a failure leaves what was there.
pub fn file(path: &Path, text: impl Display) -> Result<(), Failure> {
    let write_to = |file: &fs::File| {
        let mut out = BufWriter::new(file);
        write!(out, "{text}").and_then(|()| out.flush())
    };
    let write = || {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if fs::metadata(&target).is_ok_and(|found| !found.is_file()) {
            // A device or a pipe cannot be replaced.
            return write_to(&fs::File::options().write(true).open(&target)?);
        }
        let folder =
            target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let draft =
            tempfile::Builder::new().make_in(folder, |draft| fs::File::create_new(draft))?;
        write_to(draft.as_file())?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|cause| Failure::io("write", path, cause))
}
