//! `[n]`, which papers write for the set `{1,…,n}`, and programs for the single point n.

use super::{
    error::{Cause, Fault},
    labels::number,
    tree::{Bracket, Kind, Node},
};
use crate::set::MAX_POINTS;

/// Turns each `[n]` among sets in braces, or among strings, into `{1,…,n}`.
///
/// Where other sets are in square brackets too, `[n]` is a single point, as in JSON. Where the
/// family gives signs of both, or has points that do not count from 1, it is refused.
pub(super) fn expand(text: &str, nodes: &mut [Node]) -> Result<(), Fault> {
    let (outer, sets) = match nodes {
        [Node { kind: Kind::Group(bracket, sets), .. }] => (Some(*bracket), &mut sets[..]),
        _ => (None, nodes),
    };
    let Some(first) = sets.iter().find(|set| inside(set).is_some()) else { return Ok(()) };
    let others = || sets.iter().filter(|set| inside(set).is_none());
    let as_in_papers =
        others().any(|set| set.text().is_some() || set.items_in(Bracket::Brace).is_some());
    let as_in_programs =
        others().any(|set| set.items_in(Bracket::Square).is_some_and(|items| items.len() > 1));
    if !as_in_papers && (as_in_programs || outer != Some(Bracket::Brace)) {
        return Ok(());
    }
    if as_in_programs || !as_in_papers || !others().all(counts_from_one) {
        return Err(first.fault(Cause::GroundSet));
    }
    for set in sets {
        let Some(word) = inside(set) else { continue };
        // With neither outer brackets nor a comma, it could be a citation after the family.
        let is_listed = outer.is_some()
            || text[..set.span.start].trim_end_matches([' ', '$', '~']).ends_with(',')
            || text[set.span.end..].trim_start_matches([' ', '$']).starts_with(',');
        match word.parse::<u16>() {
            Ok(n) if usize::from(n) > MAX_POINTS => return Err(set.fault(Cause::TooManyPoints)),
            Ok(n @ 1..) if is_listed => set.kind = Node::numbers(1..n + 1, &set.span),
            _ => return Err(set.fault(Cause::GroundSet)),
        }
    }
    Ok(())
}

/// The `n` of a set that is written `[n]`.
fn inside<'n>(set: &'n Node) -> Option<&'n str> {
    match set.items_in(Bracket::Square)? {
        [only] => only.bare().filter(|word| word.chars().count() <= 2),
        _ => None,
    }
}

fn counts_from_one(set: &Node) -> bool {
    match (set.items(), set.text()) {
        (Some(items), _) => {
            items.iter().all(|it| it.text().and_then(number).is_some_and(|n| n > 0))
        }
        (_, string) => !string
            .unwrap_or_default()
            .replace("(10)", "")
            .contains(|c: char| c == '0' || c.is_alphabetic()),
    }
}
