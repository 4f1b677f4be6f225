//! The stack of cases that a proof by cases has open.
//!
//! A case has taken some sets in and left some out. Any other set `A` then *forces* `A ∪ G` for
//! each known `G`, and is *barred* if it forces a set that is out. A child case starts from its
//! parent's flow, less the arcs whose ends it decides.

use fcpipe_family::{Bits, Set};

use crate::{
    flow::{Amounts, Flow},
    per_set::PerSet,
    shares::Shares,
    sides::Sides,
};

pub struct Network<const W: usize, const H: usize> {
    pub sides: Sides<W, H>,
    pub amounts: Amounts<H>,
    /// The first `depth` cases are open. The others are kept for their memory.
    cases: Vec<Case<W, H>>,
    depth: usize,
}

pub struct Case<const W: usize, const H: usize> {
    pub taken: Bits<W>,
    pub out: Bits<W>,
    /// The sets of negative share that are neither taken, nor out, nor barred.
    pub open: Bits<W>,
    /// For each set, its unions with the known sets, and the givers among those.
    pub forces: PerSet<Bits<W>, W>,
    forces_givers: PerSet<Bits<H>, W>,
    pub flow: Flow<H>,
    /// The share of `taken`.
    share: i64,
    /// Where the amounts' history stood when the case began.
    mark: usize,
}

impl<const W: usize, const H: usize> Network<W, H> {
    /// The one case that holds all extensions of a family.
    pub fn new(family: Bits<W>, shares: Shares<W>) -> Self {
        let sides = Sides::new(shares);
        let mut root = Case::new(&sides);
        root.forces.fill_joins(family.closure().with(0));
        for set in 0..64 * W as Set {
            root.forces_givers[set] = sides.numbers(root.forces[set] & sides.shares.positive);
        }
        root.make_offers(&sides);
        Network { sides, amounts: Amounts::new(), cases: vec![root], depth: 1 }
    }

    /// The case in hand, unless all are closed.
    #[inline(always)]
    pub fn case(&self) -> Option<&Case<W, H>> {
        self.cases[..self.depth].last()
    }

    /// Improves the flow of the case in hand until it shows that no share is negative. If none
    /// can, gives the takers on the lacking side of the minimum cut.
    #[inline(always)]
    pub fn bound(&mut self) -> Result<(), Bits<H>> {
        let case = &mut self.cases[self.depth - 1];
        case.flow.fill(case.share, &mut self.amounts)
    }

    /// Replaces the case in hand by the one without a set and, on top, the one with it.
    #[inline(always)]
    pub fn split(&mut self, set: Set) {
        let Network { sides, amounts, cases, depth } = self;
        if cases.len() == *depth {
            cases.push(Case::new(sides));
        }
        let [without, with] = &mut cases[*depth - 1..=*depth] else { unreachable!() };
        *depth += 1;

        let added = without.forces[set] - without.taken;
        (with.taken, with.out, with.open) = (without.taken | added, without.out, without.open);
        with.share = without.share + sides.shares.of_family(added);
        with.mark = amounts.mark();
        with.forces.fill_joins(without.known() | added);
        for other in 0..64 * W as Set {
            with.forces_givers[other] =
                without.forces_givers[other] | without.forces_givers[other | set];
        }
        with.make_offers(sides);
        with.flow.copy_from(&without.flow);
        with.flow.close_givers(without.forces_givers[set], amounts);
        with.close_takers(added | with.forcing(with.out), sides, amounts);

        without.out |= Bits::only(set);
        without.close_takers(without.forcing(Bits::only(set)), sides, amounts);
    }

    /// Drops the case in hand.
    #[inline(always)]
    pub fn close(&mut self) {
        self.depth -= 1;
        self.amounts.rewind(self.cases[self.depth].mark);
    }
}

impl<const W: usize, const H: usize> Case<W, H> {
    fn new(sides: &Sides<W, H>) -> Self {
        Case {
            taken: Bits::EMPTY,
            out: Bits::EMPTY,
            open: sides.shares.negative,
            forces: PerSet::new(Bits::EMPTY),
            forces_givers: PerSet::new(Bits::EMPTY),
            flow: Flow::new(sides),
            share: 0,
            mark: 0,
        }
    }

    /// The sets under whose union every extension in the case is closed.
    #[inline(always)]
    pub fn known(&self) -> Bits<W> {
        self.forces[0]
    }

    /// The open sets that force one of the given sets.
    #[inline(always)]
    fn forcing(&self, sets: Bits<W>) -> Bits<W> {
        (self.open & sets.subsets()).filter(|set| !(self.forces[set] & sets).is_empty())
    }

    #[inline(always)]
    fn make_offers(&mut self, sides: &Sides<W, H>) {
        for taker in 0..64 * H as Set {
            self.flow.offers[taker] = self.forces_givers[sides.taker[taker]];
        }
    }

    #[inline(always)]
    fn close_takers(&mut self, sets: Bits<W>, sides: &Sides<W, H>, amounts: &Amounts<H>) {
        self.flow.close_takers(sides.numbers(sets & self.open), amounts);
        self.open -= sets;
    }
}
