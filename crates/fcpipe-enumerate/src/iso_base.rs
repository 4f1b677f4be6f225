//! One representative of each isomorphism class (the paper's section 7.1).

use fcpipe_family::{Bits, Family, Relabelling};
use rayon::prelude::*;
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

/// The class of a family on `n` points, and the relabelling that takes its basis there.
pub fn class_of(family: &Family, n: usize) -> (Family, Relabelling) {
    family.basis().canonical(n)
}

impl IsoBase {
    /// The iso-base of some families on `n` points.
    pub fn of(families: &[Family], n: usize) -> IsoBase {
        with_width!(n, W => {
            let forms: Vec<_> = families.par_iter().map(|family| Bits::<W>::from(family).canonical(n)).collect();
            let members = sorted_distinct(forms.iter().map(|&(form, _)| form).collect());
            let link = |&(form, relabelling): &(Bits<W>, Relabelling)| {
                RowRef { index: members.partition_point(|member| *member < form) as u32, relabelling }
            };
            IsoBase { links: forms.par_iter().map(link).collect(), members: unpack(&members) }
        })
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
