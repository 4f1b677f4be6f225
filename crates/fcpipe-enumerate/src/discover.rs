//! Finding the characteristic families from nothing (the paper's section 8.4).
//!
//! The *rank* of a class is the number of sets in its closure, and a class is *below* another if
//! its closure fits inside the other's. Candidates come in waves of equal rank. When a wave is
//! reached, every nonFC class of lower rank is known. So a candidate is FC, and not minimal, exactly
//! when some class just below it is not among those. The other candidates are decided, all at
//! once. An FC one is minimal, and the children of a nonFC one are the later candidates.

use std::collections::{BTreeMap, BTreeSet};

use fcpipe_family::{Bits, Family, List, MAX_CANONICAL_POINTS, Relabelling, Set, points_of};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{
    iso_base::{RowRef, sorted_distinct, unpack},
    region::Region,
    thresholds,
};

/// The classification of a region. Each table holds classes, in the order of their decision.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Discovery {
    /// The FC classes that no other in the region covers.
    pub minimal_fc: Vec<Family>,
    /// The nonFC classes that no other in the region covers.
    pub maximal_nonfc: Vec<Family>,
    /// All nonFC classes.
    pub nonfc: Vec<Family>,
    /// The least lists up to `l_max` with only FC families.
    pub l_f: Vec<List>,
    /// The greatest lists up to `l_max` with only nonFC families.
    pub l_n: Vec<List>,
}

/// Classifies the region up to `l_max`. `decide` says of each family in a wave whether it is FC.
pub fn discover<E>(
    l_max: &List,
    decide: impl FnMut(&[Family]) -> Result<Vec<bool>, E>,
) -> Result<Discovery, E> {
    discover_with_rows(l_max, decide).map(|(found, _)| found)
}

/// Like [`discover`], and gives for each nonFC class a maximal one that covers it, with the
/// relabelling that takes the class into its closure.
pub fn discover_with_rows<E>(
    l_max: &List,
    mut decide: impl FnMut(&[Family]) -> Result<Vec<bool>, E>,
) -> Result<(Discovery, Vec<RowRef>), E> {
    with_width!(l_max.points(), W => {
        let mut known = Known::<W>::new(l_max);
        while let Some((rank, candidates)) = known.pending.pop_first() {
            known.settle(rank, sorted_distinct(candidates), &mut decide)?;
        }
        Ok(known.conclude(l_max))
    })
}

/// So many candidates are looked into at a time.
const IN_STEP: usize = 64;

struct Known<const W: usize> {
    region: Region<W>,
    /// Candidates by rank.
    pending: BTreeMap<usize, Vec<Bits<W>>>,
    minimal_fc: Vec<Family>,
    /// The lists of the FC candidates, among which are all the least lists of FC families.
    fc_lists: BTreeSet<List>,
    nonfc: Vec<Bits<W>>,
    /// For each nonFC class, one just above it, or itself if it is maximal so far. The relabelling
    /// leads from that class's points to its own.
    above: Vec<RowRef>,
    /// The places of the nonFC classes that can still be just below a candidate.
    places: FxHashMap<Bits<W>, u32>,
}

impl<const W: usize> Known<W> {
    fn new(l_max: &List) -> Self {
        Known {
            region: Region::new(l_max),
            pending: BTreeMap::from([(0, vec![Bits::EMPTY])]),
            minimal_fc: Vec::new(),
            fc_lists: BTreeSet::new(),
            nonfc: Vec::new(),
            above: Vec::new(),
            places: FxHashMap::default(),
        }
    }

    fn settle<E>(
        &mut self,
        rank: usize,
        wave: Vec<Bits<W>>,
        decide: &mut impl FnMut(&[Family]) -> Result<Vec<bool>, E>,
    ) -> Result<(), E> {
        debug_assert!(wave.iter().all(|&class| self.region.rank(class) == rank));
        let n = self.region.n;
        let placed = wave.par_chunks(IN_STEP).flat_map_iter(|classes| self.places_below(classes));
        let (open, mut fc): (Vec<_>, Vec<_>) =
            placed.partition_map(|(class, places)| match places {
                Some(places) => rayon::iter::Either::Left((class, places)),
                None => rayon::iter::Either::Right(class),
            });
        drop(wave);
        let families: Vec<Family> = open.par_iter().map(|&(class, _)| class.into()).collect();
        let verdicts = if families.is_empty() { Vec::new() } else { decide(&families)? };
        assert_eq!(verdicts.len(), families.len(), "each family needs one verdict");

        // With no bound, a step down loses exactly one set, so the next wave looks only at this one.
        // A table of one wave stays in the cache.
        if self.region.is_unbounded() {
            self.places.clear();
        }
        let first_new = self.nonfc.len();
        for (((class, below), family), is_fc) in open.into_iter().zip(families).zip(verdicts) {
            if is_fc {
                fc.push(class);
                self.minimal_fc.push(family);
                continue;
            }
            let index = self.nonfc.len() as u32;
            for RowRef { index: lower, relabelling } in below {
                self.above[lower as usize] = RowRef { index, relabelling };
            }
            self.places.insert(class, index);
            self.nonfc.push(class);
            self.above.push(RowRef { index, relabelling: Relabelling::default() });
        }
        let lists = fc.par_chunks(4096).flat_map_iter(|classes| {
            thresholds::least(classes.iter().map(|class| List::of(n, class.iter())))
        });
        self.fc_lists.par_extend(lists);

        let candidates = self.nonfc[first_new..].par_iter().flat_map_iter(|&it| self.children(it));
        for (rank, candidate) in candidates.collect_vec_list().into_iter().flatten() {
            self.pending.entry(rank).or_default().push(candidate);
        }
        Ok(())
    }

    /// Each class, with the places of the classes just below it if all of those are nonFC.
    ///
    /// Most look-ups miss the cache. The classes go in step, so that their misses overlap.
    fn places_below(&self, classes: &[Bits<W>]) -> Vec<(Bits<W>, Option<Vec<RowRef>>)> {
        fcpipe_family::cancel::checkpoint();
        let start = |&class: &Bits<W>| (class, Some(Vec::with_capacity(class.len())));
        let mut all = Vec::from_iter(classes.iter().map(start));
        let mut below = Vec::from_iter(classes.iter().map(|&class| self.region.below(class)));
        let (mut going, mut steps) = (Vec::from_iter(0..classes.len()), Vec::new());
        while !going.is_empty() {
            let step = |which: usize| Some((which, below[which].next()?.canonical(self.region.n)));
            steps.extend(going.drain(..).filter_map(step));
            let places = steps.iter().map(|(_, (class, _))| self.places.get(class).copied());
            let places = Vec::from_iter(places);
            for (place, (which, (_, relabelling))) in places.into_iter().zip(steps.drain(..)) {
                match (place, &mut all[which].1) {
                    (Some(index), Some(places)) => {
                        places.push(RowRef { index, relabelling });
                        going.push(which);
                    }
                    (_, places) => *places = None,
                }
            }
        }
        all
    }

    /// The candidates that a nonFC class leads to, each after its rank.
    fn children(&self, class: Bits<W>) -> impl Iterator<Item = (usize, Bits<W>)> {
        fcpipe_family::cancel::checkpoint();
        let mut degrees = [0; MAX_CANONICAL_POINTS];
        class.iter().flat_map(points_of).for_each(|point| degrees[point] += 1);
        // A class could come from the loss of any of its largest generators. It is enough that it
        // comes from those that meet the other generators least.
        let comes_last = move |&new: &Set| {
            let meetings = |set: Set| {
                points_of(set).map(|point| degrees[point] + (new >> point & 1)).sum::<u16>()
            };
            let (own, peers) =
                (meetings(new), class & self.region.of_size(new.count_ones() as usize));
            peers.iter().all(|peer| own <= meetings(peer))
        };
        let grown =
            self.region.additions(class).iter().filter(comes_last).map(move |set| class.with(set));
        grown.map(|basis| (self.region.rank(basis), basis.canonical(self.region.n).0))
    }

    fn conclude(self, l_max: &List) -> (Discovery, Vec<RowRef>) {
        let Known { nonfc, above: mut rows, minimal_fc, fc_lists, .. } = self;
        let maximal = (0..nonfc.len()).filter(|&place| rows[place].index as usize == place);
        let maximal_nonfc = unpack(&maximal.map(|place| nonfc[place]).collect::<Vec<_>>());

        // Each link upward becomes a row. A class comes before those above it, so going backwards
        // their rows are known when it needs them.
        let mut maximal_left = maximal_nonfc.len() as u32;
        for place in (0..rows.len()).rev() {
            let RowRef { index, relabelling: down } = rows[place];
            if index as usize == place {
                maximal_left -= 1;
                rows[place].index = maximal_left;
            } else {
                let row = rows[index as usize];
                rows[place] = RowRef { relabelling: down.inverse().then(row.relabelling), ..row };
            }
        }
        let found = Discovery {
            l_f: thresholds::tight_l_f(&maximal_nonfc, l_max),
            l_n: thresholds::tight_l_n(&fc_lists, l_max),
            nonfc: unpack(&nonfc),
            minimal_fc,
            maximal_nonfc,
        };
        (found, rows)
    }
}
