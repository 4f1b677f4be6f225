//! The report: one page that needs no other file and no network.
//!
//! The page is a fixed template, and all that is known of the build reaches it as JSON. Its script
//! sets that as text and never as markup.

mod pack;
mod proof_status;

use fcpipe_pipeline::{Error, Session, Stage, TableKind, config::Pipeline};
use itertools::Itertools;
use serde_json::json;

use self::{pack::Packed, proof_status::ProofStatus};
use crate::table;

/// A report, whatever became of the build.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    /// The HTML.
    pub text: String,
    /// Whether it reports a theorem.
    pub proved: bool,
    /// What did not fit, in the words of the page.
    pub left_out: Vec<String>,
}

impl Page {
    /// A page stays below this size, leaving out witnesses first and then rows.
    pub const MAX_BYTES: usize = 10_000_000;
}

/// Room for the names of the tables and the notes on what is left out.
const MARGIN: usize = 4096;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 6] = [
    include_str!("dom.js"),
    include_str!("rows.js"),
    include_str!("graph.js"),
    include_str!("map.js"),
    include_str!("tables.js"),
    include_str!("page.js"),
];

/// The report on a pipeline.
pub fn html(session: &mut Session, pipeline: &Pipeline) -> Result<Page, Error> {
    within(Page::MAX_BYTES, session, pipeline)
}

fn within(limit: usize, session: &mut Session, pipeline: &Pipeline) -> Result<Page, Error> {
    let report = session.build(pipeline, &Stage::ALL)?;
    let found = report.summary.as_ref().map(|_| session.classification(pipeline)).transpose()?;
    let proof = report.proved.then(|| session.proof(pipeline)).transpose()?;
    let (store, n) = (session.artifacts(), pipeline.n);

    let mut tables = Vec::new();
    for (found, kind) in found.iter().cartesian_product(TableKind::BOTH) {
        let (table, witnesses) = match &proof {
            Some(proof) => {
                (kind.pick(proof.fc, proof.nonfc), proof.witnesses(store, kind == TableKind::Fc)?)
            }
            None => (table::discovered(kind, found), Vec::new()),
        };
        let rows = kind.print(&store.get(table)?, n)?;
        tables.push(Packed::new(kind, table::title(kind, table, found), &rows, &witnesses, n));
    }
    let stages = report.stages.iter().map(|stage| {
        json!({
            "name": stage.name,
            "reads": stage.name.reads(),
            "done": stage.cached + stage.ran,
            "stale": stage.stale.iter().map(|unit| unit.count).sum::<u64>(),
            "refuted": report.refutations.iter().any(|refutation| refutation.stage == stage.name),
            "digest": stage.digest.map(|digest| digest.short()),
        })
    });
    let about = json!({
        "format": 1,
        "version": env!("CARGO_PKG_VERSION"),
        "n": n,
        "l_max": pipeline.l_max,
        "proofStatus": ProofStatus::new(pipeline, &report, proof.as_deref(), &tables),
        "summary": report.summary,
        "stages": stages.collect_vec(),
    });
    let page = fill(TEMPLATE, "style", STYLE);
    let page = fill(&page, "script", &SCRIPTS.concat());
    let page = fill(&page, "about", &embedded(&about));

    let left_out = pack::trim(&mut tables, limit.saturating_sub(page.len() + MARGIN));
    let data = json!({"tables": tables, "left_out": left_out});
    Ok(Page { text: fill(&page, "rows", &embedded(&data)), proved: report.proved, left_out })
}

/// A slot starts with `<`, which no embedded text has, so nothing of the user's can pose as one.
fn fill(template: &str, slot: &str, text: &str) -> String {
    template.replacen(&format!("<!--{slot}-->"), text, 1)
}

/// JSON that cannot end the element that it stands in.
fn embedded(value: &serde_json::Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

#[cfg(test)]
mod tests {
    use fcpipe_pipeline::Options;

    use super::*;

    #[test]
    fn witnesses_go_first_and_then_rows_and_the_page_says_so() {
        let folder = tempfile::tempdir().unwrap();
        let pipeline = Pipeline::parse(folder.path().join("pipeline.toml"), "n = 5").unwrap();
        let mut session = Session::open(&pipeline, Options::default()).unwrap();
        let whole = html(&mut session, &pipeline).unwrap();
        assert!(whole.left_out.is_empty());

        let limits = (0..20).map(|step| whole.text.len() + MARGIN - 50 * step);
        let pages = limits.map(|limit| (limit, within(limit, &mut session, &pipeline).unwrap()));
        let notes = pages.map(|(limit, page)| {
            assert!(page.text.len() < limit);
            assert!(page.left_out.iter().all(|note| page.text.contains(note)));
            page.left_out.concat()
        });
        let notes = notes.filter(|notes| !notes.is_empty()).collect_vec();
        assert!(notes[0].contains("witnesses") && !notes[0].contains("fcpipe cat"), "{notes:?}");
        assert!(notes.last().unwrap().contains("0 of the 11 minimal FC families"), "{notes:?}");
    }
}
