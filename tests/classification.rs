//! What a build finds from nothing.

use std::{collections::BTreeSet, fs};

use serde_json::json;

use crate::harness::{Project, ran, shipped};

fn rows(text: &str) -> BTreeSet<&str> {
    text.lines().filter(|line| !line.starts_with('#')).collect()
}

#[test]
fn six_points_give_the_papers_tables_and_lists() {
    let project = Project::new("n = 6");
    let report = project.build();
    assert_eq!((&report["proved"], &report["complete"]), (&json!(true), &json!(true)));
    assert_eq!(report["summary"]["nonfc_classes"], 1125);
    let l_f = json!([
        [0, 0, 0, 0, 5, 6, 0],
        [0, 0, 0, 0, 7, 0, 0],
        [0, 0, 0, 1, 6, 5, 0],
        [0, 0, 0, 2, 0, 6, 0],
        [0, 0, 0, 3, 0, 4, 0],
        [0, 0, 0, 3, 2, 3, 0],
        [0, 0, 0, 3, 3, 0, 0],
        [0, 0, 0, 4, 0, 0, 0],
        [0, 0, 1, 0, 0, 0, 0],
        [0, 1, 0, 0, 0, 0, 0],
    ]);
    let l_n = json!([
        [0, 0, 0, 0, 3, 6, 1],
        [0, 0, 0, 0, 4, 1, 1],
        [0, 0, 0, 1, 1, 6, 1],
        [0, 0, 0, 1, 2, 1, 1],
        [0, 0, 0, 2, 0, 1, 1],
    ]);
    assert_eq!((&report["summary"]["l_f"], &report["summary"]["l_n"]), (&l_f, &l_n));
    for (name, file, count) in [("minimal-fc", "fc.txt", 197), ("maximal-nonfc", "nonfc.txt", 115)]
    {
        let found = project.run(&["cat", name]).exits(0).stdout;
        assert_eq!(found.lines().count(), count);
        assert_eq!(
            rows(&found),
            rows(&fs::read_to_string(shipped("pipelines/fc6").join(file)).unwrap())
        );
    }
    project
        .run(&["check"])
        .exits(0)
        .says("197 FC and 115 nonFC rows cover all families on 6 points");
}

#[test]
fn fewer_points() {
    for (n, counts) in
        [(1, [1, 1, 1]), (2, [2, 1, 1]), (3, [2, 1, 2]), (4, [3, 1, 5]), (5, [11, 3, 27])]
    {
        let report = Project::new(&format!("n = {n}")).build();
        let found = ["minimal_fc", "maximal_nonfc", "nonfc_classes"]
            .map(|key| report["summary"][key].clone());
        assert_eq!(found, counts, "n = {n}");
        assert_eq!(report["proved"], true);
    }
}

#[test]
fn the_shipped_pipeline_proves_the_papers_claims() {
    let run = Project::paper().run(&["build"]).exits(0);
    let run =
        run.says("FC tables agree").says("nonFC tables agree").says("proved: the checker accepts");
    assert!(!run.stdout.contains("note:"));
}

#[test]
fn a_tighter_bound_gives_a_partial_result() {
    let project = Project::paper();
    project.edit("pipeline.toml", "[0, 6, 15, 20, 15, 6, 1]", "[0, 0, 0, 2, 4, 1, 0]");
    let report = project.build();
    assert_eq!((&report["proved"], &report["complete"]), (&json!(true), &json!(false)));
    for command in ["build", "check"] {
        let run = project.run(&[command]).exits(0).says("partial").says("[0,0,0,2,4,1,0]");
        assert!(!run.stdout.contains("all families"));
    }
}

#[test]
fn a_list_beyond_the_region_is_not_passed_off_as_proved() {
    let project = Project::new(
        "n = 4\nbounds.l_max = [0, 0, 0, 1, 0]\nclaims.l_n = [[0, 0, 0, 1, 0], [0, 4, 6, 4, 1]]",
    );
    project
        .run(&["build"])
        .exits(0)
        .says("not proved for families outside the region: [0,4,6,4,1]\n");
    project.run(&["check"]).exits(0).says("of L_N hold in that region");
}

#[test]
fn slices_of_seven_eight_and_nine_points() {
    // Two triples meet in 0, 1 or 2 points, and are nonFC.
    for l_max in ["[0,0,0,2,0,0,0,0]", "[0,0,0,2,0,0,0,0,0]", "[0,0,0,2,0,0,0,0,0,0]"] {
        let n = l_max.matches(',').count();
        let report = Project::new(&format!("n = {n}\nbounds.l_max = {l_max}")).build();
        assert_eq!(
            (&report["proved"], &report["summary"]["nonfc_classes"]),
            (&json!(true), &json!(5))
        );
    }
    let mixed = Project::new("n = 7\nbounds.l_max = [0, 1, 1, 3, 1, 1, 0, 1]");
    assert_eq!(mixed.build()["proved"], true);
    mixed.run(&["check"]).exits(0);
    Project::new("n = 8").run(&["build"]).exits(2).says("l_max");
}

#[test]
fn artifacts_depend_on_neither_threads_nor_folder() {
    let [one, two] = ["1", "2"].map(|jobs| {
        let project = Project::paper();
        let report = project.run(&["build", "--json", "--jobs", jobs]).exits(0).stdout;
        (report, project.files("artifacts/objects"), project.files("artifacts/actions"))
    });
    assert!(one.1.len() > 100 && one == two);
}

#[test]
fn a_named_stage_builds_only_what_it_reads() {
    let project = Project::new("n = 5");
    project.run(&["cat", "minimal-fc"]).exits(2).says("run `fcpipe build`");
    let report = project.run(&["build", "fc-witness", "--json"]).exits(0).json();
    assert_eq!(Vec::from_iter(ran(&report).into_keys()), ["discover", "fc-witness"]);
    assert_eq!((ran(&report)["fc-witness"], &report["proved"]), (11, &json!(false)));
    assert_eq!(project.run(&["cat", "minimal-fc"]).exits(0).stdout.lines().count(), 11);
    project.run(&["check"]).exits(2).says("not up to date");
    project.run(&["build", "chek"]).exits(2).says("the stages are");
}
