//! The checker's word that a family is FC or nonFC.

use crate::sets::{Family, Set};

/// A verdict that the checker has accepted. No other crate can make one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proved {
    family: Family,
    is_fc: bool,
}

impl Proved {
    pub(crate) fn new(family: &[Set], is_fc: bool) -> Proved {
        Proved { family: family.to_vec(), is_fc }
    }

    /// The family, exactly as its row had it.
    pub fn family(&self) -> &[Set] {
        &self.family
    }

    /// Whether the family is FC. If not, it is proved to be nonFC.
    pub fn is_fc(&self) -> bool {
        self.is_fc
    }
}
