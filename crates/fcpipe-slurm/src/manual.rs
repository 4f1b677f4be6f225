//! Leaving it to someone else to start the workers.

use std::path::PathBuf;

use fcpipe_pipeline::{Executor, config::SlurmSettings};

use crate::{
    Control,
    driver::{Driver, Next, Scheduler},
    error::Result,
    spool::SpoolDir,
};

/// Shards that wait for workers. All paths are absolute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShardFiles {
    /// The stage that their jobs belong to.
    pub stage: String,
    /// The store to run them in.
    pub store: PathBuf,
    /// The folder that holds them.
    pub folder: PathBuf,
    /// The shards, in order.
    pub shards: Vec<PathBuf>,
}

/// An executor that writes shards, and waits until [`crate::work`] has been called on each.
pub fn manual(settings: &SlurmSettings, control: Control) -> impl Executor + use<> {
    manual_with(settings, control, drop)
}

/// Like [`manual`], and calls `announce` whenever it begins to wait for a set of shards.
pub fn manual_with<F: Fn(ShardFiles) + Send + Sync>(
    settings: &SlurmSettings,
    control: Control,
    announce: F,
) -> impl Executor + use<F> {
    let max_shards = settings.max_tasks.unwrap_or(DEFAULT_MAX_SHARDS) as usize;
    Driver { scheduler: Manual { max_shards, control: control.clone(), announce }, control }
}

const DEFAULT_MAX_SHARDS: u32 = 16;

struct Manual<F> {
    max_shards: usize,
    control: Control,
    announce: F,
}

impl<F: Fn(ShardFiles) + Send + Sync> Scheduler for Manual<F> {
    type State = ();

    fn max_shards(&self) -> usize {
        self.max_shards
    }

    fn prepare(&self, spool: &SpoolDir) -> Result<()> {
        (self.announce)(ShardFiles {
            stage: spool.split.stage().into(),
            store: spool.store.clone(),
            folder: spool.folder.clone(),
            shards: spool.shard_paths(),
        });
        let folder = spool.folder.display();
        self.control.note("Waiting", format!("for `fcpipe worker` on each shard in {folder}"));
        Ok(())
    }

    fn adopt(&self, spool: &SpoolDir) -> Result<Option<()>> {
        self.prepare(spool).map(Some)
    }

    fn poll(&self, (): &mut (), _: &SpoolDir, _: &[usize]) -> Result<Next> {
        Ok(Next::Wait)
    }

    fn cancel(&self, (): (), _: bool) {}
}
