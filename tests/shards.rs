//! Shards, workers and the merge, with the test as the scheduler.

use std::{fs, path::PathBuf, sync::Arc};

use fcpipe_family::Family;
use fcpipe_pipeline::{
    ArtifactStore, Content, Error, Executor, Local, Stage, config::SlurmSettings,
};
use fcpipe_slurm::{Control, ShardFiles, manual_with};
use fcpipe_store::{Action, Store};
use serde_json::Value;

use crate::{
    driver::{Driver, assert_like_local, discovered},
    harness::{Project, Run, ran},
};

const ANNOUNCEMENT: &str = "on each shard in ";
const WITNESSES: [&str; 5] = ["build", "fc-witness", "--executor", "manual", "--json"];

/// A build that waits for two shards.
struct Waiting {
    driver: Driver,
    spool: PathBuf,
    project: Project,
}

impl Waiting {
    fn new() -> Waiting {
        Waiting::on(discovered("max_tasks = 2"))
    }

    fn on(project: Project) -> Waiting {
        let mut driver = Driver::start(project.command(&WITNESSES));
        Waiting { spool: driver.expect(ANNOUNCEMENT).into(), driver, project }
    }

    fn file(&self, name: &str) -> String {
        self.spool.join(name).to_str().unwrap().to_owned()
    }

    fn work(&self, shard: &str) -> Run {
        self.project.run(&["worker", &self.file(shard)])
    }

    fn copy(&self, from: &str, to: &str) {
        fs::copy(from, self.file("draft")).unwrap();
        fs::rename(self.file("draft"), self.file(to)).unwrap();
    }
}

#[test]
fn workers_leave_what_a_local_build_does() {
    let project = Project::new("n = 5\n[slurm]\nmax_tasks = 3");
    let mut driver = Driver::start(project.command(&["build", "--executor", "manual"]));
    while let Some(spool) = driver.next(ANNOUNCEMENT) {
        let shards = (0..).map(|shard| format!("{spool}/{shard}.shard"));
        for shard in shards.take_while(|shard| fs::exists(shard).unwrap()).collect::<Vec<_>>() {
            project.run(&["worker", &shard]).exits(0);
        }
    }
    driver.finish().exits(0).says("proved");
    assert_like_local(&project, "artifacts", "n = 5", &["build"]);
    assert!(project.files("artifacts/tmp").is_empty());
    assert!(ran(&project.build()).is_empty());
}

#[test]
fn a_script_can_follow_json_events_alone() {
    let project = Project::new("n = 4\n[slurm]\nmax_tasks = 2");
    for (args, proof) in
        [(&["--json", "build"][..], "complete"), (&["number", "3", "4", "--json"], "proved")]
    {
        let mut driver =
            Driver::start(project.command(&[args, &["--executor", "manual"]].concat()));
        let mut events = 0;
        while let Some(line) = driver.next("") {
            let Ok(event) = serde_json::from_str::<Value>(&line) else { continue };
            let text = |value: &Value| value.as_str().unwrap().to_owned();
            assert_eq!(event["event"], "shards");
            assert!(text(&event["stage"]).parse::<Stage>().is_ok());
            assert_eq!(driver.expect(ANNOUNCEMENT), event["folder"]);
            for shard in event["shards"].as_array().unwrap() {
                Project::empty()
                    .run(&["worker", "--store", &text(&event["store"]), &text(shard)])
                    .exits(0);
            }
            events += 1;
        }
        assert!(events > 0);
        // Standard output is still one document.
        assert_eq!(driver.finish().exits(0).json()[proof], true);
    }
}

#[test]
fn a_worker_s_undecided_family_is_the_driver_s_error() {
    let project = Project::empty();
    let store = ArtifactStore::new(Store::open(project.path("artifacts")).unwrap());
    // An object in format 1: one family, of one set of 16 points, which is too many for the search.
    let rows = store.store().put(&[1, <Vec<Family>>::KIND, 0, 1, 1, 0xff, 0xff, 0x03]).unwrap();
    let jobs = [Action::new("fc-witness", Stage::FcWitness.version()).input("rows", rows)];
    let control = Control { observer: Arc::new(drop), stop: Arc::default() };
    let executor = manual_with(&SlurmSettings::default(), control, |files: ShardFiles| {
        let [store, shard] = [&files.store, &files.shards[0]].map(|path| path.to_str().unwrap());
        project.run(&["worker", "--store", store, shard]).exits(3);
    });
    let error = executor.run(&store, &jobs, &|_, _| ()).unwrap_err();
    assert!(matches!(error, Error::Undecided(..)), "{error}");
    assert_eq!(Local.run(&store, &jobs, &|_, _| ()), Err(error));
    assert!(project.files("artifacts/tmp").is_empty());
}

#[test]
fn a_worker_does_not_read_the_pipeline() {
    let waiting = Waiting::new();
    waiting.project.write("pipeline.toml", "n = [half an edit");
    waiting.work("0.shard").exits(0).says("3 ran");
}

#[test]
fn equal_builds_write_equal_shards() {
    let (first, second) = (Waiting::new(), Waiting::new());
    let shards = |waiting: &Waiting| waiting.project.files("artifacts/tmp");
    assert_eq!(shards(&first), shards(&second));
    assert!(fs::exists(first.file("1.shard")).unwrap());
}

#[test]
fn a_restarted_driver_needs_only_the_missing_shard() {
    let waiting = Waiting::new();
    waiting.work("0.shard").exits(0).says("shard 0 of 2: 3 ran, 0 cached");
    waiting.work("0.shard").exits(0).says("0 ran, 3 cached");
    waiting.driver.signal("KILL");
    assert_eq!(waiting.driver.finish().status, None);

    let again = Waiting::on(waiting.project);
    assert_eq!(again.spool, waiting.spool);
    again.work("1.shard").exits(0);
    assert_eq!(ran(&again.driver.finish().exits(0).json())["fc-witness"], 4);
}

#[test]
fn abandoned_shards_pass_verify_and_go_with_gc() {
    let waiting = Waiting::new();
    waiting.work("0.shard").exits(0);
    let Waiting { driver, project, .. } = waiting;
    project.run(&["gc"]).exits(2).says("a build or another gc");
    drop(driver);
    project.run(&["verify"]).exits(0);
    project.run(&["gc"]).exits(0);
    assert!(project.files("artifacts/tmp").is_empty());

    // What the finished shard gave is still there.
    let again = Waiting::on(project);
    again.work("0.shard").exits(0).says("1 ran");
    again.work("1.shard").exits(0).says("1 ran");
    again.driver.finish().exits(0);
}

#[test]
fn a_second_build_waits_for_the_first() {
    let waiting = Waiting::new();
    let mut second = Driver::start(waiting.project.command(&WITNESSES));
    second.expect("for another build");
    waiting.work("0.shard").exits(0);
    waiting.work("1.shard").exits(0);
    waiting.driver.finish().exits(0);
    second.finish().exits(0);
}

#[test]
fn a_repeated_shard_is_refused() {
    // In the place of another shard, it is refused at once, and beside them all, at the merge.
    for name in ["1.receipt", "spare.receipt"] {
        let waiting = Waiting::new();
        waiting.work("0.shard").exits(0);
        waiting.copy(&waiting.file("0.receipt"), name);
        if name == "spare.receipt" {
            waiting.work("1.shard").exits(0);
        }
        waiting.driver.finish().exits(2).says("repeats shard 0");
        assert!(waiting.project.files("artifacts/tmp").is_empty());
    }
}

#[test]
fn a_shard_of_another_split_is_refused() {
    let (waiting, other) = (Waiting::new(), Waiting::on(discovered("max_tasks = 3")));
    other.work("0.shard").exits(0);
    waiting.copy(&other.file("0.receipt"), "0.receipt");
    waiting.driver.finish().exits(2).says("another split");
}

#[test]
fn driver_and_worker_refuse_another_version() {
    let waiting = Waiting::new();
    waiting.project.edit(&waiting.file("1.shard"), r#""release":""#, r#""release":"0"#);
    waiting.work("1.shard").exits(2).says("another version of fcpipe");

    // A receipt begins as its shard does, and nothing after a foreign version is read.
    waiting.copy(&waiting.file("1.shard"), "1.receipt");
    waiting.driver.finish().exits(2).says("another version of fcpipe");
}

#[test]
fn a_worker_refuses_what_is_not_a_shard_of_its_store() {
    let waiting = Waiting::new();
    waiting.work("9.shard").exits(2).says("9.shard is missing");
    waiting.project.run(&["worker", "pipeline.toml"]).exits(2).says("malformed");
    waiting.project.edit(&waiting.file("1.shard"), "fc-witness", "nonfc-witness");
    waiting.work("1.shard").exits(2).says("not the ones that it was dealt");

    let elsewhere = Project::empty();
    let work = |store| elsewhere.run(&["worker", "--store", store, &waiting.file("0.shard")]);
    work("nowhere").exits(2).says("nowhere is missing");
    work(".").exits(2).says("objects");
    assert!(elsewhere.files("").is_empty());
}

#[test]
fn a_worker_waits_for_late_inputs() {
    let waiting = Waiting::new();
    let [objects, hidden] = ["artifacts/objects", "hidden"].map(|path| waiting.project.path(path));
    fs::rename(&objects, &hidden).unwrap();
    let command = ["worker", "--file-delay", "60", &waiting.file("0.shard")];
    let worker = Driver::start(waiting.project.command(&command));
    while !fs::exists(waiting.file("0.receipt")).unwrap() {
        std::thread::yield_now();
    }
    std::thread::sleep(std::time::Duration::from_millis(100));
    fs::rename(&hidden, &objects).unwrap();
    worker.finish().exits(0).says("3 ran");
}
