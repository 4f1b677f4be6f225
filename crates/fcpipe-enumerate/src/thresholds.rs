//! The semi-uniform lemma: lists whose families are all FC (L_F) or all nonFC (L_N).
//!
//! A list has a nonFC family exactly when it is at most the list of a closed one, and an FC family
//! exactly when it is at least the list of an irreducible one. So no reducible family is enumerated.

use std::collections::BTreeSet;

use fcpipe_family::{Family, List, Set};
use rayon::prelude::*;

use crate::region::next_lists;

/// Those of the families whose closures have the greatest lists, one for each such list.
pub fn fullest(families: &[Family], n: usize) -> Vec<Family> {
    let lists: Vec<_> =
        families.par_iter().map(|family| (family.closure().list(n), family)).collect();
    let greatest = extremes(lists, |a, b| b.0.within(&a.0));
    greatest.into_iter().map(|(_, family)| family.clone()).collect()
}

/// A family with exactly this list inside the closure of another, if there is one.
pub fn shrink_to(list: &List, family: &Family) -> Option<Family> {
    take(list, family.closure().with(0).sets().iter().copied())
}

/// A family with exactly this list that contains another, if there is one.
pub fn grow_to(list: &List, family: &Family) -> Option<Family> {
    let others = (0..1 << list.points()).filter(|set| !family.sets().contains(set));
    take(list, family.sets().iter().copied().chain(others))
        .filter(|_| family.list(list.points()).within(list))
}

/// The least lists up to `l_max` that no closure of a nonFC row reaches.
pub(crate) fn tight_l_f(nonfc: &[Family], l_max: &List) -> Vec<List> {
    let n = l_max.points();
    let closed: Vec<List> = fullest(nonfc, n).iter().map(|row| row.closure().list(n)).collect();
    let (_, outside) = flood(l_max, |list| closed.iter().any(|closed| list.within(closed)));
    least(outside.into_iter())
}

/// The greatest lists up to `l_max` that reach no list of an FC family.
pub(crate) fn tight_l_n(fc_lists: &BTreeSet<List>, l_max: &List) -> Vec<List> {
    let fc_lists = least(fc_lists.iter().cloned());
    let (inside, _) = flood(l_max, |list| !fc_lists.iter().any(|fc| fc.within(list)));
    let mut greatest = extremes(inside.into_iter().rev(), |a, b| b.within(a));
    greatest.sort();
    greatest
}

/// The lists that are above no other, in the order given.
pub(crate) fn least(lists: impl Iterator<Item = List>) -> Vec<List> {
    extremes(lists, List::within)
}

/// The items that no other beats. Of those that beat each other, the first is kept.
fn extremes<T>(items: impl IntoIterator<Item = T>, beats: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        if !kept.iter().rev().any(|other| beats(other, &item)) {
            kept.retain(|other| !beats(&item, other));
            kept.push(item);
        }
    }
    kept
}

/// The lists up to `l_max` with a property that smaller lists inherit, and those one step outside.
pub(crate) fn flood(
    l_max: &List,
    holds: impl Fn(&List) -> bool,
) -> (BTreeSet<List>, BTreeSet<List>) {
    let (mut inside, mut outside) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![List::zero(l_max.points())];
    while let Some(list) = pending.pop() {
        if holds(&list) {
            pending.extend(next_lists(&list, l_max));
            inside.insert(list);
        } else {
            outside.insert(list);
        }
    }
    (inside, outside)
}

/// The first sets of each size, as many as the list says.
fn take(list: &List, sets: impl Iterator<Item = Set>) -> Option<Family> {
    let mut wanted = list.counts().to_vec();
    let needed = |set: &Set| {
        let count = &mut wanted[set.count_ones() as usize];
        count.checked_sub(1).map(|fewer| *count = fewer).is_some()
    };
    Some(sets.filter(needed).collect::<Family>())
        .filter(|family| family.list(list.points()) == *list)
}
