//! Finding and cancelling the tasks of one split, on whichever clusters they went to.

use std::{collections::BTreeSet, fs, path::PathBuf};

use fcpipe_store::Digest;
use itertools::Itertools;

use super::{
    commands::{self, Task},
    process::cluster_option,
    retry,
};
use crate::{Error, error::Result, shard::write_json, spool::SpoolDir};

/// The part of Slurm's queue that belongs to one split.
pub(super) struct Queue {
    /// The name of the split's arrays. It is a hash of the folder's path, so no other build has it.
    pub name: String,
    /// The clusters that may have such an array. The local one has an empty name.
    clusters: BTreeSet<String>,
    /// Where `clusters` is kept, for a driver that takes over from this one.
    file: PathBuf,
}

impl Queue {
    /// The queue on a cluster, and on any that an earlier driver of the split has used.
    pub fn open(spool: &SpoolDir, cluster: &str) -> Result<Queue> {
        let hash = Digest::of(spool.folder.as_os_str().as_encoded_bytes());
        let file = spool.folder.join("clusters");
        let earlier = fs::read(&file).ok().and_then(|json| serde_json::from_slice(&json).ok());
        let name = format!("fcpipe-{}", hash.short());
        let mut queue = Queue { name, clusters: earlier.unwrap_or_default(), file };
        queue.follow(cluster).map(|()| queue)
    }

    /// Looks on this cluster too from now on.
    pub fn follow(&mut self, cluster: &str) -> Result<()> {
        if self.clusters.insert(cluster.into()) {
            write_json(&self.file, &self.clusters)?;
        }
        Ok(())
    }

    pub fn tasks(&self) -> Result<Vec<Task>> {
        let lists = self.clusters.iter().map(|cluster| commands::tasks(cluster, &self.name));
        // The local cluster may also be listed under its name.
        lists.flatten_ok().process_results(|tasks| tasks.unique_by(|task| task.id).collect())
    }

    /// Asks Slurm to cancel every task.
    pub fn cancel(&self) -> Result<()> {
        let cancel = |cluster: &String| retry::briefly(|| commands::cancel(cluster, &self.name));
        // One cluster's failure must not spare the tasks on the next.
        self.clusters.iter().map(cancel).collect_vec().into_iter().collect()
    }

    /// Cancels every task, and makes sure of it, since `scancel` can exit 0 and leave tasks behind.
    /// Gives the number of tasks that were seen beforehand.
    pub fn cancel_and_confirm(&self) -> Result<usize> {
        let active = || self.tasks().map(|tasks| tasks.into_iter().filter(Task::is_active).count());
        let (before, mut left) = (active().unwrap_or(0), 0);
        for _ in 0..2 {
            self.cancel()?;
            left = retry::briefly(active)?;
            if left == 0 {
                return Ok(before);
            }
        }
        let cause = format!("it left {} in the queue", commands::count(left));
        Err(Error::Command { program: "scancel", cause })
    }

    /// What a user can type to cancel every task.
    pub fn cancel_command(&self) -> String {
        let command = |cluster: &String| {
            let option = cluster_option(cluster).map_or(String::new(), |option| option + " ");
            format!("scancel {option}--me --name={}", self.name)
        };
        self.clusters.iter().map(command).join("; ")
    }
}
