//! Bounds on FC(k, n) as `number`, `build` and `status` report them.

use std::time::{Duration, Instant};

use fcpipe_check::Bounds;
use fcpipe_pipeline::{
    Error, Event, NumberProof, NumberReport, Options, Refutation, config::NumberPipeline,
};
use serde_json::{Value, json};

use crate::{
    certificate::{self, Items},
    context::Context,
    failure::Failure,
    layout::counted,
    memory, narrative,
};

/// Bounds that come sooner than this are not worth a line of their own.
const QUIET_FOR: Duration = Duration::from_secs(1);

/// Builds a pipeline. Each better bound is announced, and kept for when memory ends.
pub fn build(
    context: &Context,
    pipeline: &NumberPipeline,
    options: Options,
    mut on_bounds: impl FnMut(&NumberProof),
) -> Result<NumberReport, Error> {
    let (start, observer, is_dry) = (Instant::now(), options.observer.clone(), options.dry_run);
    pipeline.build(options, &mut |proof| {
        set_last_words(context, pipeline, proof);
        on_bounds(proof);
        if start.elapsed() >= QUIET_FOR && !is_dry {
            observer(Event::Note("Proved", proof.bounds().to_string()));
        }
    })
}

/// Makes some bounds the result that is printed if memory ends.
pub fn set_last_words(context: &Context, pipeline: &NumberPipeline, proof: &NumberProof) {
    let advice = format!("{}. Allow more memory, or ask for a smaller K or N", kept(pipeline));
    let result = if context.json { vec![json(proof, false).to_string()] } else { lines(proof) };
    memory::set_last_words(&result, &memory::message(context.max_memory, &advice));
}

/// Says where an unfinished run has left its work.
pub fn kept(pipeline: &NumberPipeline) -> String {
    format!("The finished units are kept in {}", pipeline.store_path().display())
}

/// What the last build of a pipeline proved, if nothing has been edited or lost since.
pub fn stored(pipeline: &NumberPipeline) -> Result<NumberReport, Error> {
    pipeline.build(Options { dry_run: true, ..Options::default() }, &mut |_| {})
}

/// The proof of a pipeline that is built, and whose claims are true.
pub fn stored_proof(pipeline: &NumberPipeline) -> Result<NumberProof, Failure> {
    let NumberReport { proof, refutations, .. } = stored(pipeline)?;
    match refutations.first() {
        Some(refutation) => Err(Error::Refuted(narrative::placed(refutation)).into()),
        None => Ok(proof),
    }
}

/// The items of a proof's certificate.
pub fn items<'a>(proof: &'a NumberProof, pipeline: &NumberPipeline) -> Result<Items<'a>, Failure> {
    Ok(certificate::stored(proof.items(pipeline)?.map(Ok)))
}

/// Bounds as a JSON object. `proved` says whether they answer the question.
pub fn json(proof: &NumberProof, proved: bool) -> Value {
    let bounds @ Bounds { k, n, at_least, at_most, .. } = proof.bounds();
    json!({
        "k": k,
        "n": n,
        "value": bounds.value(),
        "proved": proved,
        "at_least": at_least,
        "at_most": at_most,
        "method": "count",
        "largest_nonfc": [proof.largest_nonfc().to_string()],
        "fc_rows": proof.fc_rows(),
        "lemmas": proof.lemmas(),
    })
}

/// Bounds as text.
pub fn lines(proof: &NumberProof) -> Vec<String> {
    let (bounds, largest) = (proof.bounds(), proof.largest_nonfc());
    let mut lines = vec![bounds.to_string()];
    let mut accepted = Vec::new();
    if !largest.sets().is_empty() {
        let is_largest = bounds.value().is_some() || bounds.is_infinite();
        let which =
            if is_largest { "a largest nonFC family" } else { "the largest nonFC family found" };
        lines.extend([
            format!("{which}, with m = {}:", largest.sets().len()),
            format!("  {largest}"),
        ]);
        accepted.push("this family as nonFC".to_owned());
    }
    accepted.extend(bounds.at_most.map(|m| {
        let (rows, lemmas) = (proof.fc_rows() as u64, proof.lemmas() as u64);
        let (rows, lemmas) = (counted(rows, "FC row"), counted(lemmas, "lemma"));
        format!("{rows} and {lemmas} by which any {m} sets are FC")
    }));
    if !accepted.is_empty() {
        lines.push(format!("proved: the checker accepts {}", accepted.join(", and ")));
    }
    lines
}

/// The result of a build, as a JSON object.
pub fn report_json(report: &NumberReport) -> Value {
    let mut object = json(&report.proof, report.refutations.is_empty());
    object["refutations"] = json!(report.refutations);
    object["decided"] = report.decided.into();
    object["reused"] = report.reused.into();
    object
}

/// The result of a build, as text.
pub fn report_lines(report: &NumberReport) -> Vec<String> {
    let refuted = |it: &Refutation| format!("refuted: {}", narrative::placed(it));
    lines(&report.proof).into_iter().chain(report.refutations.iter().map(refuted)).collect()
}
