//! The stack of cases that a proof by cases has open.
//!
//! A case has taken some sets in and left some out. Any other set `A` then *forces* `A ∪ G` for
//! each known `G`, and is out if it forces a set that is. A child case starts from its parent's
//! flow, less the arcs whose ends it decides.

use fcpipe_family::{Bits, Set};

use crate::{
    flow::{Amounts, Flow},
    shares::{PerSet, Shares},
};

pub struct Network<const W: usize> {
    pub shares: Shares<W>,
    pub amounts: Amounts<W>,
    /// The first `depth` cases are open. The others are kept for their memory.
    cases: Vec<Case<W>>,
    depth: usize,
}

pub struct Case<const W: usize> {
    pub taken: Bits<W>,
    pub out: Bits<W>,
    /// For each set, its unions with the known sets.
    pub forces: PerSet<Bits<W>, W>,
    pub flow: Flow<W>,
    /// The share of `taken`.
    share: i64,
    /// Where the amounts' history stood when the case began.
    mark: usize,
}

impl<const W: usize> Network<W> {
    /// The one case that holds all extensions of a family.
    #[inline(always)]
    pub fn new(family: Bits<W>, shares: Shares<W>) -> Self {
        let mut root = Case::new(&shares);
        root.forces.fill_joins(family.closure().with(0));
        Network { shares, amounts: Amounts::new(), cases: vec![root], depth: 1 }
    }

    /// The case in hand, unless all are closed.
    #[inline(always)]
    pub fn case(&self) -> Option<&Case<W>> {
        self.cases[..self.depth].last()
    }

    /// Improves the flow of the case in hand until it shows that no share is negative. If none
    /// can, gives the undecided sets of negative share in the minimum cut.
    #[inline(always)]
    pub fn bound(&mut self) -> Result<(), Bits<W>> {
        let case = &mut self.cases[self.depth - 1];
        case.flow.raise_to(-case.share, &case.forces, &mut self.amounts)
    }

    /// Replaces the case in hand by the one without a set and, on top, the one with it.
    #[inline(always)]
    pub fn split(&mut self, set: Set) {
        if self.cases.len() == self.depth {
            self.cases.push(Case::new(&self.shares));
        }
        let [without, with] = &mut self.cases[self.depth - 1..=self.depth] else { unreachable!() };
        self.depth += 1;

        let added = without.forces[set] - without.taken;
        with.taken = without.taken | added;
        with.share = without.share + self.shares.of_family(added);
        with.out = without.out;
        with.mark = self.amounts.mark();
        with.forces.fill_joins(without.known() | added);
        with.flow.copy_from(&without.flow);
        with.flow.remove_givers(added, &self.amounts);
        with.flow.remove_takers(added | with.forcing(with.out), &self.amounts);

        without.out |= Bits::only(set);
        without.flow.remove_takers(without.forcing(Bits::only(set)), &self.amounts);
    }

    /// Drops the case in hand.
    #[inline(always)]
    pub fn close(&mut self) {
        self.depth -= 1;
        self.amounts.rewind(self.cases[self.depth].mark);
    }
}

impl<const W: usize> Case<W> {
    fn new(shares: &Shares<W>) -> Self {
        let (taken, out, forces) = (Bits::EMPTY, Bits::EMPTY, PerSet::new(Bits::EMPTY));
        Case { taken, out, forces, flow: Flow::new(shares), share: 0, mark: 0 }
    }

    /// The sets under whose union every extension in the case is closed.
    #[inline(always)]
    pub fn known(&self) -> Bits<W> {
        self.forces[0]
    }

    /// The undecided sets of negative share that force one of the given sets.
    #[inline(always)]
    fn forcing(&self, sets: Bits<W>) -> Bits<W> {
        (self.flow.takers() & sets.subsets()).filter(|set| !(self.forces[set] & sets).is_empty())
    }
}
