//! The walk over the lists that `enumerate` and `isobase` make, with several lists at a time.
//!
//! A list's units spend much of their time reading and writing, on one thread. Salsa asks for
//! one list at a time, so this runs their units beforehand, and the queries then find the records.

use std::{cmp::Reverse, collections::BTreeMap};

use fcpipe_enumerate::next_lists;
use fcpipe_family::List;
use rayon::prelude::*;

use super::{enumerate, isobase};
use crate::{
    artifact::kinds::Families,
    cache::{ActionCache, context::QueryContext},
    error::Halt,
    event::Event,
};

/// Whether the lists after one are enumerated, given its members and each list's nonFC classes.
///
/// With more members than nonFC classes, the FC table lacks a row. `cover` will say so, and to go
/// on could mean to enumerate all families.
pub(crate) fn leads_on(list: &List, members: u64, census: &BTreeMap<List, u64>) -> bool {
    members > 0 && Some(&members) <= census.get(list)
}

/// Runs the units of all lists that the zero list leads to, given its iso-base.
///
/// It stops at a failure, or in a dry run at a stale unit. The queries meet that again and report it.
pub(crate) fn run_ahead(
    cache: &ActionCache,
    inputs: &enumerate::Inputs,
    census: &BTreeMap<List, u64>,
    root: Families,
) {
    let after = |list: &List, members: Families| {
        Vec::from_iter(next_lists(list, &inputs.l_max).map(|next| (next, members)))
    };
    let run = |(list, previous): (List, Families)| {
        let cx = QueryContext::new(cache);
        let base = isobase::run(&cx, &list, enumerate::run(&cx, inputs, &list, previous)?.open)?;
        let members = cache.store.get(base.outline)?.members;
        (cache.observer)(Event::Advance(members));
        Ok(if leads_on(&list, members, census) { after(&list, base.members) } else { Vec::new() })
    };
    let mut level = after(&List::zero(inputs.l_max.points()), root);
    while !level.is_empty() {
        // The longest lists go first. A bridge gives each thread one at a time, which bounds the memory.
        level.sort_by_key(|(list, _)| Reverse(census.get(list)));
        let next: Result<Vec<_>, Halt> = level.into_iter().par_bridge().map(run).collect();
        level = next.unwrap_or_default().concat();
    }
}
