//! `fcpipe completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::{
    cli::Cli,
    failure::{Outcome, Status},
    output,
};

/// Print a script with which a shell completes commands and flags
#[derive(Args)]
#[command(after_help = "\
Examples:
  source <(fcpipe completions bash)
  fcpipe completions zsh > ~/.zfunc/_fcpipe
  fcpipe completions fish > ~/.config/fish/completions/fcpipe.fish")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        // The generator panics if it cannot write, so it gets no pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "fcpipe", &mut script);
        output::line(String::from_utf8_lossy(&script).trim_end())?;
        Ok(Status::Done)
    }
}
