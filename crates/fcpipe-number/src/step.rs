//! The steps of a proof, as they are planned and stored.

use fcpipe_family::{Relabelling, Set};
use serde::{Deserialize, Serialize};

/// An excluded family that a step can point to, by its kind and its number among that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Entry {
    /// A family that is FC, or guessed to be.
    Row(u32),
    /// A class that this level lists.
    Class(u32),
    /// A lemma that is still in scope.
    Lemma(u32),
}

/// What happens next to the current case, a family S that is to be excluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    /// S with this candidate becomes the current case.
    Add(Set),
    /// S with this candidate contains the relabelled entry, so the candidate is struck off.
    Strike(Set, Entry, Relabelling),
    /// S with this candidate is listed as a class, and the candidate is struck off.
    List(Set),
    /// S contains the relabelled entry, which ends the case.
    Has(Entry, Relabelling),
    /// S has too few candidates left, which ends the case and makes S a lemma.
    Count,
}

impl Step {
    /// The entry that the step points to, so that it can be renumbered.
    pub fn entry_mut(&mut self) -> Option<&mut Entry> {
        match self {
            Step::Strike(_, entry, _) | Step::Has(entry, _) => Some(entry),
            Step::Add(_) | Step::List(_) | Step::Count => None,
        }
    }
}
