//! The Slurm driver against scripts in Slurm's place, for what a real cluster cannot be made to do.

mod busy;

use std::{env, fs, os::unix::fs::PermissionsExt, process::Command};

use crate::{
    driver::{assert_like_local, discovered},
    harness::{Project, Run},
};

/// Runs the batch script for shard 0, at once.
const WORK: &str = r#"for script; do :; done; SLURM_ARRAY_TASK_ID=0 sh "$script" >/dev/null"#;

/// Takes the last job off shard 0's receipt, as if its task had been stopped before that.
const CUT: &str = r"sed -i 's/,[0-9]*\]}$/,null]}/' artifacts/tmp/shards/*/0.receipt";

const WITNESSES: [&str; 4] = ["build", "fc-witness", "--executor", "slurm"];

/// A command for fcpipe on a cluster of one CPU, with these scripts as Slurm's commands.
///
/// Each notes its calls in `PROGRAM.calls`, and finds the number of this one in `$call`. `sbatch`
/// also notes its arguments. Unless its script exits, it then prints the number of a new array.
fn stand_in(project: &Project, args: &[&str], scripts: &[(&str, &str)]) -> Command {
    for (program, default) in [
        ("sbatch", ""),
        ("squeue", ""),
        ("scancel", ": >cancelled"),
        ("scontrol", "echo 'MaxArraySize = 1001'"),
        ("sinfo", "echo 'main* 0/1/0/1'"),
    ] {
        let given = scripts.iter().find(|script| script.0 == program);
        let mut script = given.map_or(default, |script| script.1).to_owned();
        if program == "sbatch" {
            script =
                format!("printf '%s\\n' \"$@\" >arguments\n{script}\necho >>arrays; wc -l <arrays");
        }
        let note =
            format!("printf '%s\\n' \"$*\" >>{program}.calls; call=$(wc -l <{program}.calls)");
        let file = format!("bin/{program}");
        project.write(&file, format!("#!/bin/sh\n{note}\n{script}\n"));
        fs::set_permissions(project.path(&file), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = project.command(args);
    command.env("PATH", format!("{}:{}", project.path("bin").display(), env::var("PATH").unwrap()));
    command.env_remove("SLURM_CLUSTERS").env_remove("SBATCH_CLUSTERS");
    command
}

fn on_cluster(project: &Project, args: &[&str], sbatch: &str, squeue: &str) -> Run {
    stand_in(project, args, &[("sbatch", sbatch), ("squeue", squeue)]).output().unwrap().into()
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
    for argument in ["--wait", "--job-name=mine", "-Mother", "--cluster=other", "--err=x", "-HW"] {
        let project = Project::new(&format!("n = 3\n[slurm]\nsbatch_args = [{argument:?}]"));
        on_cluster(&project, &WITNESSES, WORK, "").exits(2).says(argument);
        assert!(!project.path("sbatch.calls").exists());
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
fn an_interruption_costs_a_retry_only_if_no_job_was_done() {
    let states = ["TIMEOUT", "PREEMPTED", "NODE_FAIL", "BOOT_FAIL", "DEADLINE"];
    let cases = states.map(|state| (state, 2)).into_iter().chain([("FAILED", 1)]);
    std::thread::scope(|scope| {
        for (state, tasks) in cases {
            scope.spawn(move || {
                let project = discovered("retries = 0");
                // The first task is cut short after four jobs of five, and the second does nothing.
                let sbatch = format!("[ $call != 1 ] || {{ {WORK}; {CUT}; }}");
                let run = on_cluster(&project, &WITNESSES, &sbatch, &showing(state));
                run.exits(2).says(&format!("no retry left: task {tasks}_0 ended as {state}"));
                assert_eq!(arrays(&project), tasks);
            });
        }
    });
}

#[test]
fn an_undecided_family_ends_the_build_with_exit_3_and_no_retry() {
    let project = discovered("");
    let give_up =
        r#"sed -i 's/}$/,"undecided":[[7],"OutOfRange"]}/' artifacts/tmp/shards/*/0.receipt"#;
    let run =
        on_cluster(&project, &WITNESSES, &format!("{WORK}; {CUT}; {give_up}"), &showing("FAILED"));
    run.exits(3).says("{{0,1,2}} is undecided: out of range");
    assert_eq!(arrays(&project), 1);
}

#[test]
fn a_worker_out_of_memory_is_retried_only_after_progress() {
    let project = discovered("retries = 5");
    project.write("starved", "echo 'error: 2 GB are not enough' >&2; exit 3");
    let starve = r#"for script; do :; done
        sed 's/$(.* worker /$(sh starved /' "$script" | SLURM_ARRAY_TASK_ID=0 sh >/dev/null"#;
    let sbatch = format!("[ $call != 1 ] || {{ {WORK}; {CUT}; }}\n{starve}");
    let run = on_cluster(&project, &WITNESSES, &sbatch, &showing("FAILED"));
    let run = run.says("task 1_0 ran out of memory").says("task 2_0 stopped: 2 GB are not enough");
    run.exits(3);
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
