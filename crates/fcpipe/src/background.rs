//! Work that a command stops waiting for when its `--timeout` has passed.

use std::{
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    time::Duration,
};

use crate::{context::Context, failure::Failure};

/// Work on a thread of its own. If no one waits for it, it ends with the process.
pub struct Background<T>(Receiver<Result<T, Failure>>);

impl<T: Send + 'static> Background<T> {
    pub fn start(
        work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<Self, Failure> {
        let (sender, receiver) = mpsc::channel();
        Context::spawn(move || _ = sender.send(work()))?;
        Ok(Background(receiver))
    }

    /// The result, or `None` if the time runs out first.
    pub fn wait(&self, timeout: Option<Duration>) -> Result<Option<T>, Failure> {
        match self.0.recv_timeout(timeout.unwrap_or(Duration::MAX)) {
            Ok(result) => result.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(Failure::input("the work ended without a result"))
            }
        }
    }
}
