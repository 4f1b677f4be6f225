//! The `fcpipe` command.

use std::{env, process::ExitCode};

use mimalloc::MiMalloc;

/// mimalloc suits the millions of small families of a build.
#[global_allocator]
static ALLOCATOR: fcpipe::Allocator<MiMalloc> = fcpipe::Allocator(MiMalloc);

fn main() -> ExitCode {
    fcpipe::run(env::args_os(), None).into()
}
