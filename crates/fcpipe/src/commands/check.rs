//! `fcpipe check`.

use std::path::{Path, PathBuf};

use clap::Args;
use fcpipe_check::{Certificate, spell};
use fcpipe_family::List;
use serde::Serialize;

use crate::{
    context::Context,
    failure::{Failure, Outcome, Status},
    input, output,
};

/// Run only the trusted checker, on a certificate or on the whole stored proof
#[derive(Args)]
#[command(after_help = "\
Examples:
  fcpipe check                Check the pipeline's proof again, from its first row to its last step
  fcpipe check family.cert    Check a file from `decide --certificate` or `export certificate`")]
pub struct Check {
    /// A certificate, or - for standard input
    file: Option<PathBuf>,
}

/// What an accepted proof shows.
#[derive(Serialize)]
struct Accepted {
    accepted: bool,
    fc_rows: usize,
    nonfc_rows: usize,
    /// The rows themselves, when they are all that is proved.
    rows: Vec<String>,
    covering: Option<Covered>,
}

#[derive(Serialize)]
struct Covered {
    n: usize,
    complete: bool,
    l_max: List,
    l_f: Vec<List>,
    l_n: Vec<List>,
}

impl Check {
    pub fn run(self, context: &Context) -> Outcome {
        match (self.file.map_or_else(|| stored(context), |path| file(&path)), context.json) {
            (Ok(accepted), true) => output::json(&accepted)?,
            (Ok(accepted), false) => output::lines(accepted.describe())?,
            (Err(failure), json) => {
                if json && failure.status == Status::False {
                    output::json(
                        &serde_json::json!({"accepted": false, "reason": failure.message}),
                    )?;
                }
                return Err(failure);
            }
        }
        Ok(Status::Done)
    }
}

fn file(path: &Path) -> Result<Accepted, Failure> {
    let certificate = input::certificate(path)?;
    certificate.check(fcpipe_decide::flows).map_err(|why| input::rejected(path, why))?;
    let Certificate { fc, nonfc, covering } = certificate;
    let rows = fc
        .iter()
        .map(|row| ("FC", &row.family))
        .chain(nonfc.iter().map(|row| ("nonFC", &row.family)));
    let rows = rows
        .filter(|_| covering.is_none())
        .map(|(verdict, row)| format!("{verdict} {}", spell(row)))
        .collect();
    let lists = |lists: Vec<Vec<u16>>| lists.into_iter().map(List::from).collect();
    let covering = covering.map(|(covering, _)| {
        Covered::new(covering.l_max.into(), lists(covering.l_f), lists(covering.l_n))
    });
    Ok(Accepted { accepted: true, fc_rows: fc.len(), nonfc_rows: nonfc.len(), rows, covering })
}

fn stored(context: &Context) -> Result<Accepted, Failure> {
    let (pipeline, mut session) = context.reader()?;
    let (proof, shelf) = (session.proof(&pipeline)?, session.shelf());
    proof.check(shelf)?.map_err(|why| input::rejected(Path::new("the stored proof"), why))?;
    Ok(Accepted {
        accepted: true,
        fc_rows: shelf.get(proof.fc)?.len(),
        nonfc_rows: shelf.get(proof.nonfc)?.len(),
        rows: Vec::new(),
        covering: Some(Covered::new(proof.l_max.clone(), proof.l_f.clone(), proof.l_n.clone())),
    })
}

impl Covered {
    fn new(l_max: List, l_f: Vec<List>, l_n: Vec<List>) -> Covered {
        let n = l_max.points();
        Covered { n, complete: l_max == List::full(n), l_max, l_f, l_n }
    }
}

impl Accepted {
    fn describe(self) -> impl Iterator<Item = String> {
        let mut last = format!("accepted: {} FC and {} nonFC rows", self.fc_rows, self.nonfc_rows);
        if let Some(Covered { n, complete, l_max, l_f, l_n }) = self.covering {
            last += &match complete {
                true => format!(" cover all families on {n} points"),
                false => format!(
                    " cover the families on {n} points within l_max = {l_max}, a partial result"
                ),
            };
            last += &format!("; {} lists of L_F and {} of L_N hold", l_f.len(), l_n.len());
            last += if complete { "" } else { " in that region" };
        }
        self.rows.into_iter().chain([last])
    }
}
