//! `fcpipe export latex`.

use std::path::PathBuf;

use clap::Args;
use fcpipe_report::Layout;

use crate::{
    context::Context,
    failure::{Outcome, Status},
    output,
};

/// The proved tables, L_F, L_N and the statistics, as tables for a paper
#[derive(Args)]
#[command(after_help = "\
Examples:
  fcpipe export latex --out tables.tex                 For \\input, after \\usepackage{array,longtable}
  fcpipe export latex --standalone --out tables.tex    For pdflatex")]
pub struct Tables {
    /// The file to write
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// Write a whole document
    #[arg(long)]
    standalone: bool,
    /// Cut a longer table to so many rows, and say so in its caption
    #[arg(long, value_name = "N", default_value_t = 1000)]
    max_rows: usize,
}

impl Tables {
    pub fn run(self, context: &Context) -> Outcome {
        let (pipeline, mut session) = context.reader()?;
        let layout = Layout { standalone: self.standalone, max_rows: self.max_rows };
        output::file(&self.out, fcpipe_report::latex(&mut session, &pipeline, layout)?)?;
        Ok(Status::Done)
    }
}
