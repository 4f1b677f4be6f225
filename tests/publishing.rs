//! `fcpipe stats`, `export latex` and `report`. What the report looks like is for `tests/browser`.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::harness::Project;

const SLICE: &str = "n = 7\n[bounds]\nl_max = [0, 0, 0, 35, 0, 0, 0, 0]";

fn built(pipeline: &str) -> Project {
    let project = Project::new(pipeline);
    project.build();
    project
}

#[test]
fn the_statistics_on_six_points_are_the_known_ones() {
    let stats = built("n = 6").run(&["stats", "--json"]).exits(0).json();
    let all_classes: u64 = 12813206169137152; // OEIS A000612
    let total = json!({
        "fc": all_classes - 7486, "nonfc": 7486, "irreducible_fc": 12067, "irreducible_nonfc": 1125,
        "minimal_fc": 197, "maximal_nonfc": 115,
    });
    assert_eq!((&stats["total"], &stats["lists_below_l_f"]), (&total, &json!(290)));
    assert_eq!(stats["out_of_reach"], json!([]));
}

#[test]
fn the_csv_of_all_lists_sums_to_the_totals_of_the_text() {
    let project = built("n = 5");
    let csv = project.run(&["stats", "--csv", "--all"]).exits(0).stdout;
    let mut rows = csv.lines().map(|line| line.split(',').collect_vec());
    assert_eq!(rows.next().unwrap()[4..8], ["l4", "l5", "fc", "nonfc"]);
    assert_eq!(rows.clone().count(), 6 * 11 * 11 * 6 * 2);
    let sum =
        |column: usize| rows.clone().filter_map(|row| row[column].parse::<u64>().ok()).sum::<u64>();
    assert_eq!(sum(6) + sum(7), 18666624);

    let text = project.run(&["stats"]).exits(0).stdout;
    let total = text.lines().find_map(|line| line.strip_prefix("total")).unwrap();
    assert_eq!(total.split_whitespace().join(" "), (6..12).map(sum).join(" "));
    project.run(&["stats", "--csv", "--json"]).exits(2);
}

#[test]
fn statistics_say_what_is_out_of_reach_partial_or_unchecked() {
    let project = Project::new(SLICE);
    project.run(&["stats"]).exits(2).says("fcpipe build");
    project.run(&["build", "discover"]).exits(0);
    project
        .run(&["stats", "--csv"])
        .exits(0)
        .says("\n0,0,0,2,0,0,0,0,,,,3,0,0\n")
        .says("unchecked");
    project.build();
    let run = project.run(&["stats", "--json"]).exits(0).says("partial");
    assert_eq!(run.json()["out_of_reach"], json!(["fc", "nonfc", "irreducible_fc"]));
    assert!(run.json()["total"]["fc"].is_null() && !run.stdout.contains("unchecked"));

    // There are 11 graphs on 4 points, and all but the empty one are FC.
    let graphs =
        built("n = 4\nbounds.l_max = [0, 0, 6, 0, 0]").run(&["stats", "--json"]).exits(0).json();
    assert_eq!([&graphs["total"]["fc"], &graphs["total"]["nonfc"]], [10, 1]);
}

#[test]
fn the_latex_rows_read_back_as_the_claims_of_a_pipeline() {
    let project = built("n = 5");
    project.run(&["export", "latex", "--out", "t.tex"]).exits(0);
    let text = project.read("t.tex");
    assert!(text.contains("The minimal FC families on 5 points") && !text.contains("Partial"));
    for (table, file) in text.split("\\begin{longtable}").skip(1).zip(["fc.txt", "nonfc.txt"]) {
        project.write(file, table.lines().filter(|line| line.starts_with("\\{")).join("\n"));
    }
    project.write("pipeline.toml", "n = 5\n[claims]\nfc = 'fc.txt'\nnonfc = 'nonfc.txt'");
    project.run(&["build"]).exits(0).says("discovered FC tables agree").says("nonFC tables agree");
}

#[test]
fn latex_can_number_the_points_from_1() {
    let project = built("n = 3");
    let rows = |flags: &[&str]| {
        let text =
            project.run(&[&["export", "latex", "--out", "-"], flags].concat()).exits(0).stdout;
        let rows = text.lines().filter(|line| line.starts_with("\\{"));
        rows.map(|row| row.replace("\\hline", "").replace('\\', "")).join(" ")
    };
    assert_eq!(rows(&[]), "{{0,1}} {{0}} {{0,1,2}}");
    assert_eq!(rows(&["--first-point", "1"]), "{{1,2}} {{1}} {{1,2,3}}");
    project.run(&["export", "latex", "--out", "-", "--first-point", "2"]).exits(2);
}

#[test]
fn latex_captions_claim_no_more_than_is_proved() {
    let project = Project::new(SLICE);
    project.run(&["build", "thresholds"]).exits(0);
    project.run(&["export", "latex", "--out", "t.tex"]).exits(2).says("`check` is not up to date");
    project.build();
    project.run(&["export", "latex", "--out", "t.tex", "--standalone", "--max-rows", "2"]).exits(0);
    let text = project.read("t.tex");
    assert_eq!([text.matches("\\caption").count(), text.matches("Partial result").count()], [5, 5]);
    assert!(text.contains("Only the first 2 of") && text.ends_with("\\end{document}\n"));

    let loose = built("n = 3\nclaims.fc = ['a', 'ab', 'ab ac']");
    loose.run(&["export", "latex", "--out", "t.tex"]).exits(0);
    assert!(loose.read("t.tex").contains("The claimed FC families"));
}

/// What the report says of the result.
fn proof_status(project: &Project) -> Value {
    let said = project.run(&["report", "--out", "r.html", "--json"]).exits(0).json();
    let page = project.read("r.html");
    let data =
        page.lines().find_map(|line| line.strip_prefix("<script id=\"about-data\"")).unwrap();
    let about: Value = serde_json::from_str(data.split(['<', '>']).nth(1).unwrap()).unwrap();
    assert_eq!(said["proved"], about["proofStatus"]["theorem"] != json!([]));
    about["proofStatus"].clone()
}

#[test]
fn the_report_has_a_theorem_only_when_one_is_proved() {
    let project = Project::new("n = 4");
    assert_eq!(proof_status(&project)["kind"], "unproved");
    assert!(!project.path("artifacts").exists());
    project.run(&["build", "thresholds"]).exits(0);
    assert!(proof_status(&project)["problems"][0].as_str().unwrap().contains("`check` has to run"));
    project.build();
    assert_eq!(proof_status(&project)["kind"], "proved");
    let first = project.read("r.html");
    project.run(&["report", "--out", "r.html", "--jobs", "1"]).exits(0);
    assert_eq!(project.read("r.html"), first);

    project.write("pipeline.toml", "n = 4\nclaims.fc = ['xyz']");
    project.run(&["build"]).exits(1);
    let refuted = proof_status(&project);
    assert_eq!((&refuted["kind"], &refuted["theorem"]), (&json!("refuted"), &json!([])));
    assert!(refuted["problems"].to_string().contains("\"pipeline.toml:2: {{x,y,z}} is claimed FC"));
    assert_eq!(proof_status(&built(SLICE))["kind"], "partial");
}
