//! One file for each stage: what its units read, what they give, and how. None knows of salsa.

pub mod check;
pub mod cover;
pub mod discover;
pub mod enumerate;
pub mod isobase;
pub mod thresholds;
pub mod witness;

use std::sync::{Arc, Mutex};

use fcpipe_enumerate::{FcCover, NonFcCover};

use crate::{Error, shelf::locked};

/// The indexes of the two tables, which all lists share. Each is made when a unit first needs it.
#[derive(Default)]
pub struct Indexes {
    fc: Lazy<FcCover>,
    nonfc: Lazy<NonFcCover>,
}

struct Lazy<T>(Mutex<Option<Arc<T>>>);

impl Indexes {
    /// Frees both. This must happen between builds, as the tables may have changed.
    pub fn clear(&self) {
        *locked(&self.fc.0) = None;
        *locked(&self.nonfc.0) = None;
    }
}

impl<T> Lazy<T> {
    fn get(&self, make: impl FnOnce() -> Result<T, Error>) -> Result<Arc<T>, Error> {
        let mut slot = locked(&self.0);
        let index = slot.take().map_or_else(|| make().map(Arc::new), Ok)?;
        Ok(slot.insert(index).clone())
    }
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Lazy(Mutex::new(None))
    }
}
