//! Reading the text form of a certificate.

use std::{iter::Peekable, str::FromStr};

use crate::{
    certificate::Certificate,
    covering::{Block, Covering, Map, Member, Step},
    fc::{FcRow, Node},
    nonfc::NonFcRow,
    rejection::Rejection,
    sets::{Family, List, MAX_POINTS, Set},
};

/// A comment ends wherever some editor would begin a new line, so that it can hide none.
const LINE_ENDS: [char; 6] = ['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

impl Certificate {
    /// Reads a certificate, without checking its proofs.
    pub fn read(text: &str) -> Result<Certificate, Rejection> {
        let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let words = lines.flat_map(|(line, number)| {
            let before_comments = line.split(LINE_ENDS).filter_map(|part| part.split('#').next());
            before_comments.flat_map(str::split_whitespace).map(move |word| (number, word))
        });
        Words(words.peekable()).certificate()
    }
}

/// The words that are left, each with its line number.
struct Words<I: Iterator>(Peekable<I>);

impl<'a, I: Iterator<Item = (usize, &'a str)>> Words<I> {
    fn certificate(&mut self) -> Result<Certificate, Rejection> {
        self.keyword("fcpipe-certificate")?;
        self.take("format version 1", |word| (word == "1").then_some(()))?;
        let mut certificate = Certificate::default();
        loop {
            if self.accept("fc") {
                let family = self.take("a family", family)?;
                let within =
                    self.accept("within").then(|| self.take("a set", braced)).transpose()?;
                self.keyword("weights")?;
                let weights = self.many(number);
                self.keyword("tree")?;
                certificate.fc.push(FcRow { family, within, weights, tree: self.many(node) });
            } else if self.accept("nonfc") {
                let family = self.take("a family", family)?;
                let extensions = self.each("extension", |words| {
                    Ok((
                        words.take("a coefficient", number)?,
                        words.take("a family", self::family)?,
                    ))
                })?;
                certificate.nonfc.push(NonFcRow { family, extensions });
            } else {
                break;
            }
        }
        if self.accept("covering") {
            certificate.covering = Some(self.covering()?);
        }
        self.keyword("end")?;
        let rows = certificate.fc.len() + certificate.nonfc.len();
        self.take(&format!("the number of rows, {rows}"), |word| {
            number(word).filter(|&n: &usize| n == rows)
        })?;
        if self.0.peek().is_some() {
            self.take("nothing more", |_| None::<()>)?;
        }
        Ok(certificate)
    }

    fn covering(&mut self) -> Result<(Covering, Vec<Block>), Rejection> {
        let n = self.take("a number of points", number)?;
        self.keyword("l_max")?;
        let l_max = self.take("a list", list)?;
        let l_f = self.each("l_f", |words| words.take("a list", list))?;
        let l_n = self.each("l_n", |words| words.take("a list", list))?;
        Ok((Covering { n, l_max, l_f, l_n }, self.each("list", |words| words.block(n))?))
    }

    fn block(&mut self, n: usize) -> Result<Block, Rejection> {
        let list = self.take("a list", list)?;
        let pointer = |words: &mut Self| {
            Ok((words.take("a number", number)?, words.take("a relabelling", |word| map(word, n))?))
        };
        let members = self.each("member", |words| {
            let family = words.take("a family", family)?;
            pointer(words).map(|(row, map)| Member { family, row, map })
        })?;
        let mut steps = Vec::new();
        loop {
            let step = match () {
                () if self.accept("is") => Step::Is,
                () if self.accept("has") => Step::Has,
                () => return Ok(Block { list, members, steps }),
            };
            steps.push(pointer(self).map(|(number, map)| step(number, map))?);
        }
    }

    /// Reads an item after each repeat of a keyword.
    fn each<T>(
        &mut self,
        keyword: &str,
        item: impl Fn(&mut Self) -> Result<T, Rejection>,
    ) -> Result<Vec<T>, Rejection> {
        std::iter::from_fn(|| self.accept(keyword).then(|| item(self))).collect()
    }

    /// Reads words for as long as they parse.
    fn many<T>(&mut self, parse: impl Fn(&str) -> Option<T>) -> Vec<T> {
        std::iter::from_fn(|| parse(self.0.peek()?.1).inspect(|_| _ = self.0.next())).collect()
    }

    fn accept(&mut self, keyword: &str) -> bool {
        self.0.next_if(|(_, word)| *word == keyword).is_some()
    }

    fn keyword(&mut self, keyword: &str) -> Result<(), Rejection> {
        self.take(&format!("`{keyword}`"), |word| (word == keyword).then_some(()))
    }

    fn take<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Rejection> {
        let Some((line, word)) = self.0.next() else {
            return Err(Rejection(format!("the text ends where {what} should be")));
        };
        parse(word).ok_or_else(|| {
            Rejection(format!("line {line}: expected {what}, found {:?}", format!("{word:.60}")))
        })
    }
}

fn number<T: FromStr>(word: &str) -> Option<T> {
    word.parse().ok().filter(|_| !word.starts_with('+'))
}

fn numbers(text: &str) -> Option<Vec<u16>> {
    if text.is_empty() { Some(Vec::new()) } else { text.split(',').map(number).collect() }
}

fn list(word: &str) -> Option<List> {
    numbers(word.strip_prefix('[')?.strip_suffix(']')?)
}

fn set(points: &str) -> Option<Set> {
    let points = numbers(points)?;
    let valid = points.is_sorted_by(|a, b| a < b)
        && points.iter().all(|&point| usize::from(point) < MAX_POINTS);
    valid.then(|| points.iter().map(|point| 1 << point).sum())
}

fn braced(word: &str) -> Option<Set> {
    set(word.strip_prefix('{')?.strip_suffix('}')?)
}

fn family(word: &str) -> Option<Family> {
    if word == "{}" {
        return Some(Vec::new());
    }
    let sets: Family = word
        .strip_prefix("{{")?
        .strip_suffix("}}")?
        .split("},{")
        .map(set)
        .collect::<Option<_>>()?;
    (0..sets.len()).all(|i| !sets[..i].contains(&sets[i])).then_some(sets)
}

fn node(word: &str) -> Option<Node> {
    if word == "." { Some(Node::Leaf) } else { braced(word).map(Node::Split) }
}

fn map(word: &str, n: usize) -> Option<Map> {
    let mut map = Map::default();
    for (image, digit) in map.iter_mut().zip(word.chars()) {
        *image = digit.to_digit(10)? as u8;
    }
    (word.len() == n).then_some(map)
}
