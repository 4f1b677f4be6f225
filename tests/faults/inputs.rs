//! Pipeline files that are reworded, misspelt, moved or edited on the sly.

use super::*;
use crate::harness::{Run, ran};

#[test]
fn rewording_reruns_nothing() {
    let (project, clean) = built(CLAIMS);
    let reworded = [
        format!("\u{feff}{}", CLAIMS.replace('\n', "\r\n")),
        format!("# Why not.\n{CLAIMS}bounds.l_max = [0, 4, 6, 4, 1] # the default"),
        "claims = { nonfc = ['abcd', 'bcd acd'] }\nn = 4".to_owned(),
    ];
    for text in reworded {
        project.write("pipeline.toml", &text);
        assert!(ran(&project.recovers(&clean)).is_empty(), "{text}");
    }
}

#[test]
fn a_mistake_is_pointed_at_and_nothing_is_built() {
    let project = Project::new("n = 4\n[claims]\nnon_fc = []");
    project.run(&["build"]).exits(2).says("pipeline.toml:3:1").says("did you mean `nonfc`?");
    project.write("pipeline.toml", "n = 4\n[claims]\nl_f = [[0, 0, 1]]");
    project.run(&["build"]).exits(2).says("pipeline.toml:3:8").says("5");
    assert!(!project.path("artifacts").exists());
}

#[test]
fn an_edit_that_keeps_size_and_time_is_seen() {
    let project = Project::new("n = 4\nclaims.nonfc = 'rows.txt'");
    project.write("rows.txt", "123 124 123");
    project.build();
    let time = project.path("rows.txt").metadata().unwrap().modified().unwrap();
    project.write("rows.txt", "123 124 134");
    let file = fs::File::options().write(true).open(project.path("rows.txt")).unwrap();
    file.set_modified(time).unwrap();
    project.run(&["build"]).exits(1).says("is claimed nonFC but is FC");
}

#[test]
fn a_project_moves_with_its_store_and_builds_from_a_subfolder() {
    let project = Project::empty();
    project.write("old/pipeline.toml", "n = 4\nclaims.nonfc = 'tables/rows.txt'");
    project.write("old/tables/rows.txt", "123 124");
    let build_in = |folder: &str| {
        let output =
            project.command(&["build", "--json"]).current_dir(project.path(folder)).output();
        Run::from(output.unwrap()).exits(0).json()
    };
    let clean = build_in("old");
    fs::rename(project.path("old"), project.path("new place, é")).unwrap();

    let moved = build_in("new place, é/tables");
    assert!(ran(&moved).is_empty() && digests(&moved) == digests(&clean));
    assert!(!project.path("new place, é/tables/artifacts").exists());
}
