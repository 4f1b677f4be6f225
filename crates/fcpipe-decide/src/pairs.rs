//! Pairs: a stronger bound than the flow alone.
//!
//! An extension that has two takers `A` and `B` has whatever `A ∪ B` forces. So a giver that
//! `A ∪ B` forces can pay for one of the two, and if `A ∪ B` forces a set that is out, no extension
//! has both. That giver or out set is the pair's *payer*. A pair of amount `x` settles `x` of the
//! lack of both takers, and the bound gains `x`. So pairs make up for half of all lack at best.
//!
//! They are chosen greedily after the maximum flow: first those of the last failed attempt, most
//! of which still fit, then new ones among the lacking takers, and then among the takers to which
//! the flow can move lack. Moving lack changes the flow, but not its value.

use fcpipe_check::Pair;
use fcpipe_family::{Bits, Set};

use crate::{
    bit_tricks::{highest, without},
    forcing::Forcing,
    paths::Paths,
    sides::Sides,
};

#[derive(Default)]
pub struct Pairs {
    /// Those that close the case in hand, if any do.
    chosen: Vec<Chosen>,
    /// Those of the last attempt that fell short.
    previous: Vec<Chosen>,
}

#[derive(Clone, Copy)]
struct Chosen {
    /// The numbers of the two takers.
    takers: [Set; 2],
    payer: Set,
    amount: i64,
}

impl Pairs {
    /// Whether pairs close a case with a maximum flow, given its share and its takers that are out.
    ///
    /// If they do, their amounts stay deducted from the flow's rests. If not, no pair is chosen.
    #[inline(always)]
    pub fn close<const W: usize, const H: usize>(
        &mut self,
        share: i64,
        out: Bits<H>,
        paths: Paths<W, H>,
        sides: &Sides<W, H>,
    ) -> bool {
        let need = paths.flow.lack - share;
        debug_assert!(need > 0 && self.chosen.is_empty());
        if 2 * need > paths.flow.lack {
            return false;
        }
        let mut attempt = Attempt { need, chosen: &mut self.chosen, out, paths, sides };
        attempt.reuse(&self.previous);
        attempt.pair_lacking();
        while attempt.need > 0 && attempt.pair_by_moving_lack() {}
        if attempt.need <= 0 {
            return true;
        }
        attempt.undo();
        std::mem::swap(&mut self.chosen, &mut self.previous);
        self.chosen.clear();
        false
    }

    /// Writes out the chosen pairs.
    #[inline(always)]
    pub fn write<const W: usize, const H: usize>(
        &self,
        sides: &Sides<W, H>,
        forcing: &Forcing<W, H>,
        pairs: &mut Vec<Pair>,
    ) {
        pairs.extend(self.chosen.iter().map(|&Chosen { takers: [a, b], payer, amount }| {
            Pair::new(sides.taker[a], sides.taker[b], forcing.known_inside[payer], amount)
        }));
    }

    /// Forgets the chosen pairs, when their case is closed.
    pub fn clear(&mut self) {
        self.chosen.clear();
    }
}

/// One attempt to close a case with pairs.
struct Attempt<'a, 'b, const W: usize, const H: usize> {
    /// What the bound has still to gain.
    need: i64,
    chosen: &'a mut Vec<Chosen>,
    out: Bits<H>,
    paths: Paths<'b, W, H>,
    sides: &'a Sides<W, H>,
}

impl<const W: usize, const H: usize> Attempt<'_, '_, W, H> {
    /// Takes over the pairs of another case, as far as they hold in this one.
    #[inline(always)]
    fn reuse(&mut self, previous: &[Chosen]) {
        for &Chosen { takers: [a, b], payer, .. } in previous {
            let Paths { flow, .. } = &self.paths;
            let (lacking, number) = (&flow.takers.unsettled, self.sides.number[payer]);
            let payers = if self.is_giver(payer) { &flow.givers.unsettled } else { &self.out };
            let fits = lacking.contains(a) & lacking.contains(b) & payers.contains(number);
            if fits & self.forces([a, b], payer) {
                self.pay([a, b], payer);
            }
        }
    }

    /// Pairs the lacking takers with each other, heaviest first.
    #[inline(always)]
    fn pair_lacking(&mut self) {
        let mut waiting = self.paths.flow.takers.unsettled;
        while self.need > 0
            && let Some(a) = highest(waiting)
        {
            match self.partner(a, waiting) {
                Some((b, payer)) => self.pay([a, b], payer),
                None => waiting = without(waiting, a),
            }
            waiting &= self.paths.flow.takers.unsettled;
        }
    }

    /// Pairs a taker that lacks, or is one step from a lack, with one to which lack can be moved.
    /// Does so while it can. Says whether that has halved the need, so that another round is worth it.
    #[inline(always)]
    fn pair_by_moving_lack(&mut self) -> bool {
        let (need, mut waiting) = (self.need, self.paths.lay_out());
        for depth in 0..=1 {
            while self.need > 0
                && !self.paths.flow.takers.unsettled.is_empty()
                && let Some(a) = highest(waiting & self.paths.layers[depth].takers)
            {
                let paired = self.partner(a, waiting).ok_or(a).and_then(
                    #[inline(always)]
                    |(b, payer)| self.make_lack([a, b]).map(|()| (b, payer)),
                );
                match paired {
                    Ok((b, payer)) => self.pay([a, b], payer),
                    Err(useless) => waiting = without(waiting, useless),
                }
            }
        }
        need - self.need >= self.need
    }

    /// Moves lack to each of two takers that has none. The error is one to which none can be moved.
    #[inline(always)]
    fn make_lack(&mut self, [a, b]: [Set; 2]) -> Result<(), Set> {
        let mut limit = self.need;
        for (taker, other) in [(a, b), (b, a)] {
            if self.paths.flow.takers.rest[taker] == 0 && !self.paths.draw_lack(taker, limit, other)
            {
                return Err(taker);
            }
            limit = limit.min(self.paths.flow.takers.rest[taker]);
        }
        Ok(())
    }

    /// Another of some takers that makes a pair with `a`, and the payer.
    ///
    /// Sets that are out come first, since they use up no spare share, and then the lightest givers.
    #[inline(always)]
    fn partner(&self, a: Set, among: Bits<H>) -> Option<(Set, Set)> {
        let Attempt { sides, paths: Paths { flow, forcing, .. }, .. } = self;
        let (set, others) = (sides.taker[a], without(among, a));
        let out = self.out & sides.takers_above[set];
        let spare = flow.givers.unsettled & sides.givers_above[set];
        for (payers, sets) in [(out, &sides.taker), (spare, &sides.giver)] {
            for number in payers.iter() {
                let payer = sets[number];
                if let Some(b) = highest(forcing.takers_forcing(payer, set, sides) & others) {
                    return Some((b, payer));
                }
            }
        }
        None
    }

    /// Adds a pair of the greatest amount that fits.
    #[inline(always)]
    fn pay(&mut self, takers @ [a, b]: [Set; 2], payer: Set) {
        debug_assert!(a != b && self.forces(takers, payer));
        let (is_giver, number) = (self.is_giver(payer), self.sides.number[payer]);
        let flow = &mut *self.paths.flow;
        let mut amount = flow.takers.rest[a].min(flow.takers.rest[b]);
        if is_giver {
            amount = amount.min(flow.givers.rest[number]);
            flow.givers.reduce(number, amount);
        }
        debug_assert!(amount > 0 && (is_giver || self.out.contains(number)));
        flow.takers.reduce(a, amount);
        flow.takers.reduce(b, amount);
        self.chosen.push(Chosen { takers, payer, amount });
        self.need -= amount;
    }

    /// Gives the amounts of the pairs back to the flow's rests. Lack that was moved stays moved.
    #[inline(always)]
    fn undo(&mut self) {
        for &Chosen { takers: [a, b], payer, amount } in self.chosen.iter() {
            self.paths.flow.takers.reduce(a, -amount);
            self.paths.flow.takers.reduce(b, -amount);
            if self.is_giver(payer) {
                self.paths.flow.givers.reduce(self.sides.number[payer], -amount);
            }
        }
    }

    /// Whether the union of two takers forces a set.
    #[inline(always)]
    fn forces(&self, [a, b]: [Set; 2], set: Set) -> bool {
        self.sides.taker[a] | self.sides.taker[b] | self.paths.forcing.known_inside[set] == set
    }

    #[inline(always)]
    fn is_giver(&self, set: Set) -> bool {
        self.sides.shares.of_set[set] > 0
    }
}
