//! A shortcut for the rows that programs write, of which a table may have a million.
//!
//! It never reports an error: whatever it does not recognise goes to the general parser.

use super::{Labelled, labels::numbered};

/// Rows with more sets than this go to the general parser too.
const MAX_SETS: usize = 64;

/// Reads a first line such as `{{0,1,2},{0,1,3}}` or `[[1, 2], [1, 3]]`, and gives its length.
pub(super) fn row(text: &[u8]) -> Option<(Labelled, usize)> {
    let (open, close, mut rest) = match text {
        [b'{', b'{', rest @ ..] => (b'{', b'}', rest),
        [b'[', b'[', rest @ ..] => (b'[', b']', rest),
        _ => return None,
    };
    let (mut sets, mut count) = ([0; MAX_SETS], 0);
    let mut set = 0u64;
    loop {
        let ([digit @ b'0'..=b'9', after, tail @ ..]
        | [b' ', digit @ b'0'..=b'9', after, tail @ ..]) = rest
        else {
            return None;
        };
        let point = 1 << (digit - b'0');
        if set & point != 0 {
            return None;
        }
        set |= point;
        if *after == b',' {
            rest = tail;
            continue;
        }
        if *after != close {
            return None;
        }
        *sets.get_mut(count)? = std::mem::take(&mut set);
        count += 1;
        match tail {
            [b',', next, tail @ ..] | [b',', b' ', next, tail @ ..] if *next == open => rest = tail,
            [last, b'\n', tail @ ..] if *last == close => {
                return Some((numbered(&sets[..count]), text.len() - tail.len()));
            }
            _ => return None,
        }
    }
}
