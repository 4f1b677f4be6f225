//! nonFC-covering: finding a row of the nonFC table whose closure has a family, relabelled.
//!
//! The classes under the rows are few, since all are nonFC. One sweep down from the rows finds them.

use fcpipe_family::{Bits, Family, List};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{class_map::ClassMap, iso_base::RowRef, region::Region};

/// A nonFC table, indexed for the classes of a region.
pub struct NonFcCover(Box<Lookup>);

type Lookup = dyn Fn(&Family) -> Option<RowRef> + Send + Sync;

impl NonFcCover {
    /// Indexes a table. Time and memory grow with the number of classes under its rows.
    pub fn new(l_max: &List, rows: &[Family]) -> NonFcCover {
        with_width!(l_max.points(), W => {
            let under = sweep(&Region::<W>::new(l_max), rows);
            NonFcCover(Box::new(move |class| under.get(&class.into()).copied()))
        })
    }

    /// Indexes some classes whose rows are known already, as they are after a discovery.
    pub fn of_classes(l_max: &List, classes: impl Iterator<Item = (Family, RowRef)>) -> NonFcCover {
        with_width!(l_max.points(), W => {
            let under: ClassMap<W, _> = classes.map(|(class, row)| (Bits::from(&class), row)).collect();
            NonFcCover(Box::new(move |class| under.get(class.into()).copied()))
        })
    }

    /// A row, and a relabelling that takes the class into its closure.
    pub fn find(&self, class: &Family) -> Option<RowRef> {
        self.0(class)
    }
}

fn sweep<const W: usize>(region: &Region<W>, rows: &[Family]) -> FxHashMap<Bits<W>, RowRef> {
    // Families here keep the labels of the row that they lie under.
    let inside = |(index, row): (u32, &Family)| {
        region.inside(Bits::from(row).closure()).map(move |basis| (basis, index))
    };
    let mut level: Vec<(Bits<W>, u32)> = (0..).zip(rows).flat_map(inside).collect();
    let mut under = FxHashMap::default();
    for &(basis, index) in &level {
        let (class, relabelling) = basis.canonical(region.n);
        under.entry(class).or_insert(RowRef { index, relabelling: relabelling.inverse() });
    }
    while !level.is_empty() {
        // In slices, so that most repeats meet the index rather than pile up.
        for slice in std::mem::take(&mut level).chunks(1 << 14) {
            let below = slice.par_iter().flat_map_iter(|&(basis, index)| {
                region.below(basis).map(move |below| (below, index, below.canonical(region.n)))
            });
            let new: Vec<_> =
                below.filter(|(_, _, (class, _))| !under.contains_key(class)).collect();
            for (basis, index, (class, relabelling)) in new {
                under.entry(class).or_insert_with(|| {
                    level.push((basis, index));
                    RowRef { index, relabelling: relabelling.inverse() }
                });
            }
        }
    }
    under
}
