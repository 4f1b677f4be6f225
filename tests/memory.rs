//! Work that is too large is flagged at the start, and ends with exit status 3.

#![cfg(target_os = "linux")]

use std::{
    io::{BufRead, BufReader},
    process::Command,
};

use crate::harness::{Project, Run};

/// Its early waves are large and quick, so that memory ends within seconds.
const TOO_LARGE: &str = "n = 9\nbounds.l_max = [0, 0, 0, 0, 0, 20, 80, 36, 9, 1]";

#[track_caller]
fn ends_with_its_units_kept(project: &Project, run: Run, limit: &str) {
    let run = run.exits(3).says("error: out of memory").says(limit).says("Tighten `l_max`");
    assert!(
        run.stderr
            .lines()
            .take(2)
            .any(|line| line.starts_with("warning: this is probably too large")),
        "{}",
        run.stderr
    );
    assert_eq!(run.json()["proved"], false);
    project.run(&["verify"]).exits(0);
    let records = project.files("artifacts/actions").len();
    project.run(&["gc"]).exits(0);
    assert!(records > 5 && project.files("artifacts/actions").len() == records);
}

#[test]
fn under_a_limit_on_address_space() {
    let project = Project::new(TOO_LARGE);
    let mut shell = Command::new("sh");
    let script = r#"ulimit -v 100000 && exec "$0" build --json --jobs 1"#;
    shell.args(["-c", script, env!("CARGO_BIN_EXE_fcpipe")]).current_dir(project.path(""));
    ends_with_its_units_kept(&project, shell.output().unwrap().into(), "(ulimit)");
}

#[test]
fn under_the_flag() {
    let project = Project::new(TOO_LARGE);
    let run = project.run(&["build", "--json", "--jobs", "1", "--max-memory", "40M"]);
    ends_with_its_units_kept(&project, run, "40.00 MiB (--max-memory)");
}

#[test]
fn work_that_fits_gets_no_warning() {
    let project = Project::new("n = 8\nbounds.l_max = [0, 0, 0, 3, 0, 0, 0, 0, 0]");
    let run = project.run(&["build", "--max-memory", "1G"]).exits(0);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    project.run(&["build", "--max-memory", "500"]).exits(2).says("such as 500M");
}

#[test]
fn an_interrupted_number_names_its_store_and_the_next_run_removes_it() {
    let project = Project::empty();
    std::fs::create_dir(project.path("tmp")).unwrap();
    let command = || {
        let mut command = project.command(&["number", "4", "7"]);
        command.env("TMPDIR", project.path("tmp"));
        command
    };
    let mut child = command().spawn().unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let first = said.next().unwrap();
    assert!(said.any(|line| line.ends_with("Running enumerate")));
    child.kill().and_then(|()| child.wait()).unwrap();

    let folder = std::fs::read_dir(project.path("tmp")).unwrap().next().unwrap().unwrap().path();
    assert!(first.contains(folder.to_str().unwrap()), "{first}");
    let run = Run::from(command().output().unwrap()).exits(0).says("FC(4, 7) = 10");
    assert!(!run.stderr.contains("Running discover") && !folder.exists(), "{}", run.stderr);
}
