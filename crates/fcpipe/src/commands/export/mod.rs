//! `fcpipe export`.

mod certificate;

use clap::Subcommand;

use crate::{context::Context, failure::Outcome};

/// Write results in another program's format
#[derive(Subcommand)]
pub enum Export {
    Certificate(certificate::Whole),
}

impl Export {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Export::Certificate(command) => command.run(context),
        }
    }
}
