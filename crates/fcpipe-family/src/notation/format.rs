//! The ways to write a set that the text alone cannot tell apart.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// How to read numbers. Masks and rows look like other notations, so they must be asked for.
///
/// [`SetFormat`] has these formats and more.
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

/// How the sets of a family are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SetFormat {
    /// A word is one point in brackets, and a whole set outside them: `{{1,2,10}}`, `123 124`.
    Auto,
    /// A word is a whole set in brackets too: `{123,124}`, `{123}{124}`.
    Strings,
    /// As [`Format::Masks`].
    Masks,
    /// As [`Format::Rows`].
    Rows,
}

impl From<Format> for SetFormat {
    fn from(format: Format) -> SetFormat {
        match format {
            Format::Auto => SetFormat::Auto,
            Format::Masks => SetFormat::Masks,
            Format::Rows => SetFormat::Rows,
        }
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
