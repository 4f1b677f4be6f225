//! What a certificate holds. Nothing here is believed until it is checked.

use std::fmt;

use crate::{Family, Flows, List, Set, Tables, spell};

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

/// A family, and extensions of it that together leave every point below half.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NonFcRow {
    /// The family.
    pub family: Family,
    /// Each extension, after its coefficient.
    pub extensions: Vec<(u64, Family)>,
}

/// The statement that the tables cover a region, with the lemma on L_F and L_N.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Covering {
    /// The number of points.
    pub n: usize,
    /// The region: the most generators of each size.
    pub l_max: List,
    /// Lists from which on every family in the region is FC-covered.
    pub l_f: Vec<List>,
    /// Lists up to which every family in the region is nonFC-covered.
    pub l_n: Vec<List>,
}

/// The part of the covering proof that belongs to one list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The list.
    pub list: List,
    /// Its nonFC families, up to relabelling.
    pub members: Vec<Member>,
    /// What becomes of each member of the previous list, with each set added.
    pub steps: Vec<Step>,
}

/// A family that `map` takes into the closure of a nonFC row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// The family.
    pub family: Family,
    /// The number of the row.
    pub row: u32,
    /// The relabelling.
    pub map: Map,
}

/// Why a family with one set added needs no more thought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Relabelled, it is the member with this number.
    Is(u32, Map),
    /// Its closure has the FC row with this number, relabelled.
    Has(u32, Map),
}

/// A relabelling: the images of the first `n` points. Later entries are ignored.
pub type Map = [u8; 9];

/// Where and why a certificate fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) String);

impl Certificate {
    /// Checks everything. `flows` gives an untrusted proposer for each FC row.
    pub fn check(&self, flows: impl Fn(&FcRow) -> Box<dyn Flows>) -> Result<(), Rejection> {
        self.fc.iter().try_for_each(|row| row.check(&flows))?;
        self.nonfc.iter().try_for_each(NonFcRow::check)?;
        let Some((covering, blocks)) = &self.covering else {
            return require(self.fc.len() + self.nonfc.len() > 0, || "it states nothing".into());
        };
        let fc: Vec<_> = self.fc.iter().map(|row| row.family.clone()).collect();
        let nonfc: Vec<_> = self.nonfc.iter().map(|row| row.family.clone()).collect();
        covering.check(Tables { fc: &fc, nonfc: &nonfc }, blocks.iter().cloned())
    }
}

impl Rejection {
    pub(crate) fn at(self, kind: &str, family: &[Set]) -> Rejection {
        Rejection(format!("{kind} {}: {self}", spell(family)))
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}

pub(crate) fn require(holds: bool, why: impl FnOnce() -> String) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(Rejection(why())) }
}
