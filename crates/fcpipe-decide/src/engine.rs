//! One node of the branch and bound at a time, in code compiled for each number of points.
//!
//! Only sets of negative share are split on, since an extension gains nothing from a positive set
//! that it is not forced to have. A flow, and then pairs, bound the share in each case.

use fcpipe_check::{Leaf, Node};
use fcpipe_family::{Bits, Family, Set, with_width};
use multiversion::multiversion;

use crate::{branching::Branching, network::Network, pairs::Pairs};

/// The open cases of a search, whatever their width.
pub trait Engine: Send + Sync {
    /// Whether every case is closed.
    fn is_done(&self) -> bool;

    /// Leaves out sets of the weights' points, before the first node.
    fn leave_out(&mut self, sets: &[Set]);

    /// Takes the next node, and fills `leaf` if it is one. The error is an extension of negative
    /// share. Some case must be open.
    fn step(&mut self, rule: Rule, leaf: Option<&mut Leaf>) -> Result<Node, Family>;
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

/// An engine whose families take `W` words, and whose takers and givers take `H`.
struct Cases<const W: usize, const H: usize> {
    network: Network<W, H>,
    pairs: Pairs,
    branching: Branching<W>,
}

impl<const W: usize, const H: usize> Engine for Cases<W, H> {
    fn is_done(&self) -> bool {
        self.network.is_done()
    }

    fn leave_out(&mut self, sets: &[Set]) {
        let sets: Bits<W> =
            sets.iter().copied().filter(|set| set >> Bits::<W>::POINTS == 0).collect();
        self.network.leave_out(sets);
        self.branching.never |= sets;
    }

    fn step(&mut self, rule: Rule, leaf: Option<&mut Leaf>) -> Result<Node, Family> {
        step(self, rule, leaf)
    }
}

fn start<const W: usize, const H: usize>(family: &[Set], weights: &[u32]) -> Cases<W, H> {
    let network = Network::new(family, weights);
    Cases { branching: Branching::new(&network.sides.shares), pairs: Pairs::default(), network }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn step<const W: usize, const H: usize>(
    engine: &mut Cases<W, H>,
    rule: Rule,
    leaf: Option<&mut Leaf>,
) -> Result<Node, Family> {
    let Cases { network, pairs, branching } = engine;
    let (share, out) = (network.case().share, network.case().out);
    let (mut paths, sides) = network.paths();
    let node = match (paths.fill(share), rule) {
        (_, Rule::Given(node)) => node,
        (Ok(()), _) => Node::Leaf,
        (Err(_), Rule::FlowsAndPairs) if pairs.close(share, out, paths, sides) => Node::Leaf,
        (Err(cut), _) => Node::Split(branching.choose(network.case(), cut, &network.sides)?),
    };
    match node {
        Node::Split(set) => network.split(set),
        Node::Leaf => {
            if let Some(leaf) = leaf {
                network.write_arcs(&mut leaf.arcs);
                pairs.write(&network.sides, &network.case().forcing, &mut leaf.pairs);
            }
            pairs.clear();
            network.close();
        }
    }
    Ok(node)
}
