//! Everything that a command writes, other than the store.
//!
//! Results and remarks are printed with [`lines`], [`json`] and [`remark`]. A path that the user
//! gives in a flag such as `--out` goes through [`Outputs`] before the work starts, and the
//! [`Output`] that this returns is written when the work is done.

mod check;
mod console;
mod inputs;
mod paths;
mod sink;
mod system;

use std::{fmt::Display, path::Path};

pub use check::{Outputs, check_creatable};
pub use console::{finish, json, line, lines, remark, try_lines};
pub use sink::Output;

use crate::failure::Failure;

/// Checks an output and writes it at once, for a command that has no [`Outputs`] of its own.
pub fn file(path: &Path, text: impl Display) -> Result<(), Failure> {
    let output: Output = Outputs::new(None).file(path)?;
    output.print(text)
}
