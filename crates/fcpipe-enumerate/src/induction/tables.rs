//! The blocks of a covering proof, laid out so that a member's step is found without a search.

use std::{array, collections::BTreeMap, ops::Range, sync::Mutex};

use fcpipe_check::{Block, Member, Step};
use fcpipe_family::{List, Set};
use itertools::Itertools;
use rayon::prelude::*;

use super::{
    link::Link,
    order::{Ordered, POINTS, Sets, place_in_size, size},
};

/// A table for each block. Their entries share three vectors, since thousands of middling ones
/// would leave the allocator with half as much memory again in gaps.
pub(super) struct Tables {
    /// In order of their lists, so the zero list's comes first.
    tables: Vec<Table>,
    rows: Vec<Link>,
    steps: Vec<Link>,
    children: Vec<Children>,
}

/// Where the entries of one block are.
struct Table {
    list: List,
    /// The nonFC row that covers each member.
    rows: Range<usize>,
    /// What becomes of each child of the previous list's members.
    steps: Range<usize>,
    /// For each size that a next generator can have, the children of each member.
    children: [Range<usize>; POINTS + 1],
    /// For each such size, the table with the steps for those children.
    next: [Option<usize>; POINTS + 1],
}

/// The children of one member by the sets of one size. Their steps stand together, in order.
///
/// The low bits say which sets give a child, and the others hold the place of the first step.
#[derive(Clone, Copy)]
pub(super) struct Children(u64);

impl Tables {
    /// The blocks have about `members` members in all, for which memory is reserved.
    pub fn new<E: Send>(
        members: usize,
        blocks: impl ParallelIterator<Item = Result<Block, E>>,
    ) -> Result<Tables, E> {
        // On 7 points a member has 6 steps on average, for sets of 2 or 3 sizes.
        let all = Mutex::new(Tables {
            tables: Vec::new(),
            rows: Vec::with_capacity(members),
            steps: Vec::with_capacity(8 * members),
            children: Vec::with_capacity(3 * members),
        });
        blocks.try_for_each(|block| {
            let entries = Entries::new(block?);
            all.lock().expect("no thread has panicked").push(entries);
            Ok(())
        })?;
        let mut all = all.into_inner().expect("no thread has panicked");
        all.connect();
        Ok(all)
    }

    /// A member's children by the sets of a size, and the table that has their steps.
    #[inline(always)]
    pub fn children(&self, table: usize, member: usize, size: usize) -> Option<(usize, &Children)> {
        let Table { next, children, .. } = self.tables.get(table)?;
        Some((next[size]?, self.children[children[size].clone()].get(member)?))
    }

    /// The step for the child by a set.
    #[inline(always)]
    pub fn step(&self, table: usize, children: Children, set: Set) -> Option<&Link> {
        self.steps[self.tables[table].steps.clone()].get(children.place(set))
    }

    /// The nonFC row that covers a member.
    pub fn row(&self, table: usize, member: usize) -> Option<Link> {
        self.rows[self.tables.get(table)?.rows.clone()].get(member).copied()
    }

    fn push(&mut self, Entries { list, rows, steps, children }: Entries) {
        fn append<T>(all: &mut Vec<T>, more: Vec<T>) -> Range<usize> {
            let start = all.len();
            all.extend(more);
            start..all.len()
        }
        self.tables.push(Table {
            list,
            rows: append(&mut self.rows, rows),
            steps: append(&mut self.steps, steps),
            children: children.map(|of_size| append(&mut self.children, of_size)),
            next: Default::default(),
        });
    }

    /// Sorts the tables, and leads each to those whose previous list it has.
    fn connect(&mut self) {
        self.tables.sort_by(|a, b| a.list.cmp(&b.list));
        let places: BTreeMap<List, usize> =
            self.tables.iter().map(|table| table.list.clone()).zip(0..).collect();
        for (list, &place) in &places {
            if let Some(&previous) = list.previous().and_then(|previous| places.get(&previous)) {
                self.tables[previous].next[list.top()] = Some(place);
            }
        }
    }
}

/// What a [`Table`] points to, before it joins the others.
struct Entries {
    list: List,
    rows: Vec<Link>,
    steps: Vec<Link>,
    children: [Vec<Children>; POINTS + 1],
}

impl Entries {
    fn new(Block { list, members, steps }: Block) -> Entries {
        let list = List::from(list);
        let (n, top) = (list.points(), list.top());
        let step = |step: &Step| match step {
            Step::Is(member, map) => Link::new(*member, &map[..n]),
            Step::Has(row, map) => Link::to_fc_row(*row, &map[..n]),
        };
        let large = Sets::power_set(n).filter(|set| size(set) >= top);
        let outside = |Member { family, .. }: &Member| {
            Ordered::new(large - Sets::from_iter(family.iter().copied()).closure())
        };
        let outside = members.iter().map(outside).collect_vec();
        let children = |size| match size >= top {
            true => Children::of_all(outside.iter().map(|sets| sets.of_size(size))),
            false => Vec::new(),
        };
        Entries {
            list,
            rows: members.iter().map(|member| Link::new(member.row, &member.map[..n])).collect(),
            steps: steps.iter().map(step).collect(),
            children: array::from_fn(children),
        }
    }
}

impl Children {
    /// The most sets of one size: C(7, 3).
    const SETS: u32 = 35;

    /// Those of all members in turn, given the sets outside their closures.
    fn of_all(sets: impl Iterator<Item = u64>) -> Vec<Children> {
        let mut end = 0;
        let children = |sets: u64| {
            let start = end;
            end += u64::from(sets.count_ones());
            Children(start << Self::SETS | sets)
        };
        sets.map(children).collect()
    }

    /// The place of the step for the child by a set.
    fn place(self, set: Set) -> usize {
        let earlier = self.0 & ((1 << place_in_size(set)) - 1);
        (self.0 >> Self::SETS) as usize + earlier.count_ones() as usize
    }
}
