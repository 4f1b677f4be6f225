//! The `fcpipe` command.

mod cli;
mod commands;
mod context;
mod estimate;
mod executor;
mod failure;
mod input;
mod layout;
mod narrative;
mod output;
mod progress;
mod watch;

use std::process::ExitCode;

use clap::Parser;

// Builds make millions of small families.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    cli::Cli::parse().run().unwrap_or_else(failure::Failure::report).into()
}
