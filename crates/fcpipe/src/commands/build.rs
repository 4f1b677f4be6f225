//! `fcpipe build`.

use std::time::Instant;

use clap::Args;
use fcpipe_pipeline::{
    Agreement, Options, Report, Session, Stage, StageReport, Summary, config::Pipeline,
};
use itertools::Itertools;

use crate::{
    context::Context,
    failure::{Outcome, Status},
    output,
    progress::{Progress, status},
};

/// Bring every stage, or those named, up to date
#[derive(Args)]
#[command(after_help = "\
Examples:
  fcpipe build                Find the tables, prove the claims and check the proof
  fcpipe build discover       Only find the tables
  fcpipe build --dry-run      Say what would run, and why")]
pub struct Build {
    /// discover, enumerate, isobase, fc-witness, nonfc-witness, thresholds, cover or check
    #[arg(value_name = "STAGE")]
    stages: Vec<Stage>,
    /// Say what would run and why, and change nothing
    #[arg(long)]
    dry_run: bool,
}

impl Build {
    pub fn run(self, context: &Context) -> Outcome {
        let (pipeline, progress) = (context.pipeline()?, Progress::new());
        let options =
            Options { dry_run: self.dry_run, observer: progress.observer(), ..Options::default() };
        self.once(context, &mut Session::open(&pipeline, options)?, &pipeline, &progress)
    }

    fn once(
        &self,
        context: &Context,
        session: &mut Session,
        pipeline: &Pipeline,
        progress: &Progress,
    ) -> Outcome {
        let start = Instant::now();
        let report = session
            .build(pipeline, if self.stages.is_empty() { &Stage::ALL } else { &self.stages });
        progress.finish();
        let report = report?;
        if !self.dry_run {
            report.stages.iter().filter_map(tally).for_each(output::remark);
            output::remark(status(
                "Finished",
                format_args!("in {:.2}s", start.elapsed().as_secs_f64()),
            ));
        }
        if context.json {
            output::json(&report)?;
        } else {
            let plan = if self.dry_run { plan(&report, &self.stages) } else { Vec::new() };
            output::lines(plan.into_iter().chain(findings(&report)))?;
        }
        Ok(if report.refutations.is_empty() { Status::Done } else { Status::False })
    }
}

/// What a stage did, if it was reached.
fn tally(stage: &StageReport) -> Option<String> {
    let StageReport { name, ran, cached, .. } = stage;
    match (ran, cached) {
        (0, 0) => None,
        (0, _) => Some(status("Fresh", format_args!("{name} ({cached} cached)"))),
        _ => Some(status(
            "Built",
            format_args!("{name} ({ran} ran, {cached} cached): {}", reasons(stage)),
        )),
    }
}

fn reasons(stage: &StageReport) -> String {
    match &stage.reasons[..] {
        [first, second, rest @ ..] if !rest.is_empty() => {
            format!("{first}; {second}; and {} more reasons", rest.len())
        }
        few => few.join("; "),
    }
}

/// What a build would do in each stage.
fn plan(report: &Report, asked: &[Stage]) -> Vec<String> {
    let stale = report
        .stages
        .iter()
        .filter(|stage| !stage.stale.is_empty())
        .map(|stage| stage.name)
        .join(", ");
    let line = |stage: &StageReport| {
        let due: u64 = stage.stale.iter().map(|unit| unit.count).sum();
        let state = match (due, stage.cached) {
            (0, 0) if stale.is_empty() || !(asked.is_empty() || asked.contains(&stage.name)) => {
                return None;
            }
            (0, 0) => format!("may run, after {stale}"),
            (0, cached) => format!("fresh ({cached} cached)"),
            (due, cached) => {
                format!("would run ({due} stale, {cached} cached): {}", reasons(stage))
            }
        };
        Some(format!("{:<14} {state}", stage.name))
    };
    report.stages.iter().filter_map(line).collect()
}

/// What is known of the theorem and the claims.
fn findings(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(Summary { n, minimal_fc, maximal_nonfc, nonfc_classes, l_f, l_n, l_max }) =
        &report.summary
    {
        let region = if report.complete {
            String::new()
        } else {
            format!(", partial (only families within l_max = {l_max})")
        };
        lines.push(format!("{n} points{region}: {minimal_fc} minimal FC, {maximal_nonfc} maximal nonFC, {nonfc_classes} nonFC classes"));
        lines.push(format!("L_F: {}", l_f.iter().join(" ")));
        lines.push(format!("L_N: {}", l_n.iter().join(" ")));
    }
    lines.extend(report.agreement.iter().map(agreement));
    lines.extend(report.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(report.refutations.iter().map(|refutation| match &refutation.place {
        Some(place) => format!("refuted: {place}: {}", refutation.message),
        None => format!("refuted: {}", refutation.message),
    }));
    match (report.proved, report.complete) {
        (true, true) => lines.push(
            "proved: the checker accepts both tables, L_F, L_N and the covering of all families"
                .into(),
        ),
        (true, false) => {
            lines.push("proved in that region: the checker accepts this partial result".into())
        }
        (false, _) => {}
    }
    lines
}

fn agreement(&Agreement { table, agree, only_claimed, only_discovered, .. }: &Agreement) -> String {
    let table = if table == "fc" { "FC" } else { "nonFC" };
    match agree {
        true => format!("the claimed and discovered {table} tables agree"),
        false => format!(
            "the claimed and discovered {table} tables differ: {only_claimed} only claimed, {only_discovered} only discovered"
        ),
    }
}
