//! A flow of share from undecided givers to the undecided takers that force them.
//!
//! An extension that has a taker has its givers too, so the undecided sets can lower its share by
//! no more than what the takers still *lack*. A maximum flow makes that bound the best one that
//! ignores unions of two undecided sets. What a giver has not given is its *spare* share.
//!
//! Takers and givers go by their numbers in [`Sides`], so a collection of either fits `H` words.
//! The arcs are kept in a [`table`] if that is one word, and otherwise in a [`list`].

mod list;
mod table;

use fcpipe_family::{Bits, Set};

use self::{
    list::ArcList,
    table::{Amounts, ArcTable},
};
use crate::{
    bit_tricks::assign,
    forcing::Forcing,
    per_set::PerSet,
    sides::{Numbering, Sides},
};

#[derive(Clone)]
pub struct Flow<const H: usize> {
    pub takers: Side<H>,
    pub givers: Side<H>,
    /// What the open takers lack in all.
    pub lack: i64,
    table: ArcTable,
    list: ArcList<H>,
}

/// What a taker has from a giver.
#[derive(Clone, Copy)]
pub struct Arc {
    pub taker: Set,
    pub giver: Set,
    pub amount: i64,
}

/// Where a flow keeps an arc.
pub type Place = u32;

/// Calls a method of the table or of the list, whichever has the arcs.
macro_rules! arcs {
    ($flow:ident.$($call:tt)*) => {
        if H == 1 { $flow.table.$($call)* } else { $flow.list.$($call)* }
    };
}

#[derive(Clone)]
pub struct Side<const H: usize> {
    /// Those that the case has not decided.
    pub open: Bits<H>,
    /// The open ones whose `rest` is not zero.
    pub unsettled: Bits<H>,
    /// What each open one still lacks, or has to spare.
    pub rest: PerSet<i64, H>,
}

impl<const H: usize> Flow<H> {
    /// The flow with no arc.
    pub fn new<const W: usize>(sides: &Sides<W, H>) -> Self {
        let side = |numbering: &Numbering<W, H>| Side {
            open: numbering.numbers,
            unsettled: numbering.numbers,
            rest: numbering.sizes.clone(),
        };
        let mut table = ArcTable::new();
        if H == 1 {
            table.borrow(Amounts::zero());
        }
        Flow {
            takers: side(&sides.takers),
            givers: side(&sides.givers),
            lack: sides.takers.sizes.values().iter().sum(),
            table,
            list: ArcList::new(),
        }
    }

    /// Becomes a copy of another flow. It can be used only once it has [borrowed](Flow::borrow).
    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        self.lack = other.lack;
        if H == 1 {
            self.table.copy_from(&other.table);
        } else {
            self.list.copy_from(&other.list);
        }
        for (side, other) in [(&mut self.takers, &other.takers), (&mut self.givers, &other.givers)]
        {
            (side.open, side.unsettled) = (other.open, other.unsettled);
            side.rest.copy_from(&other.rest);
        }
    }

    /// Gives up what a copy must borrow. This flow cannot be used until that is given back.
    #[inline(always)]
    pub fn lend(&mut self) -> Amounts {
        std::mem::take(&mut self.table.amounts)
    }

    /// Takes what the flow that it is a copy of has lent.
    #[inline(always)]
    pub fn borrow(&mut self, amounts: Amounts) {
        self.table.borrow(amounts);
    }

    /// Gives back what it has borrowed, with its own changes undone.
    #[inline(always)]
    pub fn give_back(&mut self, lender: &mut Self) {
        self.table.give_back(&mut lender.table);
    }

    /// Adds to the amount that a taker has from a giver. The caller must make up for it at both ends.
    #[inline(always)]
    pub fn add(&mut self, taker: Set, giver: Set, amount: i64) {
        arcs!(self.add(Arc { taker, giver, amount }));
    }

    #[inline(always)]
    pub fn arc(&self, place: Place) -> Arc {
        arcs!(self.get(place))
    }

    /// Lowers the amount of an arc. The caller must make up for it at both ends.
    #[inline(always)]
    pub fn lower(&mut self, place: Place, amount: i64) {
        arcs!(self.lower(place, amount));
    }

    /// An arc by which a taker has something from one of some open givers.
    #[inline(always)]
    pub fn arc_from(&self, givers: &Bits<H>, taker: Set) -> Option<Place> {
        arcs!(self.find(givers, taker))
    }

    /// The takers that have something from some open givers.
    #[inline(always)]
    pub fn takers_from(&self, givers: &Bits<H>) -> Bits<H> {
        arcs!(self.takers_from(givers))
    }

    /// Writes out each arc.
    #[inline(always)]
    pub fn write<T: Copy>(&self, written: &mut Vec<T>, spell: impl Fn(Arc) -> T) {
        arcs!(self.write(written, spell));
    }

    /// Closes some takers and givers. Arcs, rests and lack are out of date until [`Flow::mend`].
    #[inline(always)]
    pub fn close(&mut self, takers: &Bits<H>, givers: &Bits<H>) {
        self.takers.open -= *takers;
        self.givers.open -= *givers;
    }

    /// Drops the arcs of the takers and givers that were closed. The other ends get back the amounts.
    #[inline(always)]
    pub fn mend(&mut self) {
        arcs!(self.drop_closed(&mut self.takers, &mut self.givers));
        let mut lack = 0;
        self.takers.unsettled.each(|taker| lack += self.takers.rest[taker]);
        self.lack = lack;
    }

    /// Whether each open set's arcs and rest add up to its share, along arcs that it may have.
    pub fn is_balanced<const W: usize>(
        &self,
        sides: &Sides<W, H>,
        forcing: &Forcing<W, H>,
    ) -> bool {
        let Flow { takers, givers, lack, .. } = self;
        let (mut to_take, mut to_give) = (sides.takers.sizes.clone(), sides.givers.sizes.clone());
        let mut arcs = Vec::new();
        self.write(&mut arcs, |arc| arc);
        let are_allowed = arcs.into_iter().all(|Arc { taker, giver, amount }| {
            to_take[taker] -= amount;
            to_give[giver] -= amount;
            let (from, to) = (sides.takers.set[taker], sides.givers.set[giver]);
            let are_open = takers.open.contains(taker) && givers.open.contains(giver);
            amount >= 0 && are_open && from | forcing.known_inside[to] == to
        });
        let adds_up = |side: &Side<H>, rest: PerSet<i64, H>| {
            side.open.iter().all(|number| side.rest[number] == rest[number] && rest[number] >= 0)
                && side.unsettled == side.open.filter(|number| rest[number] > 0)
        };
        are_allowed
            && adds_up(takers, to_take)
            && adds_up(givers, to_give)
            && takers.open.iter().map(|taker| takers.rest[taker]).sum::<i64>() == *lack
    }
}

impl<const H: usize> Side<H> {
    /// Lowers what an open taker lacks, or an open giver has to spare.
    #[inline(always)]
    pub fn reduce(&mut self, number: Set, amount: i64) {
        self.rest[number] -= amount;
        debug_assert!(self.rest[number] >= 0 && self.open.contains(number));
        assign(&mut self.unsettled, number, self.rest[number] > 0);
    }
}
