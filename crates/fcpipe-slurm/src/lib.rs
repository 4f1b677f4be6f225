//! Runs the heavy jobs of a build as shards, on Slurm or under another scheduler.
//!
//! The *driver* is the build itself. It deals a stretch of jobs into a *split* of shards, and lays
//! them out as files in the store. A *worker* runs one shard, records each job as a local build
//! would, and keeps a *receipt* beside the shard. The two share nothing but the file system, and
//! only receipts and records say that work is done. A scheduler is asked only whether to wait on.

mod desk;
mod driver;
mod error;
mod manual;
mod shard;
mod slurm;
mod split;
mod worker;

pub use driver::Control;
pub use error::Error;
pub use manual::manual;
pub use slurm::slurm;
pub use worker::{Worked, work};
