//! What a decision gives.

use fcpipe_family::{Family, Relabelling, Set, notation::Labels};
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
    /// If the tree is about only the sets inside some points, those points. All others weigh nothing.
    pub(crate) within: Option<Set>,
    pub(crate) tree: Tree,
}

/// Extensions that together leave every point in fewer than half of the sets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NonFcWitness {
    /// Each extension, after its coefficient.
    pub extensions: Vec<(u64, Family)>,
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

    /// The witness on one line, less its tree. `relabelling` takes the labelled points to its own.
    pub fn describe(&self, labels: &Labels, relabelling: Relabelling) -> String {
        match self {
            Witness::Fc(FcWitness { weights, .. }) => {
                let weight = |point| weights.get(relabelling.point(point)).unwrap_or(&0);
                let terms = (0..weights.len())
                    .map(|point| format!(" {}:{}", labels.point(point), weight(point)));
                format!("weights{}", String::from_iter(terms))
            }
            Witness::NonFc(NonFcWitness { extensions }) if extensions.is_empty() => {
                "it has no point".into()
            }
            Witness::NonFc(NonFcWitness { extensions }) => {
                let spell = |sets| labels.family(&relabelling.inverse().family(sets));
                let terms =
                    extensions.iter().map(|(times, sets)| format!(" {times}*{}", spell(sets)));
                format!("extensions{}", String::from_iter(terms))
            }
        }
    }
}

impl FcWitness {
    /// The number of nodes in the proof by cases.
    pub fn nodes(&self) -> usize {
        self.tree.0.len()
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
