//! The text of a pipeline file or claim file, to which errors point.

use std::{fs::File, io, ops::Range, path::Path};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use fcpipe_family::notation;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl Source<'_> {
    /// A message, then `file:line:column` and the line with `span` marked.
    pub fn render(self, span: Range<usize>, message: &str) -> String {
        let origin = self.path.to_string_lossy();
        let snippet = Snippet::source(self.text)
            .path(&*origin)
            .annotation(AnnotationKind::Primary.span(span));
        let title = Level::ERROR.no_name().primary_title(message);
        Renderer::plain().render(&[title.element(snippet)])
    }

    /// The place and name of a character that only looks like TOML's, such as a no-break space.
    /// It is sought outside the strings and the comment of the line that holds `at`.
    pub fn look_alike(self, at: usize) -> Option<(Range<usize>, String)> {
        let start = self.text.get(..at)?.rfind('\n').map_or(0, |end| end + 1);
        let mut quote = None;
        for (at, c) in self.text[start..].lines().next()?.char_indices() {
            match (c, quote) {
                ('#', None) => break,
                ('"' | '\'', None) => quote = Some(c),
                (_, Some(open)) => quote = (c != open).then_some(open),
                (_, None) => {
                    if let Some(name) = notation::look_alike(c) {
                        return Some((start + at..start + at + c.len_utf8(), name));
                    }
                }
            }
        }
        None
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
    let file = File::open(path)?;
    notation::read_bounded(&file, file.metadata()?.len(), limit)
}
