//! Finding the families in what fcpipe itself prints, so that its output can be read back.

use serde::{Deserialize, de::IgnoredAny};
use serde_json::Deserializer;

use super::{lexer::first_line, syntax::Parser, tree::Node};

/// An output in which most lines are not families.
#[derive(Clone, Copy)]
pub(super) enum Report {
    /// The tables of `export latex`.
    Latex,
    /// The text of `number`.
    Number,
}

impl Report {
    /// Knows a report by its first line.
    pub fn of(text: &str) -> Option<Report> {
        let text = text.trim_start();
        if text.starts_with("% Tables written by fcpipe") {
            return Some(Report::Latex);
        } else if text.starts_with("FC_V(") {
            return Some(Report::Number);
        }
        // A value, or bounds such as `43 <= FC(6, 9) <= 76`.
        let is_value = |text: &str| text.trim().parse::<usize>().is_ok();
        let (lower, rest) = first_line(text).split_once("FC(")?;
        let (_, rest) = rest.split_once(") ")?;
        let says = |relation| rest.strip_prefix(relation).is_some_and(is_value);
        let is_number = match lower.strip_suffix(" <= ") {
            Some(lower) => is_value(lower) && says("<= "),
            None => {
                lower.is_empty()
                    && (says("= ") || says(">= ") || rest.starts_with("does not exist"))
            }
        };
        is_number.then_some(Report::Number)
    }

    /// Whether a trimmed line is other than a family.
    pub fn skips(self, line: &str) -> bool {
        match self {
            Report::Latex => !line.starts_with("\\{"),
            Report::Number => !line.starts_with('{'),
        }
    }
}

/// The family in an answer such as `FC {{1,2}} weights 1:1 2:1`, which is `text[start..]`.
pub(super) fn answer(text: &str, start: usize) -> Option<Node<'_>> {
    let (verdict, rest) = text[start..].trim_start().split_once([' ', '\t'])?;
    let reasons: &[&str] = match verdict {
        "FC" => &["weights"],
        "nonFC" => &["extensions", "it has no point"],
        "V-FC" | "nonV-FC" => &["barred"],
        "undecided" => &[""],
        _ => return None,
    };
    let family = Parser::first_group(text, text.len() - rest.len())?;
    let reason = text[family.span.end..].trim();
    let is_answer = reason.is_empty() || reasons.iter().any(|known| reason.starts_with(known));
    (is_answer && (family.is_nested() || family.is_empty_group())).then_some(family)
}

/// Whether a text starts with a verdict V-FC or nonV-FC, with FC_V(k, n), or with either as JSON.
pub(super) fn is_barred(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Object {
        #[serde(rename = "barred")]
        _barred: IgnoredAny,
    }
    let text = text.trim_start_matches([' ', '\t']);
    let verdict = text.strip_prefix("non").unwrap_or(text).strip_prefix("V-FC");
    verdict.is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with(['{', '[', '(']))
        || text.starts_with("FC_V(")
        || starts_an_object(text)
            && matches!(Deserializer::from_str(text).into_iter().next(), Some(Ok(Object { .. })))
}

/// Whether a line after an answer explains it, as the indented lines of `lookup` do.
pub(super) fn is_explanation(line: &str) -> bool {
    let starts = ["FC row:", "nonFC row:", "relabel the ", "it becomes "];
    starts.iter().any(|start| line.trim_start().starts_with(start))
}

/// The families in the JSON object of `decide`, `lookup` or `number` that starts a text, and the
/// object's length.
pub(super) fn json(text: &str) -> Option<(Vec<String>, usize)> {
    #[derive(Deserialize)]
    struct Object {
        verdict: Option<String>,
        family: Option<String>,
        #[serde(alias = "largest_nonvfc")]
        largest_nonfc: Option<Vec<String>>,
    }
    if !starts_an_object(text) {
        return None;
    }
    let mut objects = Deserializer::from_str(text).into_iter();
    let families = match objects.next()?.ok()? {
        Object { verdict: Some(_), family: Some(family), .. } => vec![family],
        Object { largest_nonfc, .. } => largest_nonfc?,
    };
    Some((families, objects.byte_offset()))
}

fn starts_an_object(text: &str) -> bool {
    let inside = text.trim_start_matches(' ').strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with('"'))
}
