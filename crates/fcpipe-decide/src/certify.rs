//! Handing witnesses to the checker, which trusts nothing in this file.

use std::time::Instant;

use fcpipe_check::{Certificate, FcRow, NonFcRow, Proved, Rejection, VProved};
use fcpipe_family::{Family, Set, points_of};

use crate::{
    search::{Search, flows},
    witness::{FcWitness, NonFcWitness, Tree, Undecided, Witness},
};

/// Why the checker has given no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unproved {
    /// The search hit a limit. That says nothing against the family or the witness.
    #[error(transparent)]
    Undecided(#[from] Undecided),
    /// The checker rejected the witness.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The checker accepted a witness, but for another family or verdict.
    #[error("it is that of another family")]
    OtherQuestion,
}

/// Has the checker verify an FC row, giving up at the deadline.
///
/// A row with a tree is checked by that tree. For a row without one, the search proposes the cases.
pub fn prove_row(row: &FcRow, deadline: Option<Instant>) -> Result<Proved, Unproved> {
    let mut search = Search::new(row, deadline);
    let proved = row.prove_by_tree(|_| &mut search);
    proved.map_err(|why| match search.is_out_of_time() {
        true => Undecided::OutOfTime.into(),
        false => why.into(),
    })
}

impl Witness {
    /// Has the trusted checker verify that this is a witness for a family with no gap in its points.
    pub fn check(&self, family: &Family) -> Result<(), Rejection> {
        match self {
            Witness::Fc(witness) => witness.stored_row(family).check(flows),
            Witness::NonFc(witness) => witness.row(family).check(),
        }
    }

    /// As [`Witness::check`], but gives the checker's verdict, and gives up at the deadline.
    pub fn prove(&self, family: &Family, deadline: Option<Instant>) -> Result<Proved, Unproved> {
        match self {
            Witness::Fc(witness) => prove_row(&witness.stored_row(family), deadline),
            Witness::NonFc(witness) => Ok(witness.row(family).prove()?),
        }
    }

    /// Makes sure that what the checker proved is this family's verdict, as the witness has it.
    pub fn confirm(&self, family: &Family, proved: &Proved) -> Result<(), Unproved> {
        self.confirm_parts(family, proved.family(), proved.is_fc())
    }

    /// As [`Witness::confirm`], for a verdict with these sets barred.
    pub(crate) fn confirm_barred(
        &self,
        family: &Family,
        barred: &Family,
        proved: &VProved,
    ) -> Result<(), Unproved> {
        self.confirm_parts(family, proved.family(), proved.is_vfc())?;
        (proved.barred() == barred.sets()).then_some(()).ok_or(Unproved::OtherQuestion)
    }

    fn confirm_parts(&self, family: &Family, sets: &[Set], is_fc: bool) -> Result<(), Unproved> {
        let agrees = (sets, is_fc) == (family.sets(), self.is_fc());
        agrees.then_some(()).ok_or(Unproved::OtherQuestion)
    }

    /// Adds the family's row to a certificate. An FC row gets a tree, as in [`FcWitness::row`].
    pub fn add_row(&self, family: &Family, certificate: &mut Certificate) {
        match self {
            Witness::Fc(witness) => certificate.fc.push(witness.row(family)),
            Witness::NonFc(witness) => certificate.nonfc.push(witness.row(family)),
        }
    }

    /// Adds the family's row to a certificate, with no search. An FC row gets only its weights.
    pub fn add_compact_row(&self, family: &Family, certificate: &mut Certificate) {
        match self {
            Witness::Fc(witness) => certificate.fc.push(witness.compact_row(family)),
            Witness::NonFc(_) => self.add_row(family, certificate),
        }
    }
}

impl FcWitness {
    /// The row of a certificate, for a family with no gap in its points, with a tree whose leaves
    /// any maximum flow closes.
    ///
    /// Finding that tree takes a search without pairs, several times as long as the decision took.
    pub fn row(&self, family: &Family) -> FcRow {
        let mut row = self.stored_row(family);
        if let Tree::Counted(_) = self.tree {
            row.tree = Search::new(&row, None).tree_for_flows();
        }
        row
    }

    /// The row with only its weights, for a family with no gap in its points. It takes no search.
    pub fn compact_row(&self, family: &Family) -> FcRow {
        let weights = match self.within {
            Some(within) => {
                points_of(within).filter_map(|point| self.weights.get(point)).copied().collect()
            }
            None => self.weights.clone(),
        };
        FcRow { family: family.sets().to_vec(), within: self.within, weights, tree: Vec::new() }
    }

    /// The row with the witness's own tree, if it has one.
    fn stored_row(&self, family: &Family) -> FcRow {
        FcRow { tree: self.tree.stored().to_vec(), ..self.compact_row(family) }
    }
}

impl NonFcWitness {
    /// The row of a certificate, for a family with no gap in its points.
    pub fn row(&self, family: &Family) -> NonFcRow {
        let extensions = self.extensions.iter().map(|(times, sets)| (*times, sets.sets().to_vec()));
        NonFcRow { family: family.sets().to_vec(), extensions: extensions.collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Barring, prove};

    #[test]
    fn only_the_verdict_that_was_asked_for_is_confirmed() {
        let (pair, triple) = (Family::from_iter([0b11]), Family::from_iter([0b111]));
        let ((fc, proved), (nonfc, _)) =
            (prove(&pair, None).unwrap(), prove(&triple, None).unwrap());
        assert_eq!(fc.confirm(&pair, &proved), Ok(()));
        assert_eq!(fc.confirm(&triple, &proved), Err(Unproved::OtherQuestion));
        assert_eq!(nonfc.confirm(&pair, &proved), Err(Unproved::OtherQuestion));

        let (barred, none) = (Family::from_iter([0b001]), Family::default());
        let verdict = Barring::new(&triple, &barred).unwrap().prove(None).unwrap();
        assert_eq!(fc.confirm_barred(&triple, &barred, verdict.proved()), Ok(()));
        for (witness, family, barred) in
            [(&nonfc, &triple, &barred), (&fc, &pair, &barred), (&fc, &triple, &none)]
        {
            let confirmed = witness.confirm_barred(family, barred, verdict.proved());
            assert_eq!(confirmed, Err(Unproved::OtherQuestion));
        }
    }
}
