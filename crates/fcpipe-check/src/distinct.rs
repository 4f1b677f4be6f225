//! That no two rows of a table have the same closure, however they are relabelled.
//!
//! Irreducible families have the same closure only if they have the same sets. A hash that no
//! relabelling changes tells nearly all rows apart, and the few that tie are tried in every way.

use crate::{
    rejection::{Rejection, require},
    relabel::equals,
    sets::{Family, MAX_POINTS, Set, generates, spell},
    threads::check_each,
};

/// Checks that the rows, which lie within `n` points, are irreducible and not isomorphic.
pub(crate) fn check_distinct(threads: usize, n: usize, rows: &[Family]) -> Result<(), Rejection> {
    for row in rows {
        let is_union = |i: usize| generates(&[&row[..i], &row[i + 1..]].concat(), row[i]);
        require(!(0..row.len()).any(is_union), || format!("row {} is reducible", spell(row)))?;
    }
    let mut hashed: Vec<(u64, &Family)> = rows.iter().map(|row| (hash(row), row)).collect();
    hashed.sort_unstable();
    let ties = hashed.chunk_by(|a, b| a.0 == b.0);
    let pairs = ties.flat_map(|tie| {
        (0..tie.len()).flat_map(move |i| (0..i).map(move |j| (tie[i].1, tie[j].1)))
    });
    check_each(threads, pairs.map(Ok), |(a, b)| {
        let mut map = Vec::from_iter(0..n as u8);
        require(!any_order(&mut map, 0, &|map| equals(a, map, b)), || {
            format!("rows {} and {} are isomorphic", spell(a), spell(b))
        })
    })
}

/// Colour refinement: a set takes its colour from its points, and a point from its sets. Colours
/// are only ever summed, so neither the names of the points nor the order of the sets matters.
fn hash(family: &[Set]) -> u64 {
    let mix = |x: u64| (x ^ x >> 29 ^ 0x5bd1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23);
    let mut colours = [0u64; MAX_POINTS];
    for _ in 0..4 {
        let mut next = colours.map(mix);
        for &set in family {
            let points = || (0..MAX_POINTS).filter(move |point| set >> point & 1 == 1);
            let colour = mix(points().fold(0, |sum, point| mix(colours[point]).wrapping_add(sum)));
            points().for_each(|point| next[point] = next[point].wrapping_add(colour));
        }
        colours = next;
    }
    colours.into_iter().map(mix).fold(0, u64::wrapping_add)
}

/// Whether some order of the entries from `start` on passes a test.
fn any_order(map: &mut [u8], start: usize, passes: &impl Fn(&[u8]) -> bool) -> bool {
    start == map.len() && passes(map)
        || (start..map.len()).any(|other| {
            map.swap(start, other);
            let found = any_order(map, start + 1, passes);
            map.swap(start, other);
            found
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cycle(step: usize) -> Family {
        (0..6).map(|i| 1 << i | 1 << ((i + step) % 6)).collect()
    }

    #[test]
    fn rows_that_the_hash_cannot_tell_apart_are_tried_in_every_way() {
        let (hexagon, triangles) = (cycle(1), cycle(2));
        assert_eq!(hash(&hexagon), hash(&triangles));
        assert_eq!(check_distinct(1, 6, &[hexagon.clone(), triangles.clone()]), Ok(()));

        let swapped =
            hexagon.iter().map(|set| set & !0b101 | (set & 1) << 2 | set >> 2 & 1).collect();
        let refusal = check_distinct(2, 6, &[hexagon, triangles, swapped]).unwrap_err();
        assert!(refusal.to_string().ends_with("are isomorphic"), "{refusal}");
    }

    #[test]
    fn a_reducible_row_is_refused() {
        for row in [vec![1, 2, 3], vec![0, 1], vec![1, 1]] {
            assert!(check_distinct(1, 2, &[row]).is_err());
        }
    }
}
