//! Why a pipeline could not be loaded.

use std::{
    fmt, io,
    ops::Range,
    path::{Path, PathBuf},
};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use fcpipe_family::notation;

use super::source::Source;

/// A fault in a pipeline file or a claim file.
///
/// It prints as the cause, then `file:line:column` and the line, with no `error:` in front.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    report: String,
    sources: Vec<PathBuf>,
}

impl ConfigError {
    /// The files whose edits could mend the fault.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    pub(super) fn at(source: Source, span: Range<usize>, cause: &str) -> ConfigError {
        let origin = source.path.to_string_lossy();
        let snippet = Snippet::source(source.text)
            .path(&*origin)
            .annotation(AnnotationKind::Primary.span(span));
        let title = Level::ERROR.no_name().primary_title(cause);
        ConfigError::new(source.path, Renderer::plain().render(&[title.element(snippet)]))
    }

    pub(super) fn unreadable(path: &Path, cause: &io::Error) -> ConfigError {
        ConfigError::new(path, format!("cannot read {}: {cause}", path.display()))
    }

    pub(super) fn notation(source: Source, error: &notation::Error) -> ConfigError {
        ConfigError::new(source.path, error.render(&source.path.to_string_lossy(), source.text))
    }

    /// Adds a last line that says what to do.
    pub(super) fn help(mut self, help: impl fmt::Display) -> ConfigError {
        self.report += &format!("\nhelp: {help}");
        self
    }

    pub(super) fn with_sources(mut self, pipeline: &Path, claim_files: &[PathBuf]) -> ConfigError {
        self.sources = [&[pipeline.to_owned()], claim_files].concat();
        self
    }

    fn new(path: &Path, report: String) -> ConfigError {
        ConfigError { report, sources: vec![path.to_owned()] }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl std::error::Error for ConfigError {}
