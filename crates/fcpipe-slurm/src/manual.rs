//! Leaving it to someone else to start the workers.

use fcpipe_pipeline::{Executor, config::SlurmSettings};

use crate::{
    Control, Error,
    driver::{Driver, Scheduler},
    spool::SpoolDir,
};

/// An executor that writes shards, and waits until [`crate::work`] has been called on each.
pub fn manual(settings: &SlurmSettings, control: Control) -> impl Executor + use<> {
    let max_shards = settings.max_tasks.unwrap_or(DEFAULT_MAX_SHARDS) as usize;
    Driver { scheduler: Manual { max_shards, control: control.clone() }, control }
}

const DEFAULT_MAX_SHARDS: u32 = 16;

struct Manual {
    max_shards: usize,
    control: Control,
}

impl Scheduler for Manual {
    type State = ();

    fn max_shards(&self) -> usize {
        self.max_shards
    }

    fn prepare(&self, spool: &SpoolDir) -> Result<(), Error> {
        let folder = spool.folder.display();
        self.control.note("Waiting", format!("for `fcpipe worker` on each shard in {folder}"));
        Ok(())
    }

    fn adopt(&self, spool: &SpoolDir) -> Result<Option<()>, Error> {
        self.prepare(spool).map(Some)
    }

    fn poll(&self, (): &mut (), _: &SpoolDir, _: &[usize]) -> Result<(), Error> {
        Ok(())
    }

    fn cancel(&self, (): (), _: &SpoolDir, _: bool) {}
}
