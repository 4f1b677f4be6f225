//! Pairs: a stronger bound than the flow alone.
//!
//! An extension that has two takers `A` and `B` has whatever `A ∪ B` forces. So a giver that
//! `A ∪ B` forces can pay for one of the two, and if `A ∪ B` is barred then nobody needs to. A pair
//! of amount `x` thus settles `x` of the lack of both, and the bound gains `x`. That makes up for at
//! most half of all lack. Pairs are chosen greedily, after the maximum flow.

use fcpipe_check::Pair;
use fcpipe_family::{Bits, Set};

use crate::network::Network;

/// The pairs of the case in hand.
#[derive(Default)]
pub struct Pairs(Vec<Chosen>);

/// Two takers, and the giver that pays unless their union is barred.
struct Chosen {
    takers: [Set; 2],
    giver: Option<Set>,
    amount: i64,
}

impl Pairs {
    /// Whether pairs close the case in hand, which has a maximum flow. If not, none are kept.
    #[inline(always)]
    pub fn close<const W: usize, const H: usize>(&mut self, network: &mut Network<W, H>) -> bool {
        let Network { sides, cases, depth, .. } = network;
        let case = &mut cases[*depth - 1];
        let flow = &mut case.flow;
        let mut need = flow.lack() - case.share;
        debug_assert!(need > 0 && self.0.is_empty());
        if 5 * need > 2 * flow.lack() {
            return false;
        }
        let mut waiting = flow.takers.active();
        while let Some(a) = waiting.last() {
            waiting = waiting.without(a);
            let union = |b: Set| sides.taker[a] | sides.taker[b];
            let spare = flow.givers.active();
            let mut partners: Bits<H> = waiting.filter(|b| {
                case.barred.contains(union(b)) | !(case.forces[union(b)] & spare).is_empty()
            });
            while let Some(b) = partners.last() {
                let mut amount = flow.takers.rest[a].min(flow.takers.rest[b]);
                let mut giver = None;
                if !case.barred.contains(union(b)) {
                    giver = (case.forces[union(b)] & flow.givers.active()).first();
                    let Some(giver) = giver else {
                        partners = partners.without(b);
                        continue;
                    };
                    amount = amount.min(flow.givers.rest[giver]);
                    flow.givers.reduce(giver, amount);
                }
                flow.takers.reduce(a, amount);
                flow.takers.reduce(b, amount);
                self.0.push(Chosen { takers: [a, b], giver, amount });
                need -= amount;
                if need <= 0 {
                    return true;
                }
                waiting &= flow.takers.active();
                partners &= waiting;
                if flow.takers.rest[a] == 0 {
                    break;
                }
            }
        }
        for Chosen { takers, giver, amount } in self.0.drain(..) {
            takers.into_iter().for_each(|taker| flow.takers.reduce(taker, -amount));
            giver.into_iter().for_each(|giver| flow.givers.reduce(giver, -amount));
        }
        false
    }

    /// Writes out the pairs that closed the case in hand.
    #[inline(always)]
    pub fn write<const W: usize, const H: usize>(
        &self,
        network: &Network<W, H>,
        pairs: &mut Vec<Pair>,
    ) {
        pairs.extend(self.0.iter().map(|chosen| {
            let [a, b] = chosen.takers.map(|taker| network.sides.taker[taker]);
            let with = match chosen.giver {
                Some(giver) => network.case().known_inside[network.sides.giver[giver]],
                None => network.barred_by[a | b],
            };
            Pair::new(a, b, with, chosen.amount)
        }));
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
