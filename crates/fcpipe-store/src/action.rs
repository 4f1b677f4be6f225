//! The description of a unit of work, from which both its key and the reason for a rerun come.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
};

use serde::{Deserialize, Serialize};

use crate::{Digest, digest::SHORT};

/// Everything on which the outputs of a unit of work depend.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Action {
    /// The stage that does the work.
    pub stage: String,
    /// The version of that stage's code.
    pub version: u32,
    /// Small values, normalised so that equal ones are spelled alike.
    pub params: BTreeMap<String, String>,
    /// The stored objects that the work reads.
    pub inputs: BTreeMap<String, Digest>,
}

/// One difference between two actions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Change {
    /// What differs.
    #[serde(flatten)]
    pub field: Field,
    /// Its value in the old action, if it had one.
    pub old: Option<String>,
    /// Its value in the new action, if it has one.
    pub new: Option<String>,
}

/// A part of an [`Action`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(tag = "field", content = "name", rename_all = "lowercase")]
pub enum Field {
    /// The stage.
    Stage,
    /// The version of the stage's code.
    Version,
    /// The parameter of this name.
    Param(String),
    /// The input of this name.
    Input(String),
}

impl Action {
    /// An action with no parameters or inputs yet.
    pub fn new(stage: impl Into<String>, version: u32) -> Action {
        Action { stage: stage.into(), version, params: BTreeMap::new(), inputs: BTreeMap::new() }
    }

    /// Sets a parameter.
    #[must_use]
    pub fn param(mut self, name: impl Into<String>, value: impl fmt::Display) -> Action {
        self.params.insert(name.into(), value.to_string());
        self
    }

    /// Sets an input.
    #[must_use]
    pub fn input(mut self, name: impl Into<String>, digest: Digest) -> Action {
        self.inputs.insert(name.into(), digest);
        self
    }

    /// The name of this action's record. Keys differ just when [`Action::changes_since`] says so.
    pub fn key(&self) -> Digest {
        let mut bytes = Vec::new();
        for (field, value) in self.description() {
            for text in [&field.tagged(), &value] {
                bytes.extend((text.len() as u64).to_le_bytes());
                bytes.extend(text.as_bytes());
            }
        }
        Digest::of(&bytes)
    }

    /// Why this action cannot reuse the outputs of `old`. Empty if it can.
    pub fn changes_since(&self, old: &Action) -> Vec<Change> {
        let [old, new] = [old, self].map(|action| BTreeMap::from_iter(action.description()));
        let fields: BTreeSet<&Field> = old.keys().chain(new.keys()).collect();
        let changed = fields.into_iter().filter(|field| old.get(field) != new.get(field));
        let change = |field: &Field| Change {
            field: field.clone(),
            old: old.get(field).cloned(),
            new: new.get(field).cloned(),
        };
        changed.map(change).collect()
    }

    /// Every field with its value, in order.
    fn description(&self) -> impl Iterator<Item = (Field, String)> {
        // The pattern names every field, so that a new one cannot be left out of the key.
        let Action { stage, version, params, inputs } = self;
        let code = [(Field::Stage, stage.clone()), (Field::Version, version.to_string())];
        let params = params.iter().map(|(name, value)| (Field::Param(name.clone()), value.clone()));
        let inputs = inputs.iter().map(|(name, id)| (Field::Input(name.clone()), id.to_string()));
        code.into_iter().chain(params).chain(inputs)
    }
}

impl Field {
    /// The spelling that enters keys, which is part of the store's format.
    fn tagged(&self) -> String {
        match self {
            Field::Stage => "stage".to_owned(),
            Field::Version => "version".to_owned(),
            Field::Param(name) => format!("param {name}"),
            Field::Input(name) => format!("input {name}"),
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Field::Stage => f.write_str("the stage"),
            Field::Version => f.write_str("the code version"),
            Field::Param(name) => f.write_str(name),
            Field::Input(name) => write!(f, "input {name}"),
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Change { field, old, new } = self;
        let [old, new] = [old, new].map(|value| match field {
            Field::Input(_) => value.as_deref().map(|hex| hex.get(..SHORT).unwrap_or(hex)),
            _ => value.as_deref(),
        });
        match (old, new) {
            (Some(old), Some(new)) => write!(f, "{field} changed from {old} to {new}"),
            (None, Some(new)) => write!(f, "{field} is new, with the value {new}"),
            (Some(old), None) => write!(f, "{field} is gone, and was {old}"),
            (None, None) => write!(f, "{field} is unset"),
        }
    }
}
