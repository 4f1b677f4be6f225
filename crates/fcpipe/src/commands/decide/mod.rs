//! `fcpipe decide`.

mod counterexample;

use std::{
    collections::BTreeMap,
    path::PathBuf,
    sync::mpsc,
    time::{Duration, Instant},
};

use clap::{ArgGroup, Args};
use fcpipe_check::Certificate;
use fcpipe_decide::{Undecided, Witness, decide};
use fcpipe_family::{Relabelling, notation::Labelled};
use rayon::prelude::*;
use serde_json::json;

use crate::{
    context::Context,
    failure::{Failure, Outcome, Status},
    input::Notation,
    output,
};

/// Decide whether families on up to 12 points are FC. Needs no pipeline
#[derive(Args)]
#[command(group = ArgGroup::new("source").args(["family", "file"]), after_help = "\
Each family gets one line: FC, nonFC or undecided, then the family and its witness.
The trusted checker has accepted every witness that is printed.

Examples:
  fcpipe decide '{{1,2,3},{1,2,4},{1,3,4}}'
  fcpipe decide 'abc abd acd' --certificate abc.cert
  fcpipe decide '123 145' --counterexample witness.txt
  fcpipe decide --file families.txt --timeout 60")]
pub struct Decide {
    /// The family, in any usual notation [default: families on standard input]
    family: Option<String>,
    /// A file with a family a line, or - for standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// Write a certificate of the verdicts, which `fcpipe check` verifies alone
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    /// For one nonFC family, write a union-closed family around it in which none of its points
    /// reaches half. The limits are 26 points and 4,000,000 sets
    #[arg(long, value_name = "FILE")]
    counterexample: Option<PathBuf>,
    /// Give up on a family after searching for so long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    notation: Notation,
}

type Answer = Result<Witness, Undecided>;

impl Decide {
    pub fn run(self, context: &Context) -> Outcome {
        let families = match &self.family {
            Some(text) => vec![self.notation.argument(text)?],
            None => {
                let lines = self.notation.file(self.file.as_deref().unwrap_or("-".as_ref()))?;
                lines.into_iter().map(|(_, family)| family).collect()
            }
        };
        if families.is_empty() {
            return Err(Failure::input("there is no family to decide: the input is empty"));
        }
        if self.counterexample.is_some() && families.len() > 1 {
            let count = families.len();
            return Err(Failure::input(format!(
                "--counterexample takes one family, and the input has {count}"
            )));
        }
        let mut last = None;
        let (mut status, mut certificate, mut legend) =
            (Status::Done, Certificate::default(), String::new());
        self.answer_in_order(&families, |asked, answer| {
            match (&answer, &self.certificate) {
                (Err(_), _) => status = Status::Undecided,
                (Ok(witness), Some(_)) => {
                    witness.add_row(&asked.family, &mut certificate);
                    legend += &relabelled(asked).unwrap_or_default();
                }
                (Ok(_), None) => {}
            }
            let line = if context.json { as_json(asked, &answer) } else { as_text(asked, &answer) };
            last = answer.ok();
            Ok(output::try_lines([line])? || self.certificate.is_some())
        })?;
        match &self.certificate {
            Some(path) if certificate == Certificate::default() => {
                output::remark(format_args!(
                    "note: there is no verdict, so {} is not written",
                    path.display()
                ));
            }
            Some(path) => output::file(path, format_args!("{legend}{certificate}"))?,
            None => {}
        }
        if let Some(path) = &self.counterexample {
            counterexample::write(path, &families[0], last.as_ref())?;
        }
        Ok(status)
    }

    /// Decides in parallel, and hands over each answer as soon as all before it are in, for as
    /// long as `take` wants more.
    fn answer_in_order(
        &self,
        families: &[Labelled],
        mut take: impl FnMut(&Labelled, Answer) -> Result<bool, Failure>,
    ) -> Result<(), Failure> {
        let (sender, receiver) = mpsc::channel();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let each = families.iter().enumerate().par_bridge();
                _ = each.try_for_each(|(place, asked)| {
                    sender.send((place, self.answer(asked))).map_err(drop)
                });
            });
            let (mut early, mut next) = (BTreeMap::new(), 0);
            for (place, answer) in receiver {
                early.insert(place, answer);
                while let Some(answer) = early.remove(&next) {
                    if !take(&families[next], answer?)? {
                        return Ok(());
                    }
                    next += 1;
                }
            }
            Ok(())
        })
    }

    fn answer(&self, asked: &Labelled) -> Result<Answer, Failure> {
        let answer = decide(
            &asked.family,
            self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
        );
        let checked = answer.iter().try_for_each(|witness| witness.check(&asked.family));
        checked.map_err(|why| Failure {
            status: Status::False,
            message: format!("the checker rejects the witness: {why}"),
        })?;
        Ok(answer)
    }
}

fn verdict(answer: &Answer) -> &'static str {
    match answer {
        Ok(Witness::Fc(_)) => "FC",
        Ok(Witness::NonFc(_)) => "nonFC",
        Err(_) => "undecided",
    }
}

fn as_text(Labelled { family, labels }: &Labelled, answer: &Answer) -> String {
    let reason = match answer {
        Ok(witness) => witness.describe(labels, Relabelling::default()),
        Err(why) => why.to_string(),
    };
    format!("{} {} {reason}", verdict(answer), labels.family(family))
}

fn as_json(Labelled { family, labels }: &Labelled, answer: &Answer) -> String {
    let points: Vec<String> = (0..family.points()).map(|point| labels.point(point)).collect();
    let mut object =
        json!({"verdict": verdict(answer), "family": labels.family(family), "points": points});
    match answer {
        Ok(Witness::Fc(witness)) => {
            (object["weights"], object["nodes"]) = (json!(witness.weights), json!(witness.nodes()))
        }
        Ok(Witness::NonFc(witness)) => {
            let term = |(times, sets): &(u64, _)| json!({"coefficient": times, "family": labels.family(sets)});
            object["extensions"] = witness.extensions.iter().map(term).collect();
        }
        Err(why) => object["reason"] = json!(why.to_string()),
    }
    object.to_string()
}

/// A comment for the certificate, if its points 0, 1, … are not what the user calls them.
fn relabelled(Labelled { family, labels }: &Labelled) -> Option<String> {
    let (ours, theirs) = (family.to_string(), labels.family(family).replace(char::is_control, " "));
    (ours != theirs).then(|| format!("# {ours} stands for {theirs}\n"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 60 or 0.5")
}
