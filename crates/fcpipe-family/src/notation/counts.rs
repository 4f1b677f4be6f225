//! The numbers that programs write before a family: how many points it has, and how many sets.
//!
//! Such a line is also a family in its own right, so it is known only by agreeing with the lines
//! after it.

use std::ops::Range;

use itertools::Itertools;

use super::{columns::content_lines, format::SetFormat};

/// Lines at the start of a text that look like counts.
pub(super) struct Counts {
    pub span: Range<usize>,
    /// Whether two things agree, which is too much for chance.
    pub is_certain: bool,
}

/// As in the number of points, a weight for each, and the number of sets.
const MAX_HEADER_LINES: usize = 3;

/// The number of points is judged from this many lines.
const SAMPLE_LINES: usize = 1000;

impl Counts {
    pub fn find(text: &str, format: SetFormat, set_per_line: bool) -> Option<Counts> {
        let numbers = |(at, line): (usize, &str)| {
            let numbers: Option<Vec<usize>> = words(line).map(|word| word.parse().ok()).collect();
            Some((at..at + line.len(), numbers.filter(|_| !line.contains(['{', '[', '(']))?))
        };
        let header = content_lines(text).take(MAX_HEADER_LINES).map_while(numbers).collect_vec();
        let (first, _) = header.first().filter(|(_, numbers)| matches!(numbers.len(), 1 | 2))?;
        let candidates = (1..=header.len()).filter_map(|length| {
            let body = Body::of(text, length, format, set_per_line)?;
            let lines = header[..length].iter().map(|(_, numbers)| &numbers[..]).collect_vec();
            Some((body.agreements(&lines)?, first.start..header[length - 1].0.end))
        });
        let (agreements, span) = candidates.max_by_key(|(agreements, _)| *agreements)?;
        (agreements > 0).then_some(Counts { span, is_certain: agreements > 1 })
    }
}

/// What a header could count in the lines after it.
struct Body {
    lines: usize,
    /// The sets on the first line, unless each line is a set.
    sets: Option<usize>,
    points: usize,
    /// Whether each line is a set of two points, and so looks just like a header.
    is_graph: bool,
}

impl Body {
    fn of(text: &str, skipped: usize, format: SetFormat, set_per_line: bool) -> Option<Body> {
        let lines = || content_lines(text).skip(skipped).map(|(_, line)| line);
        let first = lines().next()?;
        let sets = match first.matches(['}', ']']).count() {
            closers @ 2.. => closers - usize::from(first.ends_with("}}") || first.ends_with("]]")),
            _ => words(first).count(),
        };
        let points = |line: &str| match format {
            SetFormat::Masks => words(line)
                .flat_map(str::parse::<u64>)
                .map(|mask| (u64::BITS - mask.leading_zeros()) as usize)
                .max(),
            SetFormat::Rows if set_per_line => Some(words(line).map(str::len).sum()),
            SetFormat::Rows => words(line).map(str::len).max(),
            _ => words(line).filter_map(largest_point).max(),
        };
        Some(Body {
            lines: lines().count(),
            sets: (!set_per_line).then_some(sets),
            points: lines().take(SAMPLE_LINES).filter_map(points).max()?,
            is_graph: set_per_line && lines().all(|line| words(line).count() == 2),
        })
    }

    /// How many numbers of a header agree with the body, if all of them have an explanation.
    fn agreements(&self, header: &[&[usize]]) -> Option<usize> {
        let (numbers, has_weights) = match *header {
            [&[n], weights, ref rest @ ..]
                if n > 2 && weights.len() == n && weights.iter().duplicates().next().is_some() =>
            {
                (rest.concat(), true)
            }
            _ => (header.concat(), false),
        };
        let is_count = |m| m > 1 && (m == self.lines || Some(m) == self.sets);
        let is_points = |n| n > 1 && n == self.points;
        // A family need not use all the points that its header allows.
        let pair = |n, m| {
            (is_count(m) && (self.points..=64).contains(&n)).then(|| 1 + usize::from(is_points(n)))
        };
        match numbers[..] {
            [] => Some(1 + usize::from(is_points(header[0][0]))),
            [m] if has_weights => is_count(m).then_some(2),
            [number] => Some(usize::from(is_count(number) || is_points(number))),
            [a, b] if !has_weights && !self.is_graph => pair(a, b).max(pair(b, a)),
            _ => None,
        }
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The largest point in a word that is either a label up to 12, or a string of digits.
fn largest_point(word: &str) -> Option<usize> {
    let digits = word.chars().filter_map(|c| c.to_digit(10)).map(|digit| digit as usize);
    word.parse().ok().filter(|label| (10..=12).contains(label)).or(digits.max())
}
