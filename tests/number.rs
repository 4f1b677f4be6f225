//! `fcpipe number`, against published values.

use serde_json::{Value, json};

use crate::harness::{Project, ran};

fn number(project: &Project, k: usize, n: usize) -> Value {
    project.run(&["number", &k.to_string(), &n.to_string(), "--json"]).exits(0).json()
}

#[test]
fn the_published_values_come_out() {
    let project = Project::empty();
    // Pulaj for 3-sets; Morris; Marić, Vučković and Živković; Pulaj and Wood on 7 points.
    let triples = (4..=8).map(|n| (3, n, n / 2 + 1));
    for (k, n, value) in triples.chain([(1, 1, 1), (2, 5, 1), (4, 5, 5), (4, 6, 7), (5, 7, 14)]) {
        assert_eq!(number(&project, k, n)["value"], value, "FC({k}, {n})");
    }
    assert!(project.files("").is_empty());
}

#[test]
fn there_is_no_value_when_all_sets_together_are_nonfc() {
    let project = Project::empty();
    for (k, n) in [(3, 3), (5, 6), (6, 7), (9, 9)] {
        assert_eq!(number(&project, k, n).get("value"), Some(&Value::Null), "FC({k}, {n})");
    }
    project.run(&["number", "5", "6"]).exits(0).says("FC(5, 6) does not exist");
}

#[test]
fn the_classes_are_counted_and_the_largest_is_one_short() {
    let project = Project::empty();
    let found = number(&project, 4, 7);
    assert_eq!(found["value"], 10);
    assert_eq!(found["nonfc_classes"], json!([1, 1, 3, 10, 38, 126, 111, 16, 3, 1]));
    let [largest] = &found["largest_nonfc"].as_array().unwrap()[..] else { panic!("{found}") };
    let largest = largest.as_str().unwrap();
    assert_eq!(largest.split("},{").count(), 9);
    assert!(project.run(&["decide", largest]).exits(0).stdout.starts_with("nonFC"));
}

#[test]
fn the_certificate_stands_alone() {
    let project = Project::empty();
    project.run(&["number", "4", "6", "--certificate", "n.cert"]).exits(0).says("FC(4, 6) = 7");
    assert!(project.read("n.cert").contains("l_f [0,0,0,0,7,0,0]"));
    project.run(&["check", "n.cert"]).exits(0).says("within l_max = [0,0,0,0,15,0,0]");
}

#[test]
fn a_pipelines_store_is_shared_and_its_build_left_alone() {
    let project = Project::new("n = 4");
    project.build();
    let before = project.files("artifacts");
    project.run(&["number", "4", "6"]).exits(0).says("Running discover");
    let after = project.files("artifacts");
    assert!(before.iter().all(|(path, bytes)| after[path] == *bytes));
    assert_eq!(project.run(&["number", "4", "6"]).exits(0).stderr, "");
    assert!(ran(&project.build()).is_empty());
}

#[test]
fn bad_questions_are_refused_before_any_work() {
    let project = Project::new("n = 4");
    for (k, n, cause) in [
        ("0", "4", "K must be at least 1"),
        ("1", "0", "N must be at least 1"),
        ("7", "4", "K comes first"),
        ("4", "13", "limit of 12 points"),
        ("four", "7", "'four'"),
    ] {
        project.run(&["number", k, n]).exits(2).says(cause);
    }
    project.run(&["number", "4", "10", "--method", "classify"]).exits(2).says("limit of 9 points");
    project.run(&["number", "3", "4", "--pipeline", "absent.toml"]).exits(2).says("absent.toml");
    assert!(!project.path("artifacts").exists());
}
