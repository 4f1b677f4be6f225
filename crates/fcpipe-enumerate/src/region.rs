//! The irreducible families whose lists are at most `l_max`, and the steps up and down among them.

use fcpipe_family::{Bits, List, Set};
use itertools::{Either, Itertools};

/// The lists up to `l_max` whose [`List::previous`] is this one.
pub fn next_lists(list: &List, l_max: &List) -> impl Iterator<Item = List> {
    (list.top()..=list.points()).map(|size| list.grown(size)).filter(|next| next.within(l_max))
}

pub struct Region<const W: usize> {
    pub n: usize,
    l_max: List,
    /// The sets of each size.
    sized: Vec<Bits<W>>,
    /// The sets of the sizes that a generator may have.
    usable: Bits<W>,
    unbounded: bool,
}

impl<const W: usize> Region<W> {
    pub fn new(l_max: &List) -> Self {
        let n = l_max.points();
        let all = Bits::<W>::power_set(n);
        let sized =
            (0..=n).map(|size| all.filter(|set| set.count_ones() as usize == size)).collect();
        let usable = all.without(0).filter(|set| l_max[set.count_ones() as usize] > 0);
        Region { n, l_max: l_max.clone(), sized, usable, unbounded: List::full(n).within(l_max) }
    }

    pub fn is_unbounded(&self) -> bool {
        self.unbounded
    }

    pub fn contains(&self, basis: Bits<W>) -> bool {
        self.unbounded || (1..=self.n).all(|size| self.room(basis, size) >= 0)
    }

    /// A number that grows with every step up.
    pub fn rank(&self, basis: Bits<W>) -> usize {
        (basis.closure() & self.usable).len()
    }

    pub fn of_size(&self, size: usize) -> Bits<W> {
        self.sized[size]
    }

    /// The sets that can be a family's next generator, as generators come from small to large.
    pub fn additions(&self, basis: Bits<W>) -> Bits<W> {
        let top = (1..=self.n).rfind(|&size| !(basis & self.sized[size]).is_empty()).unwrap_or(1);
        let sizes = (top..=self.n).filter(|&size| self.room(basis, size) > 0);
        sizes.fold(Bits::EMPTY, |sets, size| sets | self.sized[size]) - basis.closure()
    }

    /// Families just below this one: each in the region with a smaller closure lies under one.
    ///
    /// A smaller closure lacks some generator.
    pub fn below(&self, basis: Bits<W>) -> impl Iterator<Item = Bits<W>> {
        let closed = basis.closure();
        self.largest_first(basis).flat_map(move |generator| self.inside(closed.without(generator)))
    }

    /// Large generators matter least to being FC, so a search for an FC family drops them first.
    pub fn largest_first(&self, sets: Bits<W>) -> impl Iterator<Item = Set> {
        self.sized.iter().rev().flat_map(move |&of_size| (sets & of_size).iter())
    }

    /// Families of the region inside a closed family, under which all others inside it lie.
    pub fn inside(&self, closed: Bits<W>) -> impl Iterator<Item = Bits<W>> + use<W> {
        let basis = closed.basis();
        if self.contains(basis) {
            return Either::Left(std::iter::once(basis));
        }
        // Size by size, take as many new generators as the bound allows, in every way.
        let mut bases = vec![Bits::<W>::EMPTY];
        for size in (1..=self.n).filter(|&size| self.l_max[size] > 0) {
            let grow = |basis: Bits<W>| {
                let free: Vec<Set> =
                    ((closed & self.sized[size]) - basis.closure()).iter().collect();
                let count = free.len().min(self.l_max[size].into());
                free.into_iter().combinations(count).map(move |sets| basis | Bits::from_iter(sets))
            };
            bases = bases.into_iter().flat_map(grow).collect();
        }
        Either::Right(bases.into_iter())
    }

    /// How many more generators of a size the bound allows.
    fn room(&self, basis: Bits<W>, size: usize) -> isize {
        self.l_max[size] as isize - (basis & self.sized[size]).len() as isize
    }
}
