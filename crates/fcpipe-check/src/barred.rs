//! V-FC rows: both criteria, for only those extensions that have no barred set.
//!
//! This is Theorem 5.2 of Pulaj and Wood. Such a row says nothing of plain FC, so it has its own
//! types, and gives no [`Proved`](crate::Proved).

use std::fmt;

use crate::{
    fc::FcRow,
    nonfc::NonFcRow,
    prover::{Flows, Prover},
    rejection::{Rejection, require, universe},
    sets::{Family, Set, generates, spell, spell_set},
};

/// A row, and subsets of its family's union that are barred. V consists of all other subsets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Barred<Row> {
    /// The family and its witness, which need hold only for the extensions inside V.
    pub row: Row,
    /// The barred sets. None may be empty or in the family's closure.
    pub barred: Family,
}

/// A verdict V-FC or nonV-FC that the checker has accepted. No other crate can make one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VProved {
    family: Family,
    barred: Family,
    is_vfc: bool,
}

impl<Row> Barred<Row> {
    /// The row with these barred sets. This checks nothing.
    pub fn new(row: Row, barred: Family) -> Self {
        Barred { row, barred }
    }

    /// Checks the barred sets, and then the witness.
    fn verdict(
        &self,
        family: &[Set],
        is_vfc: bool,
        check: impl FnOnce() -> Result<(), Rejection>,
    ) -> Result<VProved, Rejection> {
        let checked = may_bar(family, &self.barred).and_then(|()| check());
        checked.map_err(|why| why.at(if is_vfc { "V-FC row" } else { "nonV-FC row" }, family))?;
        Ok(VProved { family: family.to_vec(), barred: self.barred.clone(), is_vfc })
    }
}

impl Barred<FcRow> {
    /// Checks that the family is V-FC, as [`FcRow::prove`] checks that one is FC.
    pub fn prove<P: Prover>(&self, prover: impl FnOnce(&FcRow) -> P) -> Result<VProved, Rejection> {
        self.verdict(&self.row.family, true, || self.row.check_cases(&self.barred, prover))
    }

    /// The same, by [`Flows::prover`].
    pub(crate) fn prove_by_flows(
        &self,
        flows: impl FnOnce(&FcRow) -> Box<dyn Flows>,
    ) -> Result<VProved, Rejection> {
        self.verdict(&self.row.family, true, || self.row.check_tree(&self.barred, flows))
    }
}

impl Barred<NonFcRow> {
    /// Checks that the family is not V-FC.
    pub fn prove(&self) -> Result<VProved, Rejection> {
        self.verdict(&self.row.family, false, || self.row.check_sums(&self.barred))
    }
}

impl VProved {
    /// The family, exactly as its row had it.
    pub fn family(&self) -> &[Set] {
        &self.family
    }

    /// The barred sets, exactly as its row had them.
    pub fn barred(&self) -> &[Set] {
        &self.barred
    }

    /// Whether the family is V-FC. If not, it is proved to be nonV-FC.
    pub fn is_vfc(&self) -> bool {
        self.is_vfc
    }

    /// The same as a word: `V-FC` or `nonV-FC`.
    pub fn verdict(&self) -> &'static str {
        if self.is_vfc { "V-FC" } else { "nonV-FC" }
    }
}

/// Prints as `V-FC {{0,1,2}} barred {{0}}`.
impl fmt::Display for VProved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} barred {}", self.verdict(), spell(&self.family), spell(&self.barred))
    }
}

/// The closure is a fibre of the counterexample behind a nonV-FC row, so it must lie inside V.
fn may_bar(family: &[Set], barred: &[Set]) -> Result<(), Rejection> {
    let m = universe(family)?;
    barred.iter().try_for_each(|&set| {
        require(set >> m == 0 && !generates(family, set), || {
            format!("it bars {}, which is in its closure or leaves its union", spell_set(set))
        })
    })
}
