//! The hints by which a checker sees that the tables of a whole classification are exact.
//!
//! An FC row is minimal if each family one step below it lies under a nonFC row, and a nonFC row is
//! maximal if each family one step above it has an FC row. The covering proof leads to all these
//! rows. `docs/certificates.md` gives their order.
//!
//! A family that leads to no such row is left out, for the checker to miss.

use std::iter::once;

use fcpipe_family::{Family, List};
use rayon::prelude::*;

use crate::{
    induction::{End, Induction, Sets},
    iso_base::RowRef,
    thresholds::least,
};

/// For each generator of each FC row, the nonFC row that covers the row's closure without it.
pub fn under(fc: &[Family], induction: &Induction) -> impl Iterator<Item = RowRef> {
    in_order(fc, |row| {
        let closed = Sets::from(row).closure();
        let below = row.sets().iter().map(move |&generator| closed.without(generator));
        induction.follow(row, below).filter_map(nonfc_row).collect()
    })
}

/// For each set that each nonFC row's closure can gain alone, the FC row that then covers it.
///
/// The hints own the index, so its memory is free again when they end.
pub fn over(nonfc: &[Family], induction: Induction) -> impl Iterator<Item = RowRef> {
    let all = Sets::power_set(induction.n).without(0);
    in_order(nonfc, move |row| {
        let closed = Sets::from(row).closure();
        let addable = (all - closed).filter(|set| closed.insert_and_close(set) == closed.with(set));
        induction
            .follow(row, addable.iter().map(move |set| closed.with(set)))
            .filter_map(fc_row)
            .collect()
    })
}

/// For each least list that L_N does not reach, an FC family with that list and its FC row.
///
/// `covered` are FC families, among whose lists are all the least ones.
pub fn examples(covered: &[Family], induction: &Induction) -> Vec<(Family, RowRef)> {
    let lists: Vec<List> = covered.iter().map(|family| family.list(induction.n)).collect();
    let example = |least: List| {
        let family = &covered[lists.iter().position(|list| *list == least)?];
        let closed = Sets::from(family).closure();
        Some((family.clone(), fc_row(induction.follow(family, once(closed)).next()?)?))
    };
    least(lists.iter().cloned()).into_iter().filter_map(example).collect()
}

fn fc_row(end: Option<End>) -> Option<RowRef> {
    match end? {
        End::Fc(row) => Some(row),
        End::NonFc(_) => None,
    }
}

fn nonfc_row(end: Option<End>) -> Option<RowRef> {
    match end? {
        End::NonFc(row) => Some(row),
        End::Fc(_) => None,
    }
}

/// The hints of all rows. Only those of a few thousand are in memory at a time.
fn in_order(
    rows: &[Family],
    hints: impl Fn(&Family) -> Vec<RowRef> + Sync,
) -> impl Iterator<Item = RowRef> {
    rows.chunks(1 << 12).flat_map(move |rows| {
        fcpipe_family::cancel::checkpoint();
        rows.par_iter().map(&hints).collect::<Vec<_>>().into_iter().flatten()
    })
}
