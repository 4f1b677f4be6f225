//! Which sets c give S + c a relabelled copy of an excluded family?
//!
//! Such a copy is T + c for a subfamily T of S. So each excluded family is filed once for each of
//! its sets, under the fingerprint of the others, and a search looks up each T. Canonical forms
//! then confirm a match, and give its relabelling.

use std::ops::ControlFlow;

use fcpipe_family::{Family, Relabelling, Set};
use multiversion::multiversion;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    fingerprint::{Block, subfamilies},
    step::Entry,
};

/// Excluded families, up to relabelling.
#[derive(Default)]
pub struct Index {
    /// By canonical form: the entry, and the relabelling that takes it to that form.
    entries: FxHashMap<Family, (Entry, Relabelling)>,
    /// By the size of an entry less one set.
    completions: Vec<Completions>,
}

/// By the key of an entry less one set: the signatures of the missing sets.
struct Completions {
    signatures: FxHashMap<u32, SmallVec<[u16; 8]>>,
    /// How many are filed under the keys of each slot. Most look-ups end here, at a zero.
    counts: Box<[u32; SLOTS]>,
}

const SLOTS: usize = 4096;

impl Completions {
    fn new() -> Completions {
        Completions { signatures: FxHashMap::default(), counts: Box::new([0; SLOTS]) }
    }

    fn insert(&mut self, key: u32, signature: u16) {
        self.counts[Self::slot(key)] += 1;
        self.signatures.entry(key).or_default().push(signature);
    }

    fn remove(&mut self, key: u32, signature: u16) {
        self.counts[Self::slot(key)] -= 1;
        let signatures = self.signatures.entry(key).or_default();
        let place = signatures.iter().position(|&filed| filed == signature);
        signatures.swap_remove(place.expect("only what was filed is removed"));
        if signatures.is_empty() {
            self.signatures.remove(&key);
        }
    }

    #[inline(always)]
    fn get(&self, key: u32) -> Option<&[u16]> {
        (self.counts[Self::slot(key)] > 0).then(|| self.signatures.get(&key).map(|s| &s[..]))?
    }

    #[inline(always)]
    fn slot(key: u32) -> usize {
        (key >> 12) as usize % SLOTS
    }
}

impl Index {
    /// Files a family, unless a relabelled copy is filed already.
    pub fn insert(&mut self, family: &Family, entry: Entry) {
        let (form, relabelling) = family.canonical(family.points());
        if self.entries.contains_key(&form) {
            return;
        }
        self.entries.insert(form, (entry, relabelling));
        self.each_completion(family, Completions::insert);
    }

    /// Undoes [`Index::insert`].
    pub fn remove(&mut self, family: &Family, entry: Entry) {
        let (form, _) = family.canonical(family.points());
        if self.entries.get(&form).is_none_or(|(filed, _)| *filed != entry) {
            return;
        }
        self.entries.remove(&form);
        self.each_completion(family, Completions::remove);
    }

    /// The entry with this canonical form, and the relabelling that takes it to the form.
    pub fn get(&self, form: &Family) -> Option<(Entry, Relabelling)> {
        self.entries.get(form).copied()
    }

    /// The signatures of the sets that complete a family of this size and key to an entry.
    #[inline(always)]
    fn wanted(&self, size: usize, key: u32) -> Option<&[u16]> {
        self.completions.get(size)?.get(key)
    }

    fn each_completion(
        &mut self,
        family: &Family,
        mut visit: impl FnMut(&mut Completions, u32, u16),
    ) {
        let sets = family.sets();
        if self.completions.len() < sets.len() {
            self.completions.resize_with(sets.len(), Completions::new);
        }
        _ = subfamilies(sets, sets.len(), 1, |dropped, others| {
            if let &[place] = dropped {
                let keys = &mut self.completions[sets.len() - 1];
                visit(keys, others.key(), others.signature(sets[place]));
            }
            ControlFlow::Continue(())
        });
    }
}

/// A search among the subfamilies of `case` that lack at most `most` of its first `optional` sets.
pub struct Query<'a> {
    pub case: &'a [Set],
    pub optional: usize,
    pub most: usize,
    pub candidates: &'a [Set],
    /// The search stops when it has so many matches.
    pub enough: usize,
}

/// A candidate that completes a copy of an entry, and the relabelling that makes the copy.
pub type Match = (Set, Entry, Relabelling);

/// At most one match for each candidate, and the number of subfamilies that were looked up.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub fn search(indexes: [&Index; 2], query: &Query) -> (Vec<Match>, u64) {
    let &Query { case, optional, most, candidates, enough } = query;
    let blocks: Vec<Block> = candidates.chunks(Block::SETS).map(Block::new).collect();
    // For each block, a bit for each candidate that has no match yet.
    let mut open: Vec<u32> = candidates.chunks(Block::SETS).map(|c| (1 << c.len()) - 1).collect();
    let (mut matches, mut looked_up) = (Vec::new(), 0);
    _ = subfamilies(
        case,
        optional,
        most,
        #[inline(always)]
        |dropped, fingerprint| {
            looked_up += 1;
            let key = fingerprint.key();
            let size = case.len() - dropped.len();
            let wanted = [indexes[0].wanted(size, key), indexes[1].wanted(size, key)];
            if wanted[0].is_none() && wanted[1].is_none() {
                return ControlFlow::Continue(());
            }
            for (index, wanted) in indexes.into_iter().zip(wanted) {
                let Some(wanted) = wanted else { continue };
                for (number, block) in blocks.iter().enumerate() {
                    let mut hits = among(fingerprint.signatures(block), wanted) & open[number];
                    while hits != 0 {
                        let lane = hits.trailing_zeros() as usize;
                        hits &= hits - 1;
                        let set = candidates[number * Block::SETS + lane];
                        if let Some(found) = confirm(index, case, dropped, set) {
                            open[number] &= !(1 << lane);
                            matches.push(found);
                            if matches.len() == enough {
                                return ControlFlow::Break(());
                            }
                        }
                    }
                }
            }
            ControlFlow::Continue(())
        },
    );
    (matches, looked_up)
}

/// A bit for each signature that is wanted.
#[inline(always)]
fn among(signatures: [u16; 16], wanted: &[u16]) -> u32 {
    let mut bits = [0u16; 16];
    for &wanted in wanted {
        bits = std::array::from_fn(|i| bits[i] | if signatures[i] == wanted { 1 << i } else { 0 });
    }
    bits.iter().fold(0, |all, bit| all | bit).into()
}

#[inline(never)]
fn confirm(index: &Index, case: &[Set], dropped: &[usize], set: Set) -> Option<Match> {
    let mut sets = Vec::with_capacity(case.len() + 1);
    sets.extend_from_slice(case);
    dropped.iter().rev().for_each(|&place| _ = sets.swap_remove(place));
    sets.push(set);
    let copy = Family::from_iter(sets);
    let (form, to_form) = copy.canonical(copy.points());
    let (entry, from_entry) = index.get(&form)?;
    Some((set, entry, from_entry.then(to_form.inverse())))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use fcpipe_family::{Host, sets_of_size};

    use super::*;

    #[test]
    fn the_matches_are_the_candidates_that_complete_a_copy() {
        let mut random = Rng::with_seed(1);
        let mut matched = 0;
        for (k, n) in [(2, 6), (3, 7), (5, 8), (4, 12)].repeat(25) {
            let mut sets = Vec::from_iter(sets_of_size(k, n));
            let mut family =
                |size| Family::from_iter(random.choose_multiple(sets_of_size(k, n), size));
            let entries = [family(3), family(4), family(4), family(5), family(6)];
            let mut index = Index::default();
            (0..).zip(&entries).for_each(|(i, entry)| index.insert(entry, Entry::Row(i)));
            // Copies of a removed entry must not match, unless another entry is one of them.
            index.remove(&entries[0], Entry::Row(0));

            random.shuffle(&mut sets);
            let (case, candidates) = sets[..15].split_at(6);
            let query = Query { case, optional: 6, most: 6, candidates, enough: usize::MAX };
            let (matches, _) = search([&index, &Index::default()], &query);
            let has = |sets: &[Set], entry| {
                Host::new(&sets.iter().copied().collect(), n).embed(entry).is_some()
            };
            for &set in candidates {
                let grown = [case, &[set]].concat();
                match matches.iter().find(|found| found.0 == set) {
                    Some(&(_, Entry::Row(i @ 1..), map)) => {
                        let copy = map.family(&entries[i as usize]);
                        assert!(copy.sets().iter().all(|set| grown.contains(set)));
                        matched += 1;
                    }
                    Some(other) => panic!("{other:?} is no entry"),
                    // Ruling out every relabelling of 12 points would take minutes.
                    None if n > 8 => {}
                    None => {
                        assert!(entries[1..].iter().all(|it| has(case, it) || !has(&grown, it)))
                    }
                }
            }
        }
        assert!(matched > 100, "only {matched} matches were tested");
    }
}
