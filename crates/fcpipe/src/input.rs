//! Families and certificates from arguments, files and standard input.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

use clap::{Args, ValueEnum};
use fcpipe_check::Certificate;
use fcpipe_family::notation::{self, Format, Labelled};

use crate::failure::{Failure, Status};

/// The most bytes in a certificate file. The whole proof for 7 points fits.
const MAX_CERTIFICATE_BYTES: usize = u32::MAX as usize;

#[derive(Args, Clone, Copy)]
pub struct Notation {
    /// How sets are written, where that cannot be told
    #[arg(long, value_name = "FORMAT")]
    format: Option<Spelling>,
}

#[derive(ValueEnum, Clone, Copy)]
enum Spelling {
    /// Numbers whose bits are the points
    Masks,
    /// Rows of 0 and 1, with a column for each point
    Rows,
}

impl Notation {
    pub fn argument(self, text: &str) -> Result<Labelled, Failure> {
        notation::parse(text, self.format())
            .map_err(|error| Failure::input(error.render("the argument", text)))
    }

    /// The families of a file, each after the number of its line. `-` is standard input.
    pub fn file(self, path: &Path) -> Result<Vec<(usize, Labelled)>, Failure> {
        let text = read(path, notation::MAX_FILE_BYTES)?;
        notation::parse_lines(&text, self.format())
            .map_err(|error| Failure::input(error.render(&origin(path), &text)))
    }

    fn format(self) -> Format {
        match self.format {
            None => Format::Auto,
            Some(Spelling::Masks) => Format::Masks,
            Some(Spelling::Rows) => Format::Rows,
        }
    }
}

/// Reads a certificate without checking it. One that does not parse is false, like one that fails.
pub fn certificate(path: &Path) -> Result<Certificate, Failure> {
    let bytes = bytes(path, MAX_CERTIFICATE_BYTES)?;
    let text = String::from_utf8(bytes).or_else(|other| notation::decode(other.as_bytes()));
    let mut text = text.map_err(|error| rejected(path, error))?;
    if !text.contains('\n') {
        // With lines that end in CR alone, a comment would run to the end of the file.
        text = text.replace('\r', "\n");
    }
    Certificate::read(&text).map_err(|why| rejected(path, why))
}

pub fn rejected(path: &Path, why: impl std::fmt::Display) -> Failure {
    Failure { status: Status::False, message: format!("{} is rejected: {why}", origin(path)) }
}

fn read(path: &Path, limit: usize) -> Result<String, Failure> {
    let bytes = bytes(path, limit)?;
    notation::decode(&bytes).map_err(|error| Failure::input(error.render(&origin(path), "")))
}

fn bytes(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let too_large = || {
        io::Error::other(format!("it is larger than the limit of {} MiB", limit.div_ceil(1 << 20)))
    };
    let read = || {
        let source: Box<dyn Read> = match path == Path::new("-") {
            true => Box::new(io::stdin()),
            false if fs::metadata(path)?.len() > limit as u64 => return Err(too_large()),
            false => Box::new(fs::File::open(path)?),
        };
        let mut bytes = Vec::new();
        source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
    };
    read().map_err(|cause| Failure::io("read", Path::new(&origin(path)), cause))
}

fn origin(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}
