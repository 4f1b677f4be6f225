//! `fcpipe decide --counterexample`, judged from the file alone.

use std::collections::HashSet;

use itertools::Itertools;

use crate::{harness::Project, sets::parse};

#[test]
fn the_file_is_union_closed_and_keeps_every_point_under_half() {
    let project = Project::empty();
    for asked in [
        "{}",
        "{{x,y,z}}",
        "{{10,20,30},{10,20,40}}",
        "{{1,2,3},{1,4,5},{1,2,3,4,5}}",
        "{{a,b,c},{d,e,f}}",
        "{{1,2,3,4},{1,2,3,5},{1,2,4,5},{1,3,4,5}}",
    ] {
        project
            .run(&["decide", asked, "--counterexample", "c.txt"])
            .exits(0)
            .says("checked by counting");
        let (text, asked) = (project.read("c.txt"), parse(asked));
        let found = parse(&text);
        assert!(asked.is_subset(&found) && text.contains(&format!("# sets: {}\n", found.len())));
        for point in asked.iter().flatten() {
            let count = found.iter().filter(|set| set.contains(point)).count();
            assert!(
                2 * count < found.len() && text.contains(&format!(" {point}:{count}")),
                "{point}"
            );
        }
        let labels = found.iter().flatten().unique().collect_vec();
        let bit = |label| 1u32 << labels.iter().position(|&known| known == label).unwrap();
        let masks: HashSet<u32> = found.iter().map(|set| set.iter().map(bit).sum()).collect();
        assert!(masks.iter().tuple_combinations().all(|(a, b)| masks.contains(&(a | b))));
    }
}

#[test]
fn one_past_the_limits_is_measured_and_not_written() {
    let project = Project::empty();
    project.write("c.txt", "kept");
    let narrow = "0123 0124 0134 0125 0235 0345 01345 02345 0123456789";
    let run = project.run(&["decide", narrow, "--counterexample", "c.txt"]).exits(2);
    assert!(run.stdout.starts_with("nonFC"));
    run.says("would have").says("the limits are 4000000 sets and 26 points");
    assert_eq!(project.read("c.txt"), "kept");
}

#[test]
fn it_takes_one_nonfc_family() {
    let project = Project::empty();
    let flag = ["decide", "--counterexample", "c.txt"];
    project.run_with_input(&flag, "ab").exits(0).says("an FC family has no counterexample");
    assert_eq!(
        project.run_with_input(&flag, "abc\nabd").exits(2).says("takes one family").stdout,
        ""
    );
    project
        .run(&["decide", "ab", "--timeout", "0", "--counterexample", "c.txt"])
        .exits(3)
        .says("not written");
    project
        .run(&["decide", "abc", "--counterexample", "absent/c.txt"])
        .exits(2)
        .says("absent/c.txt");
    assert!(project.files("").is_empty());
}
