//! A flow of share from undecided positive sets (givers) to the negative sets that force them
//! (takers).
//!
//! An extension that has a taker has its givers too, so the undecided sets can lower its share by
//! no more than what the takers still lack. A maximum flow makes that bound the best one that
//! ignores unions of two undecided sets.

use fcpipe_family::{Bits, Set};

use crate::shares::{PerSet, Shares};

pub struct Flow<const W: usize> {
    takers: Bits<W>,
    givers: Bits<W>,
    /// The takers and givers whose balance is not zero.
    unsettled: Bits<W>,
    /// Each set's share after the flow.
    balance: PerSet<i64, W>,
    /// For each set, the other ends of its arcs.
    arcs: PerSet<Bits<W>, W>,
    /// The sum of the takers' balances.
    lack: i64,
}

/// The amounts on the arcs. All cases share the table, and rewind their changes when they close.
pub struct Amounts<const W: usize> {
    table: Vec<i64>,
    history: Vec<(usize, i64)>,
    /// The tree and the queue of the search for an augmenting path.
    before: PerSet<Set, W>,
    queue: PerSet<Set, W>,
}

impl<const W: usize> Flow<W> {
    pub fn new(shares: &Shares<W>) -> Self {
        let (takers, givers) = (shares.negative, shares.positive);
        let mut balance = PerSet::new(0);
        balance.copy_from(&shares.of_set);
        let (arcs, lack) = (PerSet::new(Bits::EMPTY), shares.of_family(takers));
        Flow { takers, givers, unsettled: takers | givers, balance, arcs, lack }
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        (self.takers, self.givers) = (other.takers, other.givers);
        (self.unsettled, self.lack) = (other.unsettled, other.lack);
        self.balance.copy_from(&other.balance);
        self.arcs.copy_from(&other.arcs);
    }

    #[inline(always)]
    pub fn takers(&self) -> Bits<W> {
        self.takers
    }

    /// The sets that give to a taker.
    #[inline(always)]
    pub fn givers_to(&self, taker: Set) -> Bits<W> {
        self.arcs[taker] & self.givers
    }

    /// Removes sets from the givers. Their takers lack what they had from them.
    #[inline(always)]
    pub fn remove_givers(&mut self, sets: Bits<W>, amounts: &Amounts<W>) {
        for giver in (sets & self.givers).iter() {
            let takers = self.arcs[giver] & self.takers;
            self.unsettled |= takers;
            for taker in takers.iter() {
                let amount = amounts.get(taker, giver);
                self.balance[taker] -= amount;
                self.lack -= amount;
            }
        }
        self.givers -= sets;
    }

    /// Removes sets from the takers. Their givers get back what they gave.
    #[inline(always)]
    pub fn remove_takers(&mut self, sets: Bits<W>, amounts: &Amounts<W>) {
        for taker in (sets & self.takers).iter() {
            self.lack -= self.balance[taker];
            let givers = self.givers_to(taker);
            self.unsettled |= givers;
            for giver in givers.iter() {
                self.balance[giver] += amounts.get(taker, giver);
            }
        }
        self.takers -= sets;
    }

    /// Augments the flow until the takers' balances sum to `goal`. If they cannot, gives the
    /// takers on the lacking side of the minimum cut.
    #[inline(always)]
    pub fn raise_to(
        &mut self,
        goal: i64,
        forces: &PerSet<Bits<W>, W>,
        amounts: &mut Amounts<W>,
    ) -> Result<(), Bits<W>> {
        // Direct arcs first, and large sets first, since they force the fewest givers.
        for taker in (self.takers & self.unsettled).iter_rev() {
            if self.lack >= goal {
                return Ok(());
            }
            while let Some(giver) = (forces[taker] & self.givers & self.unsettled).first() {
                let amount = self.balance[giver].min(-self.balance[taker]);
                self.add(taker, giver, amount, amounts);
                self.settle(taker, giver, amount);
                if self.balance[taker] == 0 {
                    break;
                }
            }
        }
        // What a failed search reaches can never reach a giver with share to spare.
        let mut live = self.takers | self.givers;
        while self.lack < goal {
            let Some(taker) = (self.takers & self.unsettled & live).first() else {
                return Err(self.takers - live);
            };
            match self.find_path(taker, live, forces, amounts) {
                Ok(giver) => self.augment(taker, giver, amounts),
                Err(unreached) => live = unreached,
            }
        }
        Ok(())
    }

    /// Searches breadth first for a giver with share to spare, or gives the sets it never reached.
    #[inline(always)]
    fn find_path(
        &self,
        start: Set,
        live: Bits<W>,
        forces: &PerSet<Bits<W>, W>,
        amounts: &mut Amounts<W>,
    ) -> Result<Set, Bits<W>> {
        let Amounts { before, queue, .. } = amounts;
        let spare = self.givers & self.unsettled;
        let mut unreached = live.without(start);
        let (mut head, mut tail) = (0, 1);
        queue[0] = start;
        while head < tail {
            let taker = queue[head];
            head += 1;
            let givers = forces[taker] & self.givers & unreached;
            unreached -= givers;
            for giver in givers.iter() {
                before[giver] = taker;
                let rivals = self.arcs[giver] & unreached;
                unreached -= rivals;
                for rival in rivals.iter() {
                    before[rival] = giver;
                    if let Some(end) = (forces[rival] & spare).first() {
                        before[end] = rival;
                        return Ok(end);
                    }
                    queue[tail] = rival;
                    tail += 1;
                }
            }
        }
        Err(unreached)
    }

    /// Sends as much as fits along the path just found.
    #[inline(always)]
    fn augment(&mut self, start: Set, end: Set, amounts: &mut Amounts<W>) {
        let mut amount = self.balance[end].min(-self.balance[start]);
        let mut taker = amounts.before[end];
        while taker != start {
            let giver = amounts.before[taker];
            amount = amount.min(amounts.get(taker, giver));
            taker = amounts.before[giver];
        }
        let mut giver = end;
        loop {
            let taker = amounts.before[giver];
            self.add(taker, giver, amount, amounts);
            if taker == start {
                return self.settle(start, end, amount);
            }
            giver = amounts.before[taker];
            self.add(taker, giver, -amount, amounts);
        }
    }

    #[inline(always)]
    fn add(&mut self, taker: Set, giver: Set, amount: i64, amounts: &mut Amounts<W>) {
        let total = amounts.add(taker, giver, amount);
        self.arcs[taker].set(giver, total > 0);
        self.arcs[giver].set(taker, total > 0);
    }

    #[inline(always)]
    fn settle(&mut self, taker: Set, giver: Set, amount: i64) {
        self.balance[taker] += amount;
        self.balance[giver] -= amount;
        self.lack += amount;
        self.unsettled.set(taker, self.balance[taker] < 0);
        self.unsettled.set(giver, self.balance[giver] > 0);
    }
}

impl<const W: usize> Amounts<W> {
    pub fn new() -> Self {
        let table = vec![0; (64 * W) * (64 * W)];
        Amounts { table, history: Vec::new(), before: PerSet::new(0), queue: PerSet::new(0) }
    }

    #[inline(always)]
    pub fn get(&self, taker: Set, giver: Set) -> i64 {
        self.table[Self::cell(taker, giver)]
    }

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
    fn add(&mut self, taker: Set, giver: Set, amount: i64) -> i64 {
        let cell = Self::cell(taker, giver);
        self.history.push((cell, amount));
        self.table[cell] += amount;
        self.table[cell]
    }

    #[inline(always)]
    fn cell(taker: Set, giver: Set) -> usize {
        usize::from(taker) * 64 * W + usize::from(giver)
    }
}
