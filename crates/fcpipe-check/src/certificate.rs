//! What a certificate holds. Nothing here is believed until it is checked.

use crate::{
    covering::{Block, Covering, Tables},
    fc::{FcRow, Flows},
    nonfc::NonFcRow,
    rejection::{Rejection, require},
    statement::Statement,
};

/// Proofs that families are FC or nonFC, and perhaps that they cover all others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Certificate {
    /// The FC table.
    pub fc: Vec<FcRow>,
    /// The nonFC table.
    pub nonfc: Vec<NonFcRow>,
    /// The covering theorem and its proof.
    pub covering: Option<(Covering, Vec<Block>)>,
}

impl Certificate {
    /// Checks everything. `flows` gives an untrusted proposer for each FC row.
    pub fn check(&self, flows: impl Fn(&FcRow) -> Box<dyn Flows>) -> Result<(), Rejection> {
        self.fc.iter().try_for_each(|row| row.check(&flows))?;
        self.nonfc.iter().try_for_each(NonFcRow::check)?;
        let Some((covering, blocks)) = &self.covering else {
            return require(self.fc.len() + self.nonfc.len() > 0, || "it states nothing".into());
        };
        let Statement { fc, nonfc, .. } = &self.statement();
        covering.check(Tables { fc, nonfc }, blocks.iter().cloned())
    }

    /// What the certificate shows, if [`Certificate::check`] accepts it.
    pub fn statement(&self) -> Statement {
        Statement::new(
            self.fc.iter().map(|row| row.family.clone()).collect(),
            self.nonfc.iter().map(|row| row.family.clone()).collect(),
            self.covering.as_ref().map(|(covering, _)| covering.clone()),
        )
    }
}
