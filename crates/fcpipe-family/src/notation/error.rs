//! Why a text is not a family, and where.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{MAX_FAMILY_BYTES, MAX_FILE_BYTES, MAX_LABEL_CHARS};
use crate::MAX_POINTS;

/// A text that could not be read as a family.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
pub struct Error {
    /// The line, counted from 1.
    pub line: usize,
    /// The column, in characters counted from 1.
    pub column: usize,
    /// The bytes at fault, counted from the start of the text.
    pub span: Range<usize>,
    /// What is wrong there.
    pub cause: Cause,
}

/// What is wrong with a text. Each message says how to put it right.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say what the cases are")]
#[non_exhaustive]
pub enum Cause {
    #[error("this is not text in UTF-8 or UTF-16; save the file as UTF-8")]
    Encoding,
    #[error("the input is longer than the limit of {} GiB", MAX_FILE_BYTES >> 30)]
    LongFile,
    #[error("this family is written in more than the limit of {} MiB", MAX_FAMILY_BYTES >> 20)]
    LongFamily,
    #[error("this label is longer than the limit of {MAX_LABEL_CHARS} characters")]
    LongLabel,
    #[error("this makes more than the limit of {MAX_POINTS} points in one family")]
    TooManyPoints,
    #[error(
        "brackets are nested deeper than the limit of 2, one pair for the family and one for a \
         set; several families go on a line each"
    )]
    TooDeep,
    #[error("there is no family here; write one as {{{{1,2,3}},{{1,2,4}}}} or as 123 124")]
    Nothing,
    #[error(
        "{0:?} has no meaning in a family; a label of other than letters and digits needs quotes"
    )]
    Unexpected(char),
    #[error("this LaTeX command has no meaning in a family")]
    Command,
    #[error("this `{0}` is never closed")]
    Unclosed(char),
    #[error("this `{0}` closes nothing")]
    Unopened(char),
    #[error("`{found}` cannot close the `{open}` before it")]
    Mismatched { open: char, found: char },
    #[error("a set constructor takes one list in brackets, as in frozenset({{1,2,3}})")]
    Constructor,
    #[error("something is missing before this separator")]
    MissingItem,
    #[error(
        "the separators change here, so it is ambiguous where a set ends; put each set in \
         braces, as in {{1,2,3}}, {{1,2,4}}"
    )]
    MixedSeparators,
    #[error(
        "it is ambiguous whether the family goes on after this comma; remove the comma, or put \
         braces around the whole family"
    )]
    TrailingComma,
    #[error("this stands among sets but is not a set in brackets; write all sets in the same way")]
    NotASet,
    #[error("this is a whole family, but there is more beside it; put each family on its own line")]
    SecondFamily,
    #[error("this is not a label; use letters, digits and `_`, or put other text in quotes")]
    NotALabel,
    #[error("without brackets, each letter or digit is a point, as in 123 or 79(10); this is not")]
    NotAString,
    #[error("this looks like a word; start a comment with `#`, or write a set as {{a,b,c}}")]
    Prose,
    #[error("`{0}` and `{1}` are one number in two spellings, so it is ambiguous if they differ")]
    Respelled(String, String),
    #[error(
        "`{0}` occurs twice in this set; for rows of zeros and ones give `--format rows`, for \
         bit masks `--format masks`, and for labels of several characters put each set in braces"
    )]
    Repeated(String),
    #[error(
        "this is ambiguous: {{123,124}} could be two sets or two points; write 123 124 for the \
         sets and {{{{123,124}}}} for one set of such points, or give `--format masks` for bit masks"
    )]
    AmbiguousList,
    #[error(
        "this is ambiguous: 1 2 3 could be one set or three; write {{{{1,2,3}}}} or \
         {{{{1}},{{2}},{{3}}}}, or give `--format masks` for bit masks"
    )]
    AmbiguousPoints,
    #[error(
        "this is ambiguous: 123 in brackets could be three points or one; write {{1,2,3}} for \
         three and {{\"123\"}} for one"
    )]
    AmbiguousLabel,
    #[error(
        "with `--format masks` a set is a number below 2^64, such as 11, 0xb or 0b1011, with no \
         leading zero"
    )]
    NotAMask,
    #[error("with `--format rows` a set is up to 64 zeros and ones, such as 1101 or [1,1,0,1]")]
    NotARow,
    #[error("this row has {found} columns, and the first has {expected}")]
    RaggedRow { expected: usize, found: usize },
}

/// An error whose line and column have not been counted yet.
#[derive(Debug)]
pub(super) struct Fault {
    pub span: Range<usize>,
    pub cause: Cause,
}

/// How many characters of a line are kept from the start of a fault on.
const SHOWN: usize = 200;

impl Error {
    /// The cause, then `origin:line:column` and the line of `text` with the fault marked.
    ///
    /// It has no `error:` in front. For an error of [`decode`](super::decode), pass an empty text.
    pub fn render(&self, origin: &str, text: &str) -> String {
        let Error { line, column, span, cause } = self;
        let Some((before, after)) = text.split_at_checked(span.start).filter(|_| !text.is_empty())
        else {
            return format!("{cause}\n --> {origin}:{line}:{column}");
        };
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after: String = after.chars().take_while(|&c| c != '\n').take(SHOWN).collect();
        let marked = before.len()..before.len() + after.floor_char_boundary(span.len());
        let snippet = Snippet::source(format!("{before}{after}"))
            .line_start(*line)
            .path(origin)
            .annotation(AnnotationKind::Primary.span(marked));
        let title = Level::ERROR.no_name().primary_title(cause.to_string());
        Renderer::plain().render(&[title.element(snippet)])
    }
}

impl Cause {
    pub(super) fn at(self, span: Range<usize>) -> Fault {
        Fault { span, cause: self }
    }
}

impl Fault {
    pub fn locate(self, text: &str) -> Error {
        let before = &text[..self.span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Error { line, column, span: self.span, cause: self.cause }
    }
}
