//! A false claim exits 1, with a family that shows it.

use serde_json::Value;

use crate::harness::Project;

const FC: &str = "pipelines/fc6/fc.txt";
const NONFC: &str = "pipelines/fc6/nonfc.txt";

/// The first refutation after one edit to the paper's pipeline.
fn refutation(file: &str, old: &str, new: &str) -> (Project, Value) {
    let project = Project::paper();
    project.edit(file, old, new);
    let report = project.run(&["build", "--json"]).exits(1).json();
    assert_eq!(report["proved"], false);
    let refutation = report["refutations"][0].clone();
    project.run(&["build"]).exits(1).says(refutation["message"].as_str().unwrap());
    project.run(&["check"]).exits(1);
    (project, refutation)
}

/// The verdict on a refutation's family, and the sizes of its sets.
fn examine(project: &Project, refutation: &Value) -> (String, Vec<usize>) {
    let family = refutation["family"].as_str().unwrap();
    let answer = project.run(&["decide", family, "--json"]).exits(0).json();
    let sizes = family.split("},{").map(|set| set.split(',').count()).collect();
    (answer["verdict"].as_str().unwrap().to_owned(), sizes)
}

#[test]
fn a_deleted_fc_row_is_no_longer_covered() {
    let row = "{{0,1,2},{0,1,3},{0,2,3}}";
    let (project, refutation) = refutation(FC, &format!("{row}\n"), "");
    assert_eq!((&refutation["stage"], &refutation["family"]), (&"cover".into(), &row.into()));
    project.run(&["build"]).exits(1).says("FC tables differ: 0 only claimed, 1 only discovered");
}

#[test]
fn a_deleted_nonfc_row_is_no_longer_covered() {
    let row = "{{0,1,2},{0,1,3},{2,4,5},{0,1,2,3},{2,3,4,5},{0,1,2,4,5},{0,1,2,3,4,5}}\n";
    let (project, refutation) = refutation(NONFC, row, "");
    assert_eq!(refutation["family"], "{{0,1,2},{0,1,3},{2,4,5},{2,3,4,5}}");
    assert_eq!(examine(&project, &refutation).0, "nonFC");
}

#[test]
fn empty_tables_are_refuted_without_enumerating_everything() {
    Project::new("n = 6\nclaims.fc = []").run(&["build"]).exits(1).says("{{0}} is not covered");
    Project::new("n = 6\nclaims.nonfc = []").run(&["build"]).exits(1).says("{} is not covered");
}

#[test]
fn an_fc_family_in_the_nonfc_table_shows_its_weights() {
    let (_, refutation) = refutation(NONFC, "\n{", "\n{{x,y,z},{q}}\n{");
    assert_eq!(
        refutation["message"],
        "{{q},{x,y,z}} is claimed nonFC but is FC, by the weights q:1 x:0 y:0 z:0"
    );
    assert!(refutation["place"].as_str().unwrap().ends_with("nonfc.txt:3"));
}

#[test]
fn a_nonfc_family_in_the_fc_table_shows_its_extensions() {
    let (_, refutation) = refutation(FC, "\n{", "\nabc\n{");
    let message = refutation["message"].as_str().unwrap();
    assert!(
        message.starts_with(
            "{{a,b,c}} is claimed FC but is nonFC, by the extensions 1*{{},{b},{c},{b,c},{a,b,c}}"
        ),
        "{message}"
    );
}

#[test]
fn a_false_l_f_shows_a_nonfc_family_with_that_list() {
    let (project, refutation) =
        refutation("pipeline.toml", "[0, 0, 0, 0, 7, 0, 0]", "[0, 0, 0, 0, 6, 0, 0]");
    assert_eq!(examine(&project, &refutation), ("nonFC".into(), vec![4; 6]));
}

#[test]
fn a_false_l_n_shows_an_fc_family_with_that_list() {
    let (project, refutation) =
        refutation("pipeline.toml", "[0, 0, 0, 0, 4, 1, 1]", "[0, 0, 0, 0, 4, 2, 1]");
    assert_eq!(examine(&project, &refutation), ("FC".into(), vec![4, 4, 4, 4, 5, 5, 6]));
}
