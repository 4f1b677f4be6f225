//! Families whose sets list their points, in brackets or as strings such as `123`.

use itertools::Itertools;

use super::{
    Cause, Labelled,
    error::Fault,
    labels::Builder,
    lexer::breaks_line,
    syntax::{Kind, Node},
};

/// Reads the items that stand outside all brackets, of which there is at least one.
pub(super) fn read(nodes: &[Node]) -> Result<Labelled, Fault> {
    if let [only] = nodes
        && let Some(items) = only.items()
    {
        if holds_only_words(items) && items.iter().any(is_long) {
            return Err(only.fault(Cause::AmbiguousList));
        }
        return bracketed(if only.is_nested() || items.is_empty() { items } else { nodes });
    }
    if holds_only_words(nodes) && nodes.iter().any(|node| node.text().is_some()) {
        strings(nodes)
    } else {
        bracketed(nodes)
    }
}

/// Reads sets such as `{1,2,10}`, in which each word is a point.
fn bracketed(sets: &[Node]) -> Result<Labelled, Fault> {
    let mut family = Builder::default();
    for set in sets {
        family.open_set();
        for item in set.items().ok_or_else(|| set.fault(Cause::NotASet))? {
            let label = match item.kind {
                Kind::Word(word) if !word.contains('(') => word,
                Kind::Quoted(text) if is_printable(text) => text,
                Kind::Group(_) => return Err(set.fault(Cause::SecondFamily)),
                _ => return Err(item.fault(Cause::NotALabel)),
            };
            family.add(label, item.span.clone())?;
        }
    }
    // `{{123},{124}}` is more likely two sets of three points than two sets of one.
    let mut filled = sets.iter().filter_map(Node::items).filter(|items| !items.is_empty());
    if let Some(first) = filled.clone().next()
        && filled.all(|items| matches!(items, [only] if could_be_a_string(only)))
    {
        return Err(first[0].fault(Cause::AmbiguousLabel));
    }
    Ok(family.finish())
}

/// Reads sets such as `79(10)`, in which each character or parenthesis is a point.
fn strings(sets: &[Node]) -> Result<Labelled, Fault> {
    let mut family = Builder::default();
    for set in sets {
        family.open_set();
        let mut rest = match set.kind {
            Kind::Word(word) => word,
            Kind::Quoted(_) => return Err(set.fault(Cause::NotASet)),
            Kind::Group(_) => "",
        };
        while let Some(c) = rest.chars().next() {
            let start = set.span.end - rest.len();
            let label;
            (label, rest) = match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
                Some((label, _)) if label.chars().count() > 2 => {
                    return Err(set.fault(Cause::AmbiguousLabel));
                }
                Some(split) => split,
                None if c.is_alphanumeric() => rest.split_at(c.len_utf8()),
                None => return Err(set.fault(Cause::NotAString)),
            };
            family.add(label, start..set.span.end - rest.len())?;
        }
    }
    match sets {
        [only] if only.text().is_some_and(is_prose) => Err(only.fault(Cause::Prose)),
        [first, .., last] if sets.iter().all(|set| set.text().is_some() && !is_long(set)) => {
            Err(Cause::AmbiguousPoints.at(first.span.start..last.span.end))
        }
        _ => Ok(family.finish()),
    }
}

/// Whether no item is a set in brackets, the empty set aside.
fn holds_only_words(items: &[Node]) -> bool {
    items.iter().all(|item| item.items().is_none_or(<[Node]>::is_empty))
}

fn is_long(item: &Node) -> bool {
    item.text().is_some_and(|text| text.chars().nth(1).is_some())
}

/// Labels of two characters are let through, since `{{10}}` surely means ten.
fn could_be_a_string(item: &Node) -> bool {
    matches!(item.kind, Kind::Word(word) if word.chars().count() > 2
        && word.chars().all(char::is_alphanumeric)
        && word.chars().all_unique())
}

/// Whether a lone string is more likely a heading, such as `family`, than a set such as `abde`.
fn is_prose(word: &str) -> bool {
    word.chars().count() > 3 && word.chars().all(char::is_alphabetic) && !word.chars().is_sorted()
}

/// Whether quoted text can be printed as a label, and read back. Escapes are not interpreted.
fn is_printable(text: &str) -> bool {
    let both_quotes = text.contains('"') && text.contains('\'');
    !(text.is_empty() || both_quotes || text.contains(|c| c == '\\' || breaks_line(c)))
}
