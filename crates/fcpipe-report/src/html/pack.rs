//! Rows and witnesses as compressed chunks, which `rows.js` reads.
//!
//! A chunk is a few columns of natural numbers, in postcard's encoding (each column is its length
//! and then its numbers, all as varints), deflated and in base64. Like numbers compress best together.

use base64::{Engine, engine::general_purpose::STANDARD};
use fcpipe_decide::Witness;
use fcpipe_family::{Bits, Family, points_of, with_width};
use fcpipe_pipeline::{PrintedRow, TableKind};
use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

/// A table, or as much of its beginning as fits.
#[derive(Serialize)]
pub(super) struct Packed {
    fc: bool,
    title: &'static str,
    /// The rows of the whole table.
    pub rows: usize,
    chunk_rows: usize,
    families: Vec<String>,
    witnesses: Vec<String>,
}

impl Packed {
    /// `witnesses` are in the order of the classes, or empty if nothing is proved.
    pub fn new(
        kind: TableKind,
        title: &'static str,
        rows: &[PrintedRow],
        witnesses: &[(Family, Witness)],
        n: usize,
    ) -> Packed {
        // Long chunks compress better, and short ones fill the page more exactly.
        let chunk_rows = (rows.len() / 64).clamp(64, 4096);
        let proved = if witnesses.is_empty() { &[] } else { rows };
        Packed {
            fc: kind == TableKind::Fc,
            title,
            rows: rows.len(),
            chunk_rows,
            families: rows.par_chunks(chunk_rows).map(family_chunk).collect(),
            witnesses: proved
                .par_chunks(chunk_rows)
                .map(|rows| witness_chunk(rows, witnesses, n))
                .collect(),
        }
    }

    fn bytes(&self) -> usize {
        self.families.iter().chain(&self.witnesses).map(|chunk| chunk.len() + "\"\",".len()).sum()
    }

    fn rows_in(&self, chunks: &[String]) -> String {
        let rows = self.rows.min(chunks.len() * self.chunk_rows);
        format!("the first {} of the {} {} families", grouped(rows), grouped(self.rows), self.title)
    }
}

/// Drops the last chunks until the tables fit, and says what is gone and how to get it.
pub(super) fn trim(tables: &mut [Packed], bytes: usize) -> Vec<String> {
    let before =
        tables.iter().map(|table| (table.families.len(), table.witnesses.len())).collect_vec();
    while tables.iter().map(Packed::bytes).sum::<usize>() > bytes {
        let longest =
            tables.iter_mut().max_by_key(|table| (table.witnesses.len(), table.families.len()));
        longest.and_then(|table| table.witnesses.pop().or_else(|| table.families.pop()));
    }
    let mut notes = Vec::new();
    for (table, (families, witnesses)) in tables.iter().zip(before) {
        if table.families.len() < families {
            let name = if table.fc { "minimal-fc" } else { "maximal-nonfc" };
            let rows = table.rows_in(&table.families);
            notes.push(format!(
                "The page holds {rows}. `fcpipe cat {name}` prints all that the search found."
            ));
        }
        if table.witnesses.len() < witnesses {
            let rows = table.rows_in(&table.witnesses);
            notes.push(format!(
                "The page holds witnesses for {rows}. `fcpipe decide` gives any one, and `fcpipe export certificate` all."
            ));
        }
    }
    notes
}

/// A count with commas, as in 1,125.
pub(super) fn grouped(count: usize) -> String {
    count.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// For each basis: how many sets it shares with the start of the one before, how many more it has,
/// and those sets.
fn family_chunk(rows: &[PrintedRow]) -> String {
    let [mut shared, mut more, mut sets] = [const { Vec::new() }; 3];
    let mut last = Family::default();
    for basis in rows.iter().map(|row| row.family.basis()) {
        let same = basis.sets().iter().zip(last.sets()).take_while(|(a, b)| a == b).count();
        shared.push(same as u64);
        more.push((basis.sets().len() - same) as u64);
        sets.extend(basis.sets()[same..].iter().map(|&set| u64::from(set)));
        last = basis;
    }
    chunk([shared, more, sets])
}

/// For an FC row, its greatest weight and how far each of `n` weights is below that. For a nonFC
/// row, its number of extensions and their coefficients. Each extension is one more than the point
/// that it starts from, or else 0, its number of sets, and the gaps between their masks.
fn witness_chunk(rows: &[PrintedRow], witnesses: &[(Family, Witness)], n: usize) -> String {
    let [mut sizes, mut numbers, mut extensions] = [const { Vec::new() }; 3];
    for &PrintedRow { place, relabelling, .. } in rows {
        match &witnesses[place] {
            (_, Witness::Fc(witness)) => {
                let back = relabelling.inverse();
                let weight =
                    |point| witness.weights.get(back.point(point)).map_or(0, |&w| u64::from(w));
                let greatest = (0..n).map(weight).max().unwrap_or(0);
                sizes.push(greatest);
                numbers.extend((0..n).map(|point| greatest - weight(point)));
            }
            (class, Witness::NonFc(witness)) => {
                sizes.push(witness.extensions.len() as u64);
                for (times, extension) in &witness.extensions {
                    numbers.push(*times);
                    if let Some(point) = starting_point(class, extension) {
                        extensions.push(relabelling.point(point) as u64 + 1);
                    } else {
                        let masks = extension.sets().iter().map(|&set| relabelling.set(set).into());
                        let gaps = [0].into_iter().chain(masks.sorted()).tuple_windows();
                        extensions.extend([0, extension.sets().len() as u64]);
                        extensions.extend(gaps.map(|(before, mask): (u64, u64)| mask - before));
                    }
                }
            }
        }
    }
    chunk([sizes, numbers, extensions])
}

/// The point j for which an extension is pow(X ∖ {j}) ⊎ (⟨F⟩ ∪ {∅}), as nearly all of them are.
fn starting_point(class: &Family, extension: &Family) -> Option<usize> {
    let union = class.union();
    let point = points_of(union).find(|point| !extension.sets().contains(&(1 << point)))?;
    with_width!(class.points(), W => {
        let start = Bits::<W>::only(union & !(1 << point)).subsets();
        let grown = class.sets().iter().fold(start, |sets, &set| sets | sets.join(set));
        (grown == extension.into()).then_some(point)
    })
}

fn chunk(columns: [Vec<u64>; 3]) -> String {
    let plain = postcard::to_stdvec(&columns).expect("vectors of numbers have an encoding");
    STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&plain, 6))
}
