//! `fcpipe build`.

use std::{mem::ManuallyDrop, time::Instant};

use clap::Args;
use fcpipe_pipeline::{Estimate, Options, Report, Session, Stage, config::Pipeline};

use crate::{
    context::Context,
    executor::ExecutorFlags,
    failure::{Failure, Outcome, Status},
    memory, narrative, output,
    progress::{Progress, status},
    watch::Watcher,
};

/// Bring every stage, or those named, up to date
#[derive(Args)]
#[command(after_help = "\
Examples:
  fcpipe build                Find the tables, prove the claims and check the proof
  fcpipe build discover       Only find the tables
  fcpipe build --dry-run      Say what would run and why, and size up a large slice
  fcpipe build --watch        Build again on each save, until Ctrl-C
  fcpipe build --executor slurm")]
pub struct Build {
    /// discover, enumerate, isobase, fc-witness, nonfc-witness, thresholds, cover or check
    #[arg(value_name = "STAGE")]
    stages: Vec<Stage>,
    /// Say what would run and why, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Build again whenever the pipeline file or a claim file changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    executor: ExecutorFlags,
}

const TOO_LARGE: &str = "Tighten `l_max` under [bounds], or allow more memory";

impl Build {
    pub fn run(self, context: &Context) -> Outcome {
        let progress = Progress::new();
        let advice = format!("The finished units are kept. {TOO_LARGE}");
        let message = memory::message(context.max_memory, &advice);
        memory::set_last_words(&failure_as_json(context, &message), &message);
        if self.watch {
            return self.watch(context, &progress);
        }
        let pipeline = context.pipeline()?;
        // The process is about to end, and freeing the database is a tenth of an unchanged build.
        let mut session = ManuallyDrop::new(self.open(context, &pipeline, &progress)?);
        let report = self.once(&mut session, &pipeline, &progress);
        output::lines(self.results(context, &report)?)?;
        outcome(report)
    }

    /// Ends only when no one reads the results any more.
    fn watch(&self, context: &Context, progress: &Progress) -> Outcome {
        let (mut watcher, mut kept) = (Watcher::new(context.pipeline_path()?), None);
        loop {
            let report = watcher.load().map_err(Failure::from).and_then(|pipeline| {
                let session =
                    kept.take().map_or_else(|| self.open(context, &pipeline, progress), Ok)?;
                Ok(self.once(kept.insert(session), &pipeline, progress))
            });
            let results = match &report {
                Ok(report) => self.results(context, report)?,
                Err(Failure { message, .. }) => failure_as_json(context, message),
            };
            let heard = output::try_lines(results)?;
            let ended = report.and_then(outcome).unwrap_or_else(Failure::report);
            if !heard {
                return Ok(ended);
            }
            output::remark(status("Watching", &watcher));
            output::remark(status("Changed", watcher.wait().display()));
        }
    }

    fn open(
        &self,
        context: &Context,
        pipeline: &Pipeline,
        progress: &Progress,
    ) -> Result<Session, Failure> {
        let observer =
            memory::warn_of_forecasts(context.max_memory, TOO_LARGE, progress.observer());
        let options = Options { dry_run: self.dry_run, observer, ..Options::default() };
        Ok(Session::open(pipeline, self.executor.apply(options, &pipeline.slurm)?)?)
    }

    fn once(&self, session: &mut Session, pipeline: &Pipeline, progress: &Progress) -> Report {
        let start = Instant::now();
        let mut report = session.attempt(pipeline, self.stages());
        progress.finish();
        match Estimate::of(pipeline, &report) {
            Ok(estimate) => report.estimate = estimate,
            Err(error) => report.error = Some(error),
        }
        if !self.dry_run && report.error.is_none() {
            report.stages.iter().filter_map(narrative::progress_line).for_each(output::remark);
            let seconds = start.elapsed().as_secs_f64();
            output::remark(status("Finished", format_args!("in {seconds:.2}s")));
        }
        report
    }

    /// The lines for standard output.
    fn results(&self, context: &Context, report: &Report) -> Result<Vec<String>, Failure> {
        Ok(match (context.json, &report.error, self.dry_run) {
            (true, ..) => vec![serde_json::to_string(report).map_err(Failure::input)?],
            (_, Some(_), _) => Vec::new(),
            (.., true) => {
                [narrative::plan(report, self.stages()), narrative::findings(report)].concat()
            }
            (.., false) => narrative::findings(report),
        })
    }

    fn stages(&self) -> &[Stage] {
        if self.stages.is_empty() { &Stage::ALL } else { &self.stages }
    }
}

/// The line that `--json` prints for a build that has no report.
fn failure_as_json(context: &Context, message: &str) -> Vec<String> {
    let failed = serde_json::json!({"proved": false, "error": message});
    Vec::from_iter(context.json.then(|| failed.to_string()))
}

fn outcome(report: Report) -> Outcome {
    match report.error {
        Some(error) => Err(error.into()),
        None if report.refutations.is_empty() => Ok(Status::Done),
        None => Ok(Status::False),
    }
}
