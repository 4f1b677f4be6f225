//! FC-covering: finding a relabelled row of the FC table in a family's closure.
//!
//! A family that a row covers either is that row, or is still covered one step down, without some
//! generator in its closure. So the search descends until it meets a row, and turns back at any
//! class known to be nonFC. A generator that cannot be spared cannot be spared further down either,
//! so it is tried only once.

use fcpipe_family::{Bits, Family, Host, List};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::{class_map::ClassMap, iso_base::RowRef, region::Region};

/// An FC table, indexed for the families of a region.
pub struct FcCover(Box<dyn AnyIndex>);

/// What becomes of the *children* of some families: each family with one generator more, in every way.
#[derive(Default)]
pub struct Children {
    /// For each family in turn, and each set outside its closure in order of mask: the row whose
    /// relabelled copy the closure then has, if there is one.
    pub steps: Vec<Option<RowRef>>,
    /// The children that no row covers, in that order.
    pub open: Vec<Family>,
    /// The first child that a row covers.
    pub covered: Option<Family>,
}

impl FcCover {
    /// Indexes a table of classes. The classes in `nonfc` count as not covered.
    pub fn new(l_max: &List, rows: &[Family], nonfc: &[Family]) -> FcCover {
        FcCover::of_classes(l_max, rows, &mut nonfc.iter().cloned())
    }

    /// Like [`FcCover::new`], for nonFC classes that come one by one.
    pub fn of_classes(
        l_max: &List,
        rows: &[Family],
        nonfc: &mut dyn Iterator<Item = Family>,
    ) -> FcCover {
        with_width!(l_max.points(), W => FcCover(Box::new(Index::<W>::new(l_max, rows, nonfc))))
    }

    /// A row, and a relabelling that takes it into the closure of a family of the region.
    pub fn find(&self, family: &Family) -> Option<RowRef> {
        self.0.find(family)
    }

    /// The children of irreducible families, by the sets of a size that none of their own exceeds.
    pub fn extend(&self, families: &[Family], size: usize) -> Children {
        let parts: Vec<_> =
            families.par_chunks(CHUNK).map(|chunk| self.0.extend(chunk, size)).collect();
        parts.into_iter().fold(Children::default(), |mut all, part| {
            all.steps.extend(part.steps);
            all.open.extend(part.open);
            all.covered = all.covered.or(part.covered);
            all
        })
    }
}

/// How many families a thread takes at a time.
const CHUNK: usize = 64;

/// An [`Index`] of any width.
trait AnyIndex: Send + Sync {
    fn find(&self, family: &Family) -> Option<RowRef>;
    fn extend(&self, families: &[Family], size: usize) -> Children;
}

struct Index<const W: usize> {
    region: Region<W>,
    /// The rows in the region by their places, and the nonFC classes.
    classes: ClassMap<W, Option<u32>>,
    /// The rows that no descent within the region can reach.
    outside: Vec<(u32, Family)>,
}

impl<const W: usize> Index<W> {
    fn new(l_max: &List, rows: &[Family], nonfc: impl Iterator<Item = Family>) -> Self {
        let region = Region::new(l_max);
        let (inside, outside): (Vec<_>, Vec<_>) =
            (0..).zip(rows).partition(|&(_, row)| region.contains(row.into()));
        let rows = inside.into_iter().map(|(index, row)| (row.into(), Some(index)));
        let classes = rows.chain(nonfc.map(|class| (Bits::from(&class), None))).collect();
        Index {
            region,
            classes,
            outside: outside.into_iter().map(|(index, row)| (index, row.clone())).collect(),
        }
    }

    fn row_in(&self, basis: Bits<W>, dead_ends: &mut FxHashSet<Bits<W>>) -> Option<RowRef> {
        fcpipe_family::cancel::checkpoint();
        match self.descend(basis, Bits::EMPTY, dead_ends) {
            Ok(row) => Some(row),
            Err(Miss::NonFc) => None,
            Err(Miss::NoRow) => self.embed_outside(basis),
        }
    }

    /// Finds a row in the closure of `basis` that has all of the `needed` generators in its own.
    ///
    /// `dead_ends` holds the FC classes under which a descent has failed: the table lacks a row.
    fn descend(
        &self,
        basis: Bits<W>,
        mut needed: Bits<W>,
        dead_ends: &mut FxHashSet<Bits<W>>,
    ) -> Result<RowRef, Miss> {
        let (class, relabelling) = basis.canonical(self.region.n);
        match self.classes.get(class) {
            Some(&Some(index)) => return Ok(RowRef { index, relabelling: relabelling.inverse() }),
            Some(None) => return Err(Miss::NonFc),
            None if dead_ends.contains(&class) => return Err(Miss::NoRow),
            None => {}
        }
        let closed = basis.closure();
        for generator in self.region.largest_first(basis - needed) {
            let mut below = self.region.inside(closed.without(generator));
            if let Some(row) = below.find_map(|below| self.descend(below, needed, dead_ends).ok()) {
                return Ok(row);
            }
            needed = needed.with(generator);
        }
        dead_ends.insert(class);
        Err(Miss::NoRow)
    }

    fn embed_outside(&self, basis: Bits<W>) -> Option<RowRef> {
        let host = Host::new(&basis.closure().into(), self.region.n);
        let embed =
            |(index, row): &(u32, _)| Some(RowRef { index: *index, relabelling: host.embed(row)? });
        self.outside.iter().find_map(embed)
    }
}

enum Miss {
    /// The family is known to be nonFC.
    NonFc,
    /// It is not, but no row of the region covers it.
    NoRow,
}

impl<const W: usize> AnyIndex for Index<W> {
    fn find(&self, family: &Family) -> Option<RowRef> {
        self.row_in(Bits::from(family).basis(), &mut FxHashSet::default())
    }

    fn extend(&self, families: &[Family], size: usize) -> Children {
        let (mut children, mut dead_ends) = (Children::default(), FxHashSet::default());
        for basis in families.iter().map(Bits::<W>::from) {
            for child in
                (self.region.of_size(size) - basis.closure()).iter().map(|it| basis.with(it))
            {
                let step = self.row_in(child, &mut dead_ends);
                match step {
                    None => children.open.push(child.into()),
                    Some(_) => _ = children.covered.get_or_insert_with(|| child.into()),
                }
                children.steps.push(step);
            }
        }
        children
    }
}
