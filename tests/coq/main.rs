//! Has Coq and real solvers judge what `fcpipe export` writes. `.ci/coq` installs them and runs this.

mod proofs;
mod solvers;

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

use tempfile::TempDir;

/// A scratch folder in which to run programs.
struct Bench(TempDir);

impl Bench {
    fn new() -> Bench {
        Bench(tempfile::tempdir().unwrap())
    }

    /// A bench on which the given pipeline has been built.
    fn built(pipeline: &str) -> Bench {
        let bench = Bench::new();
        fs::write(bench.path("pipeline.toml"), pipeline).unwrap();
        bench.fcpipe(&["build"]);
        bench
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn attempt(&self, program: &str, arguments: &[&str]) -> Output {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output();
        output.unwrap_or_else(|cause| panic!("cannot run {program}, see .ci/coq: {cause}"))
    }

    /// The standard output of a program that must succeed.
    fn run(&self, program: &str, arguments: &[&str]) -> String {
        let Output { status, stdout, stderr } = self.attempt(program, arguments);
        assert!(status.success(), "{program} {arguments:?}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    fn fcpipe(&self, arguments: &[&str]) -> String {
        self.run(FCPIPE, arguments)
    }

    /// Asserts that fcpipe ends with this status, and gives this reason.
    fn refused(&self, arguments: &[&str], status: i32, reason: &str) {
        let output = self.attempt(FCPIPE, arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{message}");
        assert!(message.contains(reason), "{message}");
    }
}

const FCPIPE: &str = env!("CARGO_BIN_EXE_fcpipe");
