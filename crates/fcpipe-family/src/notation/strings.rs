//! Sets that are written as one word: `123`, `79(10)`, `x_1x_2`, `x1x2` or `p*q*r`.

use std::ops::Range;

use super::{
    characters::is_subscript,
    error::{Cause, Fault},
    labels::Builder,
    tree::Node,
    words::is_digits,
};

/// Adds the points of a string to the family's last set.
pub(super) fn add<'n>(family: &mut Builder<'n>, string: &'n Node) -> Result<(), Fault> {
    let word = string.text().unwrap_or_default();
    for (range, label) in points(word) {
        let is_enclosed = word[range.clone()].starts_with('(');
        if is_enclosed && label.chars().count() > 2 {
            return Err(string.fault(Cause::AmbiguousLabel));
        }
        // One character needs no parentheses, so `(1)` and `(1)235` start with a row's number.
        if is_enclosed
            && range.start == 0
            && label.chars().count() == 1
            && !word[range.end..].starts_with('(')
        {
            return Err(string.fault(Cause::Numbering));
        }
        if !label.starts_with(char::is_alphanumeric)
            || label.contains(|c: char| c != '_' && !c.is_alphanumeric())
        {
            return Err(string.fault(Cause::NotAString));
        }
        // Quotes, or the braces of a subscript, shift the places within a word.
        let Range { start, end } = string.span;
        let span = if end - start == word.len() {
            start + range.start..start + range.end
        } else {
            start..end
        };
        family.add(label, span)?;
    }
    Ok(())
}

/// Turns each word such as `(135)(146)` into the strings in its parentheses.
pub(super) fn split_parentheses<'a>(nodes: Vec<Node<'a>>) -> Vec<Node<'a>> {
    let split = |node: Node<'a>| {
        let word = node.bare().unwrap_or_default();
        let are_strings = points(word).all(|(range, _)| word[range].starts_with('('))
            && points(word).any(|(_, label)| label.chars().count() > 2);
        match are_strings {
            true => points(word).map(|(_, string)| Node::word(string.into(), &node.span)).collect(),
            false => vec![node],
        }
    };
    nodes.into_iter().flat_map(split).collect()
}

/// The label of each point in a string, after the bytes that it takes up.
pub(super) fn points(word: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let (mut at, is_product, is_indexed) = (0, word.contains('*'), is_indexed(word));
    std::iter::from_fn(move || {
        let rest = &word[at..];
        let first = rest.chars().next()?;
        let (label, length) = match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            _ if is_product => {
                rest.split_once('*').map_or((rest, rest.len()), |(it, _)| (it, it.len() + 1))
            }
            Some((label, _)) => (label, label.len() + 2),
            None if is_indexed => {
                let after =
                    rest[first.len_utf8()..].trim_start_matches(|c: char| c.is_ascii_digit());
                (&rest[..rest.len() - after.len()], rest.len() - after.len())
            }
            None => {
                let subscript = if first.is_alphabetic() {
                    subscript_length(&rest[first.len_utf8()..])
                } else {
                    0
                };
                let label = &rest[..first.len_utf8() + subscript];
                (label, label.len())
            }
        };
        at += length;
        Some((at - length..at, label))
    })
}

/// Whether a word, read as a string, has more than one point.
pub(super) fn is_long(word: &str) -> bool {
    points(word).nth(1).is_some()
}

/// Whether a word can only be a set: it is a product, or has several letters with subscripts.
pub(super) fn is_monomial(word: &str) -> bool {
    let has_subscript = |label: &str| label.contains(|c| c == '_' || is_subscript(c));
    word.contains('*')
        || is_indexed(word)
        || is_long(word) && points(word).all(|(_, label)| label.len() > 1 && has_subscript(label))
}

/// Whether a word repeats one letter with a number after it each time, as `x1x2x10` does.
fn is_indexed(word: &str) -> bool {
    let Some(letter) = word.chars().next().filter(|c| c.is_alphabetic()) else { return false };
    word.matches(letter).count() > 1 && word.split(letter).skip(1).all(is_digits)
}

/// The length of the `_12` or `₁₂` that starts a text, or 0.
fn subscript_length(text: &str) -> usize {
    let run =
        |text: &str, is_part: fn(char) -> bool| text.len() - text.trim_start_matches(is_part).len();
    match text.strip_prefix('_').map(|index| run(index, |c| c.is_ascii_digit())) {
        Some(digits @ 1..) => 1 + digits,
        _ => run(text, is_subscript),
    }
}
