//! Words and the brackets around them, before they are given a meaning.

use std::{borrow::Cow, ops::Range};

use super::error::{Cause, Fault};

pub(super) struct Node<'a> {
    pub kind: Kind<'a>,
    pub span: Range<usize>,
}

pub(super) enum Kind<'a> {
    Word(Cow<'a, str>),
    Quoted(&'a str),
    /// Items in brackets. `∅` is a group of none, in braces.
    Group(Bracket, Vec<Node<'a>>),
}

/// What holds a group together. It matters for `[6]`, which among braces is `{1,…,6}`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    Brace,
    Square,
    /// The ends of a line, where each line is a set.
    Line,
    /// Parentheses, a constructor, or the quotes of a cell.
    Other,
}

impl<'a> Node<'a> {
    /// The set of some numbers, written at `span` in a shorter way.
    pub fn numbers(numbers: Range<u16>, span: &Range<usize>) -> Kind<'a> {
        Kind::Group(Bracket::Other, numbers.map(|it| Node::word(it.to_string(), span)).collect())
    }

    pub fn word(word: String, span: &Range<usize>) -> Node<'a> {
        Node { kind: Kind::Word(word.into()), span: span.clone() }
    }

    /// A group around some nodes, of which there is at least one.
    pub fn around(bracket: Bracket, nodes: Vec<Node<'a>>) -> Node<'a> {
        Node { span: span_of(&nodes), kind: Kind::Group(bracket, nodes) }
    }

    /// The text of a word, with or without quotes.
    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            Kind::Quoted(text) => Some(text),
            Kind::Group(..) => None,
        }
    }

    /// The text of a word without quotes.
    pub fn bare(&self) -> Option<&str> {
        self.text().filter(|_| matches!(self.kind, Kind::Word(_)))
    }

    pub fn items(&self) -> Option<&[Node<'a>]> {
        match &self.kind {
            Kind::Group(_, items) => Some(items),
            _ => None,
        }
    }

    /// The items, if this is a group in such brackets.
    pub fn items_in(&self, bracket: Bracket) -> Option<&[Node<'a>]> {
        self.items().filter(|_| matches!(self.kind, Kind::Group(own, _) if own == bracket))
    }

    /// The bytes between the quotes, if this is quoted text.
    pub fn inside_quotes(&self) -> Option<Range<usize>> {
        let Kind::Quoted(text) = self.kind else { return None };
        let quote = (self.span.len() - text.len()) / 2;
        Some(self.span.start + quote..self.span.end - quote)
    }

    pub fn fault(&self, cause: Cause) -> Fault {
        cause.at(self.span.clone())
    }

    /// Whether this is a group that holds groups, and so can only be a whole family.
    pub fn is_nested(&self) -> bool {
        self.items().is_some_and(|items| items.iter().any(|item| item.items().is_some()))
    }

    pub fn is_empty_group(&self) -> bool {
        self.items().is_some_and(<[Node]>::is_empty)
    }
}

/// From the first of some nodes to the last.
pub(super) fn span_of(nodes: &[Node]) -> Range<usize> {
    nodes.first().zip(nodes.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
}
