//! Whatever fcpipe prints can be given to it again.

use itertools::Itertools;

use crate::{harness::Project, sets::parse};

/// The families that `decide` finds in a text, which must call for no warning.
#[track_caller]
fn families(project: &Project, text: &str) -> Vec<String> {
    project.write("printed.txt", text);
    let run = project.run(&["decide", "--brief", "--file", "printed.txt"]).exits(0);
    assert_eq!(run.stderr, "", "{text}");
    run.stdout.lines().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect()
}

#[test]
fn tables_in_text_json_and_latex() {
    let project = Project::new("n = 5");
    project.build();
    let cat = |args: &[&str]| project.run(&[&["cat"], args].concat()).exits(0).stdout;
    for name in ["minimal-fc", "maximal-nonfc", "nonfc-classes"] {
        let rows = cat(&[name]);
        for printed in [&rows, &cat(&[name, "--json"])] {
            assert_eq!(families(&project, printed), rows.lines().collect_vec());
        }
    }
    project.run(&["export", "latex", "--out", "tables.tex"]).exits(0);
    let rows = cat(&["minimal-fc"]) + &cat(&["maximal-nonfc"]);
    assert_eq!(families(&project, &project.read("tables.tex")), rows.lines().collect_vec());
}

#[test]
fn answers_with_odd_labels() {
    let project = Project::new("n = 4");
    project.build();
    let asked = [
        "{}",
        "{{}}",
        r#"{{"123"},{"abc"}}"#,
        r##"{{-4,"#N/A","a b"}}"##,
        r#"{{"a*b",'say "x"',set}}"#,
        "{{1,2,3,4,5}}",
    ];
    for command in ["decide", "lookup"] {
        for flags in [&[][..], &["--brief"], &["--json"], &["--brief", "--json"]] {
            let printed = project.run_with_input(&[&[command], flags].concat(), &asked.join("\n"));
            assert_eq!(families(&project, &printed.stdout), asked, "{command} {flags:?}");
        }
    }
}

#[test]
fn the_largest_families_of_a_number() {
    let project = Project::empty();
    let json = project.run(&["number", "4", "6", "--json"]).exits(0);
    let largest: Vec<String> = serde_json::from_value(json.json()["largest_nonfc"].take()).unwrap();
    assert_eq!(largest.len(), 4);
    for printed in [json.stdout, project.run(&["number", "4", "6"]).exits(0).stdout] {
        assert_eq!(families(&project, &printed), largest);
    }
}

#[test]
fn a_counterexample() {
    let project = Project::empty();
    project.run(&["decide", "xyz", "--counterexample", "c.txt"]).exits(0);
    let written = project.read("c.txt");
    let sets = families(&project, &written).iter().map(|family| parse(family)).collect_vec();
    assert_eq!(sets, [parse(&written)]);
}
