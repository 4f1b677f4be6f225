//! A build that runs in the background, while a test plays the part of its surroundings.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use crate::harness::{Project, Run};

/// A driver waits for its workers without end, but a failing test should not.
const HANG: Duration = Duration::from_secs(80);

pub struct Driver {
    child: Option<Child>,
    remarks: Receiver<String>,
    heard: String,
}

impl Driver {
    pub fn start(mut command: Command) -> Driver {
        let mut child = command.spawn().unwrap();
        let (lines, (sender, remarks)) =
            (BufReader::new(child.stderr.take().unwrap()).lines(), mpsc::channel());
        thread::spawn(move || lines.map(Result::unwrap).try_for_each(|line| sender.send(line)));
        Driver { child: Some(child), remarks, heard: String::new() }
    }

    /// What follows some text in the next remark that has it, unless the build ends first.
    pub fn next(&mut self, text: &str) -> Option<String> {
        loop {
            let line = match self.remarks.recv_timeout(HANG) {
                Err(RecvTimeoutError::Timeout) => panic!("the build hangs after:\n{}", self.heard),
                line => line.ok()?,
            };
            self.heard += &format!("{line}\n");
            if let Some((_, rest)) = line.split_once(text) {
                return Some(rest.to_owned());
            }
        }
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        self.next(text).unwrap_or_else(|| panic!("no {text:?} in:\n{}", self.heard))
    }

    pub fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.child.as_ref().unwrap().id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub fn finish(mut self) -> Run {
        while self.next("").is_some() {}
        let mut output = self.child.take().unwrap().wait_with_output().unwrap();
        output.stderr = self.heard.clone().into();
        output.into()
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        if let Some(child) = &mut self.child {
            _ = child.kill().and_then(|()| child.wait());
        }
    }
}

/// A project on 5 points with some `[slurm]` settings, in which `fc-witness` is due: five jobs.
pub fn discovered(settings: &str) -> Project {
    let project = Project::new(&format!("n = 5\n[slurm]\n{settings}"));
    project.run(&["build", "discover"]).exits(0);
    project
}

/// Asserts that a store holds just the records and objects that these local commands leave.
#[track_caller]
pub fn assert_like_local(project: &Project, store: &str, pipeline: &str, command: &[&str]) {
    let local = Project::new(pipeline);
    local.run(command).exits(0);
    for folder in ["objects", "actions"] {
        let [ours, theirs] = [(project, store), (&local, "artifacts")]
            .map(|(project, store)| project.files(&format!("{store}/{folder}")));
        assert!(ours == theirs, "{folder} differ");
    }
}
