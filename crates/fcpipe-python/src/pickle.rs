//! Native results as bytes, so that `multiprocessing` can send them.

use pyo3::prelude::*;
use serde::{Serialize, de::DeserializeOwned};

use crate::error::InputError;

/// Other releases may lay the same types out differently, and would misread them.
const RELEASE: &str = env!("CARGO_PKG_VERSION");

pub fn dump(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(&(RELEASE, value)).expect("a vector takes any value")
}

pub fn load<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    let ours = postcard::take_from_bytes::<&str>(bytes).ok().filter(|(by, _)| *by == RELEASE);
    ours.and_then(|(_, rest)| postcard::from_bytes(rest).ok()).ok_or_else(|| {
        InputError::new_err(format!("this result was not pickled by fcpipe {RELEASE}"))
    })
}
