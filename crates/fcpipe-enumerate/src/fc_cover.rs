//! FC-covering: finding a relabelled row of the FC table in a family's closure.
//!
//! A covered family is a row, or stays covered one step down. So the search descends, and turns
//! back at any class known to be nonFC. Neighbouring families are mostly covered by the same
//! relabelled rows, so recent finds are tried before any descent.

use fcpipe_family::{Bits, Family, Host, List, Set};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{iso_base::RowRef, region::Region};

/// An FC table, indexed for the families of a region.
pub struct FcCover(Box<dyn Extend>);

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
        with_width!(l_max.points(), W => FcCover(Box::new(Index::<W>::new(l_max, rows, nonfc))))
    }

    /// Extends irreducible families by the sets of a size that none of their own exceeds.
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

/// How many families share their recent finds. Being fixed, it keeps the threads out of the result.
const CHUNK: usize = 2048;

/// How many recent finds are kept for each added set.
const RECENT: usize = 256;

trait Extend: Send + Sync {
    fn extend(&self, families: &[Family], size: usize) -> Children;
}

struct Index<const W: usize> {
    region: Region<W>,
    /// The rows in the region by their places, and the nonFC classes.
    classes: FxHashMap<Bits<W>, Option<u32>>,
    /// The rows that no descent within the region can reach.
    outside: Vec<(u32, Family)>,
}

/// A relabelled row, and how it comes from the table.
type Find<const W: usize> = (Bits<W>, RowRef);

impl<const W: usize> Index<W> {
    fn new(l_max: &List, rows: &[Family], nonfc: &[Family]) -> Self {
        let region = Region::new(l_max);
        let (inside, outside): (Vec<_>, Vec<_>) =
            (0..).zip(rows).partition(|&(_, row)| region.contains(row.into()));
        let rows = inside.into_iter().map(|(index, row)| (row.into(), Some(index)));
        let classes = rows.chain(nonfc.iter().map(|class| (class.into(), None))).collect();
        Index {
            region,
            classes,
            outside: outside.into_iter().map(|(index, row)| (index, row.clone())).collect(),
        }
    }

    /// `dead_ends` holds the FC classes under which a descent has failed: the table lacks a row.
    fn descend(&self, basis: Bits<W>, dead_ends: &mut FxHashSet<Bits<W>>) -> Result<Find<W>, Miss> {
        let (class, relabelling) = basis.canonical(self.region.n);
        match self.classes.get(&class) {
            Some(&Some(index)) => Ok((basis, RowRef { index, relabelling: relabelling.inverse() })),
            Some(None) => Err(Miss::NonFc),
            None if dead_ends.contains(&class) => Err(Miss::NoRow),
            None => self
                .region
                .below(basis)
                .find_map(|below| self.descend(below, dead_ends).ok())
                .ok_or_else(|| {
                    dead_ends.insert(class);
                    Miss::NoRow
                }),
        }
    }

    fn embed_outside(&self, closed: Bits<W>) -> Option<Find<W>> {
        let host = Host::new(&closed.into(), self.region.n);
        self.outside.iter().find_map(|(index, row)| {
            let relabelling = host.embed(row)?;
            Some(((&relabelling.family(row)).into(), RowRef { index: *index, relabelling }))
        })
    }

    fn find(
        &self,
        basis: Bits<W>,
        closed: Bits<W>,
        recent: &mut Vec<Find<W>>,
        dead_ends: &mut FxHashSet<Bits<W>>,
    ) -> Option<RowRef> {
        if let Some(place) = recent.iter().position(|(row, _)| row.is_subset(closed)) {
            recent[..=place].rotate_right(1);
            return Some(recent[0].1);
        }
        let find = match self.descend(basis, dead_ends) {
            Ok(find) => find,
            Err(Miss::NonFc) => return None,
            Err(Miss::NoRow) => self.embed_outside(closed)?,
        };
        recent.truncate(RECENT - 1);
        recent.insert(0, find);
        Some(find.1)
    }
}

enum Miss {
    NonFc,
    NoRow,
}

impl<const W: usize> Extend for Index<W> {
    fn extend(&self, families: &[Family], size: usize) -> Children {
        let sets: Vec<Set> = self.region.of_size(size).iter().collect();
        let mut recent = vec![Vec::new(); sets.len()];
        let (mut children, mut dead_ends) = (Children::default(), FxHashSet::default());
        for basis in families.iter().map(Bits::<W>::from) {
            let closed = basis.closure();
            for (&set, recent) in
                sets.iter().zip(&mut recent).filter(|(set, _)| !closed.contains(**set))
            {
                let step = self.find(
                    basis.with(set),
                    closed.insert_and_close(set),
                    recent,
                    &mut dead_ends,
                );
                match step {
                    None => children.open.push(basis.with(set).into()),
                    Some(_) => _ = children.covered.get_or_insert_with(|| basis.with(set).into()),
                }
                children.steps.push(step);
            }
        }
        children
    }
}
