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
pub fn under(fc: &[Family], n: usize, index: &NonFcCover) -> impl Iterator<Item = RowRef> {
    in_chunks(fc, move |rows| {
        with_width!(n, W => {
            let cover = |below: Bits<W>| {
                let (class, relabelling) = below.basis().canonical(n);
                let row = index.find(&class.into())?;
                Some(RowRef { relabelling: relabelling.then(row.relabelling), ..row })
            };
            let below = rows.iter().flat_map(|row| {
                let closed = Bits::<W>::from(row).closure();
                row.sets().iter().map(move |&generator| closed.without(generator))
            });
            below.filter_map(cover).collect()
        })
    })
}

/// For each set that each nonFC row's closure can gain alone, the FC row that then covers it.
/// `index` is that of the table `fc`.
pub fn over(
    nonfc: &[Family],
    fc: &[Family],
    n: usize,
    index: &FcCover,
) -> impl Iterator<Item = RowRef> {
    in_chunks(nonfc, move |rows| with_width!(n, W => over_some::<W>(rows, fc, n, index)))
}

/// Neighbours in a sorted table share their smallest generators. So a relabelled FC row that has
/// served for some added set often serves for it again, and the latest few are tried first.
fn over_some<const W: usize>(
    rows: &[Family],
    fc: &[Family],
    n: usize,
    index: &FcCover,
) -> Vec<RowRef> {
    const RECENT: usize = 16;
    let (mut recent, mut hints) = (vec![Vec::<(Bits<W>, RowRef)>::new(); 1 << n], Vec::new());
    for row in rows {
        let closed = Bits::<W>::from(row).closure();
        let new = (Bits::<W>::power_set(n).without(0) - closed).iter();
        for set in new.filter(|&set| closed.insert_and_close(set) == closed.with(set)) {
            let recent = &mut recent[usize::from(set)];
            if let Some(place) =
                recent.iter().position(|(copy, _)| copy.is_subset(closed.with(set)))
            {
                recent[..=place].rotate_right(1);
            } else if let Some(found) = index.find(&row.with(set)) {
                let copy =
                    fc[found.index as usize].sets().iter().map(|&it| found.relabelling.set(it));
                recent.truncate(RECENT - 1);
                recent.insert(0, (copy.collect(), found));
            } else {
                continue;
            }
            hints.push(recent[0].1);
        }
    }
    hints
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

/// The hints of all rows, in order. The chunks are fixed, so the threads do not change the result.
fn in_chunks(
    rows: &[Family],
    hints: impl Fn(&[Family]) -> Vec<RowRef> + Sync,
) -> impl Iterator<Item = RowRef> {
    rows.chunks(1 << 15).flat_map(move |rows| {
        rows.par_chunks(1 << 9).map(&hints).collect::<Vec<_>>().into_iter().flatten()
    })
}
