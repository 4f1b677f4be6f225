//! Deciding one family, or many on all cores.

use std::{num::NonZeroUsize, time::Duration};

use pyo3::{prelude::*, types::PyTuple};
use rayon::prelude::*;

use crate::{
    answer::{Answer, Question},
    barred::BarredSets,
    read::{Asked, Notation, Reader},
    task::Task,
};

/// A family on so few points takes milliseconds at most, and often less than starting a thread.
const QUICK_POINTS: usize = 7;

/// The labels of a family's points, and its answer.
#[pyfunction]
pub fn decide<'py>(
    family: &Bound<'py, PyAny>,
    barred: Option<&Bound<'py, PyAny>>,
    notation: Notation,
    timeout: Option<Duration>,
) -> PyResult<(Bound<'py, PyTuple>, Answer)> {
    let py = family.py();
    let (mut reader, barred) = prepare(py, barred, notation)?;
    let (labels, question) = ask(reader.family(family, &"the family")?, barred.as_ref())?;
    let answer = match labels.len() <= QUICK_POINTS {
        true => py.detach(|| question.answer(timeout))?,
        false => Task::new(Some(NonZeroUsize::MIN)).run(py, move |_| question.answer(timeout))?,
    };
    Ok((labels, answer))
}

#[pyfunction]
pub fn decide_many<'py>(
    families: &Bound<'py, PyAny>,
    barred: Option<&Bound<'py, PyAny>>,
    notation: Notation,
    timeout: Option<Duration>,
    jobs: Option<NonZeroUsize>,
) -> PyResult<(Vec<Bound<'py, PyTuple>>, Vec<Answer>)> {
    let py = families.py();
    let (mut reader, barred) = prepare(py, barred, notation)?;
    let asked = reader.families(families)?.into_iter().map(|asked| ask(asked, barred.as_ref()));
    let (labels, questions): (_, Vec<_>) = asked.collect::<PyResult<_>>()?;
    let answers = Task::new(jobs).run(py, move |_| {
        // One at a time, since a few hard families may lie together.
        let questions = questions.into_par_iter().with_max_len(1).panic_fuse();
        questions.map(|question| question.answer(timeout)).collect()
    })?;
    Ok((labels, answers))
}

fn prepare<'py>(
    py: Python<'py>,
    barred: Option<&Bound<'py, PyAny>>,
    notation: Notation,
) -> PyResult<(Reader<'py>, Option<BarredSets<'py>>)> {
    let mut reader = Reader::new(py, notation)?;
    reader.barred_answers = barred.is_some();
    let barred = barred.map(|barred| BarredSets::read(barred, &reader)).transpose()?;
    Ok((reader, barred))
}

fn ask<'py>(
    asked: Asked<'py>,
    barred: Option<&BarredSets<'py>>,
) -> PyResult<(Bound<'py, PyTuple>, Question)> {
    let barring = barred.map(|barred| barred.of(&asked)).transpose()?;
    Ok((asked.labels, Question { family: asked.family, barring }))
}
