//! Leaving it to someone else to start the workers.

use fcpipe_pipeline::{Executor, config::SlurmSettings};

use crate::{
    Control, Error,
    desk::Desk,
    driver::{Driver, Scheduler},
};

/// An executor that lays out shards, and waits until [`crate::work`] has been called on each.
pub fn manual(settings: &SlurmSettings, control: Control) -> impl Executor + use<> {
    let width = settings.max_tasks.unwrap_or(DEFAULT_WIDTH) as usize;
    Driver { scheduler: Manual { width, control: control.clone() }, control }
}

const DEFAULT_WIDTH: u32 = 16;

struct Manual {
    width: usize,
    control: Control,
}

impl Scheduler for Manual {
    type Crew = ();

    fn width(&self) -> usize {
        self.width
    }

    fn recruit(&self, desk: &Desk) -> Result<(), Error> {
        let folder = desk.folder.display();
        self.control.tell("Waiting", format!("for `fcpipe worker` on each shard in {folder}"));
        Ok(())
    }

    fn inherit(&self, desk: &Desk) -> Result<Option<()>, Error> {
        self.recruit(desk).map(Some)
    }

    fn tend(&self, (): &mut (), _: &Desk, _: &[usize]) -> Result<(), Error> {
        Ok(())
    }

    fn dismiss(&self, (): (), _: &Desk, _: bool) {}
}
