//! Brackets and separators: from tokens to a tree of at most two levels, with no meaning yet.

use std::ops::Range;

use super::{
    error::{Cause, Fault},
    lexer::{Lexer, Token},
    limits::MAX_FAMILY_BYTES,
    ranges::{self, Step},
    tree::{Bracket, Kind, Node},
};

/// The items that stand outside all brackets.
pub(super) struct Line<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Where the next line starts.
    pub end: usize,
    /// A separator with no item on one side. It is a fault unless it marks a table's empty cell.
    pub empty_cell: Option<Fault>,
    /// Whether the one node is a list of families. Its items then have their spans and no more.
    pub is_list: bool,
}

/// Where the items of one family end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    /// At the first line break outside all brackets.
    LineEnd,
    /// At the end of the text, or of the first line if that holds nothing.
    TextEnd,
}

/// Reads the items of one family.
pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    until: Until,
    /// Where the family starts, from which its length is counted.
    start: usize,
    /// The brackets that are open, outermost first.
    open: Vec<(char, Range<usize>)>,
    empty_cell: Option<Fault>,
    /// In a list of families, how many have been passed, not counting empty ones.
    listed: Option<usize>,
}

const MAX_DEPTH: usize = 2;

impl<'a> Parser<'a> {
    /// Reads one family, or one list of families, from `start` on.
    pub fn line(text: &'a str, start: usize, until: Until) -> Result<Line<'a>, Fault> {
        let fault = match Parser::new(text, start, until).outside() {
            Err(fault) if matches!(fault.cause, Cause::TooDeep | Cause::Unclosed(_)) => fault,
            read => return read,
        };
        let mut list = Parser { listed: Some(0), ..Parser::new(text, start, until) };
        match list.outside() {
            Ok(line) if line.nodes.len() == 1 => Ok(line),
            Err(other) if other.cause != Cause::TooDeep || list.listed != Some(0) => Err(other),
            _ => Err(fault),
        }
    }

    /// Reads all the items in a part of the text, which holds one family at most.
    pub fn part(text: &'a str, part: Range<usize>) -> Result<Line<'a>, Fault> {
        Parser::new(&text[..part.end], part.start, Until::TextEnd).outside()
    }

    /// Reads the group that starts at `start`, and nothing after it.
    pub fn first_group(text: &'a str, start: usize) -> Option<Node<'a>> {
        let mut parser = Parser::new(text, start, Until::LineEnd);
        let (Token::Open(c), span) = parser.next().ok()? else { return None };
        Some(Node { kind: parser.group(c, &span).ok()?, span: start..parser.lexer.at })
    }

    fn new(text: &'a str, start: usize, until: Until) -> Parser<'a> {
        let lexer = Lexer { text, at: start };
        Parser { lexer, until, start, open: Vec::new(), empty_cell: None, listed: None }
    }

    fn outside(&mut self) -> Result<Line<'a>, Fault> {
        let nodes = self.items()?;
        let empty_cell = self.empty_cell.take();
        Ok(Line { nodes, end: self.lexer.at, empty_cell, is_list: self.listed.is_some() })
    }

    /// Reads up to and including the bracket that closes the innermost open one, if there is one.
    fn items(&mut self) -> Result<Vec<Node<'a>>, Fault> {
        let outside = self.open.is_empty();
        let by_line = self.until == Until::LineEnd;
        let mut items = Vec::<Node>::new();
        let mut gaps = Gaps::default();
        loop {
            let (token, span) = self.next()?;
            let kind = match token {
                Token::End | Token::Close(_) => break self.close(token, span)?,
                Token::Newline if outside && (by_line || items.is_empty()) => break,
                Token::Newline => {
                    gaps.newline = true;
                    continue;
                }
                // Within brackets, LaTeX's `&` only aligns the lines of a long family.
                Token::Separator('&') if !outside => continue,
                Token::Separator('|') if !outside => return Err(Cause::Unexpected('|').at(span)),
                Token::Separator(c) => {
                    gaps.separate(c, span, items.is_empty());
                    continue;
                }
                Token::TwoDots | Token::Ellipsis => {
                    let is_operator = gaps.separator.take().is_none() && token == Token::TwoDots;
                    self.range(&mut items, span, is_operator)?;
                    continue;
                }
                Token::Word(word) => Kind::Word(word),
                Token::Quoted(text) => Kind::Quoted(text),
                Token::EmptySet => {
                    self.check_depth(&span).map(|()| Kind::Group(Bracket::Brace, Vec::new()))?
                }
                Token::Numbers(numbers) => self.numbers(numbers, &span)?,
                Token::Open(c) => self.group(c, &span)?,
                Token::Constructor => self.constructor(&span)?,
            };
            let mut node = Node { kind, span: span.start..self.lexer.at };
            if let Some(spare) = gaps.spare.take() {
                self.missing_item(spare, outside)?;
            }
            gaps.pass(items.last(), &node, outside)?;
            if self.open.len() == 1 {
                self.pass_listed_family(&mut node)?;
            }
            items.push(node);
        }
        // Outside all brackets, GAP's `;;` and a spreadsheet's empty cells may follow a family.
        match (gaps.spare, gaps.separator) {
            (Some(spare), _) if !outside => self.missing_item(spare, outside)?,
            (None, Some((',', span))) if outside && by_line && could_go_on(&items) => {
                self.empty_cell.get_or_insert(Cause::TrailingComma.at(span));
            }
            _ => {}
        }
        Ok(items)
    }

    fn next(&mut self) -> Result<(Token<'a>, Range<usize>), Fault> {
        let next = self.lexer.next()?;
        if self.lexer.at - self.start > MAX_FAMILY_BYTES {
            return Err(Cause::LongFamily.at(self.start..self.start));
        }
        Ok(next)
    }

    fn missing_item(&mut self, separator: Range<usize>, outside: bool) -> Result<(), Fault> {
        let fault = Cause::MissingItem.at(separator);
        if !outside {
            return Err(fault);
        }
        self.empty_cell.get_or_insert(fault);
        Ok(())
    }

    /// In a list of families, drops the contents of one. A list may be far longer than a family,
    /// so each is read again from its span when its turn comes.
    fn pass_listed_family(&mut self, family: &mut Node) -> Result<(), Fault> {
        let Some(listed) = &mut self.listed else { return Ok(()) };
        if !family.items().is_some_and(|sets| sets.iter().all(|set| set.items().is_some())) {
            return Err(family.fault(Cause::TooDeep));
        }
        *listed += usize::from(family.is_nested());
        family.kind = Kind::Group(Bracket::Other, Vec::new());
        self.start = self.lexer.at;
        Ok(())
    }

    /// Reads the last end of a range, and adds it to `items` after the points that the dots hide.
    fn range(
        &mut self,
        items: &mut Vec<Node<'a>>,
        dots: Range<usize>,
        is_operator: bool,
    ) -> Result<(), Fault> {
        let (mut last, mut span) = self.next()?;
        if last == Token::Separator(',') {
            (last, span) = self.next()?;
        }
        let mut before = items.iter().rev().map(Node::bare);
        let (Some(&(bracket, _)), Some(Some(first)), Token::Word(last)) =
            (self.open.last(), before.next(), last)
        else {
            return Err(Cause::Range.at(dots));
        };
        let step = match before.next().flatten() {
            Some(label) if is_operator && items.len() == 2 && bracket == '[' => Step::From(label),
            Some(label) if !is_operator || items.len() == 2 => Step::OneAfter(label),
            _ => Step::One,
        };
        if is_operator && first == last {
            return Ok(());
        }
        let hidden = ranges::between(first, &last, step).map_err(|cause| cause.at(dots.clone()))?;
        items.extend(hidden.into_iter().map(|label| Node::word(label, &dots)));
        items.push(Node { kind: Kind::Word(last), span });
        Ok(())
    }

    fn close(&mut self, token: Token, span: Range<usize>) -> Result<(), Fault> {
        match (self.open.pop(), token) {
            (Some(('{', _)), Token::Close('}'))
            | (Some(('[', _)), Token::Close(']'))
            | (Some(('(', _)), Token::Close(')'))
            | (Some(('⟨', _)), Token::Close('⟩')) => Ok(()),
            (Some((open, _)), Token::Close(found)) => {
                Err(Cause::Mismatched { open, found }.at(span))
            }
            (None, Token::Close(found)) => Err(Cause::Unopened(found).at(span)),
            (Some((open, span)), _) => Err(Cause::Unclosed(open).at(span)),
            (None, _) => Ok(()),
        }
    }

    fn group(&mut self, open: char, span: &Range<usize>) -> Result<Kind<'a>, Fault> {
        self.check_depth(span)?;
        self.open.push((open, span.clone()));
        let bracket = match open {
            '{' => Bracket::Brace,
            '[' => Bracket::Square,
            _ => Bracket::Other,
        };
        Ok(Kind::Group(bracket, self.items()?))
    }

    fn numbers(&self, numbers: Range<u16>, span: &Range<usize>) -> Result<Kind<'a>, Fault> {
        self.check_depth(span).map(|()| Node::numbers(numbers, span))
    }

    /// `frozenset({1,2})` is the group inside it, and `frozenset()` is empty.
    fn constructor(&mut self, name: &Range<usize>) -> Result<Kind<'a>, Fault> {
        let mut argument = None;
        loop {
            match (self.next()?, argument.take()) {
                ((Token::Newline, _), read) => argument = read,
                ((Token::Open(c), span), None) => argument = Some(self.group(c, &span)?),
                ((Token::Numbers(all), span), None) => argument = Some(self.numbers(all, &span)?),
                ((Token::Close(')'), _), Some(Kind::Group(_, items))) => {
                    return Ok(Kind::Group(Bracket::Other, items));
                }
                ((Token::Close(')'), _), None) => {
                    return self.numbers(0..0, name);
                }
                _ => return Err(Cause::Constructor.at(name.clone())),
            }
        }
    }

    fn check_depth(&self, span: &Range<usize>) -> Result<(), Fault> {
        if self.open.len() < MAX_DEPTH + usize::from(self.listed.is_some()) {
            return Ok(());
        }
        // After a row that lacks its last brace, the next row is too deep. Blame the first.
        let (bracket, outer) = &self.open[0];
        let by_line = self.until == Until::LineEnd && self.listed.is_none();
        match self.lexer.text[outer.end..span.start].split_once('\n') {
            Some((row, _)) if by_line && row.trim_end().ends_with(|c| c != ',') => {
                Err(Cause::Unclosed(*bracket).at(outer.clone()))
            }
            _ => Err(Cause::TooDeep.at(span.clone())),
        }
    }
}

/// Whether more sets could follow these items, for want of brackets around them all.
fn could_go_on(items: &[Node]) -> bool {
    let is_whole = |item: &Node| item.is_nested() || matches!(item.kind, Kind::Quoted(_));
    match items {
        [] => false,
        [only] => !is_whole(only),
        _ => !items.iter().any(Node::is_nested),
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
            // The rules of a table may stand at its edge, or around an empty cell.
            if matches!(separator, ',' | ';') {
                self.spare.get_or_insert(span);
            }
        } else {
            self.separator = Some((separator, span));
        }
    }

    /// Checks the gap before `node`. In `1 2, 1 3`, two kinds of gap mean two levels of grouping.
    fn pass(&mut self, previous: Option<&Node>, node: &Node, outside: bool) -> Result<(), Fault> {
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
