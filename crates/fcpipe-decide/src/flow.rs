//! A flow of share from undecided positive sets (givers) to the negative sets that force them
//! (takers).
//!
//! An extension that has a taker has its givers too, so the undecided sets can lower its share by
//! no more than what the takers still lack. A maximum flow makes that bound the best one that
//! ignores unions of two undecided sets.
//!
//! Takers and givers go by their numbers in [`Sides`], so a collection of either fits `H` words.

use fcpipe_family::{Bits, Set};

use crate::{per_set::PerSet, sides::Sides};

pub struct Flow<const H: usize> {
    pub takers: Side<H>,
    pub givers: Side<H>,
    /// What the takers lack in all.
    lack: i64,
    /// For each taker, the givers that it forces.
    pub offers: PerSet<Bits<H>, H>,
}

pub struct Side<const H: usize> {
    /// Those that the case has not decided.
    open: Bits<H>,
    /// Those whose `rest` is not zero, and perhaps some that are no longer open.
    unsettled: Bits<H>,
    /// What each still lacks, or has to spare.
    pub rest: PerSet<i64, H>,
    /// For each, the other ends of its arcs.
    arcs: PerSet<Bits<H>, H>,
}

/// The amounts on the arcs. All cases share the table, and rewind their changes when they close.
pub struct Amounts<const H: usize> {
    table: Vec<i64>,
    history: Vec<(usize, i64)>,
    /// The takers and givers at each distance from a lack, and a path through them.
    layers: PerSet<(Bits<H>, Bits<H>), H>,
    path: PerSet<(Set, Set), H>,
}

impl<const H: usize> Flow<H> {
    /// Room for a flow, with no taker or giver yet.
    pub fn new() -> Self {
        let side = || Side {
            open: Bits::EMPTY,
            unsettled: Bits::EMPTY,
            rest: PerSet::new(0),
            arcs: PerSet::new(Bits::EMPTY),
        };
        Flow { takers: side(), givers: side(), lack: 0, offers: PerSet::new(Bits::EMPTY) }
    }

    /// Opens every taker and giver of a new flow.
    pub fn start<const W: usize>(&mut self, sides: &Sides<W, H>) {
        for side in [&mut self.takers, &mut self.givers] {
            // The taker of the same number is the giver's complement, and lacks as much.
            for (number, &set) in (0..).zip(sides.givers()) {
                side.open.set(number, true);
                side.reduce(number, -sides.shares.of_set[set]);
            }
        }
        self.lack = self.takers.rest.values().iter().sum();
    }

    /// What the takers lack in all.
    #[inline(always)]
    pub fn lack(&self) -> i64 {
        self.lack
    }

    /// Whether each open set's arcs and rest add up to its share, along arcs that it may have.
    pub fn is_balanced<const W: usize>(&self, sides: &Sides<W, H>, amounts: &Amounts<H>) -> bool {
        let Flow { takers, givers, .. } = self;
        let (mut taken, mut given, mut forced) = ([[0; 64]; H], [[0; 64]; H], true);
        self.each_arc(|giver, taker| {
            let amount = amounts.get(taker, giver);
            forced &= amount > 0 && (self.offers[taker] & takers.arcs[taker]).contains(giver);
            taken.as_flattened_mut()[usize::from(taker)] += amount;
            given.as_flattened_mut()[usize::from(giver)] += amount;
        });
        let adds_up = |side: &Side<H>, moved: &[i64]| {
            side.open.iter().all(|number| {
                let (rest, share) = (side.rest[number], sides.shares.of_set[sides.giver[number]]);
                rest >= 0
                    && rest + moved[usize::from(number)] == share
                    && side.unsettled.contains(number) == (rest > 0)
            })
        };
        forced
            && adds_up(takers, taken.as_flattened())
            && adds_up(givers, given.as_flattened())
            && takers.open.iter().map(|taker| takers.rest[taker]).sum::<i64>() == self.lack
    }

    /// Takes over all but the offers.
    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        self.lack = other.lack;
        for (side, other) in [(&mut self.takers, &other.takers), (&mut self.givers, &other.givers)]
        {
            (side.open, side.unsettled) = (other.open, other.unsettled);
            side.rest.copy_from(&other.rest);
            side.arcs.copy_from(&other.arcs);
        }
    }

    /// Visits the giver and the taker of each arc.
    #[inline(always)]
    pub fn each_arc(&self, visit: impl FnMut(Set, Set)) {
        self.givers.arcs.each_pair(self.givers.open, self.takers.open, visit);
    }

    /// Closes some givers. Their takers lack what they had from them.
    #[inline(always)]
    pub fn close_givers(&mut self, closed: Bits<H>, amounts: &Amounts<H>) {
        let Flow { takers, givers, lack, .. } = self;
        takers.unsettled |= givers.arcs.union_over(closed & givers.open);
        givers.arcs.each_pair(
            closed & givers.open,
            takers.open,
            #[inline(always)]
            |giver, taker| {
                takers.rest[taker] += amounts.get(taker, giver);
                *lack += amounts.get(taker, giver);
            },
        );
        givers.open -= closed;
    }

    /// Closes some takers. Their givers get back what they gave.
    #[inline(always)]
    pub fn close_takers(&mut self, closed: Bits<H>, amounts: &Amounts<H>) {
        let Flow { takers, givers, lack, .. } = self;
        for taker in (closed & takers.open).iter() {
            *lack -= takers.rest[taker];
            givers.unsettled |= takers.arcs[taker];
            for giver in (takers.arcs[taker] & givers.open).iter() {
                givers.rest[giver] += amounts.get(taker, giver);
            }
        }
        takers.open -= closed;
    }

    /// Augments the flow until the takers lack no more than `allowed`. If that cannot be, gives
    /// the takers on the lacking side of the minimum cut.
    #[inline(always)]
    pub fn fill(&mut self, allowed: i64, amounts: &mut Amounts<H>) -> Result<(), Bits<H>> {
        if self.lack <= allowed {
            return Ok(());
        }
        // Direct arcs first. Heavy takers and light givers go first, here and in paths: of the 32 ways
        // to choose, that one leaves a fifth as many paths to find as the worst.
        let spare = self.givers.active();
        for taker in self.offers.meeting(self.takers.active(), spare).iter_rev() {
            while let Some(giver) = (self.offers[taker] & self.givers.active()).first() {
                let amount = self.givers.rest[giver].min(self.takers.rest[taker]);
                self.add(taker, giver, amount, amounts);
                self.settle(taker, giver, amount);
                if self.lack <= allowed {
                    return Ok(());
                }
                if self.takers.rest[taker] == 0 {
                    break;
                }
            }
        }
        while self.lack > allowed {
            let (depth, end) = self.explore(amounts)?;
            self.augment(depth, end, amounts);
        }
        Ok(())
    }

    /// Searches from all lacking takers at once, a layer at a time, for a giver with share to
    /// spare. Gives its layer and the giver, or else all the takers reached.
    #[inline(always)]
    fn explore(&self, amounts: &mut Amounts<H>) -> Result<(Set, Set), Bits<H>> {
        let mut takers = self.takers.active();
        let (mut far_takers, mut far_givers) = (self.takers.open - takers, self.givers.open);
        let mut depth = 0;
        while !takers.is_empty() {
            let givers = self.offers.union_over(takers) & far_givers;
            amounts.layers[depth] = (takers, givers);
            if let Some(end) = (givers & self.givers.unsettled).last() {
                return Ok((depth, end));
            }
            takers = self.givers.arcs.union_over(givers) & far_takers;
            far_takers -= takers;
            far_givers -= givers;
            depth += 1;
        }
        Err(self.takers.open - far_takers)
    }

    /// Traces a path back through the layers, and sends as much along it as fits.
    #[inline(always)]
    fn augment(&mut self, depth: Set, end: Set, amounts: &mut Amounts<H>) {
        let (mut amount, mut giver) = (self.givers.rest[end], end);
        for layer in (0..=depth).rev() {
            let taker = self.offers.meeting(amounts.layers[layer].0, Bits::only(giver)).last();
            let taker = taker.expect("the giver was reached from this layer");
            amounts.path[layer] = (taker, giver);
            if layer == 0 {
                amount = amount.min(self.takers.rest[taker]);
            } else {
                giver = (self.takers.arcs[taker] & amounts.layers[layer - 1].1)
                    .last()
                    .expect("so was the taker");
                amount = amount.min(amounts.get(taker, giver));
            }
        }
        let (start, mut previous) = amounts.path[0];
        self.add(start, previous, amount, amounts);
        for layer in 1..=depth {
            let (taker, giver) = amounts.path[layer];
            self.add(taker, previous, -amount, amounts);
            self.add(taker, giver, amount, amounts);
            previous = giver;
        }
        self.settle(start, end, amount);
    }

    #[inline(always)]
    fn add(&mut self, taker: Set, giver: Set, amount: i64, amounts: &mut Amounts<H>) {
        let total = amounts.add(taker, giver, amount);
        self.takers.arcs[taker].set(giver, total > 0);
        self.givers.arcs[giver].set(taker, total > 0);
    }

    #[inline(always)]
    fn settle(&mut self, taker: Set, giver: Set, amount: i64) {
        self.lack -= amount;
        self.takers.reduce(taker, amount);
        self.givers.reduce(giver, amount);
    }
}

impl<const H: usize> Side<H> {
    #[inline(always)]
    pub fn active(&self) -> Bits<H> {
        self.open & self.unsettled
    }

    #[inline(always)]
    pub fn reduce(&mut self, number: Set, amount: i64) {
        self.rest[number] -= amount;
        self.unsettled.set(number, self.rest[number] > 0);
    }
}

impl<const H: usize> Amounts<H> {
    pub fn new() -> Self {
        let (layers, path) = (PerSet::new((Bits::EMPTY, Bits::EMPTY)), PerSet::new((0, 0)));
        Amounts { table: vec![0; (64 * H) * (64 * H)], history: Vec::new(), layers, path }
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
        usize::from(taker) * 64 * H + usize::from(giver)
    }
}
