//! L-partitioned enumeration under an incremental predicate: the paper's own algorithm (section 8).
//!
//! Builds do not use it. It is the reference that tests compare with, and it counts classes for
//! the statistics.
//!
//! The predicate is asked about a family and a new set that is no smaller than any of its own. It
//! must not depend on the labels of the points.

use std::collections::BTreeMap;

use fcpipe_family::{Family, List, Set, sets_of_size};
use rayon::prelude::*;

use crate::{iso_base::IsoBase, region::next_lists};

/// An iso-base of the families with one list that the predicate admits.
pub fn enum_rec(list: &List, admit: impl Fn(&Family, Set) -> bool + Sync) -> Vec<Family> {
    let sizes =
        list.counts().iter().enumerate().flat_map(|(size, &count)| vec![size; count.into()]);
    sizes.fold(vec![Family::default()], |base, size| product(&base, list.points(), size, &admit))
}

/// The non-empty iso-bases for all lists up to `l_max`, except those from a stop list on.
pub fn enum_dp(
    l_max: &List,
    stop: &[List],
    admit: impl Fn(&Family, Set) -> bool + Sync,
) -> BTreeMap<List, Vec<Family>> {
    let n = l_max.points();
    let go_on = |list: &List| !stop.iter().any(|stop| stop.within(list));
    let mut bases = BTreeMap::new();
    let mut pending = Vec::from_iter(
        Some((List::zero(n), vec![Family::default()])).filter(|(zero, _)| go_on(zero)),
    );
    while let Some((list, base)) = pending.pop() {
        let next = next_lists(&list, l_max).filter(go_on).map(|next| {
            let base = product(&base, n, next.top(), &admit);
            (next, base)
        });
        pending.extend(next.filter(|(_, base)| !base.is_empty()));
        bases.insert(list, base);
    }
    bases
}

/// The predicate that keeps a family irreducible: the new set is no union of its sets.
pub fn independent(family: &Family, set: Set) -> bool {
    family.sets().iter().filter(|&&part| part & !set == 0).fold(0, |union, part| union | part)
        != set
}

/// An iso-base of the paper's filtered product of a collection and the sets of one size.
fn product(
    base: &[Family],
    n: usize,
    size: usize,
    admit: &(impl Fn(&Family, Set) -> bool + Sync),
) -> Vec<Family> {
    let sets: Vec<Set> = sets_of_size(size, n).collect();
    let grown = base.par_iter().flat_map_iter(|family| {
        let new = sets.iter().filter(|set| !family.sets().contains(set));
        new.filter(|&&set| admit(family, set)).map(|&set| family.with(set))
    });
    IsoBase::of(&grown.collect::<Vec<_>>(), n).members
}
