//! `status`, `ls`, `show` and `graph`. The tests of `verify` and `gc` are among the faults.

use serde_json::{Value, json};

use crate::harness::{Project, digests};

fn four_points() -> (Project, Value) {
    let project = Project::new("n = 4");
    let report = project.build();
    (project, report)
}

impl Project {
    #[track_caller]
    fn ask(&self, args: &[&str]) -> Value {
        self.run(&[args, &["--json"]].concat()).exits(0).json()
    }
}

#[test]
fn before_a_build_nothing_is_created() {
    let project = Project::new("n = 4");
    project.run(&["status"]).exits(0).says("not built before").says("not up to date");
    project.run(&["ls"]).exits(2).says("run `fcpipe build`");
    project.run(&["show", "check"]).exits(2).says("run `fcpipe build`");
    project.run(&["verify"]).exits(0).says("there is no store");
    project.run(&["gc"]).exits(0).says("deleted 0 files");
    project.run(&["verify", "--pipeline", "typo.toml"]).exits(2).says("cannot read typo.toml");
    assert!(!project.path("artifacts").exists());
}

#[test]
fn status_gives_old_and_new_values() {
    let (project, _) = four_points();
    let status = project.ask(&["status"]);
    assert_eq!((&status["up_to_date"], &status["edits"]), (&json!(true), &json!([])));

    project.write(
        "pipeline.toml",
        "n = 4\nclaims.fc = ['a', 'ab', 'ab cd']\nclaims.l_n = [[0,0,0,1,1]]",
    );
    let status = project.ask(&["status", "--pipeline", "pipeline.toml"]);
    let edits = json!([
        {"key": "claims.fc", "old": ["{{0,1,2},{0,1,3},{0,2,3}}"], "new": ["{{a,b},{c,d}} at pipeline.toml:2"]},
        {"key": "claims.l_n", "old": ["[0,0,0,2,1]"], "new": ["[0,0,0,1,1]"]},
    ]);
    assert_eq!((&status["up_to_date"], &status["edits"]), (&json!(false), &edits));
    assert_eq!(status["stages"][1]["stale"][0]["changes"][0]["name"], "fc-table");
    project
        .run(&["status"])
        .says("+ {{a,b},{c,d}}")
        .says("isobase        may run, after enumerate\n");

    project.write("pipeline.toml", "n = 5");
    project.run(&["status"]).exits(0).says("edited: n\n  - 4\n  + 5").says("n changed from 4 to 5");
}

#[test]
fn ls_agrees_with_the_build() {
    let (project, report) = four_points();
    let listing = project.ask(&["ls"]);
    assert_eq!(digests(&listing), digests(&report));
    for (listed, built) in (0..8).map(|i| (&listing["stages"][i], &report["stages"][i])) {
        assert_eq!(listed["units"], built["ran"]);
        assert!(listed["micros"] != 0 && listed["bytes"] != 0);
    }
    project.build();
    assert_eq!(project.ask(&["ls"]), listing, "times outlast a build that runs nothing");
    project.run(&["ls", "thresholds"]).exits(0).says("l_n [0,0,0,2,1]");
}

#[test]
fn show_finds_everything_that_ls_names_by_name_and_by_digest() {
    let (project, _) = four_points();
    let listing = project.ask(&["ls"]);
    for entry in ["stages", "artifacts"].iter().flat_map(|kind| listing[kind].as_array().unwrap()) {
        let [name, digest] = ["name", "digest"].map(|key| entry[key].as_str().unwrap());
        let page = project.ask(&["show", name]);
        assert!(page["stage"]["digest"] == digest || page["object"]["digest"] == digest);
        assert_eq!(project.ask(&["show", &digest[..10].to_uppercase()]), page);
    }
    for unit in project.ask(&["ls", "check"])["units"].as_array().unwrap() {
        let [name, key] = ["name", "key"].map(|key| unit[key].as_str().unwrap());
        let page = project.ask(&["show", "check", name]);
        assert_eq!(page["units"][0]["micros"], unit["micros"]);
        assert_eq!(project.ask(&["show", key]), page);
    }
}

#[test]
fn show_tells_of_lists_and_families() {
    let (project, _) = four_points();
    let show = |what: &str| project.run(&["show", what]).exits(0);
    show("[0, 0, 0, 2, 0]").says("enumerate [").says("cover [").says("{{0,1,2},{0,1,3}}");
    show("0,0,0,3,0").says("thresholds l_f [0,0,0,3,0]").says("input fc-table");
    show("xyz xyw xzw").says("is FC: weights").says(" w:").says("from fc-witness");
    show("{1,2,3},{1,2,4},{1,2,3,4}").says("is nonFC").says("member 0").says("lies under row 0");
    show("12 34").says("neither a row nor a member");
}

#[test]
fn show_is_bounded() {
    let (project, _) = four_points();
    let object = &project.ask(&["show", "nonfc-classes", "--limit", "2"])["object"];
    assert_eq!((&object["count"], object["items"].as_array().unwrap().len()), (&json!(5), 2));
    project.run(&["show", "nonfc-classes", "--limit", "2"]).says("… and 3 more");
    project.run(&["show", "proof"]).says(" more");
    assert!(!project.run(&["show", "proof", "--all"]).stdout.contains('…'));
}

#[test]
fn show_says_why_it_finds_nothing() {
    let (project, _) = four_points();
    let refusals = [
        (&["covr"][..], "stages: discover"),
        (&[""], "nothing is called"),
        (&["0123456789abcdef"], "no digest starts with"),
        (&["a"], "digests start with a"),
        (&["0,0,1"], "has 5 entries"),
        (&["0,4,6,4,1"], "did not visit"),
        (&["12 345"], "has 5 points"),
        (&["{{1,2"], "the argument"),
        (&["123", "124"], "in quotes"),
        (&["cover", "nothing"], "fcpipe ls cover"),
    ];
    for (args, why) in refusals {
        project.run(&[&["show"], args].concat()).exits(2).says(why);
    }
}

#[test]
fn a_failed_build_can_be_inspected_when_its_file_no_longer_parses() {
    let (project, _) = four_points();
    project.write("pipeline.toml", "n = 4\nclaims.nonfc = ['123 124', '12 34']");
    project.run(&["build"]).exits(1);
    project.run(&["status"]).exits(1).says("not reached, as a claim is false");

    project.write("pipeline.toml", "n = [");
    project.run(&["status"]).exits(2).says("is claimed nonFC but is FC").says("pipeline.toml:1");
    let status = project.run(&["status", "--json"]).exits(2).json();
    assert_eq!(status["last_build"]["refutations"][0]["stage"], "nonfc-witness");
    project.run(&["ls"]).exits(0).says("refuted").says("(from an earlier build)");
    project.run(&["show", "12 34"]).exits(0).says("is FC: weights").says("from nonfc-witness");
    project.run(&["show", "check", "theorem"]).exits(0).says("from an earlier build");
    assert_eq!(project.ask(&["graph"])["stages"][7]["built"], Value::Null);
    assert_eq!(project.ask(&["verify"]), json!({"intact": true, "problems": []}));
    assert_eq!(project.ask(&["gc"])["dry_run"], false);
}

#[test]
fn the_graph_is_the_same_in_json_and_dot_and_needs_no_pipeline() {
    let project = Project::empty();
    let (graph, dot) = (project.ask(&["graph"]), project.run(&["graph", "--dot"]).exits(0).stdout);
    let edges = graph["stages"].as_array().unwrap().iter().flat_map(|stage| {
        let sources = ["keys", "reads"].into_iter().flat_map(|key| stage[key].as_array().unwrap());
        sources.map(|source| format!("  {source} -> {};", stage["name"]))
    });
    assert!(edges.eq(dot.lines().filter(|line| line.contains("->"))));
    assert!(dot.starts_with("digraph") && dot.contains(r#""cover" -> "check";"#));
    four_points().0.run(&["graph"]).exits(0).says("8 units");
}
