//! Following the induction of a covering proof, to find a row that covers a family.
//!
//! The proof says what becomes of each member with one generator more: it is a member of the next
//! list, or it has an FC row. So the generators of any family, from small to large, lead from the
//! empty family to a row. Each takes two look-ups in arrays, and none takes a canonical form.

mod link;
mod order;
mod tables;

use std::iter::successors;

use fcpipe_check::Block;
use fcpipe_family::{Family, Set};
use itertools::Itertools;
use rayon::prelude::*;

pub(crate) use self::order::Sets;
use self::{
    link::Link,
    order::Ordered,
    tables::{Children, Tables},
};
use crate::iso_base::RowRef;

/// The proof that two tables cover all families on some points, indexed in memory.
pub struct Induction {
    pub(crate) n: usize,
    tables: Tables,
}

/// The row that a family's generators lead to.
pub(crate) enum End {
    /// The family's closure has this FC row, relabelled.
    Fc(RowRef),
    /// The closure of this nonFC row has the family, relabelled.
    NonFc(RowRef),
}

/// A family on its way through the proof.
#[derive(Clone, Copy)]
struct Walk {
    /// The generators that are yet to be added.
    rest: Ordered,
    /// The table for the list of those that were added.
    table: usize,
    /// From those to the member that they are, or else to the FC row that they have.
    link: Link,
}

/// Where to look for the next step of a walk.
struct Turn<'a> {
    /// The table that has the step.
    table: usize,
    children: &'a Children,
    /// The next generator, on the member's points.
    set: Set,
}

impl Induction {
    /// The most points. A classification of all families on more is far out of reach.
    pub const MAX_POINTS: usize = order::POINTS;

    /// Indexes the blocks of a covering of all families on `n` points. They have about `members`
    /// members in all, for which it reserves memory.
    ///
    /// # Panics
    ///
    /// If `n` is more than [`Induction::MAX_POINTS`], or a block has more points than that.
    pub fn new<E: Send>(
        n: usize,
        members: usize,
        blocks: impl ParallelIterator<Item = Result<Block, E>>,
    ) -> Result<Induction, E> {
        assert!(n <= Self::MAX_POINTS, "an induction on {n} points is too large to index");
        Ok(Induction { n, tables: Tables::new(members, blocks)? })
    }

    /// The row that each of some closed families leads to, unless the proof lacks a step for it.
    ///
    /// The smallest generators that they share with `near`, an irreducible family, are followed
    /// only once.
    pub(crate) fn follow<F: Iterator<Item = Sets>>(
        &self,
        near: &Family,
        families: F,
    ) -> impl Iterator<Item = Option<End>> + use<'_, F> {
        let near = Ordered::new(near.into());
        let start = Walk { rest: near, table: 0, link: Link::START };
        let path = successors(Some(start), |walk| self.step(walk)).collect_vec();
        let branch_off = |closed: Sets| {
            let basis = Ordered::new(closed.basis());
            // Generators of one size may come in any order, but none after a larger one.
            let shared = near.before(near - basis).no_larger_than(basis - near);
            let walk = path[shared.len().min(path.len() - 1)];
            Walk { rest: basis - (near - walk.rest), ..walk }
        };
        let mut walks = families.map(branch_off).collect_vec();
        let mut going = walks.iter_mut().collect_vec();
        while !going.is_empty() {
            going = self.step_all(going);
        }
        walks.into_iter().map(|walk| self.end(walk))
    }

    /// The walk after its next generator, unless it is at its end.
    fn step(&self, walk: &Walk) -> Option<Walk> {
        let turn = self.turn(walk)?;
        Some(walk.after(turn.table, *self.locate(&turn)?))
    }

    /// [`Induction::step`] for many walks. It gives those that were not at their end.
    ///
    /// Both look-ups usually miss the cache. Each has a loop of its own, so that the misses overlap.
    fn step_all<'w>(&self, walks: Vec<&'w mut Walk>) -> Vec<&'w mut Walk> {
        let turns = walks.into_iter().filter_map(|it| Some((self.turn(it)?, it))).collect_vec();
        let located = turns.iter().map(|(turn, _)| self.locate(turn)).collect_vec();
        let steps = located.into_iter().map(Option::<&Link>::copied).collect_vec();
        let moved = turns.into_iter().zip(steps).filter_map(|((turn, walk), step)| {
            *walk = walk.after(turn.table, step?);
            Some(walk)
        });
        moved.collect()
    }

    #[inline(always)]
    fn turn(&self, Walk { rest, table, link }: &Walk) -> Option<Turn<'_>> {
        let (member, set) = (link.member()?, rest.first()?);
        let (table, children) = self.tables.children(*table, member, order::size(set))?;
        Some(Turn { table, children, set: link.set(set) })
    }

    #[inline(always)]
    fn locate(&self, Turn { table, children, set }: &Turn) -> Option<&Link> {
        self.tables.step(*table, **children, *set)
    }

    fn end(&self, Walk { rest, table, link }: Walk) -> Option<End> {
        let Some(member) = link.member() else { return link.inverse().row().map(End::Fc) };
        let row = self.tables.row(table, member).filter(|_| rest.first().is_none())?;
        link.then(row).row().map(End::NonFc)
    }
}

impl Walk {
    #[inline(always)]
    fn after(&self, table: usize, step: Link) -> Walk {
        Walk { rest: self.rest.without_first(), table, link: self.link.then(step) }
    }
}

#[cfg(test)]
mod tests;
