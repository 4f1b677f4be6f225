//! Brackets and separators: from tokens to a tree of at most two levels, with no meaning yet.

use std::ops::Range;

use super::{
    Cause, MAX_FAMILY_BYTES,
    error::Fault,
    lexer::{Lexer, Token},
};

pub(super) struct Node<'a> {
    pub kind: Kind<'a>,
    pub span: Range<usize>,
}

pub(super) enum Kind<'a> {
    Word(&'a str),
    Quoted(&'a str),
    /// Items in brackets of any shape. `∅` is a group of none.
    Group(Vec<Node<'a>>),
}

/// Reads the items of one family.
pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    start: usize,
    /// The brackets that are open, outermost first.
    open: Vec<(char, Range<usize>)>,
    /// Whether a line break outside all brackets ends the family.
    by_line: bool,
}

const MAX_DEPTH: usize = 2;

impl<'a> Node<'a> {
    pub fn text(&self) -> Option<&'a str> {
        match self.kind {
            Kind::Word(text) | Kind::Quoted(text) => Some(text),
            Kind::Group(_) => None,
        }
    }

    pub fn items(&self) -> Option<&[Node<'a>]> {
        match &self.kind {
            Kind::Group(items) => Some(items),
            _ => None,
        }
    }

    pub fn fault(&self, cause: Cause) -> Fault {
        cause.at(self.span.clone())
    }

    /// Whether this is a group that holds groups, and so can only be a whole family.
    pub fn is_nested(&self) -> bool {
        self.items().is_some_and(|items| items.iter().any(|item| item.items().is_some()))
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, start: usize) -> Parser<'a> {
        Parser { lexer: Lexer { text, at: start }, start, open: Vec::new(), by_line: false }
    }

    /// The items in all the rest of the text.
    pub fn rest(mut self) -> Result<Vec<Node<'a>>, Fault> {
        self.items()
    }

    /// The items up to the next line break outside all brackets, and where the next line starts.
    pub fn line(mut self) -> Result<(Vec<Node<'a>>, usize), Fault> {
        self.by_line = true;
        Ok((self.items()?, self.lexer.at))
    }

    /// Reads up to and including the bracket that closes the innermost open one, if there is one.
    fn items(&mut self) -> Result<Vec<Node<'a>>, Fault> {
        let outside = self.open.is_empty();
        let mut items = Vec::<Node>::new();
        let mut gaps = Gaps::default();
        loop {
            let (token, span) = self.next()?;
            let kind = match token {
                Token::End | Token::Close(_) => break self.close(token, span)?,
                Token::Newline if outside && self.by_line => break,
                Token::Newline => {
                    gaps.newline = true;
                    continue;
                }
                Token::Separator(c) => {
                    gaps.separate(c, span, items.is_empty());
                    continue;
                }
                Token::Word(word) => Kind::Word(word),
                Token::Quoted(text) => Kind::Quoted(text),
                Token::EmptySet => self.empty_set(&span)?,
                Token::Open(c) => self.group(c, &span)?,
                Token::Constructor => self.constructor(&span)?,
            };
            let node = Node { kind, span: span.start..self.lexer.at };
            gaps.pass(items.last(), &node, outside)?;
            items.push(node);
        }
        // Outside all brackets, GAP's `;;` and a spreadsheet's empty cells may follow a family.
        match (gaps.spare, gaps.separator) {
            (Some(spare), _) if !outside => Err(Cause::MissingItem.at(spare)),
            (None, Some((',', span))) if outside && self.by_line && could_go_on(&items) => {
                Err(Cause::TrailingComma.at(span))
            }
            _ => Ok(items),
        }
    }

    fn next(&mut self) -> Result<(Token<'a>, Range<usize>), Fault> {
        let next = self.lexer.next()?;
        if self.lexer.at - self.start > MAX_FAMILY_BYTES {
            return Err(Cause::LongFamily.at(self.start..self.start));
        }
        Ok(next)
    }

    fn close(&mut self, token: Token, span: Range<usize>) -> Result<(), Fault> {
        match (self.open.pop(), token) {
            (Some(('{', _)), Token::Close('}'))
            | (Some(('[', _)), Token::Close(']'))
            | (Some(('(', _)), Token::Close(')')) => Ok(()),
            (Some((open, _)), Token::Close(found)) => {
                Err(Cause::Mismatched { open, found }.at(span))
            }
            (None, Token::Close(found)) => Err(Cause::Unopened(found).at(span)),
            (Some((open, span)), _) => Err(Cause::Unclosed(open).at(span)),
            (None, _) => Ok(()),
        }
    }

    fn group(&mut self, bracket: char, span: &Range<usize>) -> Result<Kind<'a>, Fault> {
        self.check_depth(span)?;
        self.open.push((bracket, span.clone()));
        self.items().map(Kind::Group)
    }

    fn empty_set(&self, span: &Range<usize>) -> Result<Kind<'a>, Fault> {
        self.check_depth(span).map(|()| Kind::Group(Vec::new()))
    }

    /// `frozenset({1,2})` is the group inside it, and `frozenset()` is empty.
    fn constructor(&mut self, name: &Range<usize>) -> Result<Kind<'a>, Fault> {
        let mut argument = None;
        loop {
            match (self.next()?, argument.take()) {
                ((Token::Newline, _), read) => argument = read,
                ((Token::Open(c), span), None) => argument = Some(self.group(c, &span)?),
                ((Token::Close(')'), _), Some(group)) => return Ok(group),
                ((Token::Close(')'), _), None) => return self.empty_set(name),
                _ => return Err(Cause::Constructor.at(name.clone())),
            }
        }
    }

    fn check_depth(&self, span: &Range<usize>) -> Result<(), Fault> {
        if self.open.len() < MAX_DEPTH {
            return Ok(());
        }
        // After a row that lacks its last brace, the next row is too deep. Blame the first.
        let (bracket, outer) = &self.open[0];
        match self.lexer.text[outer.end..span.start].split_once('\n') {
            Some((row, _)) if self.by_line && row.trim_end().ends_with(|c| c != ',') => {
                Err(Cause::Unclosed(*bracket).at(outer.clone()))
            }
            _ => Err(Cause::TooDeep.at(span.clone())),
        }
    }
}

/// Whether more sets could follow these items, for want of brackets around them all.
fn could_go_on(items: &[Node]) -> bool {
    match items {
        [] => false,
        [only] => !only.is_nested() && !matches!(only.kind, Kind::Quoted(_)),
        _ => true,
    }
}

/// What stands between the items of one list.
#[derive(Default)]
struct Gaps {
    /// The separator since the last item.
    separator: Option<(char, Range<usize>)>,
    /// A separator since the last item that has no item before it.
    spare: Option<Range<usize>>,
    newline: bool,
    /// What has stood between words so far.
    style: Option<char>,
}

impl Gaps {
    fn separate(&mut self, separator: char, span: Range<usize>, first: bool) {
        if first || self.separator.is_some() {
            self.spare.get_or_insert(span);
        } else {
            self.separator = Some((separator, span));
        }
    }

    /// Checks the gap before `node`. In `1 2, 1 3`, two kinds of gap mean two levels of grouping.
    fn pass(&mut self, previous: Option<&Node>, node: &Node, outside: bool) -> Result<(), Fault> {
        if let Some(spare) = self.spare.take() {
            return Err(Cause::MissingItem.at(spare));
        }
        let gap = match (self.separator.take(), std::mem::take(&mut self.newline)) {
            (Some((separator, _)), _) => separator,
            (None, true) if outside => return Ok(()),
            (None, true) => '\n',
            (None, false) => ' ',
        };
        match previous {
            Some(previous)
                if previous.text().and(node.text()).is_some()
                    && *self.style.get_or_insert(gap) != gap =>
            {
                Err(Cause::MixedSeparators.at(previous.span.end..node.span.start))
            }
            _ => Ok(()),
        }
    }
}
