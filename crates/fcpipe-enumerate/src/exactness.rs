//! The hints by which a checker sees that the tables of a whole classification are exact.
//!
//! An FC row is minimal if each family one step below it lies under a nonFC row, and a nonFC row is
//! maximal if each family one step above it has an FC row. `docs/certificates.md` gives the order.

use fcpipe_family::{Bits, Family, List};
use rayon::prelude::*;

use crate::{fc_cover::FcCover, iso_base::RowRef, nonfc_cover::NonFcCover, thresholds::least};

/// For each generator of each FC row, the nonFC row that covers the row's closure without it.
///
/// A family that no row covers is left out, for the checker to miss. The same holds for [`over`].
pub fn under(fc: &[Family], n: usize, nonfc: &NonFcCover) -> Vec<RowRef> {
    with_width!(n, W => by_list(fc, n, |row| {
        let closed = Bits::<W>::from(row).closure();
        let cover = |&generator: &_| {
            let (class, relabelling) = closed.without(generator).basis().canonical(n);
            let row = nonfc.find(&class.into())?;
            Some(RowRef { relabelling: relabelling.then(row.relabelling), ..row })
        };
        row.sets().iter().filter_map(cover).collect()
    }))
}

/// For each set that each nonFC row's closure can gain alone, the FC row that then covers it.
pub fn over(nonfc: &[Family], n: usize, fc: &FcCover) -> Vec<RowRef> {
    with_width!(n, W => by_list(nonfc, n, |row| {
        let closed = Bits::<W>::from(row).closure();
        let new = (Bits::<W>::power_set(n).without(0) - closed).iter();
        let addable = new.filter(|&set| closed.insert_and_close(set) == closed.with(set));
        addable.filter_map(|set| fc.find(&row.with(set))).collect()
    }))
}

/// For each least list that L_N does not reach, an FC family with that list and its FC row.
///
/// `covered` are FC families, among whose lists are all the least ones.
pub fn examples(covered: &[Family], n: usize, fc: &FcCover) -> Vec<(Family, RowRef)> {
    let lists: Vec<List> = covered.iter().map(|family| family.list(n)).collect();
    let example = |least: List| {
        let family = &covered[lists.iter().position(|list| *list == least)?];
        Some((family.clone(), fc.find(family)?))
    };
    least(lists.iter().cloned()).into_iter().filter_map(example).collect()
}

/// The hints of all rows, in their order. They are found list by list, which suits the indexes.
fn by_list(
    rows: &[Family],
    n: usize,
    hints: impl Fn(&Family) -> Vec<RowRef> + Sync,
) -> Vec<RowRef> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.par_sort_by_cached_key(|&place| rows[place].list(n));
    let mut found: Vec<_> =
        order.into_par_iter().map(|place| (place, hints(&rows[place]))).collect();
    found.par_sort_unstable_by_key(|&(place, _)| place);
    found.into_iter().flat_map(|(_, hints)| hints).collect()
}
