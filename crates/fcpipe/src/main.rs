//! The `fcpipe` command.

mod background;
mod barred_number;
mod bounds;
mod certificate;
mod cli;
mod commands;
mod context;
mod estimate;
mod executor;
mod failure;
mod input;
mod layout;
mod memory;
mod narrative;
mod output;
mod progress;
mod questions;
mod scratch;
mod watch;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

fn main() -> ExitCode {
    let outcome = cli::Cli::parse().run().and_then(|status| output::finish().map(|()| status));
    outcome.unwrap_or_else(failure::Failure::report).into()
}
