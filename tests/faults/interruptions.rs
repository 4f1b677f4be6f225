//! What happens while a build runs: signals, edits, gc and another build.

use std::{
    os::unix::process::ExitStatusExt,
    process::{Child, Command},
    sync::{Arc, Once},
    thread,
    time::Duration,
};

use signal_hook::consts::{SIGINT, SIGKILL, SIGTERM};

use super::*;
use crate::harness::{Run, ran};

/// A build that stands still at a chosen unit, because a pipe lies where that unit's record would.
struct Paused {
    build: Child,
    pipe: fs::File,
}

impl Paused {
    fn at(project: &Project, unit: &Unit) -> Paused {
        let path = project.record_path(unit);
        // The store must exist first, or the pipe would pass for what is left of a damaged one.
        drop(project.store().share().unwrap());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());

        hear_sigint();
        let mut build = project.command(&["build", "--json"]).spawn().unwrap();
        let fifo = path.clone();
        let opening = thread::spawn(move || fs::File::options().write(true).open(fifo).unwrap());
        while !opening.is_finished() {
            assert_eq!(build.try_wait().unwrap(), None, "the build never asked for the unit");
            thread::sleep(Duration::from_millis(1));
        }
        fs::remove_file(path).unwrap();
        Paused { build, pipe: opening.join().unwrap() }
    }

    /// The build reads an empty record, and goes on.
    fn resume(self) -> Run {
        drop(self.pipe);
        self.build.wait_with_output().unwrap().into()
    }

    /// Sends a signal, of which the build must die.
    fn kill(mut self, signal: i32) {
        let kill = format!("kill -{signal} {}", self.build.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        // A build that outlives the signal goes on and ends, so the test fails and does not hang.
        drop(self.pipe);
        assert_eq!(self.build.wait().unwrap().signal(), Some(signal));
    }
}

/// A shell starts its background jobs, which these tests may be, with SIGINT ignored, and their
/// children inherit that. A handler is not inherited, so with one the children get the default.
fn hear_sigint() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())).unwrap();
    });
}

#[test]
fn a_killed_build_keeps_its_finished_units_even_through_gc() {
    let (model, clean) = built(CLAIMS);
    let stops = [
        (SIGKILL, "discover", "wave 3, batch 0", 0),
        (SIGINT, "isobase", "[0,0,0,2,0]", 2),
        (SIGTERM, "isobase", "[0,0,0,2,0]", 2),
        (SIGKILL, "check", "theorem", 7),
    ];
    for (signal, stage, name, place) in stops {
        let project = Project::new(CLAIMS);
        Paused::at(&project, &model.unit(stage, name)).kill(signal);
        let finished = project.files("artifacts/actions").len() as u64;
        project.run(&["verify"]).exits(0);
        project.run(&["status"]).exits(0).says("interrupted").says("not up to date");
        project.run(&["gc"]).exits(0).says("did not finish");
        assert_eq!(project.files("artifacts/actions").len() as u64, finished);

        let report = project.recovers(&clean);
        let stage = &report["stages"][place];
        assert!(stage["cached"] != 0 && stage["ran"] != 0, "{stage}");
        assert!(project.root().unfinished.is_empty());
    }
}

#[test]
fn an_edit_during_a_build_belongs_to_the_next() {
    const PIPELINE: &str = "n = 4\nclaims.nonfc = 'rows.txt'";
    let [model, project] = [(); 2].map(|()| Project::new(PIPELINE));
    [&model, &project].iter().for_each(|project| project.write("rows.txt", "123 124"));
    let clean = model.build();

    let paused = Paused::at(&project, &model.unit("discover", "wave 1, batch 0"));
    project.write("rows.txt", "123 124 134");
    assert_eq!(digests(&paused.resume().exits(0).json()), digests(&clean));
    project.run(&["build"]).exits(1).says("is claimed nonFC but is FC");
    project.write("rows.txt", "123 124");
    assert!(ran(&project.recovers(&clean)).is_empty());
}

#[test]
fn gc_during_a_build_deletes_nothing() {
    let ((model, clean), project) = (built(CLAIMS), Project::new(CLAIMS));
    let paused = Paused::at(&project, &model.unit("check", "theorem"));
    let before = project.files("artifacts");
    project.run(&["gc"]).exits(2).says("is using the store");
    project.run(&["gc", "--dry-run"]).exits(2).says("is using the store");
    assert!(project.files("artifacts") == before);
    paused.resume().exits(0);
    assert!(ran(&project.recovers(&clean)).is_empty());
}

#[test]
fn a_build_overtakes_another() {
    let ((model, clean), project) = (built(CLAIMS), Project::new(CLAIMS));
    let paused = Paused::at(&project, &model.unit("isobase", "[0,0,0,2,0]"));
    project.recovers(&clean);
    assert_eq!(digests(&paused.resume().exits(0).json()), digests(&clean));
    assert!(ran(&project.recovers(&clean)).is_empty());
    assert!(project.root().unfinished.is_empty());
}

#[test]
fn builds_that_start_together_all_succeed() {
    let ((_, clean), project) = (built("n = 5"), Project::new("n = 5"));
    let builds = [(); 3].map(|()| project.command(&["build", "--json"]).spawn().unwrap());
    for build in builds {
        let report = Run::from(build.wait_with_output().unwrap()).exits(0).json();
        assert_eq!((digests(&report), &report["damage"]), (digests(&clean), &clean["damage"]));
    }
    assert!(ran(&project.recovers(&clean)).is_empty());
}
