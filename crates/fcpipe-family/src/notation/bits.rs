//! Families whose sets are bit masks, or rows of zeros and ones. Points are labelled from 0.

use super::{
    error::{Cause, Fault},
    labels::{Labelled, numbered},
    tree::Node,
};
use crate::set::MAX_POINTS;

/// Reads `7 11 13` or `[7, 11, 13]`.
pub(super) fn masks(nodes: &[Node]) -> Result<Labelled, Fault> {
    family(unwrapped(nodes), |node| node.text().and_then(mask).ok_or(Cause::NotAMask))
}

/// Reads `1110 1101` or `[[1,1,1,0], [1,1,0,1]]`, with or without the outer brackets.
pub(super) fn rows(nodes: &[Node]) -> Result<Labelled, Fault> {
    let is_digit = |node: &Node| node.text().is_some_and(|text| text.len() == 1);
    let rows = match unwrapped(nodes) {
        items @ [first, _, ..] if items.iter().all(is_digit) => match nodes {
            [_] => nodes,
            // Bare digits could be one row, or a whole matrix.
            _ => return Err(first.fault(Cause::NotARow)),
        },
        items => items,
    };
    let mut width = None;
    family(rows, |node| {
        let digits: String = match node.items() {
            Some(items) if items.iter().all(is_digit) => {
                items.iter().flat_map(Node::text).collect()
            }
            _ => node.text().ok_or(Cause::NotARow)?.to_owned(),
        };
        if digits.len() > u64::BITS as usize || digits.contains(|c| c != '0' && c != '1') {
            return Err(Cause::NotARow);
        }
        match (*width.get_or_insert(digits.len()), digits.len()) {
            (expected, found) if expected != found => Err(Cause::RaggedRow { expected, found }),
            _ => Ok(digits.bytes().rev().fold(0, |set, digit| set << 1 | u64::from(digit == b'1'))),
        }
    })
}

/// The items inside the brackets around everything, if there are such brackets.
fn unwrapped<'n, 'a>(nodes: &'n [Node<'a>]) -> &'n [Node<'a>] {
    match nodes {
        [only] => only.items().unwrap_or(nodes),
        _ => nodes,
    }
}

/// The family of the sets that `read` finds in the nodes.
fn family(
    nodes: &[Node],
    mut read: impl FnMut(&Node) -> Result<u64, Cause>,
) -> Result<Labelled, Fault> {
    let (mut sets, mut union) = (Vec::new(), 0);
    for node in nodes {
        let set = read(node).map_err(|cause| node.fault(cause))?;
        union |= set;
        if union.count_ones() as usize > MAX_POINTS {
            return Err(node.fault(Cause::TooManyPoints));
        }
        sets.push(set);
    }
    Ok(numbered(&sets))
}

fn mask(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&text[2..], 16).ok(),
        [b'0', b'b' | b'B', ..] => u64::from_str_radix(&text[2..], 2).ok(),
        // `0110` could be decimal, octal or a row.
        [b'0', _, ..] => None,
        _ => text.parse().ok(),
    }
}
