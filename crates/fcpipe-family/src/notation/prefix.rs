//! What may stand before a family on its line: a prompt, a bullet, a number and a name.

use super::{
    error::{Cause, Fault},
    lexer::Lexer,
    tree::Node,
    words::{is_among, is_digits},
};

/// What was found before a family.
pub(super) struct Prefix {
    start: usize,
    /// The offset in the text at which it ends.
    pub end: usize,
    pub is_numbered: bool,
    pub is_named: bool,
}

/// As many as in `gap> 1. F := G := …`.
const MAX_PARTS: usize = 4;

impl Prefix {
    pub fn none(at: usize) -> Prefix {
        Prefix { start: at, end: at, is_numbered: false, is_named: false }
    }

    /// Finds the prefix of the line that is `text[start..]`.
    ///
    /// `(10)` could be a number or a set, and is a number if the line before was numbered.
    pub fn find(text: &str, start: usize, after_numbered: bool) -> Prefix {
        let mut prefix = Prefix::none(start);
        for _ in 0..MAX_PARTS {
            let line = &text[Lexer { text, at: prefix.end }.peek_start()..];
            let line = line.trim_start_matches(['|', '&', ' ', '$']);
            let rest = if let Some(rest) = after_prompt(line) {
                rest
            } else if let Some(rest) = after_number(line, after_numbered)
                .filter(|_| !prefix.is_numbered && !prefix.is_named)
            {
                prefix.is_numbered = true;
                rest
            } else if let Some(rest) = after_name(line) {
                prefix.is_named = true;
                rest
            } else {
                break;
            };
            prefix.end = text.len() - rest.len();
        }
        prefix
    }

    /// Refuses a name with a single word after it, since `n = 6` is not about the family `{{6}}`.
    pub fn refuse_setting(&self, after: &[Node]) -> Result<(), Fault> {
        match after {
            [word] if self.is_named && word.bare().is_some_and(|it| !it.contains('*')) => {
                Err(Cause::Setting.at(self.start..word.span.end))
            }
            _ => Ok(()),
        }
    }
}

/// The text after a prompt such as `gap>` or `>>>`, or after the bullet of a list.
fn after_prompt(line: &str) -> Option<&str> {
    let program = ["gap", "julia", "brk"].iter().find_map(|name| line.strip_prefix(name));
    let rest = match program.unwrap_or(line).strip_prefix('>') {
        Some(rest) => rest.trim_start_matches('>'),
        None => line.strip_prefix(['-', '*', '+', '•', '◦', '▪', '·', '–', '—'])?,
    };
    rest.starts_with(char::is_whitespace).then_some(rest)
}

/// The text after a number such as `1.`, `2)`, `3:`, `(iv)`, `[5]`, `⑥`, `7 &` or `Case 8.`.
fn after_number(line: &str, after_numbered: bool) -> Option<&str> {
    if let Some(rest) = line.strip_prefix(is_circled) {
        return (!rest.contains(is_circled) && starts_family(rest)).then_some(rest);
    }
    let title = line.split_once(' ').filter(|(word, _)| is_title(word));
    let line = title.map_or(line, |(_, rest)| rest);
    let inside = line.strip_prefix(['(', '[']).unwrap_or(line);
    let length = inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '.');
    let number = inside[..length.unwrap_or(inside.len())].trim_end_matches('.');
    if !is_number(number) {
        return None;
    }
    let (open, rest) = (line.as_bytes()[0], &inside[number.len()..]);
    let closers: &[&str] = match open {
        b'(' => &[").", "):", ")"],
        b'[' => &["]:", "]"],
        _ => &[".)", ".", ")", ":"],
    };
    let Some(rest) = closers.iter().find_map(|closer| rest.strip_prefix(closer)) else {
        // In a table, `7 & 135, 146` starts with a number, but `135 & 146` may be two sets.
        let rest = rest.trim_start_matches([' ', '$']).strip_prefix(['&', '|'])?;
        let cell = rest.split(['&', '|']).next().unwrap_or_default();
        let is_list = cell.split("\\\\").next().unwrap_or_default().trim().contains([',', ' ']);
        return (is_list && inside == line && (number.len() <= 2 || after_numbered))
            .then_some(rest);
    };
    if rest.starts_with(|c: char| !c.is_whitespace() && !"{[$\\".contains(c)) {
        return None;
    }
    let next = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '$');
    let is_whole = starts_two_brackets(next);
    let is_sure =
        after_numbered || is_whole || title.is_some() || number.contains('.') || is_roman(number);
    let cannot_be_a_set = match open {
        // It may also be a set, before others that are written in the same way.
        b'(' | b'[' if next.starts_with(char::from(open)) => is_whole,
        b'(' => {
            starts_family(next)
                && (is_sure
                    || number.len() == 1
                    || number.len() == 2 && next.starts_with(['{', '[', '\\']))
        }
        b'[' => {
            starts_family(next)
                && (is_sure || number == "1" || next.starts_with(char::is_alphanumeric))
        }
        _ => is_sure || number.len() <= 2 || next.starts_with(['{', '[', '(']),
    };
    cannot_be_a_set.then_some(rest)
}

/// The text after a name and its sign, as in `F_1 :=`, `\mathcal{A} &=`, `Out[3]=` or `Let G =`.
fn after_name(line: &str) -> Option<&str> {
    const SIGNS: [&str; 7] = [":=", "=", ":", "≔", "<-", "←", "\\coloneqq"];
    if !line.starts_with(|c: char| c.is_alphabetic() || c == '\\') {
        return None;
    }
    let mut depth = 0;
    for (at, c) in line.char_indices() {
        if let Some(rest) = SIGNS.iter().find_map(|sign| line[at..].strip_prefix(sign)) {
            let name = line[..at].trim_end_matches(|c: char| c.is_whitespace() || "&$".contains(c));
            return (depth == 0 && is_name(name) && !rest.starts_with('=')).then_some(rest);
        }
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ',' if depth > 0 => {}
            _ if c.is_alphanumeric() || c.is_whitespace() || "_^'′\\.*-$&".contains(c) => {}
            _ => return None,
        }
    }
    None
}

/// Whether the text before `=` is only a name. Sets or an operation there must not be dropped.
fn is_name(name: &str) -> bool {
    const KEYWORDS: [&str; 7] = ["let", "const", "var", "local", "family", "case", "example"];
    let mut words = name.split_whitespace();
    let first = words.next().unwrap_or_default();
    let may_go_on = is_title(first) || is_among(first, &KEYWORDS) || first.starts_with("\\math");
    let is_operation = name.ends_with(['-', '*']) && !name.ends_with("^*");
    let holds_a_set = name.contains("\\{") || name.contains(" {");
    !first.is_empty() && (may_go_on || words.next().is_none()) && !is_operation && !holds_a_set
}

/// A capitalised word, such as `Case` or `No.`.
fn is_title(word: &str) -> bool {
    let rest = word.strip_prefix(char::is_uppercase).unwrap_or_default().trim_end_matches('.');
    !rest.is_empty() && rest.chars().all(char::is_lowercase)
}

/// `7`, `3.1`, `2a`, `b` or `iv`.
fn is_number(word: &str) -> bool {
    let digits = word.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(word);
    digits.split('.').all(is_digits) || word.len() == 1 && digits.is_empty() || is_roman(word)
}

fn is_roman(word: &str) -> bool {
    let units = word.trim_start_matches(['x', 'X']);
    !word.is_empty()
        && is_among(units, &["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"])
}

fn is_circled(c: char) -> bool {
    matches!(c, '①'..='⒛' | '❶'..='➓')
}

fn starts_family(text: &str) -> bool {
    text.trim_start().starts_with(|c: char| c.is_alphanumeric() || "{[(⟨\\$\"'∅".contains(c))
}

fn starts_two_brackets(text: &str) -> bool {
    let opening = text.chars().filter(|&c| c != ' ' && c != '\\');
    opening.take(2).filter(|c| "{[(".contains(*c)).count() == 2
}
