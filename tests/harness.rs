//! A scratch folder, and the real binary run in it.

use std::{
    collections::BTreeMap,
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde_json::Value;
use tempfile::TempDir;

pub struct Project(TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A file of the repository.
pub fn shipped(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

impl Project {
    pub fn empty() -> Project {
        Project(TempDir::new().unwrap())
    }

    pub fn new(pipeline: &str) -> Project {
        let project = Project::empty();
        project.write("pipeline.toml", pipeline);
        project
    }

    /// The shipped pipeline, with the paper's claims.
    pub fn paper() -> Project {
        let project = Project::empty();
        for file in ["pipeline.toml", "pipelines/fc6/fc.txt", "pipelines/fc6/nonfc.txt"] {
            project.write(file, fs::read(shipped(file)).unwrap());
        }
        project
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), contents).unwrap();
    }

    /// Replaces the first occurrence of some text, which must be there.
    pub fn edit(&self, file: &str, old: &str, new: &str) {
        let text = self.read(file);
        assert!(text.contains(old), "{file} has no {old}");
        self.write(file, text.replacen(old, new, 1));
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fcpipe"));
        command.args(args).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.command(args).output().unwrap().into()
    }

    pub fn run_with_input(&self, args: &[&str], input: &str) -> Run {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// The report of a build that succeeds.
    pub fn build(&self) -> Value {
        self.run(&["build", "--json"]).exits(0).json()
    }

    /// The contents of the files under a folder, by their paths within it.
    pub fn files(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let folder = self.path(folder);
        let entries = walkdir::WalkDir::new(&folder).into_iter().map(Result::unwrap);
        let read =
            |path: &Path| (path.strip_prefix(&folder).unwrap().to_owned(), fs::read(path).unwrap());
        entries
            .filter(|entry| entry.file_type().is_file())
            .map(|entry| read(entry.path()))
            .collect()
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that one of the two streams has some text, and not only as the end of a longer word.
    /// So `nonFC` does not say `FC`, and `17 rows` does not say `7 rows`.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        let said = has_phrase(&self.stdout, text) || has_phrase(&self.stderr, text);
        assert!(said, "no {text:?} in stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

fn has_phrase(stream: &str, text: &str) -> bool {
    let starts_a_word = |at: usize| {
        !(text.starts_with(char::is_alphanumeric) && stream[..at].ends_with(char::is_alphanumeric))
    };
    stream.match_indices(text).any(|(at, _)| starts_a_word(at))
}

#[test]
fn a_phrase_is_not_found_inside_a_longer_word() {
    assert!(has_phrase("nonFC {{1}}\nFC {{1}}", "FC {{1}}") && has_phrase("a(b)", "(b"));
    assert!(!has_phrase("nonFC {{1}}", "FC {{1}}") && !has_phrase("17 rows", "7 rows"));
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Run {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Run { status: output.status.code(), stdout, stderr }
    }
}

/// The stages in which something ran, with the number of units.
pub fn ran(report: &Value) -> BTreeMap<&str, u64> {
    let stages = report["stages"].as_array().unwrap().iter();
    let counts =
        stages.map(|stage| (stage["name"].as_str().unwrap(), stage["ran"].as_u64().unwrap()));
    counts.filter(|&(_, ran)| ran > 0).collect()
}

/// The digest of each stage's outputs.
pub fn digests(report: &Value) -> Vec<&Value> {
    report["stages"].as_array().unwrap().iter().map(|stage| &stage["digest"]).collect()
}
