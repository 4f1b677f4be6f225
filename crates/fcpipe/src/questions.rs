//! The families that `decide` and `lookup` are asked about: an argument, a file, or typed lines.

use std::{
    io::{self, BufRead, IsTerminal},
    path::{Path, PathBuf},
};

use clap::Args;
use fcpipe_family::notation::{self, Cause, Labelled, Rows};

use crate::{
    failure::{Failure, Outcome, Status},
    input::Notation,
    output,
};

#[derive(Args)]
pub struct Questions {
    /// The family, in any usual notation [default: families on standard input]
    family: Option<String>,
    /// The rest of a family that was given without quotes.
    #[arg(hide = true)]
    unquoted: Vec<String>,
    /// A file with a family a line, or - for standard input
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    file: Option<PathBuf>,
    #[command(flatten)]
    pub notation: Notation,
}

impl Questions {
    /// Hands the families to `answer`, for as long as it returns `true`.
    ///
    /// A file is handed over whole, so that a mistake in it is found before any work is done.
    /// Typed lines are handed over one by one. A mistake in one is reported and ends nothing, but
    /// makes the status [`Status::Trouble`].
    pub fn ask(&self, answer: impl FnMut(&[Labelled]) -> Result<bool, Failure>) -> Outcome {
        self.ask_as(Ok, answer)
    }

    /// Like [`Questions::ask`], and `prepare` first makes each family a question, or finds a mistake.
    pub fn ask_as<T>(
        &self,
        prepare: impl Fn(Labelled) -> Result<T, Failure>,
        mut answer: impl FnMut(&[T]) -> Result<bool, Failure>,
    ) -> Outcome {
        if !self.unquoted.is_empty() {
            return Err(self.needs_quotes());
        }
        let is_typed = io::stdin().is_terminal() && !self.notation.set_per_line;
        let families = match (&self.family, self.file()) {
            (_, Some(path)) if path == Path::new("-") && is_typed => {
                return self.typed(prepare, answer);
            }
            (_, Some(path)) => prepared(self.notation.file(path)?, prepare)?,
            (text, None) => {
                vec![prepare(self.notation.argument(text.as_deref().unwrap_or_default())?)?]
            }
        };
        if families.is_empty() {
            return Err(Failure::input("there is no family to answer for: the input is empty"));
        }
        answer(&families).map(|_| Status::Done)
    }

    /// The file that is read, unless the family is an argument. `-` is standard input.
    pub fn file(&self) -> Option<&Path> {
        match self.family.as_deref() {
            None | Some("-") => Some(self.file.as_deref().unwrap_or(Path::new("-"))),
            Some(_) => None,
        }
    }

    fn typed<T>(
        &self,
        prepare: impl Fn(Labelled) -> Result<T, Failure>,
        mut answer: impl FnMut(&[T]) -> Result<bool, Failure>,
    ) -> Outcome {
        const ORIGIN: &str = "standard input";
        output::remark("note: type a family a line, and Ctrl-D to end");
        let (mut status, mut bytes) = (Status::Done, Vec::new());
        loop {
            let length = io::stdin().lock().read_until(b'\n', &mut bytes);
            let length = length.map_err(|cause| Failure::io("read", Path::new(ORIGIN), cause))?;
            let has_ended = length == 0 || !bytes.ends_with(b"\n");
            let read = match notation::decode(&bytes) {
                // An empty line gives up on a bracket that is still open.
                Ok(text) if !has_ended && length > 1 && self.is_unfinished(&text) => continue,
                Ok(text) => self.notation.text(&text, ORIGIN),
                Err(error) => Err(Failure::input(error.render(ORIGIN, ""))),
            };
            bytes.clear();
            let goes_on = match read.and_then(|rows| prepared(rows, &prepare)) {
                Ok(questions) => questions.is_empty() || answer(&questions)?,
                Err(mistake) => {
                    status = mistake.report();
                    true
                }
            };
            if has_ended || !goes_on {
                return Ok(status);
            }
        }
    }

    fn is_unfinished(&self, text: &str) -> bool {
        let read = self.notation.reader().families(text);
        read.is_err_and(|error| matches!(error.cause, Cause::Unclosed('{' | '[' | '(' | '⟨')))
    }

    fn needs_quotes(&self) -> Failure {
        let words = Vec::from_iter(self.family.iter().chain(&self.unquoted).map(String::as_str));
        let (count, joined) = (words.len(), words.join(" "));
        // What a shell has made of `{{1,2},{1,3}}` no longer shows where each set ends.
        let is_intact =
            !joined.contains(['{', '\'']) && self.notation.reader().family(&joined).is_ok();
        Failure::input(match words.iter().find(|word| Path::new(word).is_file()) {
            Some(file) if !is_intact => {
                format!("`{file}` is a file; read one file with `--file {file}`")
            }
            _ if is_intact => format!(
                "a family is one argument, and here are {count}; put it in quotes: '{joined}'"
            ),
            _ => format!(
                "a family is one argument, and here are {count}; put it in quotes, as in \
                 '{{{{1,2,3}},{{1,2,4}}}}', since a shell splits it at spaces and expands its braces"
            ),
        })
    }
}

fn prepared<T>(
    rows: Rows,
    prepare: impl Fn(Labelled) -> Result<T, Failure>,
) -> Result<Vec<T>, Failure> {
    rows.into_iter().map(|(_, family)| prepare(family)).collect()
}
