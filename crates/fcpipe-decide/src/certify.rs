//! Handing witnesses to the checker, which trusts nothing in this file.

use fcpipe_check::{Certificate, FcRow, Flows, Node, NonFcRow, Rejection, Transfer};
use fcpipe_family::{Bits, Family, Set, with_width};
use multiversion::multiversion;

use crate::{
    FcWitness, NonFcWitness, Witness,
    network::Network,
    shares::{PerSet, Shares},
};

/// The fast proposer of flows for the leaves of a row's tree.
pub fn flows(row: &FcRow) -> Box<dyn Flows> {
    with_width!(row.weights.len(), W => Box::new(Proposer::<W>::new(row)))
}

impl Witness {
    /// Has the trusted checker verify that this is a witness for the family.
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
        FcRow { family: family.sets().to_vec(), weights: self.weights.clone(), tree }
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
struct Proposer<const W: usize> {
    network: Network<W>,
    subsets: PerSet<Bits<W>, W>,
}

impl<const W: usize> Proposer<W> {
    fn new(row: &FcRow) -> Self {
        let mut subsets = PerSet::new(Bits::EMPTY);
        subsets.fill_by_points(Bits::only(0), |subsets, point| subsets | subsets.join_point(point));
        let network = Network::new(row.family.iter().copied().collect(), Shares::new(&row.weights));
        Proposer { network, subsets }
    }
}

impl<const W: usize> Flows for Proposer<W> {
    fn split(&mut self, set: Set) {
        split(&mut self.network, set);
    }

    fn leaf(&mut self, flow: &mut Vec<Transfer>) {
        leaf(self, flow);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn split<const W: usize>(network: &mut Network<W>, set: Set) {
    if network.case().is_some() {
        _ = network.bound();
        network.split(set);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn leaf<const W: usize>(proposer: &mut Proposer<W>, flow: &mut Vec<Transfer>) {
    let Proposer { network, subsets } = proposer;
    if network.case().is_some() {
        // If the leaf is false, the best flow lets the checker say by how much.
        _ = network.bound();
    }
    let Some(case) = network.case() else { return };
    // If any known set takes `from` to `to`, the largest one within `to` does.
    let arc = |from, to, amount| Transfer {
        from,
        with: (case.known() & subsets[to]).last().unwrap_or(0),
        amount,
    };
    for taker in case.flow.takers().iter() {
        for giver in case.flow.givers_to(taker).iter() {
            flow.push(arc(taker, giver, network.amounts.get(taker, giver)));
        }
    }
    for barred in (network.shares.negative - case.flow.takers() - case.taken - case.out).iter() {
        let out = (case.forces[barred] & case.out).first().unwrap_or(barred);
        flow.push(arc(barred, out, -network.shares.of_set[barred]));
    }
    network.close();
}
