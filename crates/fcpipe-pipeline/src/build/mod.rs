//! A build from start to end: the session that runs it, and what it reports and leaves behind.

pub mod estimate;
pub mod refutation;
pub mod report;
pub mod root;
pub mod session;
