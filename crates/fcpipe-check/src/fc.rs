//! The FC criterion: the paper's Theorem 1, by cases that flows settle.

use crate::{
    rejection::{Rejection, require, universe},
    sets::{Family, Set, closure},
};

/// A family, and weights under which none of its extensions has a negative share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FcRow {
    /// The family.
    pub family: Family,
    /// If given, the weights and the tree are about the family's [core](FcRow::core) on these points.
    pub within: Option<Set>,
    /// A weight for each point.
    pub weights: Vec<u32>,
    /// The proof by cases, in preorder.
    pub tree: Vec<Node>,
}

/// A node of a proof by cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Two cases follow: the extension has this set, or it does not.
    Split(Set),
    /// A flow settles this case.
    Leaf,
}

/// An untrusted source of flows, which is told of the tree's nodes in preorder.
pub trait Flows {
    /// The next node splits on a set of negative share that is neither in nor out.
    fn split(&mut self, set: Set);
    /// The next node is a leaf: add its arcs to the empty `flow`.
    fn leaf(&mut self, flow: &mut Vec<Transfer>);
}

/// An arc of a flow: the set `from | with` gives an amount of its share to the set `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    /// Any set.
    pub from: Set,
    /// A set under whose union the extension is known to be closed.
    pub with: Set,
    /// The amount, from 0 to 2^37.
    pub amount: i64,
}

/// What a case says of one set: any combination of these flags.
type Status = u8;
const IN: Status = 1;
const OUT: Status = 2;
const KNOWN: Status = 4;

/// Shares are below 2^36, so within these limits no sum leaves an `i64`.
const MAX_ARCS: usize = 1 << 24;
const MAX_AMOUNT: i64 = 1 << 37;

impl FcRow {
    /// Checks that the family is FC. `flows` is called only if the family and weights are well formed.
    pub fn check(&self, flows: impl FnOnce(&FcRow) -> Box<dyn Flows>) -> Result<(), Rejection> {
        let core = self.core();
        let row = core.as_ref().unwrap_or(self);
        let check = || row.check_tree(&row.shares()?, flows(row).as_mut());
        universe(&self.family).and_then(|_| check()).map_err(|why| why.at("FC row", &self.family))
    }

    /// The row for the sets inside `within`, whose points are renumbered from 0 in order.
    ///
    /// Those sets are a relabelled subfamily, so if they are FC then the family is.
    pub fn core(&self) -> Option<FcRow> {
        let within = self.within?;
        let points = || (0..Set::BITS).rev().filter(|point| within >> point & 1 == 1);
        let renumber = |set: &Set| points().fold(0, |new, point| new << 1 | set >> point & 1);
        let family = self.family.iter().filter(|&set| set & !within == 0).map(renumber).collect();
        Some(FcRow { family, within: None, ..self.clone() })
    }

    /// The share of every subset of the family's union.
    fn shares(&self) -> Result<Vec<i64>, Rejection> {
        let m = universe(&self.family)?;
        require(self.weights.len() == m, || format!("it has {m} points, so needs {m} weights"))?;
        require(self.weights.iter().any(|&weight| weight > 0), || "no weight is positive".into())?;
        let signed = |set: usize, i: usize| {
            i64::from(self.weights[i]) * if set >> i & 1 == 1 { 1 } else { -1 }
        };
        Ok((0..1 << m).map(|set| (0..m).map(|i| signed(set, i)).sum()).collect())
    }

    fn check_tree(&self, shares: &[i64], flows: &mut dyn Flows) -> Result<(), Rejection> {
        let mut root = vec![0; shares.len()];
        closure(&self.family, self.weights.len()).for_each(|set| root[usize::from(set)] = KNOWN);
        let (mut cases, mut flow) = (vec![root], Vec::new());
        for (number, node) in self.tree.iter().enumerate() {
            let fail = |why: &str| Rejection(format!("node {number} of the tree {why}"));
            let mut case = cases.pop().ok_or_else(|| fail("comes after its end"))?;
            match *node {
                Node::Split(set) => {
                    let a = usize::from(set);
                    if a >= shares.len() || shares[a] >= 0 || case[a] & (IN | OUT) != 0 {
                        return Err(fail("does not split on an undecided set of negative share"));
                    }
                    let mut taken = case.clone();
                    for (g, status) in case.iter().enumerate() {
                        taken[a | g] |= if status & KNOWN != 0 { IN | KNOWN } else { 0 };
                    }
                    case[a] |= OUT;
                    cases.extend([case, taken]);
                    flows.split(set);
                }
                Node::Leaf => {
                    flow.clear();
                    flows.leaf(&mut flow);
                    let bound =
                        bound(&case, shares, &flow).ok_or_else(|| fail("has an invalid flow"))?;
                    if bound < 0 && !case.iter().any(|status| status & (IN | OUT) == IN | OUT) {
                        return Err(fail(&format!(
                            "is a leaf, but bounds the share only by {bound}"
                        )));
                    }
                }
            }
        }
        require(cases.is_empty(), || "a branch of the tree is missing".into())
    }
}

/// A lower bound on the share of every extension in the case, if the flow is valid.
fn bound(case: &[Status], shares: &[i64], flow: &[Transfer]) -> Option<i64> {
    let mut rest = shares.to_vec();
    for arc in flow {
        let (from, with) = (usize::from(arc.from), usize::from(arc.with));
        let in_range = flow.len() <= MAX_ARCS && (0..=MAX_AMOUNT).contains(&arc.amount);
        if !in_range || from >= case.len() || case.get(with)? & KNOWN == 0 {
            return None;
        }
        rest[from] += arc.amount;
        rest[from | with] -= arc.amount;
    }
    // The worst extension has the sets that it must, and any other that would lower its total.
    let counts =
        |status: Status, rest: i64| (status & IN != 0) | ((status & OUT == 0) & (rest < 0));
    Some(case.iter().zip(rest).map(|(&status, rest)| rest * i64::from(counts(status, rest))).sum())
}
