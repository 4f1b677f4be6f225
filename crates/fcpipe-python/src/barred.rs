//! The argument `barred`, which turns the question into that of V-FC.

use fcpipe_decide::Barring;
use fcpipe_family::{Family, Set, points_of};
use itertools::Itertools;
use pyo3::{prelude::*, types::PyString};

use crate::{
    error::InputError,
    read::{Asked, Reader},
};

/// The sets that are barred for every family of a call.
pub enum BarredSets<'py> {
    Singletons,
    Listed(Asked<'py>),
}

impl<'py> BarredSets<'py> {
    pub fn read(barred: &Bound<'py, PyAny>, reader: &Reader<'py>) -> PyResult<BarredSets<'py>> {
        let text = barred.cast::<PyString>().ok().map(|text| text.to_string_lossy());
        // As a family, either word would be one set of letters.
        match text.as_ref().map(|text| text.trim().to_ascii_lowercase()).as_deref() {
            Some("singletons" | "singleton") => Ok(BarredSets::Singletons),
            _ => reader.for_barred(text.is_some()).family(barred, &"barred").map(Self::Listed),
        }
    }

    /// The question for one family.
    pub fn of(&self, asked: &Asked<'py>) -> PyResult<Barring> {
        let barred: Family = match self {
            BarredSets::Singletons => (0..asked.labels.len()).map(|point| 1 << point).collect(),
            BarredSets::Listed(listed) => translate(listed, asked)?,
        };
        Barring::new(&asked.family, &barred).map_err(|_| {
            let closure = asked.family.closure().with(0);
            let sets = barred.sets().iter().filter(|set| closure.sets().contains(set));
            InputError::new_err(format!(
                "{} cannot be barred: it is in the closure of the family {}, which has the empty \
                 set and every union of its sets",
                sets.take(1).map(|&set| spell(asked, set)).join(""),
                spell_family(asked)
            ))
        })
    }
}

/// Sets that were read on their own, in the points of a family.
fn translate(listed: &Asked, asked: &Asked) -> PyResult<Family> {
    let point = |label: Bound<PyAny>| {
        asked.labels.index(&label).map_err(|_| {
            let family = spell_family(asked);
            InputError::new_err(format!("barred has {label:?}, which is no point of {family}"))
        })
    };
    let points = listed.labels.iter().map(point).collect::<PyResult<Vec<_>>>()?;
    let set = |&set: &Set| points_of(set).map(|point| 1 << points[point]).sum::<Set>();
    Ok(listed.family.sets().iter().map(set).collect())
}

fn spell(asked: &Asked, set: Set) -> String {
    let labels = points_of(set).filter_map(|point| asked.labels.get_item(point).ok());
    format!("{{{:?}}}", labels.format(","))
}

fn spell_family(asked: &Asked) -> String {
    format!("{{{}}}", asked.family.sets().iter().map(|&set| spell(asked, set)).format(","))
}
