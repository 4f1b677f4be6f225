//! Splitting the text of a certificate into words, a line at a time.

use std::{
    fmt,
    io::{self, BufRead},
    ops::Range,
};

use crate::rejection::Rejection;

/// Why a text could not be read as a certificate, or was not accepted.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Reading failed, so nothing is known of the certificate.
    Io(io::Error),
    /// The certificate is malformed or false.
    Rejected(Rejection),
}

/// A comment ends wherever some editor would begin a new line, so that it can hide none.
const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// A text, and the place in it of the next word.
pub(crate) struct Words<R> {
    text: R,
    line: String,
    line_number: usize,
    /// It is empty only at the end of the text.
    word: Range<usize>,
}

impl<R: BufRead> Words<R> {
    pub fn new(text: R) -> Result<Self, Error> {
        let mut words = Words { text, line: String::new(), line_number: 0, word: 0..0 };
        words.advance().map(|()| words)
    }

    /// The next word, or "" at the end.
    pub fn peek(&self) -> &str {
        &self.line[self.word.clone()]
    }

    /// Takes the next word, which must parse.
    pub fn take<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Error> {
        self.take_if(parse)?.ok_or_else(|| self.expected(what))
    }

    /// Takes the next word if it parses.
    pub fn take_if<T>(&mut self, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Error> {
        let Some(value) = parse(self.peek()).filter(|_| !self.word.is_empty()) else {
            return Ok(None);
        };
        self.advance().map(|()| Some(value))
    }

    /// Takes words for as long as they parse.
    pub fn many<T>(&mut self, parse: impl Fn(&str) -> Option<T>) -> Result<Vec<T>, Error> {
        std::iter::from_fn(|| self.take_if(&parse).transpose()).collect()
    }

    /// Takes the next word if it is this one.
    pub fn accept(&mut self, keyword: &str) -> Result<bool, Error> {
        Ok(self.take_if(|word| (word == keyword).then_some(()))?.is_some())
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<(), Error> {
        if self.accept(keyword)? { Ok(()) } else { Err(self.expected(&format!("`{keyword}`"))) }
    }

    /// Reads an item after each repeat of a keyword.
    pub fn each<T>(
        &mut self,
        keyword: &str,
        item: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        while self.accept(keyword)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn expected(&self, what: &str) -> Error {
        let (line, found) = (self.line_number, format!("{:.60}", self.peek()));
        Error::Rejected(Rejection(match self.peek() {
            "" => format!("the text ends where {what} should be"),
            _ => format!("line {line}: expected {what}, found {found:?}"),
        }))
    }

    fn advance(&mut self) -> Result<(), Error> {
        loop {
            let rest = self.line[self.word.end..].trim_start();
            let start = self.line.len() - rest.len();
            let end = |length: Option<usize>| start + length.unwrap_or(rest.len());
            if rest.starts_with('#') {
                self.word = start..end(rest.find(LINE_ENDS));
            } else if !rest.is_empty() {
                self.word = start..end(rest.find(|c: char| c.is_whitespace() || c == '#'));
                return Ok(());
            } else if !self.next_line().map_err(Error::Io)? {
                return Ok(());
            }
        }
    }

    /// Says whether there is another line. Bytes that are not UTF-8 can only pass in a comment.
    fn next_line(&mut self) -> io::Result<bool> {
        let mut bytes = std::mem::take(&mut self.line).into_bytes();
        bytes.clear();
        (self.word, self.line_number) = (0..0, self.line_number + 1);
        let length = self.text.read_until(b'\n', &mut bytes)?;
        self.line = String::from_utf8(bytes)
            .unwrap_or_else(|other| String::from_utf8_lossy(other.as_bytes()).into_owned());
        if self.line_number == 1 {
            self.line = self.line.trim_start_matches('\u{feff}').to_owned();
        }
        Ok(length > 0)
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Error {
        Error::Rejected(rejection)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Io(cause) => cause.fmt(f),
            Error::Rejected(why) => why.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
