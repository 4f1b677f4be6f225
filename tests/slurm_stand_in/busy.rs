//! A controller that times out, limits on submissions, and arrays that go to another cluster.

use super::{WITNESSES, WORK, arrays, on_cluster, showing, stand_in};
use crate::{
    driver::{Driver, assert_like_local, discovered},
    harness::{Project, Run},
};

const TIME_OUT: &str = "{ echo 'error: Socket timed out on send/recv operation' >&2; exit 1; }";

/// Lets `$tasks` be the indexes of the array that `sbatch` is asked for.
const TASKS: &str = r#"tasks=$(sed -n 's/^--array=//p' arguments | tr , '\n' |
    while IFS=- read -r first last; do seq "$first" "${last:-$first}"; done)"#;

/// Runs the batch script for each of `$tasks`.
const WORK_ALL: &str = r#"for script; do :; done
    for task in $tasks; do SLURM_ARRAY_TASK_ID=$task sh "$script" >/dev/null; done"#;

/// Runs shard 0 from a command other than `sbatch`.
const WORK_LATE: &str = "SLURM_ARRAY_TASK_ID=0 sh artifacts/tmp/shards/*/job.sh >/dev/null";

/// An `squeue` whose one task runs until `scancel` has succeeded.
const UNTIL_CANCELLED: &str = "[ -e cancelled ] || echo 1 0 RUNNING None";

/// The refusal of `sbatch` under a limit, which older versions of Slurm do not name.
fn over(limit: &str) -> String {
    let policy =
        "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
    let verdict = format!("sbatch: error: Batch job submission failed: {policy}");
    format!("{{ echo 'sbatch: error: {limit}' >&2; echo \"{verdict}\" >&2; exit 1; }}")
}

fn calls(project: &Project, program: &str) -> Vec<String> {
    project.read(&format!("{program}.calls")).lines().map(Into::into).collect()
}

/// The indexes that each call of `sbatch` asked for.
fn requests(project: &Project) -> Vec<String> {
    let indexes =
        |call: &String| Some(call.split_once("--array=")?.1.split(' ').next()?.to_owned());
    calls(project, "sbatch").iter().filter_map(indexes).collect()
}

/// Sends SIGINT to a build once it has submitted an array.
fn interrupted(project: &Project, scripts: &[(&str, &str)]) -> Run {
    let mut driver = Driver::start(stand_in(project, &WITNESSES, scripts));
    driver.expect("Submitted");
    driver.signal("INT");
    driver.finish()
}

#[test]
fn a_submission_that_timed_out_is_repeated_once_the_queue_shows_it_lost() {
    let project = discovered("retries = 0");
    let sbatch = format!("[ -e answered ] || {TIME_OUT}\n{WORK}");
    let squeue = format!("[ $call != 1 ] || {TIME_OUT}\n: >answered");
    on_cluster(&project, &WITNESSES, &sbatch, &squeue).exits(0).says("Socket timed out");
    assert_eq!(requests(&project), ["0", "0"]);
}

#[test]
fn a_submission_that_timed_out_but_landed_is_not_repeated() {
    let project = discovered("retries = 0");
    // An array of the same name has failed in an earlier build.
    let squeue =
        format!("echo 3 0 FAILED None; echo 7 0 RUNNING None; [ $call = 1 ] || {WORK_LATE}");
    on_cluster(&project, &WITNESSES, TIME_OUT, &squeue).exits(0).says("Submitted array 7");
    assert_eq!(requests(&project), ["0"]);
}

#[test]
fn a_retry_that_times_out_or_is_over_a_limit_leaves_running_tasks_alone() {
    let project = discovered("max_tasks = 3");
    let (limit, finish) =
        (over("AssocMaxSubmitJobLimit"), "[ -e cancelled ] && exit 1; tasks='0 1 2'");
    let sbatch =
        format!("case $call in 2) {TIME_OUT};; 3|4) {limit};; 5) {finish}; {WORK_ALL};; esac");
    let squeue = "echo 1 0 RUNNING None; echo 1 1 FAILED None; echo 1 2 FAILED None";
    on_cluster(&project, &WITNESSES, &sbatch, squeue).exits(0).says("for room in Slurm's queue");
    assert_eq!(requests(&project), ["0-2", "1-2", "1-2", "1", "1-2"]);
}

#[test]
fn an_array_over_a_limit_is_split_into_fewer_shards() {
    let too_long = "{ echo 'Invalid job array specification' >&2; exit 1; }".to_owned();
    for refusal in [over("QOSMaxSubmitJobPerUserLimit"), over(""), too_long] {
        let project = discovered("max_tasks = 5\nretries = 0");
        let sbatch = format!("{TASKS}\n[ $(echo $tasks | wc -w) -le 2 ] || {refusal}\n{WORK_ALL}");
        let run = on_cluster(&project, &WITNESSES, &sbatch, "").exits(0);
        run.says("arrays to 2 tasks").says("slurm.max_tasks");
        assert_eq!(requests(&project), ["0-4", "0-2", "0-1"]);
        assert_like_local(&project, "artifacts", "n = 5", &["build", "fc-witness"]);
        assert!(project.files("artifacts/tmp").is_empty());
    }
}

#[test]
fn a_queue_full_of_other_work_is_waited_for_and_then_used_in_full() {
    let project = discovered("max_tasks = 2");
    let sbatch =
        format!("[ $call = 7 ] || {}\n{TASKS}\n{WORK_ALL}", over("AssocMaxSubmitJobLimit"));
    let run = on_cluster(&project, &WITNESSES, &sbatch, "echo 99").exits(0);
    assert_eq!(run.stderr.matches("for room in Slurm's queue").count(), 1);
    assert_eq!(requests(&project), ["0-1", "0", "0-1", "0", "0-1", "0", "0-1"]);
}

#[test]
fn a_limit_that_waiting_cannot_lift_ends_the_build() {
    for (limit, tries) in [("QOSMaxWallDurationPerJobLimit", 1), ("AssocMaxSubmitJobLimit", 3)] {
        let project = discovered("");
        let run = on_cluster(&project, &WITNESSES, &over(limit), "").exits(2).says(limit);
        assert!(!run.stderr.contains("Cancelled"), "{}", run.stderr);
        assert_eq!(requests(&project).len(), tries);
    }
}

#[test]
fn warnings_of_a_successful_sbatch_are_shown_once() {
    let project = Project::new("n = 3");
    let sbatch = format!("echo 'sbatch: warning: the credit is low' >&2; {WORK}");
    let run = on_cluster(&project, &["build", "--executor", "slurm"], &sbatch, "").exits(0);
    assert!(arrays(&project) > 1);
    assert_eq!(run.stderr.matches("the credit is low").count(), 1);
}

#[test]
fn the_cluster_s_size_is_asked_for_again_after_a_time_out() {
    let project = discovered("");
    let [scontrol, sinfo] = ["MaxArraySize = 2", "main* 0/9/0/9"]
        .map(|answer| format!("[ $call != 1 ] || {TIME_OUT}; echo '{answer}'"));
    let sbatch = format!("{TASKS}\n{WORK_ALL}");
    let scripts = [("sbatch", &*sbatch), ("scontrol", &scontrol), ("sinfo", &sinfo)];
    let run = Run::from(stand_in(&project, &WITNESSES, &scripts).output().unwrap()).exits(0);
    assert!(!run.says("2 tasks").stderr.contains("Assuming"));
}

#[test]
fn a_variable_that_chooses_a_cluster_directs_every_command() {
    for variable in ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"] {
        let project = discovered("retries = 0");
        let mut command = stand_in(&project, &WITNESSES, &[("squeue", &showing("FAILED"))]);
        Run::from(command.env(variable, "west").output().unwrap()).exits(2).says("ended as FAILED");
        for program in ["sbatch", "squeue", "scancel", "scontrol", "sinfo"] {
            assert!(
                calls(&project, program).iter().all(|call| call.starts_with("--clusters=west "))
            );
        }
    }
}

#[test]
fn the_cluster_that_sbatch_names_is_followed_also_by_the_next_driver() {
    let project = discovered("");
    let on_west = |script: &str| format!("[ \"$1\" != --clusters=west ] || {{ {script}; }}");
    let squeue =
        on_west(&format!("[ $call -gt 2 ] || {TIME_OUT}; echo CLUSTER: west; {UNTIL_CANCELLED}"));
    let scancel = on_west(": >cancelled");
    let scripts = [("sbatch", "echo '1;west'; exit"), ("squeue", &squeue), ("scancel", &scancel)];
    Driver::start(stand_in(&project, &WITNESSES, &scripts)).expect("Submitted array 1");

    // The first look for the killed driver's task times out.
    project.write("squeue.calls", "");
    let mut driver = Driver::start(stand_in(&project, &WITNESSES, &scripts));
    driver.expect("Socket timed out");
    driver.expect("Adopting 1 task");
    driver.signal("INT");
    driver.finish().says("Cancelled");
    assert_eq!(requests(&project), ["0"]);
}

#[test]
fn cancelling_is_tried_again_after_a_time_out() {
    let scancel = format!("[ $call != 1 ] || {TIME_OUT}; : >cancelled");
    let scripts = [("squeue", UNTIL_CANCELLED), ("scancel", &scancel)];
    assert_eq!(interrupted(&discovered(""), &scripts).says("Cancelled").status, None);
}

#[test]
fn tasks_that_may_remain_are_not_called_cancelled() {
    let (refused, silent) = ("echo Access/permission denied >&2; exit 1", "exit 1");
    for (scancel, squeue) in [("", UNTIL_CANCELLED), (refused, UNTIL_CANCELLED), ("", silent)] {
        let run = interrupted(&discovered(""), &[("squeue", squeue), ("scancel", scancel)]);
        let run = run.says("tasks may remain: run `scancel --me --name=fcpipe-");
        assert!(!run.stderr.contains("Cancelled"), "{}", run.stderr);
    }
}

#[test]
fn a_task_that_the_cluster_holds_is_reported() {
    let project = discovered("");
    let mut driver =
        Driver::start(stand_in(&project, &WITNESSES, &[("squeue", &showing("SPECIAL_EXIT"))]));
    assert_eq!(driver.expect("in Slurm's queue "), "(SPECIAL_EXIT)");
}
