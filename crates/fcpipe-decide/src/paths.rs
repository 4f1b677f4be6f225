//! Augmenting paths, found a layer at a time as in Dinic's algorithm.
//!
//! A lacking taker can take from a giver that it forces. If that giver has nothing to spare,
//! another taker must give back what it has from it, and take elsewhere in turn. Layer 0 holds the
//! lacking takers and their givers. Each further layer holds the takers that have arcs to the
//! givers of the layer before, and their givers. Paths are traced back through the layers, and
//! whatever proves a dead end is struck out. Sending an amount along a path keeps the flow valid.

use fcpipe_family::{Bits, Set};

use crate::{
    amounts::Amounts,
    bit_tricks::{assign, highest, lowest, without},
    flow::Flow,
    forcing::Forcing,
    per_set::PerSet,
};

/// How many steps lack is moved to make a pair. More would hardly shrink the tree.
const REACH: Set = 3;

/// A flow, with all that it takes to change it.
pub struct Paths<'a, const W: usize, const H: usize> {
    pub flow: &'a mut Flow<H>,
    pub forcing: &'a Forcing<W, H>,
    pub amounts: &'a mut Amounts<H>,
    pub layers: &'a mut PerSet<Layer<H>, H>,
}

#[derive(Clone, Copy)]
pub struct Layer<const H: usize> {
    pub takers: Bits<H>,
    givers: Bits<H>,
    /// Where the path that is being traced passes through.
    taker: Set,
    giver: Set,
}

impl<const H: usize> Layer<H> {
    pub const EMPTY: Self = Layer { takers: Bits::EMPTY, givers: Bits::EMPTY, taker: 0, giver: 0 };
}

impl<const W: usize, const H: usize> Paths<'_, W, H> {
    /// Augments the flow until the takers lack no more than `allowed`. If that cannot be, gives
    /// the *cut*: the takers to which lack can be moved, none of which can reach spare share.
    #[inline(always)]
    pub fn fill(&mut self, allowed: i64) -> Result<(), Bits<H>> {
        while self.flow.lack > allowed {
            // The layers are made afresh once one of them has yielded anything.
            let lack = self.flow.lack;
            let (mut takers, mut seen) = (self.flow.takers.unsettled, Layer::EMPTY);
            let mut depth = 0;
            while !takers.is_empty() {
                let givers = self.add_layer(depth, takers, &mut seen);
                // Light givers and heavy takers go first, which leaves the fewest paths to find.
                while let Some(end) = lowest(self.layers[depth].givers & self.flow.givers.unsettled)
                {
                    let amount = self.send(depth, end, self.flow.givers.rest[end]);
                    self.flow.givers.reduce(end, amount);
                    self.flow.lack -= amount;
                    if self.flow.lack <= allowed {
                        return Ok(());
                    }
                }
                if self.flow.lack < lack {
                    break;
                }
                takers = self.next_takers(givers, &seen);
                depth += 1;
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
        for depth in 0..REACH {
            let givers = self.add_layer(depth, takers, &mut seen);
            takers = self.next_takers(givers, &seen);
        }
        self.layers[REACH].takers = takers;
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
        let sources = self.layers[0].takers & self.flow.takers.unsettled;
        self.layers[0].takers = without(sources, spared);
        let mut amount = 0;
        while amount == 0
            && let Some(giver) = highest(self.flow.takers.arcs[taker] & self.layers[depth].givers)
        {
            amount = self.send(depth, giver, limit.min(self.amounts.get(taker, giver)));
            self.flow.add(taker, giver, -amount, self.amounts);
        }
        self.flow.takers.reduce(taker, -amount);
        self.layers[0].takers = sources;
        amount > 0
    }

    /// Makes a layer of some takers and the givers that they are the first to force. Gives those.
    #[inline(always)]
    fn add_layer(&mut self, depth: Set, takers: Bits<H>, seen: &mut Layer<H>) -> Bits<H> {
        let givers =
            (self.forcing.givers_of.union_over(takers) & self.flow.givers.open) - seen.givers;
        self.layers[depth] = Layer { takers, givers, ..Layer::EMPTY };
        seen.takers |= takers;
        seen.givers |= givers;
        givers
    }

    #[inline(always)]
    fn next_takers(&self, givers: Bits<H>, seen: &Layer<H>) -> Bits<H> {
        (self.flow.givers.arcs.union_over(givers) & self.flow.takers.open) - seen.takers
    }

    /// Has a lacking taker take up to `limit` along a path that ends at a giver in a layer.
    /// Gives the amount, which the caller must charge to that giver. It is 0 if there is no path.
    #[inline(always)]
    fn send(&mut self, depth: Set, end: Set, limit: i64) -> i64 {
        if !self.trace(depth, end) {
            return 0;
        }
        let Paths { flow, amounts, layers, .. } = self;
        let start = layers[0].taker;
        let mut amount = limit.min(flow.takers.rest[start]);
        for layer in 0..depth {
            amount = amount.min(amounts.get(layers[layer + 1].taker, layers[layer].giver));
        }
        debug_assert!(amount > 0);
        flow.add(start, layers[0].giver, amount, amounts);
        for layer in 0..depth {
            let Layer { taker, giver, .. } = layers[layer + 1];
            flow.add(taker, layers[layer].giver, -amount, amounts);
            flow.add(taker, giver, amount, amounts);
        }
        flow.takers.reduce(start, amount);
        layers[0].takers &= flow.takers.unsettled;
        amount
    }

    /// Looks for a path from a giver back to layer 0, and marks it in the layers.
    #[inline(always)]
    fn trace(&mut self, depth: Set, end: Set) -> bool {
        let Paths { flow, forcing, layers, .. } = self;
        let mut layer = depth;
        layers[layer].giver = end;
        while layer <= depth {
            let giver = layers[layer].giver;
            let Some(taker) = highest(forcing.takers_of[giver] & layers[layer].takers) else {
                assign(&mut layers[layer].givers, giver, false);
                layer += 1;
                continue;
            };
            layers[layer].taker = taker;
            if layer == 0 {
                return true;
            }
            match highest(flow.takers.arcs[taker] & layers[layer - 1].givers) {
                Some(giver) => {
                    layer -= 1;
                    layers[layer].giver = giver;
                }
                None => assign(&mut layers[layer].takers, taker, false),
            }
        }
        false
    }
}
