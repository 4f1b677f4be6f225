//! The stack of cases that a proof by cases has open.
//!
//! A case has taken some sets in and left some out. A set is *known* if it is a union of sets of
//! the family and sets taken in, so every extension in the case is closed under union with it. A
//! set `A` therefore *forces* `A ∪ G` for each known `G`, and it is *barred* if it forces a set that
//! is out. No extension in the case has a barred set. A child case starts from its parent's flow,
//! less the arcs whose ends it decides. That is still a flow, since known sets stay known.

use fcpipe_check::Transfer;
use fcpipe_family::{Bits, Set};

use crate::{
    flow::{Amounts, Flow},
    per_set::PerSet,
    shares::Shares,
    sides::Sides,
    unions::{between, completing},
};

pub struct Network<const W: usize, const H: usize> {
    pub sides: Sides<W, H>,
    pub amounts: Amounts<H>,
    /// For each barred set of the case in hand, a known set whose union with it is out.
    pub barred_by: PerSet<Set, W>,
    /// The first `depth` cases are open, and the last of those is in hand. The others are kept for
    /// their memory.
    pub cases: Vec<Case<W, H>>,
    pub depth: usize,
}

pub struct Case<const W: usize, const H: usize> {
    pub taken: Bits<W>,
    pub known: Bits<W>,
    /// The barred sets, among them those that are out.
    pub barred: Bits<W>,
    /// For each set, the givers that it forces.
    pub forces: PerSet<Bits<H>, W>,
    /// For each set, the largest known set inside it. If `A` forces the set, it does so by this one.
    pub known_inside: PerSet<Set, W>,
    pub flow: Flow<H>,
    /// The share of `taken`.
    pub share: i64,
    /// The set that the case was last split on. It goes out when the case with it is closed.
    split: Set,
    /// Where the amounts' history stood when the case began.
    mark: usize,
}

impl<const W: usize, const H: usize> Network<W, H> {
    /// The one case that holds all extensions of a family.
    pub fn new(family: &[Set], shares: Shares<W>) -> Self {
        let sides = Sides::new(shares);
        let mut root = Case::new();
        root.flow.start(&sides);
        sides.shares.positive.each(|set| root.forces[set] = Bits::only(sides.number[set]));
        for &set in family {
            if !root.known.contains(set) {
                root.known |= root.known.join(set);
                for other in 0..64 * W as Set {
                    root.forces[other] = root.forces[other] | root.forces[other | set];
                    root.known_inside[other] |= if set & !other == 0 { set } else { 0 };
                }
            }
        }
        root.make_offers(&sides);
        let (amounts, barred_by) = (Amounts::new(), PerSet::new(0));
        Network { sides, amounts, barred_by, cases: vec![root], depth: 1 }
    }

    /// The case in hand. There must be one.
    #[inline(always)]
    pub fn case(&self) -> &Case<W, H> {
        &self.cases[self.depth - 1]
    }

    /// Improves the flow of the case in hand until it shows that no share is negative. If none
    /// can, gives the takers on the lacking side of the minimum cut.
    #[inline(always)]
    pub fn bound(&mut self) -> Result<(), Bits<H>> {
        let case = &mut self.cases[self.depth - 1];
        let filled = case.flow.fill(case.share, &mut self.amounts);
        debug_assert!(case.flow.is_balanced(&self.sides, &self.amounts));
        debug_assert_eq!(case.share, self.sides.shares.of_family(case.taken));
        filled
    }

    /// Opens the case that also has a set. The one without it comes next when that is closed.
    #[inline(always)]
    pub fn split(&mut self, set: Set) {
        let Network { sides, amounts, barred_by, cases, depth } = self;
        if cases.len() == *depth {
            cases.push(Case::new());
        }
        let [parent, with] = &mut cases[*depth - 1..=*depth] else { unreachable!() };
        debug_assert!(sides.shares.negative.contains(set) && !parent.taken.contains(set));
        *depth += 1;
        parent.split = set;

        let added = parent.known.join(set) - parent.taken;
        (with.taken, with.known) = (parent.taken | added, parent.known | added);
        with.share = parent.share + sides.shares.of_family(added);
        with.mark = amounts.mark();
        for other in 0..64 * W as Set {
            with.forces[other] = parent.forces[other] | parent.forces[other | set];
        }
        for other in 0..64 * W as Set {
            let inside = if set & !other == 0 { set } else { 0 };
            with.known_inside[other] = parent.known_inside[other] | inside;
        }
        with.make_offers(sides);

        let barred = completing(parent.barred, set) - parent.barred;
        barred.each(|other| barred_by[other] = barred_by[other | set] | set);
        with.barred = parent.barred | barred;
        with.flow.copy_from(&parent.flow);
        with.flow.close_givers(parent.forces[set], amounts);
        with.flow.close_takers(sides.numbers((added | barred) & sides.shares.negative), amounts);
    }

    /// Drops the case in hand, and turns its parent into the case without the set.
    #[inline(always)]
    pub fn close(&mut self) {
        self.depth -= 1;
        self.amounts.rewind(self.cases[self.depth].mark);
        let Some(case) = self.cases[..self.depth].last_mut() else { return };
        let with = case.known_inside[case.split];
        let barred = between(case.split & !with, case.split) - case.barred;
        barred.each(|set| self.barred_by[set] = with);
        case.barred |= barred;
        case.flow.close_takers(self.sides.numbers(barred), &self.amounts);
    }

    /// Writes out the flow of the case in hand. Sets that are out make up for the barred ones.
    #[inline(always)]
    pub fn write_arcs(&self, arcs: &mut Vec<Transfer>) {
        let (Network { sides, amounts, barred_by, .. }, case) = (self, self.case());
        case.flow.each_arc(
            #[inline(always)]
            |giver, taker| {
                let (from, with) = (sides.taker[taker], case.known_inside[sides.giver[giver]]);
                arcs.push(Transfer { from, with, amount: amounts.get(taker, giver) });
            },
        );
        case.barred.each(
            #[inline(always)]
            |from| {
                let amount = -sides.shares.of_set[from];
                arcs.push(Transfer { from, with: barred_by[from], amount });
            },
        );
    }
}

impl<const W: usize, const H: usize> Case<W, H> {
    fn new() -> Self {
        Case {
            taken: Bits::EMPTY,
            known: Bits::only(0),
            barred: Bits::EMPTY,
            forces: PerSet::new(Bits::EMPTY),
            known_inside: PerSet::new(0),
            flow: Flow::new(),
            share: 0,
            split: 0,
            mark: 0,
        }
    }

    #[inline(always)]
    fn make_offers(&mut self, sides: &Sides<W, H>) {
        for taker in 0..64 * H as Set {
            self.flow.offers[taker] = self.forces[sides.taker[taker]];
        }
    }
}
