//! What an edit reruns, from one process to the next.

use std::collections::BTreeMap;

use serde_json::json;

use crate::harness::{Project, ran};

const FC: &str = "pipelines/fc6/fc.txt";
const NONFC: &str = "pipelines/fc6/nonfc.txt";

/// Builds the paper's pipeline, edits it, and gives what ran then. Undoing the edit must run nothing.
fn rerun_after(file: &str, edit: impl Fn(&str) -> String) -> BTreeMap<String, u64> {
    let project = Project::paper();
    let (clean, before) = (project.build(), project.read(file));
    assert_ne!(edit(&before), before);
    project.write(file, edit(&before));
    let edited = project.build();
    assert_eq!(edited["proved"], true);

    project.write(file, before);
    let undone = project.build();
    assert_eq!(ran(&undone), BTreeMap::new());
    (0..8).for_each(|stage| {
        assert_eq!(undone["stages"][stage]["digest"], clean["stages"][stage]["digest"])
    });
    ran(&edited).into_iter().map(|(stage, units)| (stage.to_owned(), units)).collect()
}

fn counts<const N: usize>(expected: [(&str, u64); N]) -> BTreeMap<String, u64> {
    expected.into_iter().map(|(stage, units)| (stage.to_owned(), units)).collect()
}

#[test]
fn what_changes_no_meaning_reruns_nothing() {
    let reversed = |text: &str| text.lines().rev().map(|line| format!("{line}\r\n")).collect();
    let relabelled = |text: &str| text.replace('0', "x").replace('5', "0");
    let unclosed =
        |text: &str| text.replacen(",{0,1,2,3,4},{1,2,3,4,5},{0,1,2,3,4,5}}", ",{1,2,3,4,5}}", 1);
    assert_eq!(rerun_after(FC, reversed), counts([]));
    assert_eq!(rerun_after(NONFC, relabelled), counts([]));
    assert_eq!(rerun_after(NONFC, unclosed), counts([]));
    assert_eq!(
        rerun_after("pipeline.toml", |text| format!("\u{feff}# a comment\n{text}")),
        counts([])
    );
    let reordered =
        "claims = { nonfc = 'pipelines/fc6/nonfc.txt', fc = 'pipelines/fc6/fc.txt' }\nn = 6";
    assert_eq!(rerun_after("pipeline.toml", |_| reordered.into()), counts([]));
}

#[test]
fn the_number_of_threads_reruns_nothing() {
    let project = Project::paper();
    project.run(&["build", "--jobs", "1"]).exits(0);
    assert_eq!(
        ran(&project.run(&["build", "--jobs", "2", "--json"]).exits(0).json()),
        BTreeMap::new()
    );
}

#[test]
fn a_nonfc_row_reruns_its_witness_l_n_cover_and_check() {
    let ran = rerun_after(NONFC, |text| format!("{text}{{{{0,1,2}},{{3,4,5}}}}\n"));
    assert_eq!(
        ran,
        counts([("nonfc-witness", 1), ("thresholds", 5), ("cover", 124), ("check", 2)])
    );
}

#[test]
fn a_list_of_l_f_reruns_its_threshold_and_check() {
    let ran = rerun_after("pipeline.toml", |text| {
        text.replace("[0, 0, 0, 0, 7, 0, 0]", "[0, 0, 0, 0, 8, 0, 0]")
    });
    assert_eq!(ran, counts([("thresholds", 1), ("check", 1)]));
}

#[test]
fn a_needless_fc_row_is_cut_off_before_the_iso_bases() {
    let ran = rerun_after(FC, |text| format!("{text}{{{{0,1}},{{2,3}}}}\n"));
    assert_eq!(Vec::from_iter(ran.keys()), ["check", "enumerate", "fc-witness"]);
    assert_eq!(ran["fc-witness"], 1);
}

#[test]
fn a_loose_l_f_proves_with_a_note() {
    let project = Project::paper();
    project.edit("pipeline.toml", "[0, 0, 0, 0, 7, 0, 0],", "");
    project
        .run(&["build"])
        .exits(0)
        .says("l_f is true but not tight")
        .says("[0,0,0,0,7,0,0], ")
        .says("proved");
}

#[test]
fn a_dry_run_gives_reasons_and_changes_nothing() {
    let project = Project::new("n = 5");
    project.run(&["build", "--dry-run"]).exits(0).says("not built before");
    assert!(!project.path("artifacts").exists());

    project.build();
    let before = project.files("artifacts");
    project.write("pipeline.toml", "n = 5\nbounds.l_max = [0, 5, 10, 2, 5, 1]");
    project
        .run(&["build", "--dry-run"])
        .exits(0)
        .says("l_max changed from [0,5,10,10,5,1] to [0,5,10,2,5,1]");
    let report = project.run(&["build", "--dry-run", "--json"]).exits(0).json();
    assert_eq!(report["stages"][0]["stale"][0]["changes"][0]["name"], json!("l_max"));
    assert!(project.files("artifacts") == before);
}
