//! Times the search, the checker and the paper's `ssn` on a file of families, on one thread.
//!
//! `bench/run` calls this beside the SCIP baseline. It prints one line of JSON.

use std::{
    error::Error,
    hint::black_box,
    time::{Duration, Instant},
};

use fcpipe_check::Certificate;
use fcpipe_decide::{Witness, decide, ssn};
use fcpipe_family::notation::{Format, parse_lines};

/// How long `ssn` gets for each family.
const PATIENCE: Duration = Duration::from_secs(1);

fn main() -> Result<(), Box<dyn Error>> {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../bench/fc7.txt").to_owned();
    let path = std::env::args().skip(1).find(|arg| arg != "--bench").unwrap_or(default);
    let lines = parse_lines(&std::fs::read_to_string(path)?, Format::Auto)?;
    let families: Vec<_> = lines.into_iter().map(|(_, line)| line.family).collect();
    let count = families.len() as f64;

    let (search, (witnesses, _)) = median(|| {
        let witnesses: Result<Vec<_>, _> =
            families.iter().map(|family| decide(family, None)).collect();
        let mut certificate = Certificate::default();
        for (witness, family) in witnesses.iter().flatten().zip(&families) {
            witness.add_row(family, &mut certificate);
        }
        (witnesses, certificate.to_string())
    });
    let witnesses = witnesses?;
    let rows = || witnesses.iter().zip(&families);
    let (check, accepted) =
        median(|| rows().try_for_each(|(witness, family)| witness.check(family)));
    accepted?;

    let (start, mut fc, mut nodes, mut unfinished) = (Instant::now(), 0, 0, 0);
    for (witness, family) in rows() {
        let Witness::Fc(witness) = witness else { continue };
        (fc, nodes) = (fc + 1, nodes + witness.nodes());
        match ssn(family, &witness.weights, Some(Instant::now() + PATIENCE)) {
            Ok(false) => {}
            Ok(true) => return Err(format!("ssn refutes the weights of {family}").into()),
            Err(_) => unfinished += 1,
        }
    }
    let [nodes, search, check, ssn] =
        [nodes as f64, search, check, start.elapsed().as_secs_f64()].map(|total| total / count);
    println!(
        r#"{{"families": {count}, "fc": {fc}, "nodes": {nodes}, "search": {search}, "check": {check}, "ssn": {ssn}, "ssn_unfinished": {unfinished}}}"#
    );
    Ok(())
}

/// The median seconds of as many runs as fit in two seconds, and a result.
fn median<T>(run: impl Fn() -> T) -> (f64, T) {
    let (begin, mut times) = (Instant::now(), Vec::new());
    loop {
        let start = Instant::now();
        let result = black_box(run());
        times.push(start.elapsed());
        if begin.elapsed() > Duration::from_secs(2) {
            times.sort();
            return (times[times.len() / 2].as_secs_f64(), result);
        }
    }
}
