//! What a person sees and types, through a pseudo-terminal of 80 columns.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, Write},
    process::Child,
};

use rustix::{
    fs::{Mode, OFlags},
    io::{FdFlags, fcntl_setfd},
    pty::{self, OpenptFlags},
    termios::{self, LocalModes, OptionalActions, Winsize},
};

use crate::harness::{Project, shipped};

/// A running command, with all three of its streams on one terminal.
struct Terminal {
    child: Child,
    screen: BufReader<File>,
}

impl Terminal {
    fn run(project: &Project, args: &[&str]) -> Terminal {
        let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        fcntl_setfd(&ours, FdFlags::CLOEXEC).unwrap();
        pty::grantpt(&ours).and_then(|()| pty::unlockpt(&ours)).unwrap();
        let (name, flags) =
            (pty::ptsname(&ours, []).unwrap(), OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC);
        let theirs = rustix::fs::open(name, flags, Mode::empty()).unwrap();
        termios::tcsetwinsize(
            &theirs,
            Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 },
        )
        .unwrap();
        let mut modes = termios::tcgetattr(&theirs).unwrap();
        modes.local_modes -= LocalModes::ECHO;
        termios::tcsetattr(&theirs, OptionalActions::Now, &modes).unwrap();

        let stream = || theirs.try_clone().unwrap();
        let mut command = project.command(args);
        command.stdin(stream()).stdout(stream()).stderr(stream());
        let child = command.env("TERM", "xterm").env("NO_COLOR", "1").spawn().unwrap();
        Terminal { child, screen: BufReader::new(ours.into()) }
    }

    fn types(&mut self, text: &str) {
        self.screen.get_mut().write_all(text.as_bytes()).unwrap();
    }

    /// Waits for the next line, or state of a progress bar, that has some text.
    #[track_caller]
    fn shows(&mut self, text: &str) -> String {
        let mut lines = (&mut self.screen).split(b'\r').map_while(Result::ok);
        let line = lines.find(|line| String::from_utf8_lossy(line).contains(text));
        String::from_utf8(line.expect(text)).unwrap().trim().replace("\u{1b}[2K", "")
    }

    #[track_caller]
    fn exits(mut self, status: i32) {
        assert_eq!(self.child.wait().unwrap().code(), Some(status));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

const CTRL_D: &str = "\u{4}";

#[test]
fn a_long_witness_is_counted_unless_it_is_asked_for() {
    let project = Project::empty();
    let shown = |args| Terminal::run(&project, args).shows("nonFC");
    let short = shown(&["decide", "123 456 789"]);
    assert!(short.len() < 160 && short.contains("--full"), "{short}");
    project
        .run_with_input(&["decide", "--brief"], &short)
        .exits(0)
        .says("nonFC {{1,2,3},{4,5,6},{7,8,9}}");

    let piped = |family| project.run(&["decide", family]).exits(0).stdout;
    assert!(piped("123 456 789").len() > 10_000);
    assert_eq!(shown(&["decide", "123 456 789", "--full"]), piped("123 456 789").trim_end());
    assert_eq!(shown(&["decide", "xyz"]), piped("xyz").trim_end());
}

#[test]
fn typed_lines_are_answered_one_by_one_and_a_mistake_ends_nothing() {
    let project = Project::new("n = 4");
    project.build();
    for args in [&["decide", "--brief", "--certificate", "c.cert"][..], &["lookup", "--brief"]] {
        let mut terminal = Terminal::run(&project, args);
        terminal.types("12\n");
        assert_eq!(terminal.shows("FC"), "FC {{1,2}}");
        terminal.types("{{1,2\n\n");
        terminal.shows("is never closed");
        terminal.types("# a comment\n{{1,2,3},\n{1,2,4}}\n");
        assert_eq!(terminal.shows("FC"), "nonFC {{1,2,3},{1,2,4}}");
        terminal.types(CTRL_D);
        terminal.exits(2);
    }
    project.run(&["check", "c.cert"]).exits(0).says("1 FC and 1 nonFC rows");
}

#[test]
fn typed_sets_are_one_family_at_the_end() {
    let project = Project::empty();
    let mut terminal = Terminal::run(&project, &["decide", "--brief", "--set-per-line"]);
    terminal.types(&format!("123\n124\n134\n{CTRL_D}"));
    assert_eq!(terminal.shows("FC"), "FC {{1,2,3},{1,2,4},{1,3,4}}");
    terminal.exits(0);
}

#[test]
fn a_long_decide_shows_progress() {
    let project = Project::empty();
    // The first of these takes far longer than the wait before progress is shown.
    project.write("hard.txt", fs::read(shipped("bench/fc12.txt")).unwrap());
    Terminal::run(&project, &["decide", "--file", "hard.txt", "--jobs", "1"]).shows("Deciding");
}

#[test]
fn the_time_left_fits_on_the_line() {
    let project = Project::new("n = 6");
    let bar = Terminal::run(&project, &["build"]).shows(" left");
    assert!(bar.contains("Building") && bar.trim().chars().count() <= 80, "{bar}");
}
