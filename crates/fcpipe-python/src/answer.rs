//! One question about a family, and its checked answer.

use std::{
    num::NonZeroUsize,
    time::{Duration, Instant},
};

use fcpipe_check::{Certificate, Form};
use fcpipe_decide::{
    Barring, Counterexample, NoCounterexample, Undecided, Unproved, VVerdict, Witness, prove,
};
use fcpipe_family::{Family, Set};
use pyo3::{exceptions::PyOverflowError, prelude::*, types::PyType};
use serde::{Deserialize, Serialize};

use crate::{
    error::{Failure, RejectedError},
    pickle,
    task::Task,
};

/// Whether a family is FC, or with a barring whether it is V-FC.
pub struct Question {
    pub family: Family,
    pub barring: Option<Barring>,
}

/// A question with a witness that the checker has accepted, or with the reason why there is none.
#[pyclass(frozen, module = "fcpipe._native")]
#[derive(Serialize, Deserialize)]
pub struct Answer {
    family: Family,
    barred: Family,
    evidence: Result<Evidence, Undecided>,
}

#[derive(Serialize, Deserialize)]
enum Evidence {
    Plain(Witness),
    /// The parts of a [`VVerdict`], which cannot be pickled itself.
    Barred {
        weights: Option<Vec<u32>>,
        extensions: Vec<(u64, Family)>,
        certificate: String,
    },
}

#[derive(IntoPyObject)]
enum Outcome {
    Verdict(bool),
    Undecided(String),
}

impl Question {
    /// Searches for a witness, while the checker follows.
    pub fn answer(self, timeout: Option<Duration>) -> Result<Answer, Failure> {
        let Question { family, barring } = self;
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let found = match &barring {
            Some(barring) => barring.prove(deadline).map(|verdict| Evidence::barred(&verdict)),
            None => prove(&family, deadline).and_then(|(witness, proved)| {
                witness.confirm(&family, &proved).map(|()| Evidence::Plain(witness))
            }),
        };
        let evidence = match found {
            Ok(evidence) => Ok(evidence),
            Err(Unproved::Undecided(why)) => Err(why),
            Err(why) => return Err(rejected(why)),
        };
        let barred = barring.map(|barring| barring.barred().clone()).unwrap_or_default();
        Ok(Answer { family, barred, evidence })
    }
}

impl Evidence {
    fn barred(verdict: &VVerdict) -> Evidence {
        let mut certificate = Form::Compact.first_line().to_owned();
        verdict.item().write(Form::Compact, &mut certificate).expect("a string takes any text");
        Evidence::Barred {
            weights: verdict.weights().map(Vec::from),
            extensions: verdict.extensions().unwrap_or_default().to_vec(),
            certificate: certificate + &Form::Compact.last_line(1),
        }
    }
}

#[pymethods]
impl Answer {
    #[new]
    fn unpickle(state: &[u8]) -> PyResult<Answer> {
        pickle::load(state)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<u8>,)) {
        (py.get_type::<Answer>(), (pickle::dump(self),))
    }

    #[getter]
    fn sets(&self) -> &[Set] {
        self.family.sets()
    }

    #[getter]
    fn barred(&self) -> &[Set] {
        self.barred.sets()
    }

    /// Whether the family is FC or V-FC, whichever was asked, or else why that is not known.
    #[getter]
    fn outcome(&self) -> Outcome {
        match &self.evidence {
            Ok(_) => Outcome::Verdict(self.weights().is_some()),
            Err(why) => Outcome::Undecided(why.to_string()),
        }
    }

    #[getter]
    fn weights(&self) -> Option<&[u32]> {
        match &self.evidence {
            Ok(Evidence::Plain(Witness::Fc(witness))) => Some(&witness.weights),
            Ok(Evidence::Barred { weights, .. }) => weights.as_deref(),
            _ => None,
        }
    }

    #[getter]
    fn extensions(&self) -> Vec<(u64, &[Set])> {
        let extensions = match &self.evidence {
            Ok(Evidence::Plain(Witness::NonFc(witness))) => &witness.extensions[..],
            Ok(Evidence::Barred { extensions, .. }) => extensions,
            _ => &[],
        };
        extensions.iter().map(|(times, extension)| (*times, extension.sets())).collect()
    }

    /// It is empty if there is no verdict.
    fn certificate(&self) -> String {
        match &self.evidence {
            Ok(Evidence::Plain(witness)) => {
                let mut rows = Certificate::default();
                witness.add_compact_row(&self.family, &mut rows);
                rows.to_string()
            }
            Ok(Evidence::Barred { certificate, .. }) => certificate.clone(),
            Err(_) => String::new(),
        }
    }

    /// The number of points and the sets, if the verdict is nonFC or nonV-FC.
    fn counterexample(&self, py: Python) -> PyResult<Option<(usize, Vec<u32>)>> {
        let found = match &self.evidence {
            Ok(Evidence::Plain(Witness::NonFc(witness))) => {
                Some(py.detach(|| Counterexample::new(&self.family, witness)))
            }
            // Only the verdict itself can build one, and the same search finds that again.
            Ok(Evidence::Barred { weights: None, .. }) => {
                let barring = Barring::new(&self.family, &self.barred).map_err(rejected)?;
                Task::new(Some(NonZeroUsize::MIN))
                    .run(py, move |_| Ok(barring.prove(None).map_err(rejected)?.counterexample()))?
            }
            _ => None,
        };
        let found = found.transpose().map_err(|why| match why {
            NoCounterexample::TooLarge { .. } => PyOverflowError::new_err(why.to_string()),
            NoCounterexample::Unsound(_) => RejectedError::new_err(why.to_string()),
        })?;
        Ok(found.map(|found| (found.points(), found.sets().to_vec())))
    }
}

fn rejected(why: impl std::fmt::Display) -> Failure {
    Failure(RejectedError::new_err(format!("the checker rejects the witness: {why}")))
}
