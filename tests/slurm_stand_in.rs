//! The Slurm driver against scripts in Slurm's place, for what a real cluster cannot be made to do.

use std::{env, fs, os::unix::fs::PermissionsExt};

use crate::{
    driver::{assert_like_local, discovered},
    harness::{Project, Run},
};

/// Runs the job script for shard 0, at once.
const WORK: &str = r#"for script; do :; done; SLURM_ARRAY_TASK_ID=0 sh "$script" >/dev/null"#;

const WITNESSES: [&str; 4] = ["build", "fc-witness", "--executor", "slurm"];

/// Runs fcpipe on a cluster of one CPU. `sbatch` notes its arguments and numbers its arrays.
fn on_cluster(project: &Project, args: &[&str], sbatch: &str, squeue: &str) -> Run {
    let sbatch =
        format!("printf '%s\\n' \"$@\" >arguments; echo >>arrays\n{sbatch}\nwc -l <arrays");
    for (program, script) in [
        ("sbatch", &*sbatch),
        ("squeue", squeue),
        ("scancel", ": >cancelled"),
        ("scontrol", "echo 'MaxArraySize = 1001'"),
        ("sinfo", "echo 'main* 0/1/0/1'"),
    ] {
        let file = format!("bin/{program}");
        project.write(&file, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(project.path(&file), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let path = format!("{}:{}", project.path("bin").display(), env::var("PATH").unwrap());
    project.command(args).env("PATH", path).output().unwrap().into()
}

/// An `squeue` that shows the last array's task in some state.
fn showing(state: &str) -> String {
    format!("echo $(wc -l <arrays) 0 {state} None")
}

fn arrays(project: &Project) -> usize {
    project.read("arrays").lines().count()
}

#[test]
fn no_sbatch_is_a_clear_error() {
    let project = Project::new("n = 3");
    for args in [&["build"][..], &["number", "3", "4"]] {
        let mut command = project.command(args);
        let run =
            Run::from(command.args(["--executor", "slurm"]).env("PATH", "").output().unwrap());
        run.exits(2).says("`sbatch` is not on the PATH");
    }
    assert!(!project.path("artifacts").exists());
}

#[test]
fn settings_and_paths_stay_text_and_enter_no_key() {
    let (folder, text) =
        ("it's \"$(touch ran)\" %A\n`touch ran`", "a b\"; touch ran\n$(touch ran)");
    let (project, file) = (Project::empty(), format!("{folder}/pipeline.toml"));
    let settings =
        ["partition", "account", "time", "memory"].map(|key| format!("{key} = {text:?}\n"));
    project
        .write(&file, format!("n = 3\n[slurm]\nsbatch_args = [{text:?}]\n{}", settings.concat()));
    on_cluster(&project, &["build", "--executor", "slurm", "--pipeline", &file], WORK, "").exits(0);

    let expected = ["--partition=", "--account=", "--time=", "--mem=", ""];
    let expected = expected.map(|option| format!("{option}{text}\n")).concat();
    assert!(project.read("arguments").starts_with(&expected));
    assert!(!project.path("ran").exists());
    assert_like_local(&project, &format!("{folder}/artifacts"), "n = 3", &["build"]);
}

#[test]
fn arguments_that_would_hide_the_tasks_are_refused() {
    for argument in ["--wait", "--job-name=mine", "-Mother"] {
        let project = Project::new(&format!("n = 3\n[slurm]\nsbatch_args = [{argument:?}]"));
        on_cluster(&project, &WITNESSES, WORK, "").exits(2).says(argument);
    }
}

#[test]
fn objects_that_show_after_their_record_are_waited_for() {
    let project = discovered("retries = 0");
    let late =
        "mv artifacts/objects late; { sleep 5; mv late artifacts/objects; } >/dev/null 2>&1 &";
    on_cluster(&project, &WITNESSES, &format!("{WORK}\n{late}"), &showing("COMPLETED")).exits(0);
    assert_eq!(arrays(&project), 1);
}

#[test]
fn a_task_that_completes_without_results_is_not_believed() {
    let project = discovered("retries = 0\nfile_delay = 0");
    let run = on_cluster(&project, &WITNESSES, "", &showing("COMPLETED"));
    run.exits(2).says("shard 0 failed").says("ended without its results");
}

#[test]
fn a_time_limit_costs_a_retry_only_if_no_job_was_done() {
    let project = discovered("retries = 0");
    // The first task is cut short after four jobs of five, and the second does nothing.
    let cut = r"sed -i 's/,[0-9]*\]}$/,null]}/' artifacts/tmp/shards/*/0.receipt";
    let sbatch = format!("[ -e once ] || {{ : >once; {WORK}; {cut}; }}");
    let run = on_cluster(&project, &WITNESSES, &sbatch, &showing("TIMEOUT"));
    run.exits(2).says("task 2_0 ended as TIMEOUT");
    assert_eq!(arrays(&project), 2);
}

#[test]
fn a_silent_controller_does_not_end_the_build() {
    let project = discovered("retries = 0\nfile_delay = 0");
    let squeue =
        "SLURM_ARRAY_TASK_ID=0 sh artifacts/tmp/shards/*/job.sh; echo no answer >&2; exit 1";
    on_cluster(&project, &WITNESSES, "", squeue).exits(0).says("no answer");
    assert_eq!(arrays(&project), 1);
}
