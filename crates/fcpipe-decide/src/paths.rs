//! Augmenting paths, found a layer at a time as in Dinic's algorithm.
//!
//! A lacking taker can take from a giver that it forces. If that giver has nothing to spare,
//! another taker must give back what it has from it, and take elsewhere in turn. Layer 0 holds the
//! lacking takers and their givers. Each further layer holds the takers that have arcs to the
//! givers of the layer before, and their givers. Paths are traced back through the layers, and
//! whatever proves a dead end is struck out. Sending an amount along a path keeps the flow valid.

use fcpipe_family::{Bits, Set};

use crate::{
    bit_tricks::assign,
    flow::{Flow, Place},
    forcing::Forcing,
    sides::Sides,
};

/// How many steps lack is moved to make a pair. More would hardly shrink the tree.
const REACH: usize = 2;

/// A flow, with all that it takes to change it.
pub struct Paths<'a, const W: usize, const H: usize> {
    pub flow: &'a mut Flow<H>,
    pub forcing: &'a Forcing<W, H>,
    pub layers: &'a mut Vec<Layer<H>>,
    pub sides: &'a Sides<W, H>,
}

#[derive(Clone, Copy)]
pub struct Layer<const H: usize> {
    pub takers: Bits<H>,
    givers: Bits<H>,
    /// Where the path that is being traced passes through.
    taker: Set,
    giver: Set,
    /// The arc by which that taker has something from the giver of the layer before.
    arc: Place,
}

impl<const H: usize> Layer<H> {
    const EMPTY: Self =
        Layer { takers: Bits::EMPTY, givers: Bits::EMPTY, taker: 0, giver: 0, arc: 0 };
}

impl<const W: usize, const H: usize> Paths<'_, W, H> {
    /// Mends the flow, and augments it until the takers lack no more than `allowed`. If that cannot
    /// be, gives the *cut*: the takers to which lack can be moved, none of which can reach spare share.
    #[inline(always)]
    pub fn fill(&mut self, allowed: i64) -> Result<(), Bits<H>> {
        self.flow.mend();
        debug_assert!(self.flow.is_balanced(self.sides, self.forcing));
        while self.flow.lack > allowed {
            // The layers are made afresh once one of them has yielded anything.
            let lack = self.flow.lack;
            let (mut takers, mut seen) = (self.flow.takers.unsettled, Layer::EMPTY);
            self.layers.clear();
            while !takers.is_empty() {
                let depth = self.layers.len();
                let givers = self.add_layer(&takers, &mut seen);
                // Light givers and heavy takers go first, which leaves the fewest paths to find.
                for end in (givers & self.flow.givers.unsettled).iter() {
                    while self.flow.givers.rest[end] > 0 && self.trace(depth, end) {
                        let amount = self.send(depth, self.flow.givers.rest[end]);
                        self.flow.givers.reduce(end, amount);
                        self.flow.lack -= amount;
                        if self.flow.lack <= allowed {
                            return Ok(());
                        }
                    }
                }
                if self.flow.lack < lack {
                    break;
                }
                takers = self.flow.takers_from(&givers) - seen.takers;
            }
            if self.flow.lack == lack {
                return Err(seen.takers);
            }
        }
        Ok(())
    }

    /// Lays out the takers within [`REACH`] steps of a lacking one, for [`Paths::draw_lack`], and gives them.
    #[inline(always)]
    pub fn lay_out(&mut self) -> Bits<H> {
        let (mut takers, mut seen) = (self.flow.takers.unsettled, Layer::EMPTY);
        self.layers.clear();
        for _ in 0..REACH {
            let givers = self.add_layer(&takers, &mut seen);
            takers = self.flow.takers_from(&givers) - seen.takers;
        }
        self.layers.push(Layer { takers, ..Layer::EMPTY });
        seen.takers | takers
    }

    /// Moves up to `limit` of lack to a taker that was laid out, from others than `spared`.
    /// Says whether there was a path.
    #[inline(always)]
    pub fn draw_lack(&mut self, taker: Set, limit: i64, spared: Set) -> bool {
        let Some(depth) = (0..REACH).find(|&depth| self.layers[depth + 1].takers.contains(taker))
        else {
            return false;
        };
        let sources = &mut self.layers[0].takers;
        *sources &= self.flow.takers.unsettled;
        let is_source = sources.contains(spared);
        assign(sources, spared, false);
        let mut amount = 0;
        while amount == 0
            && let Some(place) = self.flow.arc_from(&self.layers[depth].givers, taker)
        {
            let arc = self.flow.arc(place);
            if self.trace(depth, arc.giver) {
                amount = self.send(depth, limit.min(arc.amount));
                self.flow.lower(place, amount);
            }
        }
        self.flow.takers.reduce(taker, -amount);
        assign(&mut self.layers[0].takers, spared, is_source);
        amount > 0
    }

    /// Makes a layer of some takers and the givers that they are the first to force. Gives those.
    #[inline(always)]
    fn add_layer(&mut self, takers: &Bits<H>, seen: &mut Layer<H>) -> Bits<H> {
        let forced = self.forcing.givers_of(takers, self.sides);
        let givers = (forced & self.flow.givers.open) - seen.givers;
        self.layers.push(Layer { takers: *takers, givers, ..Layer::EMPTY });
        seen.takers |= *takers;
        seen.givers |= givers;
        givers
    }

    /// Has a lacking taker take up to `limit` along the path that was traced from a layer.
    /// Gives the amount, which the caller must charge to the giver at the path's end.
    #[inline(always)]
    fn send(&mut self, depth: usize, limit: i64) -> i64 {
        let (flow, layers) = (&mut *self.flow, &mut self.layers[..=depth]);
        let start = layers[0].taker;
        let mut amount = limit.min(flow.takers.rest[start]);
        for layer in &layers[1..] {
            amount = amount.min(flow.arc(layer.arc).amount);
        }
        debug_assert!(amount > 0);
        flow.add(start, layers[0].giver, amount);
        for layer in &layers[1..] {
            flow.lower(layer.arc, amount);
            flow.add(layer.taker, layer.giver, amount);
        }
        flow.takers.reduce(start, amount);
        assign(&mut layers[0].takers, start, flow.takers.rest[start] > 0);
        amount
    }

    /// Looks for a path from a giver back to layer 0, and marks it in the layers.
    #[inline(always)]
    fn trace(&mut self, depth: usize, end: Set) -> bool {
        let Paths { flow, forcing, layers, sides } = self;
        let (layers, mut layer) = (&mut layers[..=depth], depth);
        layers[layer].giver = end;
        while layer <= depth {
            let giver = layers[layer].giver;
            let set = sides.givers.set[giver];
            let Some(taker) = forcing.heaviest_forcing(set, 0, &layers[layer].takers, sides) else {
                assign(&mut layers[layer].givers, giver, false);
                layer += 1;
                continue;
            };
            layers[layer].taker = taker;
            if layer == 0 {
                return true;
            }
            match flow.arc_from(&layers[layer - 1].givers, taker) {
                Some(arc) => {
                    layers[layer].arc = arc;
                    layer -= 1;
                    layers[layer].giver = flow.arc(arc).giver;
                }
                None => assign(&mut layers[layer].takers, taker, false),
            }
        }
        false
    }
}
