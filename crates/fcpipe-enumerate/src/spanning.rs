//! Families of k-sets that use all n points, for a property that more sets on those points keep.
//!
//! The sets of such a family can be ordered so that each brings a new point until all are in use.
//! If the family lacks the property, so does every prefix that uses all points. So it is enough to
//! grow, a set at a time, the families that miss a point and those that lack the property.

use fcpipe_family::{Family, Set, sets_of_size};
use rayon::prelude::*;

/// The canonical forms of the families with one k-set more than a parent, in order and each once.
///
/// A parent that misses some of the `n` points gets only sets that have one of those. `n` is at most
/// [`MAX_CANONICAL_POINTS`](fcpipe_family::MAX_CANONICAL_POINTS).
pub fn children(parents: &[Family], k: usize, n: usize) -> Vec<Family> {
    let all: Set = (1 << n) - 1;
    let sets: Vec<Set> = sets_of_size(k, n).collect();
    let grow = |parent: &Family| {
        let missing = all & !parent.union();
        let is_new = |set: &&Set| match missing {
            0 => !parent.sets().contains(set),
            _ => *set & missing != 0,
        };
        Vec::from_iter(sets.iter().filter(is_new).map(|&set| parent.with(set).canonical(n).0))
    };
    let mut children: Vec<Family> = parents.par_iter().flat_map_iter(grow).collect();
    children.par_sort_unstable();
    children.dedup();
    children
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_graph_without_an_isolated_vertex_is_reached() {
        for (n, graphs) in [(2, 1), (3, 2), (4, 7), (5, 23), (6, 122)] {
            let grow =
                |level: &Vec<Family>| Some(children(level, 2, n)).filter(|it| !it.is_empty());
            let all = std::iter::successors(Some(vec![Family::default()]), grow).flatten();
            assert_eq!(all.filter(|family| family.union() == (1 << n) - 1).count(), graphs);
        }
    }
}
