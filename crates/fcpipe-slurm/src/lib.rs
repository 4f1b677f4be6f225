//! Runs the heavy jobs of a build as shards, on Slurm or under another scheduler.
//!
//! The *driver* is the build itself. It deals a stretch of jobs into a *split* of shards, and lays
//! them out as files in the store. A *worker* runs one shard, records each job as a local build
//! would, and keeps a *receipt* beside the shard. The two share nothing but the file system, and
//! only receipts and records say that work is done. A scheduler is asked only whether to wait on.
//!
//! Here the observer stands in for a scheduler, and works on each shard as soon as it is laid out.
//!
//! ```
//! use std::{fs, sync::Arc, time::Duration};
//!
//! use fcpipe_pipeline::{Event, Options, Session, Stage, config::Pipeline};
//! use fcpipe_slurm::{Control, manual, work};
//!
//! # let folder = tempfile::tempdir()?;
//! let pipeline = Pipeline::parse(folder.path().join("pipeline.toml"), "n = 3")?;
//! let store = pipeline.store_path();
//! let observer = Arc::new(move |event| {
//!     let Event::Note(_, note) = event else { return };
//!     let Some((_, shards)) = note.split_once("on each shard in ") else { return };
//!     for path in fs::read_dir(shards).unwrap().map(|entry| entry.unwrap().path()) {
//!         if path.extension().is_some_and(|end| end == "shard") {
//!             work(&store, &path, Duration::ZERO).unwrap();
//!         }
//!     }
//! });
//! let executor = Arc::new(manual(&pipeline.slurm, Control { observer, stop: Arc::default() }));
//! let mut session = Session::open(&pipeline, Options { executor, ..Options::default() })?;
//! assert!(session.build(&pipeline, &Stage::ALL)?.proved);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
pub use worker::{WorkerReport, work};

/// The former name of [`WorkerReport`].
#[deprecated(since = "0.2.0", note = "use `WorkerReport`")]
pub type Worked = WorkerReport;
