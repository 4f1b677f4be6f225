//! `fcpipe export certificate`.

use std::path::PathBuf;

use clap::Args;

use crate::{
    context::Context,
    failure::{Outcome, Status},
    output::Outputs,
};

/// The pipeline's whole proof as one certificate, which `fcpipe check FILE` verifies alone
#[derive(Args)]
#[command(after_help = "Example:\n  fcpipe export certificate --out fc6.cert")]
pub struct Whole {
    /// The file to write, or - for standard output
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

impl Whole {
    pub fn run(self, context: &Context) -> Outcome {
        let out = Outputs::new(context.pipeline.as_deref()).file(&self.out)?;
        let (pipeline, mut session) = context.reader()?;
        out.print(session.proof(&pipeline)?.certificate(session.artifacts())?)?;
        Ok(Status::Done)
    }
}
