//! Tokens. Spaces, comments and LaTeX's typesetting end here.

use std::ops::Range;

use super::{Cause, error::Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Open(char),
    Close(char),
    /// `frozenset(` and its like, with the parenthesis.
    Constructor,
    /// A comma or a semicolon.
    Separator(char),
    /// `∅` in any spelling.
    EmptySet,
    /// A label, or a string of points such as `79(10)`.
    Word(&'a str),
    /// The text between two quotes.
    Quoted(&'a str),
    Newline,
    End,
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
}

const CONSTRUCTORS: [&str; 4] = ["set", "frozenset", "Set", "FrozenSet"];

/// LaTeX commands that only affect the look.
const TYPESETTING: [&str; 29] = [
    "\\",
    " ",
    ",",
    ";",
    ":",
    "!",
    "(",
    ")",
    "[",
    "]",
    "hline",
    "toprule",
    "midrule",
    "bottomrule",
    "quad",
    "qquad",
    "left",
    "right",
    "big",
    "bigl",
    "bigr",
    "Big",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "allowbreak",
    "displaystyle",
];

impl<'a> Lexer<'a> {
    pub fn next(&mut self) -> Result<(Token<'a>, Range<usize>), Fault> {
        loop {
            let start = self.at;
            match self.token() {
                Ok(Some(token)) => return Ok((token, start..self.at)),
                Ok(None) => {}
                Err(cause) => return Err(cause.at(start..self.at)),
            }
        }
    }

    /// Consumes a token, or else something that has no meaning.
    fn token(&mut self) -> Result<Option<Token<'a>>, Cause> {
        let (before, rest) = self.text.split_at(self.at);
        let Some(c) = rest.chars().next() else { return Ok(Some(Token::End)) };
        // A minus sign after a word would be a range, as in `1-3`.
        let signed = c == '-' && !before.ends_with(|c| is_letter(c) || c == ')');
        if (signed || c == '(' || is_letter(c))
            && let Some(token) = self.word()
        {
            return Ok(Some(token));
        }
        self.at += c.len_utf8();
        let rest = &rest[c.len_utf8()..];
        let line = || rest.split('\n').next().unwrap_or_default();
        Ok(Some(match c {
            '{' | '[' | '(' => Token::Open(c),
            '}' | ']' | ')' => Token::Close(c),
            ',' | ';' => Token::Separator(c),
            '\n' => Token::Newline,
            _ if is_empty_set(c) => Token::EmptySet,
            '"' | '\'' | '“' | '‘' => self.quoted(c)?,
            '\\' => return self.command(),
            '#' => {
                self.at += line().len();
                return Ok(None);
            }
            // The full stop of a sentence that ends with the family.
            '.' if matches!(line().trim(), "" | "$" | "$$" | "\\]") => return Ok(None),
            '\r' if rest.is_empty() || rest.starts_with('\n') => return Ok(None),
            '\u{FEFF}' if before.is_empty() || before.ends_with('\n') => return Ok(None),
            '\t' | '$' | '~' => return Ok(None),
            _ if c.is_whitespace() && !breaks_line(c) => return Ok(None),
            _ => return Err(Cause::Unexpected(c)),
        }))
    }

    fn word(&mut self) -> Option<Token<'a>> {
        let rest = &self.text[self.at..];
        let is_called = |name: &&str| rest.strip_prefix(name).is_some_and(|s| s.starts_with('('));
        let (token, length) = match CONSTRUCTORS.into_iter().find(is_called) {
            Some(name) => (Token::Constructor, name.len() + 1),
            None => {
                let length = word_length(rest);
                (Token::Word(&rest[..length]), length)
            }
        };
        self.at += length;
        (length > 0).then_some(token)
    }

    fn quoted(&mut self, open: char) -> Result<Token<'a>, Cause> {
        let close = match open {
            '“' => '”',
            '‘' => '’',
            _ => open,
        };
        let rest = &self.text[self.at..];
        let length = rest.find([close, '\n']).filter(|&end| rest[end..].starts_with(close));
        let inner = &rest[..length.ok_or(Cause::Unclosed(open))?];
        self.at += inner.len() + close.len_utf8();
        Ok(Token::Quoted(inner))
    }

    /// Consumes what follows a backslash.
    fn command(&mut self) -> Result<Option<Token<'a>>, Cause> {
        let rest = &self.text[self.at..];
        let length = match rest.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => rest.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8),
            length => length,
        };
        self.at += length;
        match &rest[..length] {
            "{" | "lbrace" => Ok(Some(Token::Open('{'))),
            "}" | "rbrace" => Ok(Some(Token::Close('}'))),
            "emptyset" | "varnothing" => Ok(Some(Token::EmptySet)),
            name if TYPESETTING.contains(&name) => Ok(None),
            _ => Err(Cause::Command),
        }
    }
}

/// Whether a text is a label as it stands, without quotes.
pub(super) fn is_label(text: &str) -> bool {
    !text.is_empty() && word_length(text) == text.len() && !text.contains('(')
}

/// Whether a character would end or garble the line that it is printed on.
pub(super) fn breaks_line(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

/// The length of the word that starts a text: letters, digits, and runs of them in parentheses.
fn word_length(text: &str) -> usize {
    let mut end = usize::from(matches!(text.as_bytes(), [b'-', b'0'..=b'9', ..]));
    loop {
        end += letters(&text[end..]);
        let Some(inner) = text[end..].strip_prefix('(') else { return end };
        match letters(inner) {
            length @ 1.. if inner[length..].starts_with(')') => end += length + 2,
            _ => return end,
        }
    }
}

fn letters(text: &str) -> usize {
    text.find(|c| !is_letter(c)).unwrap_or(text.len())
}

fn is_letter(c: char) -> bool {
    c == '_' || c.is_alphanumeric() && !is_empty_set(c)
}

fn is_empty_set(c: char) -> bool {
    matches!(c, '∅' | '⌀' | 'Ø' | 'ø')
}
