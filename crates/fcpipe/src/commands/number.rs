//! `fcpipe number`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use clap::Args;
use fcpipe_check::Form;
use fcpipe_pipeline::{Options, Session, TableKind, Uniform, config::Pipeline};
use itertools::Itertools;
use serde_json::json;

use crate::{
    certificate,
    context::Context,
    executor::ExecutorFlags,
    failure::{Failure, Outcome, Status},
    memory,
    output::{self, Output, Outputs},
    progress::{Progress, status},
    scratch::Scratch,
};

/// Compute FC(K, N): the least m such that any m distinct K-sets on N points are FC
#[derive(Args)]
#[command(after_help = "\
The work is kept in the store beside the nearest pipeline, so that an interrupted run resumes.
With no pipeline, the store is a temporary folder that stays until a run ends, or ./artifacts if
the executor is not local.
Up to 7 points take seconds; some K on 8 and 9 points are open problems.

Examples:
  fcpipe number 4 7
  fcpipe number 4 7 --certificate fc-4-7.cert
  fcpipe number 4 8 --executor slurm")]
pub struct Number {
    /// The size of the sets
    k: usize,
    /// The number of points, at most 9
    n: usize,
    /// Write the proof as a certificate, which `fcpipe check` verifies alone
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    executor: ExecutorFlags,
}

/// The text shows no more of the largest families than this. JSON has them all.
const MOST_SHOWN: usize = 20;

const TOO_LARGE: &str = "Ask for a smaller K or N, or allow more memory";

impl Number {
    pub fn run(self, context: &Context) -> Outcome {
        let question = Uniform::new(self.k, self.n).map_err(Failure::input)?;
        let mut outputs = Outputs::new(context.pipeline.as_deref());
        let out = self.certificate.as_ref().map(|path| outputs.file(path)).transpose()?;
        match context.find_pipeline()? {
            Some(file) => {
                fs::metadata(&file).map_err(|cause| Failure::io("read", &file, cause))?;
                self.answer(context, &question, out, file.parent().unwrap_or(Path::new("")))
            }
            // Other machines could not see a temporary folder.
            None if !self.executor.is_local() => {
                self.answer(context, &question, out, Path::new(""))
            }
            None => {
                let scratch = Scratch::acquire(&format!("number-{}-{}", self.k, self.n))?;
                let folder = scratch.path().display();
                output::remark(status("Storing", format_args!("in {folder}, until a run ends")));
                let ended = self.answer(context, &question, out, scratch.path())?;
                scratch.remove().map(|()| ended)
            }
        }
    }

    fn answer(
        &self,
        context: &Context,
        question: &Uniform,
        out: Option<Output>,
        folder: &Path,
    ) -> Outcome {
        let (pipeline, progress) = (question.pipeline(folder), Progress::new());
        let advice = format!(
            "The finished units are kept in {}. {TOO_LARGE}",
            pipeline.store_path().display()
        );
        memory::set_last_words(&[], &memory::message(context.max_memory, &advice));
        let observer =
            memory::warn_of_forecasts(context.max_memory, TOO_LARGE, progress.observer());
        let mut options = Options { observer, ..Options::default() };
        if !self.executor.is_local() {
            let nearest = context.find_pipeline()?.map(Pipeline::load).transpose()?;
            let settings = nearest.map(|nearest| nearest.slurm).unwrap_or_default();
            options = self.executor.apply(options, &settings)?;
        }
        let mut session = Session::open(&pipeline, options)?;
        let number = question.number(&mut session, &pipeline);
        progress.finish();
        let mut number = number?;
        let largest = TableKind::Fc.print(&number.largest_nonfc, self.n)?;
        number.largest_nonfc = largest.into_iter().map(|row| row.family).collect();
        if context.json {
            output::json(&json!({
                "k": self.k,
                "n": self.n,
                "value": number.value,
                "proved": true,
                "unchecked": ["nonfc_classes"],
                "nonfc_classes": number.nonfc_classes,
                "largest_nonfc": number.largest_nonfc.iter().map(ToString::to_string).collect_vec(),
            }))?;
        } else {
            output::lines(self.describe(&number))?;
        }
        if let Some(out) = out {
            let proof = session.proof(&pipeline)?;
            certificate::write(
                certificate::stored(proof.items(session.artifacts())),
                Form::Compact,
                out,
            )?;
        }
        Ok(Status::Done)
    }

    fn describe(&self, number: &fcpipe_pipeline::Number) -> Vec<String> {
        let (Number { k, n, .. }, largest) = (self, &number.largest_nonfc);
        let mut lines = vec![match number.value {
            Some(value) => format!("FC({k}, {n}) = {value}"),
            None => format!("FC({k}, {n}) does not exist: even all {k}-sets together are nonFC"),
        }];
        let most = largest.first().map_or(0, |family| family.sets().len());
        if most > 0 {
            let counts = number.nonfc_classes.iter().skip(1).join(", ");
            lines.push(format!("nonFC classes of m sets, m = 1 to {most}: {counts}"));
            lines.push(format!("the largest nonFC families, with m = {most}:"));
            lines.extend(largest.iter().take(MOST_SHOWN).map(|family| format!("  {family}")));
        }
        if largest.len() > MOST_SHOWN {
            lines.push(format!("  and {} more, which --json lists", largest.len() - MOST_SHOWN));
        }
        lines.push(format!(
            "proved: the checker accepts the witnesses and the covering of all families of {k}-sets"
        ));
        lines
    }
}
