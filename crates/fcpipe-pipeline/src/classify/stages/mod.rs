//! One file for each stage: what its units read, what they give, and how. None knows of salsa.
//!
//! The stages make three passes. `discover` searches, and proposes the tables. `enumerate`,
//! `isobase`, `cover` and `witness` prove them. `thresholds` and `check` verify.

pub mod check;
pub mod cover;
pub mod discover;
pub mod enumerate;
pub mod exactness;
pub mod forecast;
pub mod index;
pub mod isobase;
pub mod jobs;
pub mod lists;
pub mod run;
pub mod thresholds;
pub mod witness;
