//! Handing witnesses to the checker, which trusts nothing in this file.

use fcpipe_check::{Certificate, FcRow, Flows, Node, NonFcRow, Rejection, Transfer};
use fcpipe_family::{Bits, Family, Set, points_of, with_width};
use multiversion::multiversion;

use crate::{FcWitness, NonFcWitness, Witness, network::Network, per_set::PerSet, shares::Shares};

/// The fast proposer of flows for the leaves of a row's tree.
pub fn flows(row: &FcRow) -> Box<dyn Flows> {
    with_width!(row.weights.len(), W => Box::new(Proposer::<W, { W.div_ceil(2) }>::new(row)))
}

impl Witness {
    /// Has the trusted checker verify that this is a witness for a family with no gap in its points.
    pub fn check(&self, family: &Family) -> Result<(), Rejection> {
        match self {
            Witness::Fc(witness) => witness.row(family).check(flows),
            Witness::NonFc(witness) => witness.row(family).check(),
        }
    }

    /// Adds the family's row to a certificate.
    pub fn add_row(&self, family: &Family, certificate: &mut Certificate) {
        match self {
            Witness::Fc(witness) => certificate.fc.push(witness.row(family)),
            Witness::NonFc(witness) => certificate.nonfc.push(witness.row(family)),
        }
    }
}

impl FcWitness {
    /// The row of a certificate, for a family with no gap in its points.
    pub fn row(&self, family: &Family) -> FcRow {
        let tree = self.tree.splits().map(|split| split.map_or(Node::Leaf, Node::Split)).collect();
        let weights = match self.within {
            Some(within) => {
                points_of(within).filter_map(|point| self.weights.get(point)).copied().collect()
            }
            None => self.weights.clone(),
        };
        FcRow { family: family.sets().to_vec(), within: self.within, weights, tree }
    }
}

impl NonFcWitness {
    /// The row of a certificate, for a family with no gap in its points.
    pub fn row(&self, family: &Family) -> NonFcRow {
        let extensions = self.extensions.iter().map(|(times, sets)| (*times, sets.sets().to_vec()));
        NonFcRow { family: family.sets().to_vec(), extensions: extensions.collect() }
    }
}

/// Walks the search's cases again, and reads off the flow at each leaf.
struct Proposer<const W: usize, const H: usize> {
    network: Network<W, H>,
    subsets: PerSet<Bits<W>, W>,
}

impl<const W: usize, const H: usize> Proposer<W, H> {
    fn new(row: &FcRow) -> Self {
        let mut subsets = PerSet::new(Bits::EMPTY);
        subsets.fill_by_points(Bits::only(0), |subsets, point| subsets | subsets.join_point(point));
        let network = Network::new(row.family.iter().copied().collect(), Shares::new(&row.weights));
        Proposer { network, subsets }
    }
}

impl<const W: usize, const H: usize> Flows for Proposer<W, H> {
    fn split(&mut self, set: Set) {
        visit(self, Some(set), &mut Vec::new());
    }

    fn leaf(&mut self, flow: &mut Vec<Transfer>) {
        visit(self, None, flow);
    }
}

/// Takes the next node of the tree: a split on a set, or else a leaf.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn visit<const W: usize, const H: usize>(
    proposer: &mut Proposer<W, H>,
    split: Option<Set>,
    flow: &mut Vec<Transfer>,
) {
    let Proposer { network, subsets } = proposer;
    if network.case().is_none() {
        return;
    }
    // At a split, both children start from this flow. At a false leaf, the best flow lets the
    // checker say by how much it fails.
    _ = network.bound();
    if let Some(set) = split {
        return network.split(set);
    }
    let Some(case) = network.case() else { return };
    let Network { sides, amounts, .. } = &*network;
    // If any known set takes one set to another, the largest known set within the other does.
    let towards = |set: Set| (case.known() & subsets[set]).last().unwrap_or(0);
    case.flow.each_arc(
        #[inline(always)]
        |giver, taker| {
            let with = towards(sides.giver[giver]);
            flow.push(Transfer {
                from: sides.taker[taker],
                with,
                amount: amounts.get(taker, giver),
            });
        },
    );
    for barred in (sides.shares.negative - case.open - case.taken - case.out).iter() {
        let with = towards((case.forces[barred] & case.out).first().unwrap_or(barred));
        flow.push(Transfer { from: barred, with, amount: -sides.shares.of_set[barred] });
    }
    network.close();
}
