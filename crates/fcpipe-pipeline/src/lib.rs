//! `pipeline.toml`, and the stages of the classification as incremental queries.
//!
//! ```
//! use fcpipe_pipeline::{Options, Session, Stage, config::Pipeline};
//!
//! # let folder = tempfile::tempdir()?;
//! let pipeline = Pipeline::parse(folder.path().join("pipeline.toml"), "n = 4")?;
//! let mut session = Session::open(&pipeline, Options::default())?;
//!
//! let report = session.build(&pipeline, &Stage::ALL)?;
//! assert!(report.proved && report.complete);
//! assert_eq!(report.summary.unwrap().minimal_fc, 3);
//!
//! let again = session.build(&pipeline, &Stage::ALL)?;
//! assert!(again.stages.iter().all(|stage| stage.ran == 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![allow(unexpected_cfgs, reason = "salsa's macros expand to a cfg of the `inventory` crate")]

mod artifact;
mod audit;
pub mod config;
mod database;
mod edits;
mod error;
mod estimate;
mod executor;
mod history;
mod last_build;
mod number;
mod proof;
mod queries;
mod refutation;
mod report;
mod session;
mod shelf;
mod stage;
mod stages;
mod tables;
mod view;
mod workshop;

pub use artifact::{Artifact, Content, Value};
pub use edits::Edit;
pub use error::Error;
pub use estimate::Estimate;
pub use executor::{Executor, Local, run_job};
pub use last_build::{LastBuild, Occurrence, StageStats};
pub use number::{Number, Uniform};
pub use proof::Proof;
pub use refutation::Refutation;
pub use report::{Agreement, Report, StageReport, Stale};
pub use session::{Options, Session};
pub use shelf::ArtifactStore;
pub use stage::Stage;
pub use stages::discover::{Classification, Summary};
pub use tables::{Match, Tables};
pub use view::View;
pub use workshop::Event;

/// The former name of [`ArtifactStore`].
#[deprecated(since = "0.2.0", note = "use `ArtifactStore`")]
pub type Shelf = ArtifactStore;

/// The former name of [`Match`].
#[deprecated(since = "0.2.0", note = "use `Match`")]
pub type Cover = Match;

/// The former name of [`Occurrence`].
#[deprecated(since = "0.2.0", note = "use `Occurrence`")]
pub type Sighting<'a> = Occurrence<'a>;

/// The former name of [`StageStats`].
#[deprecated(since = "0.2.0", note = "use `StageStats`")]
pub type Tally = StageStats;
