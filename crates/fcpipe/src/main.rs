//! The `fcpipe` command.

mod cli;
mod commands;
mod context;
mod failure;
mod input;
mod output;
mod progress;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(failure::Failure::report).into()
}
