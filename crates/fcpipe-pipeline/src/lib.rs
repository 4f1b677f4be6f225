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

mod artifact;
pub mod config;
mod error;
mod executor;
mod number;
mod proof;
mod queries;
mod refutation;
mod report;
mod session;
mod stage;
mod stages;
mod workshop;

pub use artifact::{Artifact, Content, Shelf, Value};
pub use error::Error;
pub use executor::{Executor, Local, run_job};
pub use number::{Number, Uniform};
pub use proof::Proof;
pub use refutation::Refutation;
pub use report::{Agreement, Report, StageReport, Stale};
pub use session::{Options, Session};
pub use stage::Stage;
pub use stages::discover::{Classification, Summary};
pub use workshop::Event;
