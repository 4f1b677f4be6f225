//! `--out` and the other flags that name a file to write: what they refuse, and how they write.

use std::{
    fs,
    os::unix::fs::{PermissionsExt, symlink},
    process::Command,
};

use crate::harness::{Project, Run};

/// Every command that writes one file, up to the name of that file.
const WRITERS: &[&str] = &[
    "decide abc --certificate",
    "decide abc --counterexample",
    "number 2 3 --certificate",
    "export certificate --out",
    "export latex --out",
    "export lp ab --out",
    "export smt2 ab --out",
    "report --out",
];

const LP: &str = "fcpipe export lp ab --out";

/// A built pipeline with a claim file.
fn built() -> Project {
    let project = Project::new("n = 3\nclaims.nonfc = 'tables/rows.txt'");
    project.write("tables/rows.txt", "123");
    project.build();
    project
}

/// Runs a line of the shell, in which `fcpipe` is the binary.
fn sh(project: &Project, line: &str) -> Run {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("fcpipe() {{ \"$0\" \"$@\"; }}; {line}")]);
    shell.arg(env!("CARGO_BIN_EXE_fcpipe")).current_dir(project.path("")).output().unwrap().into()
}

/// Asserts that a line exits with 2 for this reason, prints no result and changes no file.
#[track_caller]
fn refused(project: &Project, line: &str, reason: &str) {
    let before = project.files("");
    assert_eq!(sh(project, line).exits(2).says(reason).stdout, "", "{line}");
    assert!(project.files("") == before, "{line}");
}

#[test]
fn no_output_replaces_the_pipeline_its_claims_or_its_store() {
    let project = built();
    sh(&project, "ln -s pipeline.toml soft; ln tables/rows.txt hard; ln -s artifacts store")
        .exits(0);
    sh(&project, "ln artifacts/format twin; ln -s artifacts/new dangling").exits(0);
    let outputs = [
        ("pipeline.toml", "the pipeline file"),
        ("tables/../soft", "the pipeline file"),
        ("tables/rows.txt", "the claim file"),
        ("hard", "the claim file"),
        ("- >> pipeline.toml", "the pipeline file"),
        ("artifacts/format", "part of the store"),
        ("store/roots/new", "part of the store"),
        ("twin", "part of the store"),
        ("dangling", "part of the store"),
    ];
    for (writer, (out, reason)) in itertools::iproduct!(WRITERS, outputs) {
        refused(&project, &format!("fcpipe {writer} {out}"), reason);
    }
    refused(&project, "fcpipe export coq --out store/coq", "part of the store");
}

#[test]
fn a_pipeline_is_protected_from_below_by_name_and_when_mistyped() {
    let project = Project::new("n = = 3\n[claims]\nfc = 'tables/fc.txt'\nnonfc = 'unwritten.txt'");
    project.write("tables/fc.txt", "12");
    project.write("other/my.toml", "claims = { fc = 'mine.txt' }");
    project.write("other/mine.txt", "12");
    refused(&project, &format!("cd tables; {LP} fc.txt"), "the claim file");
    refused(&project, &format!("{LP} unwritten.txt"), "the claim file");
    refused(&project, &format!("{LP} artifacts"), "part of the store");
    for out in ["other/my.toml", "other/mine.txt", "pipeline.toml", "tables/fc.txt"] {
        refused(&project, &format!("{LP} {out} --pipeline other/my.toml"), "never an output");
    }
}

#[test]
fn decide_never_replaces_its_families() {
    let project = Project::empty();
    project.write("families", "abc");
    sh(&project, "ln -s families soft; ln families hard").exits(0);
    for (source, flag, out) in itertools::iproduct!(
        ["--file families", "--file soft", "< families", "--file /dev/stdin < hard"],
        ["--certificate", "--counterexample"],
        ["families", "soft", "hard", "- >> families"]
    ) {
        refused(&project, &format!("fcpipe decide {source} {flag} {out}"), "never an output");
    }
}

#[test]
fn two_outputs_cannot_share_a_file_or_a_stream() {
    let project = Project::empty();
    project.write("old", "precious");
    sh(&project, "ln old hard; ln -s new soft").exits(0);
    let both = |a, b| format!("fcpipe decide abc --certificate {a} --counterexample {b}");
    for (a, b) in [("new", "./new"), ("soft", "new"), ("old", "hard"), ("-", "/dev/stdout")] {
        refused(&project, &both(a, b), "another output goes there too");
    }
    sh(&project, &both("/dev/null", "/dev/null")).exits(0);
}

#[test]
fn a_certificate_can_be_piped_into_the_checker() {
    for (command, result) in [("decide ab", "FC {{a,b}}"), ("number 2 3", "FC(2, 3) = 1")] {
        let line = format!("fcpipe {command} --certificate - | fcpipe check -");
        let run = sh(&Project::empty(), &line).exits(0).says("accepted");
        assert!(run.stderr.contains(result), "{}", run.stderr);
    }
}

#[test]
fn a_file_behind_a_standard_stream_is_not_replaced() {
    let project = Project::empty();
    project.write("log", "precious");
    refused(&project, &format!("{LP} log < log"), "standard input");
    refused(&project, &format!("{LP} /dev/stdin < log"), "standard input");
    refused(&project, &format!("{LP} log >> log"), "name /dev/stdout");
    refused(&project, &format!("{LP} /dev/fd/3 3< log"), "reading only");
}

#[test]
fn a_bad_place_is_refused_before_the_work() {
    // A command that began its work would print a result, or complain that nothing is built.
    let project = Project::new("n = 3");
    project.write("kept", "precious");
    sh(&project, "chmod 444 kept; mkdir folder; ln -s loop loop; ln -s gone/file lost").exits(0);
    let outputs = [
        ("absent/file", "there is no folder absent"),
        ("folder", "a file is needed"),
        ("new/", "a file is needed"),
        ("kept", "read-only"),
        ("kept/file", "Not a directory"),
        ("loop", "form a loop"),
        ("lost", "there is no folder"),
        ("/dev/fd/99", "not open"),
    ];
    for (writer, (out, reason)) in itertools::iproduct!(WRITERS, outputs) {
        refused(&project, &format!("fcpipe {writer} {out}"), reason);
    }
    let folders = [
        ("-", "name a folder"),
        ("/dev/stdout", "name a folder"),
        ("kept", "Not a directory"),
        ("lost", "lost is a link to gone/file"),
        (".", "neither empty nor an earlier Coq export"),
    ];
    for (out, reason) in folders {
        refused(&project, &format!("fcpipe export coq --out {out}"), reason);
    }
}

#[test]
fn a_dash_is_standard_output_and_holds_nothing_else() {
    let project = built();
    for writer in WRITERS {
        sh(&project, &format!("fcpipe {writer} file")).exits(0);
        let printed = sh(&project, &format!("fcpipe --json {writer} -")).exits(0).stdout;
        assert_eq!(printed, project.read("file"), "{writer}");
    }
    assert!(!project.path("-").exists());
    sh(&project, "fcpipe report --out file").exits(0);
    let report = sh(&project, "fcpipe report --json --out /dev/fd/3 3>&1").exits(0);
    assert!(report.stderr.contains("\"proved\":true") && report.stdout == project.read("file"));
}

#[test]
fn streams_are_written_where_the_shell_left_them() {
    let project = Project::empty();
    let text = sh(&project, &format!("{LP} -")).exits(0).stdout;
    symlink("/dev/stdout", project.path("link")).unwrap();
    for (out, number) in
        [("-", 1), ("/dev/stdout", 1), ("link", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3)]
    {
        let around = format!("echo before >&{number}; {LP} {out}; echo after >&{number}");
        sh(&project, &format!("{{ {around}; }} {number}> log; {LP} {out} {number}>> log")).exits(0);
        assert_eq!(project.read("log"), format!("before\n{text}after\n{text}"), "{out}");
    }
    let piped = sh(&project, &format!("mkfifo pipe; {LP} pipe & cat pipe; wait $!")).exits(0);
    assert_eq!(piped.stdout, text);
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_device_is() {
    let project = built();
    let (_, pipe) = std::io::pipe().unwrap();
    let output = project.command(&["export", "certificate", "--out", "-"]).stdout(pipe).output();
    assert_eq!(Run::from(output.unwrap()).exits(0).stderr, "");
    sh(&project, &format!("{LP} /dev/null")).exits(0);
    if cfg!(target_os = "linux") {
        refused(&project, &format!("{LP} /dev/full"), "No space left");
        refused(&project, &format!("{LP} - > /dev/full"), "No space left");
    }
}

#[test]
fn links_stay_links_and_modes_stay() {
    let project = Project::empty();
    symlink("file", project.path("link")).unwrap();
    sh(&project, &format!("{LP} link && chmod 600 file")).exits(0);
    sh(&project, "fcpipe export smt2 ab --out link").exits(0);
    assert!(project.path("link").is_symlink() && project.read("file").contains("check-sat"));
    assert_eq!(project.path("file").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_no_draft() {
    let project = built();
    project.write("old", "precious");
    refused(&project, "trap '' XFSZ; ulimit -f 1; fcpipe report --out old", "File too large");
}

#[test]
fn a_coq_export_touches_only_its_own_files() {
    let project = built();
    project.write("thesis/Sums.v", "mine");
    sh(&project, "fcpipe export coq --out coq && fcpipe export certificate --out coq/a.cert")
        .exits(0);
    sh(&project, "echo mine > coq/Mine.v; ln -sf ../thesis/Sums.v coq/Theorems.v").exits(0);
    sh(&project, "fcpipe export coq coq/a.cert --out coq").exits(0);
    assert_eq!([project.read("thesis/Sums.v"), project.read("coq/Mine.v")], ["mine", "mine\n"]);

    sh(&project, "cp coq/a.cert coq/Rows.v").exits(0);
    refused(&project, "fcpipe export coq coq/Rows.v --out coq", "could replace the input");
    refused(&project, "fcpipe export coq - --out coq < coq/Rows.v", "could replace the file on");
    sh(&project, "rm -r coq/theory; ln -s ../thesis coq/theory").exits(0);
    refused(&project, "fcpipe export coq --out coq", "neither empty nor");
}

#[test]
fn init_names_what_is_in_its_way() {
    let project = Project::empty();
    symlink("gone", project.path("pipelines")).unwrap();
    refused(&project, "fcpipe init --paper", "pipelines is a link to gone");
    refused(&project, "fcpipe init --pipeline -", "standard output");
}

#[test]
fn a_store_that_is_a_dangling_link_is_named() {
    let project = Project::new("n = 3");
    symlink("unmounted", project.path("artifacts")).unwrap();
    for command in ["build", "status", "ls", "verify", "gc", "lookup ab", "number 2 3"] {
        refused(&project, &format!("fcpipe {command}"), "artifacts: it is a link to unmounted");
    }
}
