//! FC(k, n) by counting and averaging: the command, its certificates and its pipelines.

mod certificates;
mod command;
mod pipelines;

use crate::harness::{Project, Run};

/// Runs `fcpipe number K N --method count`, with further flags.
fn count(project: &Project, k: usize, n: usize, flags: &[&str]) -> Run {
    let [k, n] = [k, n].map(|number| number.to_string());
    project.run(&[&["number", &k, &n, "--method", "count"], flags].concat())
}
