//! Shared file systems, which lack locks or report a full quota late. `preload.rs` imitates them.

use std::{
    process::{Child, Command},
    sync::LazyLock,
};

use super::*;
use crate::harness::{Run, ran, shipped};

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let rustc = Path::new(env!("CARGO")).with_file_name("rustc");
    let mut rustc = Command::new(if rustc.exists() { rustc } else { "rustc".into() });
    rustc.args(["--edition=2024", "--crate-type=cdylib", "-o", "preload.so"]);
    rustc.arg(shipped("tests/faults/preload.rs")).current_dir(&folder);
    Run::from(rustc.output().unwrap()).exits(0);
    // Renamed into place, it is never seen half written by a test in another process.
    let library = folder.path().with_file_name("preload.so");
    fs::rename(folder.path().join("preload.so"), &library).unwrap();
    library
});

fn faulty(project: &Project, fault: &str, args: &str) -> Command {
    let mut command = project.command(&Vec::from_iter(args.split(' ')));
    command.env("LD_PRELOAD", &*LIBRARY).env("FAULT", fault);
    command
}

fn run(project: &Project, fault: &str, args: &str) -> Run {
    faulty(project, fault, args).output().unwrap().into()
}

#[test]
fn without_locks_builds_work_and_gc_refuses() {
    let ((_, clean), project) = (built(CLAIMS), Project::new("n = 3"));
    run(&project, "no-locks", "build").exits(0);
    project.write("pipeline.toml", CLAIMS);
    let builds = [(); 2].map(|()| faulty(&project, "no-locks", "build").spawn().unwrap());
    for output in builds.map(Child::wait_with_output) {
        Run::from(output.unwrap()).exits(0);
    }
    let before = project.files("artifacts");
    run(&project, "no-locks", "gc").exits(2).says("cannot lock").says("nothing was deleted");
    assert!(project.files("artifacts") == before);
    assert!(ran(&project.recovers(&clean)).is_empty());
}

#[test]
fn a_dry_run_of_gc_sees_a_build() {
    let (project, _) = built("n = 3");
    let building = project.store().share().unwrap();
    run(&project, "nfs-locks", "gc --dry-run").exits(2).says("is using the store");
    drop(building);
    run(&project, "nfs-locks", "gc --dry-run").exits(0);
}

#[test]
fn a_quota_that_shows_late_fails_the_command_and_keeps_the_old_file() {
    let (project, _) = built("n = 3");
    project.write("old", "precious");
    let before = project.files("");
    let commands = [
        "export certificate --out old",
        "export latex --out new",
        "export lp ab --out old",
        "export coq --out coq",
        "report --out old",
        "decide ab --certificate old",
        "init --pipeline new.toml",
    ];
    for (fault, args) in itertools::iproduct!(["close", "fsync"], commands) {
        run(&project, fault, args).exits(2).says("cannot write").says("quota exceeded");
        assert!(project.files("") == before, "{fault} {args}");
    }
}

#[test]
fn a_quota_that_shows_late_on_standard_output_fails_the_command() {
    let (project, _) = built("n = 3");
    for args in ["cat minimal-fc", "export certificate --out -"] {
        let log = fs::File::create(project.path("log")).unwrap();
        let output = faulty(&project, "close", args).stdout(log).output().unwrap();
        Run::from(output).exits(2).says("standard output").says("quota exceeded");
    }
}

#[test]
fn the_store_heeds_errors_of_close_and_never_waits_for_a_sync() {
    let ((_, clean), project) = (built(CLAIMS), Project::new(CLAIMS));
    run(&project, "close", "build").exits(2).says("quota exceeded");
    assert!(project.files("artifacts").is_empty());
    run(&project, "fsync", "build").exits(0);
    assert!(ran(&project.recovers(&clean)).is_empty());
}
