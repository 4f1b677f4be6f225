//! `fcpipe decide`.

mod answer;
mod barred;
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
use fcpipe_export::certificate;
use fcpipe_family::notation::Labelled;
use rayon::prelude::*;

use self::{
    answer::{Answer, Question},
    barred::BarredSets,
    print::Detail,
};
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
With --barred the verdict is V-FC or nonV-FC, and the barred sets follow the family.

Examples:
  fcpipe decide '{{1,2,3},{1,2,4},{1,3,4}}'
  fcpipe decide 'abc abd acd' --certificate abc.cert
  fcpipe decide '123 145' --counterexample witness.txt
  fcpipe decide --file families.txt --brief --timeout 60
  fcpipe decide 1234 --barred singletons")]
pub struct Decide {
    #[command(flatten)]
    questions: Questions,
    /// Decide V-FC: bar these subsets of the family's union, written in its labels, or `singletons`
    #[arg(long, value_name = "SETS")]
    barred: Option<String>,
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
    pub fn run(mut self, context: &Context) -> Outcome {
        let read = |text| BarredSets::read(text, self.questions.notation);
        let barred = self.barred.as_deref().map(read).transpose()?;
        self.questions.notation.barred_answers = barred.is_some();
        let prepare = |asked| {
            let barring = barred.as_ref().map(|sets| sets.of(&asked)).transpose()?;
            Ok(Question { asked, barring })
        };
        let mut outputs = Outputs::new(context.pipeline.as_deref()).reading(self.questions.file());
        let mut check = |path: &PathBuf| outputs.file(path);
        let certificate_out = self.certificate.as_ref().map(&mut check).transpose()?;
        let counterexample_out = self.counterexample.as_ref().map(&mut check).transpose()?;
        let spell = if context.json { print::json } else { print::text };
        let detail = self.detail();
        let (mut last, mut barred_rows) = (None, Vec::new());
        let (mut status, mut rows, mut legend) =
            (Status::Done, Certificate::default(), String::new());
        let reading = self.questions.ask_as(prepare, |families| {
            if self.counterexample.is_some() && families.len() > 1 {
                let count = families.len();
                return Err(Failure::input(format!(
                    "--counterexample takes one family, and the input has {count}"
                )));
            }
            let goes_on = self.answer_in_order(families, |question, answer| {
                let asked = &question.asked;
                match &answer {
                    Answer::Undecided(_) => status = Status::Undecided,
                    _ if self.certificate.is_none() => {}
                    Answer::Plain(witness) => {
                        witness.add_compact_row(&asked.family, &mut rows);
                        legend.extend(relabelled(asked));
                    }
                    Answer::Barred(verdict) => {
                        barred_rows.push(verdict.item());
                        legend.extend(relabelled(asked));
                    }
                }
                let line = spell(question, &answer, detail);
                last = Some((question.clone(), answer));
                Ok(output::try_lines([line])? || self.certificate.is_some())
            })?;
            Ok(goes_on && self.counterexample.is_none())
        })?;
        match certificate_out {
            Some(out) if rows == Certificate::default() && barred_rows.is_empty() => {
                output::remark(format_args!("note: there is no verdict, so {out} is not written"));
            }
            Some(out) => out.write(|out| {
                out.write_all(legend.as_bytes())?;
                let written =
                    certificate::write(rows.items().chain(barred_rows).map(Ok), Form::Compact, out);
                written.map_err(|stop: Stop| stop.in_output("the certificate"))
            })?,
            None => {}
        }
        if let (Some(out), Some((question, answer))) = (counterexample_out, &last) {
            counterexample::write(out, question, answer)?;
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
        families: &[Question],
        mut take: impl FnMut(&Question, Answer) -> Result<bool, Failure>,
    ) -> Result<bool, Failure> {
        let (sender, receiver) = mpsc::channel();
        std::thread::scope(|scope| {
            let search = move || {
                let each = families.iter().enumerate().par_bridge();
                _ = each.try_for_each(|(place, question)| {
                    let deadline = self.timeout.and_then(|it| Instant::now().checked_add(it));
                    sender.send((place, question.answer(deadline))).map_err(drop)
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
}

/// A comment for the certificate, if its points 0, 1, … are not what the user calls them.
fn relabelled(Labelled { family, labels }: &Labelled) -> Option<String> {
    let breaks_a_line = |c: char| c.is_control() || c.is_whitespace();
    let (ours, theirs) = (family.to_string(), labels.family(family).replace(breaks_a_line, " "));
    (ours != theirs).then(|| format!("# {ours} stands for {theirs}\n"))
}
