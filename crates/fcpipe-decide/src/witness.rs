//! What a decision gives.

use std::fmt;

use fcpipe_family::{Family, Set};
use serde::{Deserialize, Serialize};

/// A verdict, with the reason for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Witness {
    /// The family is FC.
    Fc(FcWitness),
    /// The family is not FC.
    NonFc(NonFcWitness),
}

/// Weights under which no extension has a negative share, and the cases that show it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FcWitness {
    /// A weight for each point.
    pub weights: Vec<u32>,
    pub(crate) tree: Tree,
}

/// Extensions that together leave every point in fewer than half of the sets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NonFcWitness {
    /// Each extension, after its coefficient.
    pub extensions: Vec<(u64, Family)>,
    pub(crate) searched: bool,
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Undecided {
    /// The deadline passed.
    #[error("out of time")]
    OutOfTime,
    /// The family has too many points, or its witness needs larger numbers than a certificate holds.
    #[error("out of range")]
    OutOfRange,
}

impl Witness {
    /// Whether the family is FC.
    pub fn is_fc(&self) -> bool {
        matches!(self, Witness::Fc(_))
    }

    /// Whether it took a share search. If not, finding it again takes microseconds.
    pub fn took_search(&self) -> bool {
        !matches!(self, Witness::NonFc(NonFcWitness { searched: false, .. }))
    }
}

impl FcWitness {
    /// The number of nodes in the proof by cases.
    pub fn nodes(&self) -> usize {
        self.tree.0.len()
    }
}

/// The witness on one line, without the tree.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Witness::Fc(witness) => write!(f, "weights {:?}", witness.weights),
            Witness::NonFc(witness) => {
                write!(f, "extensions")?;
                witness
                    .extensions
                    .iter()
                    .try_for_each(|(times, extension)| write!(f, " {times}*{extension}"))
            }
        }
    }
}

/// A proof by cases in preorder: 0 for a leaf, and one more than the set for a split.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tree(Vec<u16>);

impl Tree {
    pub fn push(&mut self, split: Option<Set>) {
        self.0.push(split.map_or(0, |set| set + 1));
    }

    pub fn splits(&self) -> impl ExactSizeIterator<Item = Option<Set>> {
        self.0.iter().map(|node| node.checked_sub(1))
    }
}
