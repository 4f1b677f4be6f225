//! A classification for readers: statistics, LaTeX tables and a self-contained HTML page.
//!
//! Everything here reads through a [`fcpipe_pipeline::Session`]. A dry-run session gives what has
//! been built, and any other builds what is missing.
//!
//! ```
//! use fcpipe_pipeline::{Options, Session, config::Pipeline};
//! use fcpipe_report::{Extent, Statistics};
//!
//! # let folder = tempfile::tempdir()?;
//! let pipeline = Pipeline::parse(folder.path().join("pipeline.toml"), "n = 4")?;
//! let mut session = Session::open(&pipeline, Options::default())?;
//!
//! let found = session.classification(&pipeline)?;
//! let total = Statistics::new(&found, session.artifacts(), Extent::Frontier)?.total;
//! assert_eq!((total.fc, total.nonfc), (Some(1986), Some(6)));
//!
//! let page = fcpipe_report::html(&mut session, &pipeline)?;
//! assert!(page.proved && page.text.starts_with("<!doctype html>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod html;
mod latex;
mod statistics;
mod table;

pub use html::{Page, html};
pub use latex::{LatexOptions, Layout, latex, latex_with};
pub use statistics::{Counts, Extent, Row, Statistics};
