//! `fcpipe decide`, in a folder with no pipeline.

use crate::harness::Project;

fn verdicts(stdout: &str) -> Vec<&str> {
    stdout.lines().map(|line| line.split(' ').next().unwrap()).collect()
}

#[test]
fn answers_in_the_users_labels_and_writes_no_store() {
    let project = Project::empty();
    assert_eq!(
        project.run(&["decide", "{{10,20}}"]).exits(0).stdout,
        "FC {{10,20}} weights 10:1 20:1\n"
    );
    project
        .run(&["decide", "xyz"])
        .exits(0)
        .says("nonFC {{x,y,z}} extensions 1*{{},{y},{z},{y,z},{x,y,z}}");
    assert!(project.files("").is_empty());
}

#[test]
fn a_brief_answer_is_the_verdict_and_the_family() {
    let project = Project::empty();
    let run = project.run_with_input(&["decide", "--brief"], "ab\nxyz").exits(0);
    assert_eq!(run.stdout, "FC {{a,b}}\nnonFC {{x,y,z}}\n");
    let object = project.run(&["decide", "xyz", "--brief", "--json"]).exits(0).json();
    assert_eq!(object, serde_json::json!({"verdict": "nonFC", "family": "{{x,y,z}}"}));
}

#[test]
fn a_file_is_answered_in_order_with_one_certificate() {
    let project = Project::empty();
    let input =
        "567 467 235 014\n{}\n# a comment\n{{}}\nab\n456 134 1256 1234\n456 134 1256 12345\n";
    let run = project
        .run_with_input(&["decide", "--file", "-", "--certificate", "all.cert"], input)
        .exits(0);
    assert_eq!(verdicts(&run.stdout), ["FC", "nonFC", "nonFC", "FC", "nonFC", "FC"]);
    project.run(&["check", "all.cert"]).exits(0).says("accepted: 3 FC and 3 nonFC rows");
}

#[test]
fn twelve_points_are_decided_and_thirteen_refused() {
    let project = Project::empty();
    project.run(&["decide", "abcdefghijkl", "--certificate", "wide.cert"]).exits(0).says("nonFC");
    project.run(&["check", "wide.cert"]).exits(0);
    project.run(&["decide", "abcdefghijklm"]).exits(2).says("12");
}

#[test]
fn a_timeout_gives_no_verdict_and_no_certificate() {
    let project = Project::empty();
    let run = project
        .run(&["decide", "123 124 134", "--timeout", "0", "--certificate", "none.cert"])
        .exits(3);
    assert_eq!(verdicts(&run.stdout), ["undecided"]);
    assert!(project.files("").is_empty());
    project.run(&["decide", "12", "--timeout", "soon"]).exits(2).says("number of seconds");
}

#[test]
fn bad_input_names_its_place_before_anything_is_decided() {
    let project = Project::empty();
    project.write("families.txt", "12\n{{1,2},{3\n");
    assert_eq!(
        project.run(&["decide", "--file", "families.txt"]).exits(2).says("families.txt:2").stdout,
        ""
    );
    project.run(&["decide", "--file", "absent.txt"]).exits(2).says("absent.txt");
    project.run(&["decide"]).exits(2).says("the input is empty");
}
