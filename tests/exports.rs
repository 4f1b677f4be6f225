//! What `export coq` and `export lp` write. Whether other tools accept it is for `tests/coq`.

use fcpipe_family::Family;
use itertools::Itertools;

use crate::harness::Project;

#[test]
fn a_false_certificate_is_rejected_whichever_sample_is_asked_for() {
    let project = Project::new("n = 4");
    project.build();
    let whole = project.run(&["export", "certificate", "--out", "-"]).exits(0).stdout;
    let sample = |text: &str, seed: u8| {
        let args = format!("export coq - --out coq --sample 1 --seed {seed}");
        project.run_with_input(&args.split(' ').collect_vec(), text)
    };
    let true_certificate = fcpipe_check::Certificate::read(&whole).unwrap();
    let (mut false_row, mut false_covering) = (true_certificate.clone(), true_certificate);
    false_row.fc[0].weights.fill(0);
    false_covering.covering.as_mut().unwrap().1.pop();
    for (certificate, seed) in itertools::iproduct!([&false_row, &false_covering], 0..4) {
        sample(&certificate.to_string(), seed).exits(1).says("standard input is rejected");
        assert!(!project.path("coq").exists());
    }
    sample(&whole, 0).exits(0).says("wrote 1 FC and 1 nonFC rows;");
}

#[test]
fn an_lp_file_has_short_lines_and_names_its_whole_family() {
    let family = Family::from_iter(1..128).to_string();
    let weights = [u32::MAX; 7].iter().join(",");
    let args = ["export", "lp", &family, "--weights", &weights, "--out", "-"];
    let text = Project::empty().run(&args).exits(0).stdout;
    assert!(family.len() > 560 && text.lines().all(|line| line.len() <= 100));
    let comment = text.lines().map_while(|line| line.strip_prefix("\\ ")).join("");
    assert!(comment.contains(&format!("family {family}, weights {weights}")), "{comment}");
}
