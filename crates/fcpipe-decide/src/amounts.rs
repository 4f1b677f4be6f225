//! The amounts on the arcs of a flow. All cases share one table, and undo their changes to it.

use fcpipe_family::Set;

pub struct Amounts<const H: usize> {
    table: Vec<i64>,
    /// Each change so far: the cell, and what was added to it.
    history: Vec<(usize, i64)>,
}

impl<const H: usize> Amounts<H> {
    pub fn new() -> Self {
        Amounts { table: vec![0; (64 * H) * (64 * H)], history: Vec::with_capacity(512 * H) }
    }

    #[inline(always)]
    pub fn get(&self, taker: Set, giver: Set) -> i64 {
        self.table[Self::cell(taker, giver)]
    }

    /// Adds to an arc, and gives its new amount.
    #[inline(always)]
    pub fn add(&mut self, taker: Set, giver: Set, amount: i64) -> i64 {
        let cell = Self::cell(taker, giver);
        self.history.push((cell, amount));
        self.table[cell] += amount;
        debug_assert!(self.table[cell] >= 0);
        self.table[cell]
    }

    /// The point in the history that [`Amounts::rewind`] can return to.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.history.len()
    }

    #[inline(always)]
    pub fn rewind(&mut self, mark: usize) {
        for &(cell, amount) in &self.history[mark..] {
            self.table[cell] -= amount;
        }
        self.history.truncate(mark);
    }

    #[inline(always)]
    fn cell(taker: Set, giver: Set) -> usize {
        usize::from(taker) * 64 * H + usize::from(giver)
    }
}
