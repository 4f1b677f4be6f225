//! Pairs: a stronger bound than the flow alone.
//!
//! An extension that has two takers `A` and `B` has whatever `A ∪ B` forces. So a giver that
//! `A ∪ B` forces can pay for one of the two, and if `A ∪ B` is barred, no extension has both.
//! A pair of amount `x` settles `x` of the lack of both takers, and the bound gains `x`. So pairs
//! make up for half of all lack at best.
//!
//! Two takers that a nogood keeps apart are in *conflict*. They make a pair too.
//!
//! Pairs are chosen greedily after the maximum flow: first those that fell short in an earlier case,
//! many of which still fit, then new ones among the lacking takers, and then among the takers to which
//! the flow can move lack. Moving lack changes the flow, but not its value.

use fcpipe_family::{Bits, Set};

use crate::{
    bit_tricks::{assign, first_completing},
    halves::highest_common,
    paths::Paths,
    per_set::PerSet,
};

/// For each taker, the takers that it is in conflict with.
pub type Conflicts<const H: usize> = PerSet<Bits<H>, H>;

/// A pair that the search has chosen.
#[derive(Clone, Copy)]
pub struct Chosen {
    /// The numbers of the two takers.
    pub takers: [Set; 2],
    pub reason: Reason,
    pub amount: i64,
}

/// Why two takers make a pair. It holds in every case that comes from the one where it was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// Their union forces the giver with this number, which pays.
    Giver(Set),
    /// Their union is barred.
    Barred,
    Conflict,
}

/// Whether pairs close a case with a maximum flow, given by how much its share exceeds the target,
/// and its barred sets. The pairs of this attempt take the place of those in `chosen`.
///
/// If they close the case, their amounts stay deducted from the flow's rests.
#[inline(always)]
pub fn close<const W: usize, const H: usize>(
    chosen: &mut Vec<Chosen>,
    surplus: i64,
    barred: &Bits<W>,
    conflicts: Option<&Conflicts<H>>,
    paths: Paths<W, H>,
) -> bool {
    let need = paths.flow.lack - surplus;
    debug_assert!(need > 0);
    let can_close = 2 * need <= paths.flow.lack;
    // On many points, the first case that comes near finds pairs for all cases below it to start from.
    let is_first_near = H >= 8 && chosen.is_empty() && 20 * need <= 11 * paths.flow.lack;
    if !can_close && !is_first_near {
        return false;
    }
    let mut attempt = Attempt { need, chosen, barred, payable: Bits::EMPTY, conflicts, paths };
    attempt.reuse();
    if attempt.need > 0 {
        attempt.find_payable();
        attempt.pair_lacking();
    }
    while can_close && attempt.need > 0 && attempt.pair_by_moving_lack() {}
    if attempt.need > 0 {
        attempt.undo();
    }
    attempt.need <= 0
}

/// The pairs of takers in conflict: their numbers, and the amount.
pub fn conflicts(chosen: &[Chosen]) -> impl Iterator<Item = ([Set; 2], i64)> {
    let unpaid = chosen.iter().filter(|chosen| chosen.reason == Reason::Conflict);
    unpaid.map(|chosen| (chosen.takers, chosen.amount))
}

/// One attempt to close a case with pairs.
struct Attempt<'a, 'b, const W: usize, const H: usize> {
    /// What the bound has still to gain.
    need: i64,
    chosen: &'a mut Vec<Chosen>,
    barred: &'a Bits<W>,
    /// The unions that would make a pair, and some whose givers have since run out.
    payable: Bits<W>,
    conflicts: Option<&'a Conflicts<H>>,
    paths: Paths<'b, W, H>,
}

/// The takers that may yet be paired, both by their numbers and as sets.
struct Waiting<const W: usize, const H: usize> {
    numbers: Bits<H>,
    sets: Bits<W>,
}

impl<const W: usize, const H: usize> Attempt<'_, '_, W, H> {
    /// Takes over the pairs of an earlier case, as far as they still have amounts in this one.
    #[inline(always)]
    fn reuse(&mut self) {
        let previous = self.chosen.len();
        for place in 0..previous {
            let Chosen { takers: [a, b], reason, .. } = self.chosen[place];
            let Paths { flow, .. } = &self.paths;
            let lacking = &flow.takers.unsettled;
            let is_paid = match reason {
                Reason::Giver(giver) => flow.givers.unsettled.contains(giver),
                _ => true,
            };
            if lacking.contains(a) & lacking.contains(b) & is_paid {
                self.pay([a, b], reason);
            }
        }
        self.chosen.drain(..previous);
    }

    /// Notes the sets that are barred, or force a giver with share to spare.
    #[inline(always)]
    fn find_payable(&mut self) {
        let Paths { flow, forcing, sides, .. } = &self.paths;
        let givers = sides.givers.sets_of(&flow.givers.unsettled);
        self.payable = forcing.sets_forcing(givers) | *self.barred;
    }

    /// Has some takers wait.
    #[inline(always)]
    fn waiting(&self, numbers: Bits<H>) -> Waiting<W, H> {
        Waiting { numbers, sets: self.paths.sides.takers.sets_of(&numbers) }
    }

    /// Has a taker wait, or cease to.
    #[inline(always)]
    fn mark(&self, waiting: &mut Waiting<W, H>, taker: Set, is_waiting: bool) {
        assign(&mut waiting.numbers, taker, is_waiting);
        assign(&mut waiting.sets, self.paths.sides.takers.set[taker], is_waiting);
    }

    /// Pairs the lacking takers with each other, heaviest first.
    #[inline(always)]
    fn pair_lacking(&mut self) {
        let mut waiting = self.waiting(self.paths.flow.takers.unsettled);
        while self.need > 0
            && let Some(a) = highest_common([&waiting.numbers])
        {
            self.mark(&mut waiting, a, false);
            if let Some((b, reason)) = self.partner(a, &waiting) {
                self.pay([a, b], reason);
                for taker in [a, b] {
                    self.mark(&mut waiting, taker, self.paths.flow.takers.rest[taker] > 0);
                }
            }
        }
    }

    /// Pairs a taker that lacks, or is one step from a lack, with one to which lack can be moved.
    /// Does so while it can. Says whether that has halved the need, so that another round is worth it.
    #[inline(always)]
    fn pair_by_moving_lack(&mut self) -> bool {
        let (need, laid_out) = (self.need, self.paths.lay_out());
        let mut waiting = self.waiting(laid_out);
        for depth in 0..=1 {
            while self.need > 0
                && !self.paths.flow.takers.unsettled.is_empty()
                && let Some(a) =
                    highest_common([&waiting.numbers, &self.paths.layers[depth].takers])
            {
                self.mark(&mut waiting, a, false);
                let Some((b, reason)) = self.partner(a, &waiting) else { continue };
                self.mark(&mut waiting, a, true);
                match self.make_lack([a, b]) {
                    Ok(()) => self.pay([a, b], reason),
                    Err(useless) => self.mark(&mut waiting, useless, false),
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

    /// A waiting taker that makes a pair with `a`, and the reason. Of the givers, the lightest pays.
    #[inline(always)]
    fn partner(&mut self, a: Set, waiting: &Waiting<W, H>) -> Option<(Set, Reason)> {
        let Paths { flow, forcing, sides, .. } = &self.paths;
        if let Some(conflicts) = self.conflicts
            && let Some(b) = highest_common([&conflicts[a], &waiting.numbers])
        {
            return Some((b, Reason::Conflict));
        }
        let set = sides.takers.set[a];
        loop {
            let other = first_completing(&self.payable, set, &waiting.sets)?;
            let (b, union) = (sides.number[other], set | other);
            if self.barred.contains(union) {
                return Some((b, Reason::Barred));
            }
            if let Some(giver) = forcing.lightest_forced(union, &flow.givers.unsettled) {
                return Some((b, Reason::Giver(giver)));
            }

            assign(&mut self.payable, union, false);
        }
    }

    /// Adds a pair of the greatest amount that fits.
    #[inline(always)]
    fn pay(&mut self, takers @ [a, b]: [Set; 2], reason: Reason) {
        let flow = &mut *self.paths.flow;
        let mut amount = flow.takers.rest[a].min(flow.takers.rest[b]);
        if let Reason::Giver(giver) = reason {
            amount = amount.min(flow.givers.rest[giver]);
            flow.givers.reduce(giver, amount);
        }
        debug_assert!(a != b && amount > 0);
        flow.takers.reduce(a, amount);
        flow.takers.reduce(b, amount);
        self.chosen.push(Chosen { takers, reason, amount });
        self.need -= amount;
    }

    /// Gives the amounts of the pairs back to the flow's rests. Lack that was moved stays moved.
    #[inline(always)]
    fn undo(&mut self) {
        for &Chosen { takers: [a, b], reason, amount } in self.chosen.iter() {
            self.paths.flow.takers.reduce(a, -amount);
            self.paths.flow.takers.reduce(b, -amount);
            if let Reason::Giver(giver) = reason {
                self.paths.flow.givers.reduce(giver, -amount);
            }
        }
    }
}
