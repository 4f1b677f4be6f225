//! Building pipelines, from a file or from the arguments of `classify`.

use std::{num::NonZeroUsize, path::PathBuf};

use fcpipe_family::List;
use fcpipe_pipeline::{
    Options, Session, Stage, TableKind,
    config::{AnyPipeline, Pipeline},
};
use pyo3::{exceptions::PyNotImplementedError, prelude::*};

use crate::{
    certificate,
    error::{Failure, InputError, NotationWarning, refute, warn},
    number::Bounds,
    rows::Rows,
    task::Task,
};

/// A classification that the checker has accepted.
#[derive(IntoPyObject)]
pub struct Classified {
    n: usize,
    l_max: Vec<u16>,
    fc: Rows,
    nonfc: Rows,
    l_f: Vec<Vec<u16>>,
    l_n: Vec<Vec<u16>>,
    complete: bool,
    exact: bool,
    notes: Vec<String>,
    certificate: Option<String>,
}

#[derive(IntoPyObject)]
pub enum Built {
    Classification(Classified),
    Number(Bounds),
}

#[pyfunction]
pub fn classify(
    py: Python,
    n: i64,
    l_max: Option<Vec<i64>>,
    folder: PathBuf,
    certify: bool,
    jobs: Option<NonZeroUsize>,
) -> PyResult<Classified> {
    // The reader of pipelines knows the limits. Of its message, only the cause applies here.
    let bound = l_max.map(|l_max| format!("bounds.l_max = {l_max:?}")).unwrap_or_default();
    let mut pipeline = Pipeline::parse("", &format!("n = {n}\n{bound}")).map_err(|error| {
        InputError::new_err(error.to_string().lines().next().unwrap_or_default().to_owned())
    })?;
    // A name of its own keeps the last builds of other pipelines in that folder on record.
    let counts = pipeline.l_max.counts().iter().map(|count| format!("-{count}"));
    pipeline.path = folder.join(format!("classify{}", String::from_iter(counts)));
    Task::for_build(jobs).run(py, move |context| classified(&pipeline, context.options(), certify))
}

#[pyfunction]
pub fn build(
    py: Python,
    path: PathBuf,
    certify: bool,
    jobs: Option<NonZeroUsize>,
) -> PyResult<Built> {
    let task = Task::for_build(jobs);
    let (pipeline, warnings) = task.run(py, move |_| {
        AnyPipeline::load(path).map_err(|error| Failure(InputError::new_err(error.to_string())))
    })?;
    warnings.iter().try_for_each(|warning| warn::<NotationWarning>(py, &warning.to_string()))?;
    task.run(py, move |context| match pipeline {
        AnyPipeline::Classification(pipeline) => {
            classified(&pipeline, context.options(), certify).map(Built::Classification)
        }
        AnyPipeline::Number(pipeline) => {
            let report = pipeline.build(context.options(), &mut |_| {})?;
            refute(&report.refutations)?;
            Bounds::counted(&report.proof, &pipeline, certify).map(Built::Number)
        }
        _ => {
            Err(Failure(PyNotImplementedError::new_err("only the command builds such a pipeline")))
        }
    })
}

fn classified(pipeline: &Pipeline, options: Options, certify: bool) -> Result<Classified, Failure> {
    let mut session = Session::open(pipeline, options)?;
    let report = session.build(pipeline, &Stage::ALL)?;
    refute(&report.refutations)?;
    let (proof, found) = (session.accepted_proof(pipeline)?, session.classification(pipeline)?);
    let store = session.artifacts();
    // Under a tight bound, a claimed table can be proved without some of the discovered rows.
    let rows = |kind: TableKind| {
        let table = match report.has_checked(kind) {
            true => kind.pick(found.minimal_fc, found.maximal_nonfc),
            false => kind.pick(proof.fc, proof.nonfc),
        };
        let rows = kind.print(&store.get(table)?, pipeline.n)?;
        Ok::<_, Failure>(Rows(rows.into_iter().map(|row| row.family).collect()))
    };
    let lists = |lists: &[List]| lists.iter().map(|list| list.counts().to_vec()).collect();
    Ok(Classified {
        n: pipeline.n,
        l_max: pipeline.l_max.counts().to_vec(),
        fc: rows(TableKind::Fc)?,
        nonfc: rows(TableKind::NonFc)?,
        l_f: lists(&found.summary.l_f),
        l_n: lists(&found.summary.l_n),
        certificate: certify.then(|| certificate::text(proof.items(store))).transpose()?,
        complete: report.complete,
        exact: report.exact,
        notes: report.notes,
    })
}
