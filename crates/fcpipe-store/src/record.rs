//! Records: what each action gave, kept under the action's key.

use std::{collections::BTreeMap, io::ErrorKind};

use serde::{Deserialize, Serialize};

use crate::{Action, Digest, Error, Result, Store, files::Existing, seal, store::ACTIONS};

/// An action and the objects that it made. It holds no time or path, so builds agree on its bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Record {
    /// What was done.
    pub action: Action,
    /// The objects that it made, by name.
    pub outputs: BTreeMap<String, Digest>,
}

/// What a store knows of an action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup {
    /// It has run, and its record and all its outputs are intact.
    Hit(Record),
    /// There is no record of it.
    Miss,
    /// It has run, but its record or an output is damaged or lost. Running it again repairs that.
    Damaged(Error),
}

impl Store {
    /// Looks for the outputs of an action, and checks every one of them.
    pub fn lookup(&self, action: &Action) -> Result<Lookup> {
        let checked = match self.read_record(action.key()) {
            Err(Error::Missing { .. }) => return Ok(Lookup::Miss),
            record => record.and_then(|record| {
                record.outputs.values().try_for_each(|&output| self.get(output).map(drop))?;
                Ok(record)
            }),
        };
        match checked {
            Ok(record) => Ok(Lookup::Hit(record)),
            Err(error) if error.is_damage() => Ok(Lookup::Damaged(error)),
            Err(error) => Err(error),
        }
    }

    /// Stores a record, in place of any damaged one. [`Store::put`] its inputs and outputs first.
    ///
    /// The first record of an action stands: one with other outputs is an [`Error::Conflict`].
    pub fn record(&self, record: &Record) -> Result<()> {
        let key = record.action.key();
        let (path, bytes) = (self.place(ACTIONS, key), seal::seal(record));
        let written = self.write(&path, &bytes, Existing::Keep);
        let Err(cause) = written else { return Ok(()) };
        match self.read_record(key) {
            Ok(first) if first == *record => Ok(()),
            Ok(first) => Err(Error::Conflict { path, stage: first.action.stage }),
            Err(_) if cause.kind() == ErrorKind::AlreadyExists => self.update(&path, &bytes),
            Err(_) => Err(Error::io("write", &path, cause)),
        }
    }

    /// Stores a record in place of one whose outputs are lost, for a caller who knows that the
    /// same values can have other bytes. If the first record is intact, it stands as in [`Store::record`].
    pub fn repair(&self, record: &Record) -> Result<()> {
        match self.lookup(&record.action)? {
            Lookup::Damaged(_) => {
                self.update(&self.place(ACTIONS, record.action.key()), &seal::seal(record))
            }
            _ => self.record(record),
        }
    }

    /// The record under a key. Unlike [`Store::lookup`], it leaves the outputs unchecked.
    pub fn read_record(&self, key: Digest) -> Result<Record> {
        let path = self.place(ACTIONS, key);
        let record: Record = seal::read(&path)?;
        if record.action.key() != key {
            return Err(Error::damaged(&path, "it is the record of another action"));
        }
        Ok(record)
    }
}

impl Record {
    /// The objects that the action read and made.
    pub fn objects(&self) -> impl Iterator<Item = Digest> {
        self.action.inputs.values().chain(self.outputs.values()).copied()
    }
}
