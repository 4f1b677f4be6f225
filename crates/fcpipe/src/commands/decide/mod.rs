//! `fcpipe decide`.

mod counterexample;
mod print;

use std::{
    collections::BTreeMap,
    io::{self, IsTerminal},
    path::PathBuf,
    sync::mpsc::{self, RecvTimeoutError},
    time::{Duration, Instant},
};

use clap::Args;
use fcpipe_check::{Certificate, Form};
use fcpipe_decide::{Unproved, prove};
use fcpipe_export::certificate;
use fcpipe_family::notation::Labelled;
use rayon::prelude::*;

use self::print::{Answer, Detail};
use crate::{
    certificate::Stop,
    context::{Context, no_threads, seconds},
    failure::{Failure, Outcome, Status},
    output::{self, Outputs},
    progress::Deciding,
    questions::Questions,
};

/// Decide whether families on up to 12 points are FC. Needs no pipeline
#[derive(Args)]
#[command(after_help = "\
Each family gets one line: FC, nonFC or undecided, then the family and its witness.
The trusted checker has accepted every witness. On a terminal a long one is only counted.

Examples:
  fcpipe decide '{{1,2,3},{1,2,4},{1,3,4}}'
  fcpipe decide 'abc abd acd' --certificate abc.cert
  fcpipe decide '123 145' --counterexample witness.txt
  fcpipe decide --file families.txt --brief --timeout 60")]
pub struct Decide {
    #[command(flatten)]
    questions: Questions,
    /// Print only the verdict and the family
    #[arg(long)]
    brief: bool,
    /// Print the whole witness on a terminal too
    #[arg(long, conflicts_with = "brief")]
    full: bool,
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
}

/// How often the progress is brought up to date while no answer comes.
const TICK: Duration = Duration::from_millis(200);

impl Decide {
    pub fn run(self, context: &Context) -> Outcome {
        let mut outputs = Outputs::new(context.pipeline.as_deref()).reading(self.questions.file());
        let mut check = |path: &PathBuf| outputs.file(path);
        let certificate_out = self.certificate.as_ref().map(&mut check).transpose()?;
        let counterexample_out = self.counterexample.as_ref().map(&mut check).transpose()?;
        let spell = if context.json { print::json } else { print::text };
        let detail = self.detail();
        let mut last = None;
        let (mut status, mut rows, mut legend) =
            (Status::Done, Certificate::default(), String::new());
        let reading = self.questions.ask(|families| {
            if self.counterexample.is_some() && families.len() > 1 {
                let count = families.len();
                return Err(Failure::input(format!(
                    "--counterexample takes one family, and the input has {count}"
                )));
            }
            let goes_on = self.answer_in_order(families, |asked, answer| {
                match (&answer, &self.certificate) {
                    (Err(_), _) => status = Status::Undecided,
                    (Ok(witness), Some(_)) => {
                        witness.add_compact_row(&asked.family, &mut rows);
                        legend += &relabelled(asked).unwrap_or_default();
                    }
                    (Ok(_), None) => {}
                }
                let line = spell(asked, &answer, detail);
                last = Some((asked.clone(), answer.ok()));
                Ok(output::try_lines([line])? || self.certificate.is_some())
            })?;
            Ok(goes_on && self.counterexample.is_none())
        })?;
        match certificate_out {
            Some(out) if rows == Certificate::default() => {
                output::remark(format_args!("note: there is no verdict, so {out} is not written"));
            }
            Some(out) => out.write(|out| {
                out.write_all(legend.as_bytes())?;
                let written = certificate::write(rows.items().map(Ok), Form::Compact, out);
                written.map_err(|stop: Stop| stop.in_output("the certificate"))
            })?,
            None => {}
        }
        if let (Some(out), Some((asked, verdict))) = (counterexample_out, &last) {
            counterexample::write(out, asked, verdict.as_ref())?;
        }
        Ok(if reading == Status::Done { status } else { reading })
    }

    fn detail(&self) -> Detail {
        if self.brief {
            Detail::Verdict
        } else if self.full || !io::stdout().is_terminal() {
            Detail::Witness
        } else {
            Detail::ShortWitness
        }
    }

    /// Decides in parallel, and hands over each answer as soon as all before it are in. It stops
    /// when `take` returns `false`, and then returns `false` too.
    fn answer_in_order(
        &self,
        families: &[Labelled],
        mut take: impl FnMut(&Labelled, Answer) -> Result<bool, Failure>,
    ) -> Result<bool, Failure> {
        let (sender, receiver) = mpsc::channel();
        std::thread::scope(|scope| {
            let search = move || {
                let each = families.iter().enumerate().par_bridge();
                _ = each.try_for_each(|(place, asked)| {
                    sender.send((place, self.answer(asked))).map_err(drop)
                });
            };
            std::thread::Builder::new().spawn_scoped(scope, search).map_err(no_threads)?;
            // The receiver is dropped on leaving this closure, which is what stops the searches.
            let (receiver, mut progress) = (receiver, Deciding::new(families.len()));
            let (mut early, mut next) = (BTreeMap::new(), 0);
            loop {
                match receiver.recv_timeout(TICK) {
                    Ok((place, answer)) => _ = early.insert(place, answer),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(true),
                }
                while let Some(answer) = early.remove(&next) {
                    progress.make_room();
                    if !take(&families[next], answer?)? {
                        return Ok(false);
                    }
                    next += 1;
                }
                progress.update(next + early.len());
            }
        })
    }

    /// Searches for a witness, while the checker follows.
    fn answer(&self, Labelled { family, .. }: &Labelled) -> Result<Answer, Failure> {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let why = match prove(family, deadline) {
            Ok((witness, proved))
                if (proved.family(), proved.is_fc()) == (family.sets(), witness.is_fc()) =>
            {
                return Ok(Ok(witness));
            }
            Err(Unproved::Undecided(why)) => return Ok(Err(why)),
            Ok(_) => "it is that of another family".into(),
            Err(why) => why.to_string(),
        };
        Err(Failure {
            status: Status::False,
            message: format!("the checker rejects the witness: {why}"),
        })
    }
}

/// A comment for the certificate, if its points 0, 1, … are not what the user calls them.
fn relabelled(Labelled { family, labels }: &Labelled) -> Option<String> {
    let breaks_a_line = |c: char| c.is_control() || c.is_whitespace();
    let (ours, theirs) = (family.to_string(), labels.family(family).replace(breaks_a_line, " "));
    (ours != theirs).then(|| format!("# {ours} stands for {theirs}\n"))
}
