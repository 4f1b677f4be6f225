//! A unit of work before it is done, and the typed form of its outputs afterwards.

use std::collections::BTreeMap;

use fcpipe_store::{Action, Digest, Record};
use serde::{Serialize, de::DeserializeOwned};

use crate::error::Error;

/// An action, with what a build reports of it.
#[derive(Clone, Debug)]
pub(crate) struct UnitSpec {
    /// What tells it from the stage's other units, from one build to the next.
    pub name: String,
    /// How many units it counts as in reports. A batch of rows counts as its rows.
    pub count: u64,
    /// How many families it handles, for progress.
    pub size: u64,
    pub action: Action,
}

impl UnitSpec {
    pub fn new(name: impl ToString, action: Action) -> UnitSpec {
        UnitSpec { name: name.to_string(), count: 1, size: 0, action }
    }
}

/// The outputs of a record, from a struct whose fields are artifacts.
pub(crate) fn named(outputs: &impl Serialize) -> BTreeMap<String, Digest> {
    serde_json::to_value(outputs)
        .and_then(serde_json::from_value)
        .expect("every field is an artifact")
}

/// The reverse of [`named`].
pub(crate) fn typed<O: DeserializeOwned>(record: &Record) -> Result<O, Error> {
    let outputs = serde_json::to_value(&record.outputs).and_then(serde_json::from_value);
    outputs.map_err(|cause| Error::Unreadable(record.action.key(), cause.to_string()))
}
