//! One shard's task, and whether its end costs a retry.

use std::{
    fs::{self, File},
    io::{Read, Seek, SeekFrom},
    path::Path,
    time::{Duration, Instant},
};

use itertools::Itertools;

use super::{
    commands::{Task, TaskId},
    request,
    settings::Settings,
};
use crate::{Error, error::Result};

/// One shard's task, and how often its tasks have failed.
#[derive(Default)]
pub(super) struct ShardSlot {
    attempt: Option<Attempt>,
    failures: u32,
}

struct Attempt {
    id: TaskId,
    /// The shard's jobs that were left at its submission. It is unknown for an adopted task.
    left: Option<usize>,
    /// When it was first seen to have ended without an error.
    ended: Option<Instant>,
}

const LOG_LINES: usize = 20;
const LOG_BYTES: u64 = 4096;

impl ShardSlot {
    pub fn task(&self) -> Option<TaskId> {
        self.attempt.as_ref().map(|attempt| attempt.id)
    }

    pub fn assign(&mut self, id: TaskId, left: Option<usize>) {
        self.attempt = Some(Attempt { id, left, ended: None });
    }

    /// Frees the slot if its task has ended although `left` jobs remain, and says how it ended.
    /// `task` is its line in the queue. It is an error if the shard may not be tried again.
    pub fn review(
        &mut self,
        task: Option<&Task>,
        left: usize,
        folder: &Path,
        settings: &Settings,
    ) -> Result<Option<String>> {
        let Some(attempt) = &mut self.attempt else { return Ok(None) };
        // A task vanishes if it is cancelled before it starts, or `MinJobAge` after its end. Only in
        // the second case can files be on their way, so they are waited for only before giving up.
        let retry_now = task.is_none() && self.failures < settings.retries;
        let delay = if retry_now { Duration::ZERO } else { settings.file_delay };
        let Some(mut fate) = attempt.failure(task, delay) else { return Ok(None) };

        let (id, adopted) = (attempt.id, attempt.left.is_none());
        let progressed = attempt.left.is_some_and(|before| left < before);
        let stop_file = request::stop_file(folder, id.index);
        let stopped = fs::read_to_string(&stop_file).ok();
        // A shard whose tasks are cut short still gets done, as long as each of them finishes a job.
        let cut_short = stopped.is_some() || task.is_none_or(Task::was_interrupted);
        let (shard, task, free) = (id.index, id.to_string(), adopted || (cut_short && progressed));
        if let Some(message) = stopped {
            if !free {
                return Err(Error::OutOfMemory { task, message: message.trim().into() });
            }
            fs::remove_file(&stop_file).map_err(|cause| Error::io("delete", &stop_file, cause))?;
            fate = "ran out of memory".into();
        }
        self.failures += u32::from(!free);
        if self.failures > settings.retries {
            return Err(Error::GaveUp { shard, task, fate, log: tail(&id.log(folder)) });
        }
        self.attempt = None;
        Ok(Some(format!("shard {shard}: task {task} {fate}")))
    }
}

impl Attempt {
    /// How the task of an unfinished shard failed. `None` if it is alive, or its files may yet show.
    fn failure(&mut self, task: Option<&Task>, file_delay: Duration) -> Option<String> {
        let how = match task {
            Some(task) if !task.has_ended() => {
                self.ended = None;
                return None;
            }
            Some(task) if task.state != "COMPLETED" => {
                return Some(format!("ended as {}", task.state));
            }
            Some(_) => "ended",
            None => "left the queue",
        };
        // The files are looked at once more in any case, as the task may have only just ended.
        let overdue = self.ended.is_some_and(|ended| ended.elapsed() >= file_delay);
        self.ended.get_or_insert_with(Instant::now);
        overdue.then(|| match file_delay.as_secs() {
            0 => format!("{how} without its results"),
            seconds => format!("{how}, and its results were still missing after {seconds} s"),
        })
    }
}

/// The end of a log, under a heading.
fn tail(log: &Path) -> String {
    let mut bytes = Vec::new();
    let read = File::open(log).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(LOG_BYTES)))?;
        file.take(LOG_BYTES).read_to_end(&mut bytes)
    });
    let (log, text) = (log.display(), String::from_utf8_lossy(&bytes));
    match read {
        Ok(0) => format!("its log, {log}, is empty"),
        Ok(_) => format!("its log, {log}, ends:\n  {}", text.lines().tail(LOG_LINES).join("\n  ")),
        Err(cause) => format!(
            "its log, {log}, cannot be read: {cause}\n\
             the task never started, or the store is not on a disk that the nodes share"
        ),
    }
}
