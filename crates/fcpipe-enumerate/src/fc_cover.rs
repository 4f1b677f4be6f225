//! FC-covering: finding a relabelled row of the FC table in a family's closure.
//!
//! A family that a row covers either is that row, or is still covered one step down, without some
//! generator in its closure. So the search descends until it meets a row, and turns back at any
//! class known to be nonFC. A generator that cannot be spared cannot be spared further down either,
//! so it is tried only once.

use fcpipe_family::{Bits, Family, Host, List, Relabelling};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::{
    class_map::ClassMap,
    iso_base::{Classes, RowRef},
    region::Region,
};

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
        self.0.extend(families, size)
    }
}

/// The children that are in hand at a time take at most so many words.
const WORDS_AT_A_TIME: usize = 1 << 22;

/// How many classes a thread takes at a time.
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

    /// Adds what becomes of some children. Many are isomorphic, so each class is looked into once.
    fn add_steps(&self, children: &[Bits<W>], all: &mut Children) {
        let Classes { distinct, links } = Classes::of(children.par_iter().copied(), self.region.n);
        let rows: Vec<_> =
            distinct.par_chunks(CHUNK).flat_map_iter(|it| self.rows_in(it)).collect();
        let step = |link: RowRef| Some(rows[link.index as usize]?.back_through(link.relabelling));
        let earlier = all.steps.len();
        all.steps.par_extend(links.into_par_iter().map(step));
        let steps = &all.steps[earlier..];
        let open = children.par_iter().zip(steps).filter(|(_, step)| step.is_none());
        all.open.par_extend(open.map(|(&child, _)| Family::from(child)));
        if all.covered.is_none() {
            all.covered = steps.iter().position(Option::is_some).map(|it| children[it].into());
        }
    }

    /// For each of some classes, a row in its closure.
    fn rows_in(&self, classes: &[Bits<W>]) -> Vec<Option<RowRef>> {
        // Looked up together, their cache misses overlap.
        let entries = Vec::from_iter(classes.iter().map(|&class| self.classes.get(class).copied()));
        let mut dead_ends = FxHashSet::default();
        let row_in = |(&class, entry): (_, Option<Option<u32>>)| {
            fcpipe_family::cancel::checkpoint();
            let Some(row) = entry else {
                let row = self.descend(class, Bits::EMPTY, &mut dead_ends);
                return row.or_else(|| self.embed_outside(class));
            };
            Some(RowRef { index: row?, relabelling: Relabelling::default() })
        };
        classes.iter().zip(entries).map(row_in).collect()
    }

    /// Finds a row in the closure of `basis` that has all of the `needed` generators in its own.
    ///
    /// `dead_ends` holds the FC classes under which a descent has failed: the table lacks a row.
    fn row_in(
        &self,
        basis: Bits<W>,
        needed: Bits<W>,
        dead_ends: &mut FxHashSet<Bits<W>>,
    ) -> Option<RowRef> {
        let (class, relabelling) = basis.canonical(self.region.n);
        if let Some(&row) = self.classes.get(class) {
            return Some(RowRef { index: row?, relabelling: relabelling.inverse() });
        }
        if dead_ends.contains(&class) {
            return None;
        }
        let row = self.descend(basis, needed, dead_ends);
        if row.is_none() {
            dead_ends.insert(class);
        }
        row
    }

    /// [`Index::row_in`], for a family that is neither a row nor known to be nonFC.
    fn descend(
        &self,
        basis: Bits<W>,
        mut needed: Bits<W>,
        dead_ends: &mut FxHashSet<Bits<W>>,
    ) -> Option<RowRef> {
        let closed = basis.closure();
        for generator in self.region.largest_first(basis - needed) {
            let mut below = self.region.inside(closed.without(generator));
            if let Some(row) = below.find_map(|below| self.row_in(below, needed, dead_ends)) {
                return Some(row);
            }
            needed = needed.with(generator);
        }
        None
    }

    fn embed_outside(&self, basis: Bits<W>) -> Option<RowRef> {
        let host = Host::new(&basis.closure().into(), self.region.n);
        let embed =
            |(index, row): &(u32, _)| Some(RowRef { index: *index, relabelling: host.embed(row)? });
        self.outside.iter().find_map(embed)
    }
}

impl<const W: usize> AnyIndex for Index<W> {
    fn find(&self, family: &Family) -> Option<RowRef> {
        let (class, relabelling) = Bits::from(family).basis().canonical(self.region.n);
        Some(self.rows_in(&[class])[0]?.back_through(relabelling))
    }

    fn extend(&self, families: &[Family], size: usize) -> Children {
        let sets = self.region.of_size(size);
        let children_of = |family| {
            let basis = Bits::<W>::from(family);
            (sets - basis.closure()).iter().map(move |set| basis.with(set))
        };
        let mut all = Children::default();
        for families in families.chunks(WORDS_AT_A_TIME / W / sets.len()) {
            let children: Vec<_> = families.par_iter().flat_map_iter(children_of).collect();
            self.add_steps(&children, &mut all);
        }
        all
    }
}
