//! One node of the branch and bound at a time, in code compiled for each number of points.
//!
//! Only sets of negative share are split on, since an extension gains nothing from a positive set
//! that it is not forced to have. A flow, and then pairs, bound the share in each case.

use std::sync::Arc;

use fcpipe_check::{Leaf, Node};
use fcpipe_family::{Bits, Family, Set, with_width};
use multiversion::multiversion;

use crate::{
    branching::{Choice, choose},
    case::Case,
    pairs::{self, Conflicts},
    paths::{Layer, Paths},
    shares::Shares,
    sides::Sides,
};

/// The open cases of a search, whatever their width.
pub trait Engine: Send + Sync {
    /// Whether every case is closed.
    fn is_done(&self) -> bool;

    /// Leaves out sets of the weights' points, before the first node.
    fn leave_out(&mut self, sets: &[Set]);

    /// Takes the next node, and fills `leaf` if it is one. The error is an extension of negative
    /// share. Some case must be open.
    fn step(&mut self, rule: Rule, leaf: Option<&mut Leaf>) -> Result<Node, Family>;

    /// Gives up its open cases, each as an engine. Their nodes, one after another, would be its own.
    /// There must be more than 7 points.
    fn disband(&mut self) -> Vec<Box<dyn Engine>>;
}

/// How the next node is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// By the search, with both bounds.
    FlowsAndPairs,
    /// By the search, so that any maximum flow closes each leaf.
    FlowsOnly,
    /// By a stored tree. A false leaf gets the best flow, so the checker can say by how much it fails.
    Given(Node),
}

/// The engine for a family on the weights' points, of which there are at most 12.
pub fn engine(family: &[Set], weights: &[u32]) -> Box<dyn Engine> {
    with_width!(weights.len(), W => Box::new(start::<W, { W / 2 }>(family, weights)),
        0..=7 => 2, 8 => 4, 9 => 8, 10 => 16, 11 => 32, _ => 64)
}

/// The open cases, whose families take `W` words, and whose takers and givers take `H`.
pub struct Cases<const W: usize, const H: usize> {
    pub sides: Arc<Sides<W, H>>,
    /// The first `open` are open, and the last of those is in hand. The others are kept for their memory.
    stack: Vec<Case<W, H>>,
    open: usize,
    layers: Vec<Layer<H>>,
    /// The sets that were out from the start. A family with one of them refutes nothing.
    never: Bits<W>,
}

impl<const W: usize, const H: usize> Cases<W, H> {
    /// The one case that holds all extensions of a family.
    pub fn new(family: &[Set], shares: Shares<W>) -> Self {
        let sides = Arc::new(Sides::new(shares));
        let mut stack = Vec::with_capacity(8);
        stack.push(Case::new(family, &sides));
        Cases { sides, stack, open: 1, layers: Vec::new(), never: Bits::EMPTY }
    }

    /// The number of open cases.
    pub fn open(&self) -> usize {
        self.open
    }

    /// The case in hand. There must be one.
    #[inline(always)]
    pub fn case(&self) -> &Case<W, H> {
        &self.stack[self.open - 1]
    }

    /// The case in hand, with what it takes to change it.
    #[inline(always)]
    pub fn case_mut(&mut self) -> (&mut Case<W, H>, &Sides<W, H>) {
        (&mut self.stack[self.open - 1], &self.sides)
    }

    /// Bounds the share in the case in hand. If that falls short of the target, gives the flow's cut.
    #[inline(always)]
    pub fn bound(&mut self, rule: Rule, conflicts: Option<&Conflicts<H>>) -> Result<(), Bits<H>> {
        let Cases { sides, stack, open, layers, .. } = self;
        let Case { flow, forcing, taken, share, barred, pairs, .. } = &mut stack[*open - 1];
        debug_assert_eq!(*share, sides.shares.of_family(*taken));
        let surplus = *share - sides.shares.target;
        let mut paths = Paths { flow, forcing, layers, sides };
        let filled = paths.fill(surplus);
        if filled.is_ok() {
            pairs.clear();
        } else if rule == Rule::FlowsAndPairs
            && pairs::close(pairs, surplus, barred, conflicts, paths)
        {
            return Ok(());
        }
        filled
    }

    /// Writes out the arcs and pairs that bound the case in hand.
    #[inline(always)]
    pub fn write(&self, leaf: &mut Leaf) {
        let (case, sides) = (self.case(), &self.sides);
        case.write_arcs(sides, &mut leaf.arcs);
        case.write_pairs(sides, &mut leaf.pairs);
    }

    /// Parts the case in hand by a set. The part that has it comes first.
    #[inline(always)]
    pub fn split(&mut self, set: Set) {
        let amounts = self.case_mut().0.flow.lend();
        if self.stack.len() == self.open {
            self.grow_stack();
        }
        let [parent, with] = &mut self.stack[self.open - 1..=self.open] else { unreachable!() };
        with.become_child(parent, set, &self.sides);
        with.flow.borrow(amounts);
        parent.leave_out(Bits::only(set), &self.sides);
        self.open += 1;
    }

    /// Goes on to the next open case.
    #[inline(always)]
    pub fn close(&mut self) {
        if let [.., next, closed] = &mut self.stack[..self.open] {
            closed.flow.give_back(&mut next.flow);
        }
        self.open -= 1;
    }

    #[inline(never)]
    fn grow_stack(&mut self) {
        self.stack.push(self.case().clone());
    }

    /// The closure of a relaxed family, if that refutes the weights.
    #[cold]
    fn refuting_closure(&self, relaxed: Bits<W>) -> Option<Bits<W>> {
        let (closed, shares) = (relaxed.closure(), &self.sides.shares);
        let refutes = shares.of_family(closed) < shares.target && (closed & self.never).is_empty();
        refutes.then_some(closed)
    }
}

impl<const W: usize, const H: usize> Engine for Cases<W, H> {
    fn is_done(&self) -> bool {
        self.open == 0
    }

    fn leave_out(&mut self, sets: &[Set]) {
        let sets: Bits<W> =
            sets.iter().copied().filter(|set| set >> Bits::<W>::POINTS == 0).collect();
        let (case, sides) = self.case_mut();
        case.leave_out(sets, sides);
        self.never |= sets;
    }

    fn step(&mut self, rule: Rule, leaf: Option<&mut Leaf>) -> Result<Node, Family> {
        step(self, rule, leaf)
    }

    fn disband(&mut self) -> Vec<Box<dyn Engine>> {
        assert!(H > 1, "cases that share a table of amounts cannot part");
        self.stack.truncate(std::mem::take(&mut self.open));
        let alone = |case| -> Box<dyn Engine> {
            let (sides, stack, never) = (self.sides.clone(), vec![case], self.never);
            Box::new(Cases { sides, stack, open: 1, layers: Vec::new(), never })
        };
        self.stack.drain(..).rev().map(alone).collect()
    }
}

fn start<const W: usize, const H: usize>(family: &[Set], weights: &[u32]) -> Cases<W, H> {
    Cases::new(family, Shares::of_weights(weights))
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn step<const W: usize, const H: usize>(
    cases: &mut Cases<W, H>,
    rule: Rule,
    leaf: Option<&mut Leaf>,
) -> Result<Node, Family> {
    let node = match (cases.bound(rule, None), rule) {
        (_, Rule::Given(node)) => node,
        (Ok(()), _) => Node::Leaf,
        (Err(cut), _) => {
            let Choice { set, unspoilt } = choose(cases.case(), &cut, None, &cases.sides);
            if let Some(extension) = unspoilt.and_then(|relaxed| cases.refuting_closure(relaxed)) {
                return Err(extension.into());
            }
            debug_assert!(!cut.is_empty(), "the sets taken in are closed under union");
            Node::Split(set)
        }
    };
    match node {
        Node::Split(set) => cases.split(set),
        Node::Leaf => {
            if let Some(leaf) = leaf {
                cases.write(leaf);
            }
            cases.close();
        }
    }
    Ok(node)
}
