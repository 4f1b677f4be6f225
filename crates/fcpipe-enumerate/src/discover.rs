//! Finding the characteristic families from nothing (the paper's section 8.4).
//!
//! Classes come in waves of equal rank. When a wave is reached, every nonFC class below it is
//! known, so a candidate is FC-covered exactly when something just below it is not among those.
//! The others are decided, all at once. An FC one is minimal, and a nonFC one is extended.

use std::collections::{BTreeMap, BTreeSet};

use fcpipe_family::{Bits, Family, List, MAX_CANONICAL_POINTS, Set, points_of};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{
    iso_base::{sorted_distinct, unpack},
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
    mut decide: impl FnMut(&[Family]) -> Result<Vec<bool>, E>,
) -> Result<Discovery, E> {
    with_width!(l_max.points(), W => {
        let mut known = Known::<W>::new(l_max);
        while let Some((_, candidates)) = known.pending.pop_first() {
            known.settle(sorted_distinct(candidates), &mut decide)?;
        }
        Ok(known.conclude(l_max))
    })
}

struct Known<const W: usize> {
    region: Region<W>,
    /// Candidates by rank.
    pending: BTreeMap<usize, Vec<Bits<W>>>,
    minimal_fc: Vec<Family>,
    /// The lists of the FC candidates, among which are all the least lists of FC families.
    fc_lists: BTreeSet<List>,
    /// The nonFC classes, each with whether it is still maximal, and their places there.
    nonfc: Vec<(Bits<W>, bool)>,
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
            places: FxHashMap::default(),
        }
    }

    fn settle<E>(
        &mut self,
        wave: Vec<Bits<W>>,
        decide: &mut impl FnMut(&[Family]) -> Result<Vec<bool>, E>,
    ) -> Result<(), E> {
        let n = self.region.n;
        let (open, mut fc): (Vec<_>, Vec<_>) =
            wave.into_par_iter().partition_map(|class| match self.places_below(class) {
                Some(places) => rayon::iter::Either::Left((class, places)),
                None => rayon::iter::Either::Right(class),
            });
        let families: Vec<Family> = open.par_iter().map(|&(class, _)| class.into()).collect();
        let verdicts = if families.is_empty() { Vec::new() } else { decide(&families)? };
        assert_eq!(verdicts.len(), families.len(), "each family needs one verdict");

        let first_new = self.nonfc.len();
        for (((class, below), family), is_fc) in open.into_iter().zip(families).zip(verdicts) {
            if is_fc {
                fc.push(class);
                self.minimal_fc.push(family);
            } else {
                below.into_iter().for_each(|place| self.nonfc[place as usize].1 = false);
                self.places.insert(class, self.nonfc.len() as u32);
                self.nonfc.push((class, true));
            }
        }
        let lists = fc.par_chunks(4096).flat_map_iter(|classes| {
            thresholds::least(classes.iter().map(|class| List::of(n, class.iter())))
        });
        self.fc_lists.par_extend(lists);

        let candidates =
            self.nonfc[first_new..].par_iter().flat_map_iter(|&(class, _)| self.children(class));
        for (rank, candidate) in candidates.collect::<Vec<_>>() {
            self.pending.entry(rank).or_default().push(candidate);
        }
        Ok(())
    }

    /// The places of the classes just below, if all of them are nonFC.
    fn places_below(&self, class: Bits<W>) -> Option<Vec<u32>> {
        let place = |below: Bits<W>| self.places.get(&below.canonical(self.region.n).0).copied();
        self.region.below(class).map(place).collect()
    }

    /// The candidates that a nonFC class leads to, each after its rank.
    fn children(&self, class: Bits<W>) -> impl Iterator<Item = (usize, Bits<W>)> {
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

    fn conclude(self, l_max: &List) -> Discovery {
        let classes = |all: bool| {
            let chosen = self.nonfc.iter().filter(|(_, maximal)| all || *maximal);
            unpack(&chosen.map(|&(class, _)| class).collect::<Vec<_>>())
        };
        let maximal_nonfc = classes(false);
        Discovery {
            l_f: thresholds::tight_l_f(&maximal_nonfc, l_max),
            l_n: thresholds::tight_l_n(&self.fc_lists, l_max),
            nonfc: classes(true),
            minimal_fc: self.minimal_fc,
            maximal_nonfc,
        }
    }
}
