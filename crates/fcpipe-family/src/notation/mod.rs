//! Reading families as people write them, and printing answers in the same labels.
//!
//! Braces, JSON, GAP, Python, LaTeX and strings such as `123 124` are told apart without help.
//! Text that could mean two families is refused, with both readings and the way to write each.
//!
//! ```
//! use fcpipe_family::notation::{self, Format};
//!
//! let read = notation::parse("abc abd acd", Format::Auto)?;
//! assert_eq!(read.family.to_string(), "{{0,1,2},{0,1,3},{0,2,3}}");
//! assert_eq!(read.labels.set(0b1001), "{a,d}");
//! assert_eq!(notation::parse("[7, 11, 13]", Format::Masks)?.family, read.family);
//!
//! let text = "{{1,2},{1,3}}\n{123,124}\n";
//! let error = notation::parse_lines(text, Format::Auto).unwrap_err();
//! assert!(error.render("claims.txt", text).contains("claims.txt:2:1"));
//! # Ok::<(), notation::Error>(())
//! ```

mod bits;
mod decode;
mod error;
mod labels;
mod lexer;
mod sets;
mod syntax;
mod table;

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

pub use self::{
    decode::decode,
    error::{Cause, Error},
    labels::Labels,
};
use self::{
    error::Fault,
    syntax::{Kind, Node, Parser},
};
use crate::Family;

/// The most bytes in a file of families. A reader need take only one more to have it refused.
pub const MAX_FILE_BYTES: usize = 1 << 30;

/// The most bytes in which one family may be written.
pub const MAX_FAMILY_BYTES: usize = 1 << 20;

/// The most characters in a label.
pub const MAX_LABEL_CHARS: usize = 32;

/// How to read numbers. Masks and rows look like other notations, so they must be asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Sets list their points: `{{0,1,2},{0,1,3}}`, `012 013` and the like.
    #[default]
    Auto,
    /// A set is a number whose bit `i` stands for point `i`: `7 11`.
    Masks,
    /// A set is a row of zeros and ones whose column `i` stands for point `i`: `1110 1101`.
    Rows,
}

/// A family, and what its author calls the points.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Labelled {
    /// The family, on the points `0..m` with no gap.
    pub family: Family,
    /// The `m` labels, in natural order.
    pub labels: Labels,
}

/// Reads one family, which may take several lines.
pub fn parse(text: &str, format: Format) -> Result<Labelled, Error> {
    let read = || {
        if text.len() > MAX_FAMILY_BYTES {
            return Err(Cause::LongFamily.at(0..0));
        }
        interpret(text, &Parser::new(text, 0).rest()?, format)
    };
    read().map_err(|fault| fault.locate(text))
}

/// Reads a family a line, each with the number of its first line, counted from 1.
///
/// Blank lines and `#` comments are skipped. A family goes on for as long as a bracket is open.
pub fn parse_lines(text: &str, format: Format) -> Result<Vec<(usize, Labelled)>, Error> {
    lines(text, format).map_err(|fault| fault.locate(text))
}

fn lines(text: &str, format: Format) -> Result<Vec<(usize, Labelled)>, Fault> {
    if text.len() > MAX_FILE_BYTES {
        return Err(Cause::LongFile.at(0..0));
    }
    let (mut families, mut at, mut line) = (Vec::new(), 0, 1);
    while at < text.len() {
        if format == Format::Auto
            && let Some((family, length)) = table::row(&text.as_bytes()[at..])
        {
            families.push((line, family));
            (at, line) = (at + length, line + 1);
            continue;
        }
        let (nodes, end) = Parser::new(text, at).line()?;
        if !nodes.is_empty() {
            families.push((line, interpret(text, &nodes, format)?));
        }
        (at, line) = (end, line + text[at..end].matches('\n').count());
    }
    Ok(families)
}

/// Gives a meaning to the items that stand outside all brackets.
fn interpret(text: &str, nodes: &[Node], format: Format) -> Result<Labelled, Fault> {
    match (nodes, format) {
        ([], _) => Err(Cause::Nothing.at(0..0)),
        // Spreadsheets and some shells leave quotes around the whole family.
        ([Node { kind: Kind::Quoted(inner), span }], _) => {
            let start = span.start + text[span.start..].chars().next().map_or(0, char::len_utf8);
            let text = &text[..start + inner.len()];
            match Parser::new(text, start).rest()?.as_slice() {
                [] => Err(Cause::Nothing.at(span.clone())),
                nodes => interpret(text, nodes, format),
            }
        }
        (_, Format::Auto) => sets::read(nodes),
        (_, Format::Masks) => bits::masks(nodes),
        (_, Format::Rows) => bits::rows(nodes),
    }
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Format, Self::Err> {
        match name {
            "auto" => Ok(Format::Auto),
            "masks" => Ok(Format::Masks),
            "rows" => Ok(Format::Rows),
            _ => Err("the formats are `auto`, `masks` and `rows`"),
        }
    }
}

/// Prints the family in its author's labels.
impl fmt::Display for Labelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.labels.family(&self.family))
    }
}
