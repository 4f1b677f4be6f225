//! Answers that come from a proof: single families, FC(k, n), printed tables and certificates.

pub mod certificate;
pub mod lookup;
pub mod number;
pub mod printed;
