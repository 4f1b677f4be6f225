//! One representative of each isomorphism class (the paper's section 7.1).

use fcpipe_family::{Bits, Family, Relabelling};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

/// Canonical representatives of a collection of families.
pub struct IsoBase {
    /// The representatives, in a fixed order.
    pub members: Vec<Family>,
    /// For each family of the collection, the member that it is when relabelled.
    pub links: Vec<RowRef>,
}

/// A family in some table, and the relabelling that relates it to the family in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowRef {
    /// The place in the table.
    pub index: u32,
    /// The relabelling.
    pub relabelling: Relabelling,
}

impl RowRef {
    /// For a row that is taken into a class, the same row as taken into a family of that class.
    pub(crate) fn back_through(self, to_class: Relabelling) -> RowRef {
        RowRef { relabelling: self.relabelling.then(to_class.inverse()), ..self }
    }
}

/// The class of a family on `n` points, and the relabelling that takes its basis there.
pub fn class_of(family: &Family, n: usize) -> (Family, Relabelling) {
    family.basis().canonical(n)
}

impl IsoBase {
    /// The iso-base of some families on `n` points.
    pub fn of(families: &[Family], n: usize) -> IsoBase {
        with_width!(n, W => {
            let Classes { distinct, links } = Classes::of(families.par_iter().map(Bits::<W>::from), n);
            IsoBase { members: unpack(&distinct), links }
        })
    }
}

/// An [`IsoBase`] whose members are bit sets, in their order.
pub(crate) struct Classes<const W: usize> {
    pub distinct: Vec<Bits<W>>,
    pub links: Vec<RowRef>,
}

impl<const W: usize> Classes<W> {
    pub fn of(families: impl IndexedParallelIterator<Item = Bits<W>>, n: usize) -> Self {
        let forms: Vec<_> = families.map(|family| family.canonical(n)).collect();
        // A class comes several times. So it is quicker to number them as they come, and sort fewer.
        let mut numbers = FxHashMap::with_capacity_and_hasher(forms.len() / 2, FxBuildHasher);
        let link = |(class, relabelling)| {
            let next = numbers.len() as u32;
            RowRef { index: *numbers.entry(class).or_insert(next), relabelling }
        };
        let mut links = Vec::from_iter(forms.into_iter().map(link));
        let mut numbered = Vec::from_iter(numbers);
        numbered.par_sort_unstable_by_key(|&(class, _)| class);
        let mut places = vec![0; numbered.len()];
        for (place, &(_, number)) in (0..).zip(&numbered) {
            places[number as usize] = place;
        }
        for link in &mut links {
            link.index = places[link.index as usize];
        }
        Classes { distinct: numbered.into_iter().map(|(class, _)| class).collect(), links }
    }
}

pub(crate) fn sorted_distinct<const W: usize>(mut families: Vec<Bits<W>>) -> Vec<Bits<W>> {
    families.par_sort_unstable();
    families.dedup();
    families
}

pub(crate) fn unpack<const W: usize>(families: &[Bits<W>]) -> Vec<Family> {
    families.par_iter().map(|&family| family.into()).collect()
}
