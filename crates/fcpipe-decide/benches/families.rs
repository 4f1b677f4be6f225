//! Times the search, the checker and the paper's `ssn` on a file of families, on one thread.
//!
//! `bench/run` calls this as `families [FILE] [SECONDS]`. It prints one line of JSON, whose times
//! are seconds for each family: `prove` is the search with the checker following it, `search` is
//! the search alone, and `check` is the later check of a witness.
//!
//! With `SECONDS`, each family is only proved, once and within that limit. Then `decided` counts
//! the verdicts, and `seconds` has each family's time, or null.

use std::{
    error::Error,
    hint::black_box,
    time::{Duration, Instant},
};

use fcpipe_decide::{Undecided, Unproved, Witness, decide, prove, ssn};
use fcpipe_family::{
    Family,
    notation::{Format, parse_lines},
};

/// How long `ssn` gets for each family.
const PATIENCE: Duration = Duration::from_secs(1);

fn main() -> Result<(), Box<dyn Error>> {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../bench/fc7.txt").to_owned();
    let mut args = std::env::args().skip(1).filter(|arg| arg != "--bench");
    let text = std::fs::read_to_string(args.next().unwrap_or(default))?;
    let lines = parse_lines(&text, Format::Auto)?;
    let families: Vec<_> = lines.into_iter().map(|(_, line)| line.family.compact()).collect();
    match args.next() {
        Some(seconds) => within_limit(&families, Duration::try_from_secs_f64(seconds.parse()?)?),
        None => compare(&families),
    }
}

fn within_limit(families: &[Family], limit: Duration) -> Result<(), Box<dyn Error>> {
    let (mut decided, mut fc, mut seconds) = (0, 0, Vec::new());
    for family in families {
        let start = Instant::now();
        seconds.push(match prove(family, Some(start + limit)) {
            Ok((_, proved)) => {
                (decided, fc) = (decided + 1, fc + usize::from(proved.is_fc()));
                start.elapsed().as_secs_f64().to_string()
            }
            Err(Unproved::Undecided(Undecided::OutOfTime)) => "null".into(),
            Err(why) => return Err(format!("{family}: {why}").into()),
        });
    }
    let (count, seconds) = (families.len(), seconds.join(", "));
    println!(
        r#"{{"families": {count}, "decided": {decided}, "fc": {fc}, "seconds": [{seconds}]}}"#
    );
    Ok(())
}

fn compare(families: &[Family]) -> Result<(), Box<dyn Error>> {
    let (prove, proved) =
        median(|| families.iter().try_for_each(|family| prove(family, None).map(drop)));
    proved?;
    let (search, witnesses) = median(|| {
        families.iter().map(|family| decide(family, None)).collect::<Result<Vec<_>, _>>()
    });
    let witnesses = witnesses?;
    let rows = || witnesses.iter().zip(families);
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
    let (count, ssn) = (families.len() as f64, start.elapsed().as_secs_f64());
    let [nodes, prove, search, check, ssn] =
        [nodes as f64, prove, search, check, ssn].map(|total| total / count);
    println!(
        r#"{{"families": {count}, "fc": {fc}, "nodes": {nodes}, "prove": {prove}, "search": {search}, "check": {check}, "ssn": {ssn}, "ssn_unfinished": {unfinished}}}"#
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
