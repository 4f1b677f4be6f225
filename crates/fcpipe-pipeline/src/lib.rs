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

// The layers, from the bottom up. Each imports only those before it.
mod stage;

mod error;
mod event;
mod table;

pub mod config;

mod artifact;

mod proof;

mod claims;
mod number_proof;

mod cache;

mod stages;

mod queries;

mod database;

mod build;

mod ask;
mod inspect;

mod counting;

pub use artifact::{
    Artifact, Content,
    kinds::{Proof, Summary, Value},
    outcome::{BuildOutcome, Refutation},
    store::ArtifactStore,
};
pub use ask::{
    lookup::{Match, Tables},
    number::{Number, Uniform},
    printed::PrintedRow,
};
pub use build::{
    estimate::Estimate,
    report::{Agreement, Report, StageReport, Stale},
    session::{Options, Session},
};
pub use cache::executor::Executor;
pub use counting::NumberReport;
pub use error::Error;
pub use event::Event;
pub use inspect::{
    edits::Edit,
    last_build::{LastBuild, Occurrence, StageStats},
    view::View,
};
pub use number_proof::NumberProof;
pub use stage::Stage;
pub use stages::{
    discover::Classification,
    run::{Local, run_job},
};
pub use table::TableKind;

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
