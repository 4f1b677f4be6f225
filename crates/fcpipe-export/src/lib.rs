//! Writes our problems and proofs in the languages of other tools.
//!
//! [`coq`] turns a certificate into a Coq project. [`smt2`] and [`lp`] write a [`Problem`], the
//! search for an extension of negative share, for SMT and integer programming solvers.

pub mod coq;
pub mod lp;
mod problem;
pub mod smt2;

pub use problem::{BadProblem, Problem};
