//! The interface to whatever runs the heavy work, in this process or on a cluster.
//!
//! A *job* is an action that says all there is to know: whoever has the store can run it.

use std::time::Duration;

use fcpipe_store::Action;

use crate::{artifact::store::ArtifactStore, error::Error};

/// A way to get jobs done.
pub trait Executor: Send + Sync {
    /// Sees to it that [`run_job`](crate::run_job) has succeeded for each job, and that its record
    /// can be read here.
    ///
    /// It calls `done` once for each, with the job's place and the time that it took.
    fn run(
        &self,
        store: &ArtifactStore,
        jobs: &[Action],
        done: &(dyn Fn(usize, Duration) + Sync),
    ) -> Result<(), Error>;
}
