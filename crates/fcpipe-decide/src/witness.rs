//! What a decision gives.

use fcpipe_check::Node;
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

/// Weights under which no extension has a negative share.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FcWitness {
    /// A weight for each point.
    pub weights: Vec<u32>,
    /// If the proof is about only the sets inside some points, those points. All others weigh nothing.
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
    /// The number of nodes in the proof by cases that the search found.
    pub fn nodes(&self) -> usize {
        match &self.tree {
            Tree::Counted(nodes) => usize::try_from(*nodes).unwrap_or(usize::MAX),
            Tree::Stored(nodes) => nodes.len(),
        }
    }
}

/// What a witness keeps of its proof by cases.
///
/// Both kinds are serialised as a list of `u16`. A stored tree has 0 for each leaf, and one more
/// than the set for each split. A count is [`COUNTED`] and then its 16-bit digits, lowest first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<u16>", into = "Vec<u16>")]
pub(crate) enum Tree {
    /// Only the number of nodes. The search finds them again from the weights.
    Counted(u64),
    /// The nodes in preorder, as version 0.1.0 kept them. Flows alone close the leaves.
    Stored(Vec<Node>),
}

/// No stored tree starts with this, since sets are below 2^12.
const COUNTED: u16 = u16::MAX;

impl Tree {
    pub fn stored(&self) -> &[Node] {
        match self {
            Tree::Counted(_) => &[],
            Tree::Stored(nodes) => nodes,
        }
    }
}

impl From<Vec<u16>> for Tree {
    fn from(numbers: Vec<u16>) -> Tree {
        let node = |number: &u16| number.checked_sub(1).map_or(Node::Leaf, Node::Split);
        match &numbers[..] {
            [COUNTED, digits @ ..] => {
                Tree::Counted(digits.iter().rfold(0, |high, &digit| high << 16 | u64::from(digit)))
            }
            _ => Tree::Stored(numbers.iter().map(node).collect()),
        }
    }
}

impl From<Tree> for Vec<u16> {
    fn from(tree: Tree) -> Vec<u16> {
        let number = |node| if let Node::Split(set) = node { set + 1 } else { 0 };
        match tree {
            Tree::Counted(nodes) => {
                let rests = (0..4).map(|place| nodes >> (16 * place)).take_while(|&rest| rest > 0);
                [COUNTED].into_iter().chain(rests.map(|rest| rest as u16)).collect()
            }
            Tree::Stored(nodes) => nodes.into_iter().map(number).collect(),
        }
    }
}
