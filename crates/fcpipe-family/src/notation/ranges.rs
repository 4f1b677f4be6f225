//! The points that dots stand for, as in `[2..5]` and `{x_1, …, x_5}`.

use super::error::Cause;
use crate::set::MAX_POINTS;

/// What the label before the first end of a range says about its step.
pub(super) enum Step<'a> {
    /// The step is 1.
    One,
    /// It sets the step, as in GAP's and Sage's `[1, 3 .. 7]`.
    From(&'a str),
    /// It must be 1 less than the first end, since `{1, 3, …, 7}` may or may not hold 4 and 6.
    OneAfter(&'a str),
}

/// The labels strictly between two ends.
pub(super) fn between(first: &str, last: &str, step: Step) -> Result<Vec<String>, Cause> {
    let (sequence, start) = place(first).ok_or(Cause::Range)?;
    let position = |label| match place(label) {
        Some((other, position)) if other == sequence => Ok(position),
        _ => Err(Cause::Range),
    };
    let step = match step {
        Step::From(before) => start - position(before)?,
        Step::OneAfter(before) if position(before).is_ok_and(|it| it + 1 != start) => 0,
        Step::One | Step::OneAfter(_) => 1,
    };
    let distance = position(last)? - start;
    if step == 0 || distance % step != 0 || distance / step < 1 {
        return Err(Cause::Range);
    }
    if distance / step >= MAX_POINTS as i32 {
        return Err(Cause::TooManyPoints);
    }
    let label = |position: i32| match sequence {
        Sequence::Numbers(stem) => format!("{stem}{position}"),
        Sequence::Letters { .. } => char::from(position as u8).to_string(),
    };
    Ok((1..distance / step).map(|steps| label(start + steps * step)).collect())
}

#[derive(Clone, Copy, PartialEq)]
enum Sequence<'a> {
    /// Numbers after a stem such as `x_`, which may be empty.
    Numbers(&'a str),
    Letters {
        capital: bool,
    },
}

/// The sequence that a label belongs to, and its position there.
fn place(label: &str) -> Option<(Sequence<'_>, i32)> {
    let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
    match (label.as_bytes(), &label[stem.len()..]) {
        (&[letter], "") if letter.is_ascii_alphabetic() => {
            Some((Sequence::Letters { capital: letter.is_ascii_uppercase() }, letter.into()))
        }
        // Longer numbers are more likely sets, as in `{123, …, 126}`.
        (_, digits) if digits.len() > 2 || digits.len() == 2 && digits.starts_with('0') => None,
        _ if stem == "-" => None,
        (_, digits) => Some((Sequence::Numbers(stem), digits.parse().ok()?)),
    }
}
