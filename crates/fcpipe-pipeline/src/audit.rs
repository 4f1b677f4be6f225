//! Finding out what in the store is intact, and warning of what is not.

use std::collections::HashSet;

use fcpipe_store::{Action, Digest, Record};
use rayon::prelude::*;

use crate::{Error, Event, workshop::Workshop};

impl Workshop {
    /// From now on, nothing in the store is taken for intact until it has been read again.
    pub fn distrust(&self) {
        self.log().intact.clear();
        self.shelf.forget();
    }

    /// Whether the store has these records with all that they name. It checks them in parallel,
    /// which spares the queries doing so one by one.
    pub fn confirm(&self, records: Vec<&Record>) -> bool {
        let objects: HashSet<Digest> = records.iter().flat_map(|record| record.objects()).collect();
        let lost = objects.into_par_iter().filter(|&object| self.shelf.check(object).is_err());
        let absent = |record: &&Record| {
            self.intact_record(record.action.key()).ok().as_ref() != Some(*record)
        };
        lost.count() + records.into_par_iter().filter(absent).count() == 0
    }

    /// Warns of a damaged or lost file, once.
    pub fn met(&self, under: Digest, damage: fcpipe_store::Error) {
        let mut log = self.log();
        if !log.damage.values().any(|known| known.path() == damage.path()) {
            (self.observer)(Event::Damage(damage.to_string()));
        }
        log.damage.insert(under, damage);
    }

    /// The record of an action, unless the action has to run.
    pub fn lookup(&self, action: &Action) -> Result<Option<Record>, Error> {
        let key = action.key();
        match self.intact_record(key) {
            Ok(record) => Ok(Some(record)),
            Err(cause) => self.do_without(key, cause).map(|()| None),
        }
    }

    /// The record under a key, if it and all its outputs are intact.
    fn intact_record(&self, key: Digest) -> fcpipe_store::Result<Record> {
        if let Some(record) = self.log().intact.get(&key) {
            return Ok(record.clone());
        }
        let record = self.shelf.store().read_record(key)?;
        record.outputs.values().try_for_each(|&output| self.shelf.check(output))?;
        self.log().intact.insert(key, record.clone());
        Ok(record)
    }

    /// Goes on without a record or object that has to be made, with a warning if it was made before.
    pub fn do_without(&self, name: Digest, cause: fcpipe_store::Error) -> Result<(), Error> {
        let never_made = matches!(&cause, fcpipe_store::Error::Missing { path }
            if path.ends_with(name.to_string()) && !self.log().history.names(name));
        match cause {
            _ if never_made => {}
            damage if damage.is_damage() => self.met(name, damage),
            failure => return Err(failure.into()),
        }
        Ok(())
    }
}
