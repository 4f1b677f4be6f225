//! FC(k, n), by the same methods as the command.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::mpsc,
    time::Duration,
};

use fcpipe_family::Set;
use fcpipe_pipeline::{NumberProof, Options, Session, TableKind, Uniform, config::NumberPipeline};
use pyo3::prelude::*;

use crate::{
    certificate,
    error::{Failure, InputError},
    task::Task,
};

/// Bounds that the checker has accepted.
#[derive(IntoPyObject)]
pub struct Bounds {
    k: usize,
    n: usize,
    at_least: usize,
    at_most: Option<usize>,
    /// A nonFC family with one set fewer than `at_least`.
    largest_nonfc: Vec<Set>,
    certificate: Option<String>,
}

#[pyfunction]
pub fn number(
    py: Python,
    question: (usize, usize),
    method: &str,
    folder: PathBuf,
    certify: bool,
    timeout: Option<Duration>,
    jobs: Option<NonZeroUsize>,
) -> PyResult<Bounds> {
    let (k, n) = question;
    let pipeline = NumberPipeline::new(k, n, &folder).map_err(InputError::new_err)?;
    let question = match method {
        "auto" => Ok(Uniform::if_quick(k, n)),
        "classify" => Uniform::new(k, n).map(Some).map_err(|why| format!("{why} for this method")),
        "count" => Ok(None),
        _ => Err(format!("method is {method:?}, and must be \"auto\", \"classify\" or \"count\"")),
    };
    let question = question.map_err(InputError::new_err)?;

    let (improved, proofs) = mpsc::channel();
    let searched = pipeline.clone();
    let settled = Task::for_build(jobs).run_for(py, timeout, move |context| match question {
        Some(question) => {
            Bounds::classified((k, n), &question, &folder, context.options(), certify).map(Some)
        }
        None => {
            let mut keep = |proof: &NumberProof| _ = improved.send(proof.clone());
            let report = searched.build(context.options(), &mut keep)?;
            keep(&report.proof);
            Ok(None)
        }
    })?;
    if let Some(bounds) = settled.flatten() {
        return Ok(bounds);
    }
    let best = proofs.try_iter().last();
    Task::new(jobs).run(py, move |_| {
        Bounds::counted(&best.map_or_else(|| pipeline.first_bounds(), Ok)?, &pipeline, certify)
    })
}

impl Bounds {
    pub fn counted(
        proof: &NumberProof,
        pipeline: &NumberPipeline,
        certify: bool,
    ) -> Result<Bounds, Failure> {
        let fcpipe_check::Bounds { k, n, at_least, at_most, .. } = proof.bounds();
        let certificate = certify.then(|| certificate::text(proof.items(pipeline)?.map(Ok)));
        let largest_nonfc = proof.largest_nonfc().sets().to_vec();
        Ok(Bounds { k, n, at_least, at_most, largest_nonfc, certificate: certificate.transpose()? })
    }

    fn classified(
        (k, n): (usize, usize),
        question: &Uniform,
        folder: &Path,
        options: Options,
        certify: bool,
    ) -> Result<Bounds, Failure> {
        let pipeline = question.pipeline(folder);
        let mut session = Session::open(&pipeline, options)?;
        let number = question.number(&mut session, &pipeline)?;
        let largest = TableKind::Fc.print(&number.largest_nonfc, n)?;
        let largest_nonfc = largest.first().map_or(Vec::new(), |row| row.family.sets().to_vec());
        let proof = session.proof(&pipeline)?;
        let certificate = certify.then(|| certificate::text(proof.items(session.artifacts())));
        let (at_least, at_most) = (largest_nonfc.len() + 1, number.value);
        Ok(Bounds { k, n, at_least, at_most, largest_nonfc, certificate: certificate.transpose()? })
    }
}
