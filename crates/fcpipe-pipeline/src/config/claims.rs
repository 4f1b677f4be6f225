//! The table `[claims]`, and the files of families that it names.

use std::{
    fmt,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use fcpipe_family::{
    Family, List,
    notation::{self, Format, Labelled, Labels},
};
use toml::Spanned;

use super::{
    ConfigError, lists,
    schema::{self, Counts, Table},
    source::{self, Source},
};

/// What a pipeline's author says the result is. `None` claims nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claims {
    /// The minimal FC families, in the order written.
    pub fc: Option<Vec<Claim>>,
    /// The maximal nonFC families, in the order written.
    pub nonfc: Option<Vec<Claim>>,
    /// The paper's L_F, sorted and without repeats.
    pub l_f: Option<Vec<List>>,
    /// The paper's L_N, sorted and without repeats.
    pub l_n: Option<Vec<List>>,
}

/// One row of a claimed table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Claim {
    /// The family, on the points `0..m` for some `m` up to `n`.
    pub family: Family,
    /// What the author calls those points.
    pub labels: Labels,
    /// Where the row is written.
    pub place: Place,
}

/// A line of a file. It prints as `file:line`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// The file.
    pub file: Arc<Path>,
    /// The line, counted from 1.
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.display(), self.line)
    }
}

impl Claims {
    pub(super) fn read(
        source: Source,
        n: usize,
        written: &schema::Claims,
    ) -> Result<Claims, ConfigError> {
        let reader = Reader { pipeline: source, n, format: written.format };
        let table = |table: &Spanned<Table>| match table.get_ref() {
            Table::File(name) => reader.file(name, table.span()),
            Table::Inline(rows) => reader.inline(rows),
        };
        let lists = |lists: &[Counts]| lists::claimed(source, n, lists);
        Ok(Claims {
            l_f: written.l_f.as_deref().map(lists).transpose()?,
            l_n: written.l_n.as_deref().map(lists).transpose()?,
            fc: written.fc.as_ref().map(table).transpose()?,
            nonfc: written.nonfc.as_ref().map(table).transpose()?,
        })
    }
}

/// The claim files that a pipeline names.
pub(super) fn files(pipeline: Source, written: &schema::Claims) -> Vec<PathBuf> {
    let file = |table: &Spanned<Table>| match table.get_ref() {
        Table::File(name) => Some(pipeline.path.with_file_name(name)),
        Table::Inline(_) => None,
    };
    written.fc.iter().chain(&written.nonfc).filter_map(file).collect()
}

struct Reader<'a> {
    pipeline: Source<'a>,
    n: usize,
    format: Format,
}

impl Reader<'_> {
    fn file(&self, name: &str, named_at: Range<usize>) -> Result<Vec<Claim>, ConfigError> {
        let file: Arc<Path> = self.pipeline.path.with_file_name(name).into();
        let bytes = source::read(&file, notation::MAX_FILE_BYTES).map_err(|cause| {
            let error =
                self.pipeline.error(named_at, format!("cannot read {}: {cause}", file.display()));
            error.help("name a file, relative to the pipeline, or list families: [\"123 124\"]")
        })?;
        let source = Source { path: &file, text: &source::decode(&file, &bytes)? };
        drop(bytes);
        let rows = notation::parse_lines(source.text, self.format)
            .map_err(|error| with_format_help(ConfigError::notation(source, &error), &error))?;
        let claim = |(line, row)| {
            self.claim(row, Place { file: file.clone(), line })
                .map_err(|cause| source.error(source.line(line), cause))
        };
        rows.into_iter().map(claim).collect()
    }

    fn inline(&self, rows: &[Spanned<String>]) -> Result<Vec<Claim>, ConfigError> {
        let Source { path, text } = self.pipeline;
        let file: Arc<Path> = path.into();
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let claim = |row: &Spanned<String>| {
            let family = notation::parse(row.get_ref(), self.format).map_err(|error| {
                // Escapes shift the places inside a string, and then all of it is marked.
                let start = text[row.span()].find(row.get_ref()).map(|at| row.span().start + at);
                let span =
                    start.map_or(row.span(), |at| at + error.span.start..at + error.span.end);
                with_format_help(self.pipeline.error(span, error.cause.to_string()), &error)
            })?;
            let line = breaks.partition_point(|&at| at < row.span().start) + 1;
            self.claim(family, Place { file: file.clone(), line })
                .map_err(|cause| self.pipeline.error(row.span(), cause))
        };
        rows.iter().map(claim).collect()
    }

    fn claim(&self, Labelled { family, labels }: Labelled, place: Place) -> Result<Claim, String> {
        match family.points() {
            points if points > self.n => {
                Err(format!("this family has {points} points, and the pipeline has n = {}", self.n))
            }
            _ => Ok(Claim { family, labels, place }),
        }
    }
}

/// Notation errors advise the flag `--format`, for which a pipeline has a key.
fn with_format_help(report: ConfigError, error: &notation::Error) -> ConfigError {
    if !error.cause.to_string().contains("--format") {
        return report;
    }
    report
        .help("for claims, `--format` is the key `format = \"masks\"` or `\"rows\"` under [claims]")
}
