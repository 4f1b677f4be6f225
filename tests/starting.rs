//! `init` and `completions`.

use crate::harness::Project;

#[test]
fn the_starter_builds_and_so_do_its_commented_keys() {
    let project = Project::empty();
    project.run(&["init"]).exits(0).says("wrote pipeline.toml");
    assert_eq!(project.build()["summary"]["minimal_fc"], 197);

    for (name, file) in [("minimal-fc", "fc.txt"), ("maximal-nonfc", "nonfc.txt")] {
        project.write(file, project.run(&["cat", name]).exits(0).stdout);
    }
    for key in ["l_max", "fc", "nonfc", "l_f", "l_n"] {
        project.edit("pipeline.toml", &format!("# {key} = "), &format!("{key} = "));
    }
    assert_eq!(project.build()["proved"], true);
}

#[test]
fn the_paper_is_the_shipped_pipeline() {
    let project = Project::empty();
    project.run(&["init", "--paper", "--pipeline", "new/pipeline.toml"]).exits(0);
    assert!(project.files("new") == Project::paper().files(""), "update crates/fcpipe/templates");
}

#[test]
fn nothing_is_overwritten() {
    for file in ["pipeline.toml", "pipelines/fc6/nonfc.txt"] {
        let project = Project::empty();
        project.write(file, "mine");
        let before = project.files("");
        project.run(&["init", "--paper"]).exits(2).says(&format!("{file} exists already"));
        assert!(project.files("") == before);
    }
}

#[test]
fn tables_that_are_there_already_are_not_in_the_way() {
    let project = Project::paper();
    let written = project.run(&["init", "--paper", "--json", "--pipeline", "copy.toml"]).exits(0);
    assert_eq!(written.json(), serde_json::json!({"written": ["copy.toml"]}));
}

#[test]
fn every_shell_completes_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        Project::empty().run(&["completions", shell]).exits(0).says("verify").says("dry-run");
    }
    Project::empty().run(&["completions", "dos"]).exits(2).says("bash");
}
