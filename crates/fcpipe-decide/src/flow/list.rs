//! The arcs of a flow on many points, as a list.
//!
//! A flow has about as many arcs as ends. So a list is cheap to copy, and any thread can take the copy.
//!
//! The methods are those of [`Flow`](super::Flow), which describes them.

use std::hint::select_unpredictable;

use fcpipe_family::{Bits, Set};

use super::{Arc, Place, Side};
use crate::{bit_tricks::marked, per_set::PerSet};

#[derive(Clone)]
pub struct ArcList<const H: usize> {
    /// An arc may be listed in several parts, and its amount may have dropped to zero.
    entries: Vec<Entry>,
    /// For each taker, the place of its latest arc.
    latest: PerSet<Place, H>,
}

#[derive(Clone, Copy)]
struct Entry {
    taker: Set,
    giver: Set,
    /// The place of the taker's arc before this one.
    earlier: Place,
    amount: i64,
}

/// Ends the chain of a taker's arcs.
const NO_ARC: Place = Place::MAX;

impl<const H: usize> ArcList<H> {
    pub fn new() -> Self {
        ArcList { entries: Vec::new(), latest: PerSet::new(NO_ARC) }
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        self.entries.clone_from(&other.entries);
        self.latest.copy_from(&other.latest);
    }

    #[inline(always)]
    pub fn add(&mut self, Arc { taker, giver, amount }: Arc) {
        let earlier = std::mem::replace(&mut self.latest[taker], self.entries.len() as Place);
        self.entries.push(Entry { taker, giver, earlier, amount });
    }

    #[inline(always)]
    pub fn get(&self, place: Place) -> Arc {
        let Entry { taker, giver, amount, .. } = self.entries[place as usize];
        Arc { taker, giver, amount }
    }

    #[inline(always)]
    pub fn lower(&mut self, place: Place, amount: i64) {
        self.entries[place as usize].amount -= amount;
    }

    #[inline(always)]
    pub fn find(&self, givers: &Bits<H>, taker: Set) -> Option<Place> {
        let mut place = self.latest[taker];
        while let Some(entry) = self.entries.get(place as usize) {
            if (entry.amount > 0) & givers.contains(entry.giver) {
                return Some(place);
            }
            place = entry.earlier;
        }
        None
    }

    #[inline(always)]
    pub fn takers_from(&self, givers: &Bits<H>) -> Bits<H> {
        // The words of a bit set lie in memory, where each arc would wait for the one before it.
        let mut marks = [[0; 64]; H];
        for &Entry { taker, giver, amount, .. } in &self.entries {
            let is_from = (amount > 0) & givers.contains(giver);
            marks.as_flattened_mut()[usize::from(taker) % (64 * H)] |= u8::from(is_from);
        }
        marked(&marks)
    }

    #[inline(always)]
    pub fn write<T: Copy>(&self, written: &mut Vec<T>, spell: impl Fn(Arc) -> T) {
        let mut end = written.len();
        written.resize(end + self.entries.len(), spell(Arc { taker: 0, giver: 0, amount: 0 }));
        for &Entry { taker, giver, amount, .. } in &self.entries {
            written[end] = spell(Arc { taker, giver, amount });
            // An empty arc is overwritten, which needs no branch.
            end += usize::from(amount > 0);
        }
        written.truncate(end);
    }

    /// Drops the arcs with an end that is not open, and gives their amounts back to both ends.
    #[inline(always)]
    pub fn drop_closed(&mut self, takers: &mut Side<H>, givers: &mut Side<H>) {
        let ArcList { entries, latest } = self;
        latest.values_mut().fill(NO_ARC);
        let mut kept = 0;
        for place in 0..entries.len() {
            let Entry { taker, giver, amount, .. } = entries[place];
            let stays = takers.open.contains(taker) & givers.open.contains(giver) & (amount > 0);
            let returned = select_unpredictable(stays, 0, amount);
            takers.rest[taker] += returned;
            givers.rest[giver] += returned;
            entries[kept] = Entry { taker, giver, earlier: latest[taker], amount };
            latest[taker] = select_unpredictable(stays, kept as Place, latest[taker]);
            kept += usize::from(stays);
        }
        entries.truncate(kept);
        for side in [takers, givers] {
            side.unsettled = side.open & side.rest.select(|rest| rest > 0);
        }
    }
}
