//! Counting isomorphism classes list by list (the paper's last appendix).
//!
//! Reducible families are far too many to enumerate, so Burnside's lemma counts them: the number of
//! classes is the mean number of families that a permutation fixes. It fixes just the unions of its
//! cycles on sets.

use std::collections::BTreeMap;

use fcpipe_family::{Family, List, Set};
use itertools::Itertools;

use crate::{
    partitioned::{enum_dp, independent},
    scan::set_images,
    thresholds::flood,
};

/// The most points on which the functions here finish in seconds, and their counts fit.
pub const MAX_POINTS: usize = 6;

/// Counts the classes of all families of non-empty sets on some points.
pub struct AllClasses(Burnside);

impl AllClasses {
    /// Prepares the counts for `n` points.
    pub fn new(n: usize) -> AllClasses {
        let sets = (1..1 << n).collect_vec();
        AllClasses(Burnside::new(&set_images(n).collect_vec(), &sets, n))
    }

    /// The number with exactly this list.
    pub fn with(&self, list: &List) -> u64 {
        self.0.with(list)
    }

    /// The number whose list is at most this one.
    pub fn within(&self, l_max: &List) -> u64 {
        self.0.mean(|size, ways| ways.iter().take(usize::from(l_max[size]) + 1).sum())
    }
}

/// How many of some families on `n` points have each list.
pub fn count_by_list(families: &[Family], n: usize) -> BTreeMap<List, u64> {
    let counts = families.iter().map(|family| family.list(n)).counts();
    counts.into_iter().map(|(list, count)| (list, count as u64)).collect()
}

/// The number of classes with each list, among the families whose basis is one of these classes.
pub fn generated_by(classes: &[Family], n: usize) -> BTreeMap<List, u64> {
    let (permutations, mut counts) = (set_images(n).collect_vec(), BTreeMap::new());
    for basis in classes {
        // Such a family is its basis and any choice among the rest of the closure.
        let has = |set: &Set| basis.sets().contains(set);
        let rest: Family = basis.closure().sets().iter().copied().filter(|set| !has(set)).collect();
        let fixes = |images: &&Vec<Set>| basis.sets().iter().all(|&set| has(&images[set as usize]));
        let choices = Burnside::new(permutations.iter().filter(fixes), rest.sets(), n);
        for added in lists(&rest.list(n), &[]) {
            let sizes = basis.sets().iter().map(|set| set.count_ones() as usize);
            let list = sizes.fold(added.clone(), |list, size| list.grown(size));
            *counts.entry(list).or_default() += choices.with(&added);
        }
    }
    counts
}

/// The number of irreducible classes with each list up to `l_max`, except from a stop list on.
pub fn irreducible(l_max: &List, stop: &[List]) -> BTreeMap<List, u64> {
    let bases = enum_dp(l_max, stop, independent).into_iter();
    bases.map(|(list, base)| (list, base.len() as u64)).collect()
}

/// The lists up to `l_max`, except those from a stop list on.
pub fn lists(l_max: &List, stop: &[List]) -> Vec<List> {
    let (reached, _) = flood(l_max, |list| !stop.iter().any(|stop| stop.within(list)));
    reached.into_iter().collect()
}

/// A group's action on some sets: the kinds of permutation, each with how many there are of it.
struct Burnside(Vec<(Fixed, usize)>);

/// For each size and each count, the ways to choose so many sets that a permutation fixes the choice.
type Fixed = Vec<Vec<u128>>;

impl Burnside {
    fn new<'a>(group: impl IntoIterator<Item = &'a Vec<Set>>, sets: &[Set], n: usize) -> Burnside {
        let fixed = |images: &Vec<Set>| {
            let mut fixed: Fixed = vec![vec![1]; n + 1];
            for &first in sets {
                let next = |&set: &Set| Some(images[usize::from(set)]).filter(|&set| set != first);
                let cycle = || std::iter::successors(Some(first), next);
                if cycle().all(|set| first <= set) {
                    let (ways, length) = (&mut fixed[first.count_ones() as usize], cycle().count());
                    ways.resize(ways.len() + length, 0);
                    (length..ways.len())
                        .rev()
                        .for_each(|count| ways[count] += ways[count - length]);
                }
            }
            fixed
        };
        Burnside(group.into_iter().map(fixed).counts().into_iter().collect())
    }

    fn with(&self, list: &List) -> u64 {
        self.mean(|size, ways| ways.get(usize::from(list[size])).copied().unwrap_or(0))
    }

    /// The number of classes, given how many choices of each size count.
    fn mean(&self, choices: impl Fn(usize, &[u128]) -> u128) -> u64 {
        let (mut fixed, mut order) = (0, 0);
        for (kind, permutations) in &self.0 {
            let families: u128 =
                kind.iter().enumerate().map(|(size, ways)| choices(size, ways)).product();
            fixed += families * *permutations as u128;
            order += *permutations as u128;
        }
        u64::try_from(fixed / order).expect("there are fewer than 2^64 families on MAX_POINTS")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_totals_are_oeis_a000612() {
        let totals = (1..=6).map(|n| AllClasses::new(n).within(&List::full(n))).collect_vec();
        assert_eq!(totals, [2, 6, 40, 1992, 18666624, 12813206169137152]);
    }

    #[test]
    fn both_counts_agree_with_enumeration_on_every_list() {
        let (full, all) = (List::full(4), AllClasses::new(4));
        let bases = enum_dp(&full, &[], independent).into_values().concat();
        let generated = generated_by(&bases, 4);
        let enumerated = enum_dp(&full, &[], |_, _| true);
        assert_eq!(enumerated.len(), lists(&full, &[]).len());
        for (list, classes) in enumerated {
            assert_eq!([all.with(&list), generated[&list]], [classes.len() as u64; 2], "{list}");
        }
    }
}
