//! The commands, and the flags that they share.

use clap::{Parser, Subcommand};

use crate::{commands::*, context::Context, failure::Outcome};

/// Finds, proves and checks classifications of Frankl-complete (FC) families of sets.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    context: Context,
}

const EXAMPLES: &str = "\
Examples:
  fcpipe build                    Bring the nearest pipeline.toml up to date
  fcpipe cat minimal-fc           Print the minimal FC families that it found
  fcpipe decide '123 124 134'     Decide one family

Exit status: 0 done, 1 a claim or certificate is false or the store is damaged,
2 bad input or an I/O failure, 3 undecided within the budget.";

#[derive(Subcommand)]
enum Command {
    Build(build::Build),
    Cat(cat::Cat),
    Check(check::Check),
    Decide(decide::Decide),
    #[command(subcommand)]
    Export(export::Export),
    Number(number::Number),
}

impl Cli {
    pub fn run(self) -> Outcome {
        let context = &self.context;
        context.start_threads()?;
        match self.command {
            Command::Build(command) => command.run(context),
            Command::Cat(command) => command.run(context),
            Command::Check(command) => command.run(context),
            Command::Decide(command) => command.run(context),
            Command::Export(command) => command.run(context),
            Command::Number(command) => command.run(context),
        }
    }
}
