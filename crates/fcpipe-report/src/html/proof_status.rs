//! What the page may claim: a theorem only if the checker has accepted it, and otherwise why not.

use fcpipe_pipeline::{Proof, Report, config::Pipeline};
use itertools::Itertools;
use serde::Serialize;

use super::pack::{Packed, grouped};

#[derive(Serialize)]
pub(super) struct ProofStatus {
    /// `proved`, `partial`, `refuted` or `unproved`.
    kind: &'static str,
    headline: String,
    theorem: Vec<String>,
    checked: Vec<String>,
    /// Why there is no theorem.
    problems: Vec<String>,
    notes: Vec<String>,
}

/// A table with a slip in every row would otherwise fill the page.
const MOST_PROBLEMS: usize = 20;
/// A refutation spells out its witness, which can be long.
const MOST_CHARACTERS: usize = 600;

impl ProofStatus {
    pub fn new(
        pipeline: &Pipeline,
        report: &Report,
        proof: Option<&Proof>,
        tables: &[Packed],
    ) -> Self {
        let Pipeline { n, l_max, .. } = pipeline;
        let (kind, headline) = match (proof, report.complete) {
            (Some(_), true) => ("proved", format!("Proved for all families on {n} points")),
            (Some(_), false) => ("partial", format!("Partial: proved only within l_max = {l_max}")),
            _ if report.refutations.is_empty() => {
                ("unproved", "Not proved: the build is not up to date".into())
            }
            _ => ("refuted", "Not proved: a claim is false".into()),
        };
        let mut notes = report.notes.clone();
        if !report.complete {
            notes.push(format!(
                "This is no classification of all families. “Minimal” and “maximal” mean within l_max = {l_max}."
            ));
        }
        let (theorem, checked) = match (proof, tables) {
            (Some(proof), [fc, nonfc]) => theorem(proof, report.complete, [fc, nonfc]),
            _ => Default::default(),
        };
        if proof.is_some_and(|proof| !proof.is_exact()) {
            notes.push("That rows are minimal or maximal, and that lists are tight, rests on the search alone.".into());
        }
        if proof.is_none() && !tables.is_empty() {
            notes.push("The figures, the map and the tables below are what the search found. They are not checked.".into());
        }
        ProofStatus {
            kind,
            headline,
            theorem,
            checked,
            problems: problems(pipeline, report),
            notes,
        }
    }
}

fn theorem(proof: &Proof, complete: bool, tables: [&Packed; 2]) -> (Vec<String>, Vec<String>) {
    let Proof { l_max, l_f, l_n, .. } = proof;
    let (n, [fc, nonfc]) = (l_max.points(), tables.map(|table| grouped(table.rows)));
    let (bound, among) = match complete {
        true => (String::new(), ""),
        false => (
            format!(" whose irreducible basis has a list of at most {l_max}"),
            "Among those families, ",
        ),
    };
    let mut theorem = vec![
        format!(
            "A family on {n} points{bound} is FC exactly when its closure under union contains a \
             relabelled row of the {fc}-row FC table."
        ),
        format!(
            "It is nonFC exactly when, the empty set aside, it lies in the closure of a relabelled \
             row of the {nonfc}-row nonFC table."
        ),
        format!(
            "{among}{} with at least as many sets of each size as a list of L_F is FC, and one with \
             at most as many as a list of L_N is nonFC.",
            if complete { "A family" } else { "one" }
        ),
    ];
    let mut checked = vec![
        format!("FC rows ({fc}): weights, and a proof by cases that no extension has a negative share."),
        format!("nonFC rows ({nonfc}): extensions that together leave every point in under half of the sets."),
        "The covering: an induction on generators that ends at a row for every family in the theorem.".into(),
        format!("The lists of L_F ({}) and of L_N ({}).", grouped(l_f.len()), grouped(l_n.len())),
    ];
    if proof.is_exact() {
        theorem.push("Up to relabelling, the rows are exactly the minimal FC and the maximal nonFC families, each once. L_F and L_N are tight.".into());
        checked.push("Exactness: a row of the other table one step from each row, no two rows isomorphic, and a family of the other kind for each list beyond L_F or L_N.".into());
    }
    (theorem, checked)
}

fn problems(pipeline: &Pipeline, report: &Report) -> Vec<String> {
    // The page gets passed around, and where its author keeps things is no part of it.
    let folder = pipeline.path.with_file_name("").display().to_string();
    let refuted = report.refutations.iter().map(|refutation| match &refutation.place {
        Some(place) => {
            format!("{}: {}", place.strip_prefix(&folder).unwrap_or(place), refutation.message)
        }
        None => refutation.message.clone(),
    });
    let stale = report.stages.iter().filter_map(|stage| {
        let unit = stage.stale.first()?;
        Some(format!("Stage `{}` has to run: {}. Run `fcpipe build`.", stage.name, unit.reason))
    });
    let shortened = |problem: String| match problem.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &problem[..end]),
        None => problem,
    };
    let store = pipeline.store_path().display().to_string();
    let of_store = stale.chain(report.damage.iter().cloned());
    let problems = refuted.chain(of_store.map(|problem| problem.replace(&store, "artifacts")));
    let mut problems = problems.map(shortened).collect_vec();
    if let Some(more @ 1..) = problems.len().checked_sub(MOST_PROBLEMS) {
        problems.truncate(MOST_PROBLEMS);
        problems.push(format!("And {} more, which `fcpipe build` lists.", grouped(more)));
    }
    problems
}
