//! Tables, which stay here since those for 7 points would take gigabytes as Python sets.

use std::{num::NonZeroUsize, sync::Arc};

use fcpipe_enumerate::scan;
use fcpipe_family::{Family, Host, Set};
use pyo3::{
    exceptions::PyIndexError,
    prelude::*,
    types::{PyTuple, PyType},
};

use crate::{
    error::{Failure, RejectedError},
    pickle,
    read::{Asked, Notation, Reader},
    task::Task,
};

/// Up to so many points, a second thread costs a look-up more than it saves.
const QUICK_POINTS: usize = 6;

/// Families whose verdict the checker has accepted.
#[pyclass(frozen, module = "fcpipe._native")]
pub struct Rows(pub Arc<[Family]>);

/// A row that settles a family.
#[derive(IntoPyObject)]
pub struct Found {
    is_fc: bool,
    row: Vec<Set>,
    /// For each point, its image: from an FC row to the family, or from the family to a nonFC row.
    images: Vec<usize>,
}

#[pymethods]
impl Rows {
    #[new]
    fn unpickle(state: &[u8]) -> PyResult<Rows> {
        pickle::load::<Vec<_>>(state).map(|rows| Rows(rows.into()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<u8>,)) {
        (py.get_type::<Rows>(), (pickle::dump(&&self.0[..]),))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn sets(&self, place: usize) -> PyResult<&[Set]> {
        self.0.get(place).map(Family::sets).ok_or_else(|| PyIndexError::new_err(place))
    }
}

/// The labels and sets of a family, and the first row of the tables for `n` points that covers it.
#[pyfunction]
pub fn lookup<'py>(
    family: &Bound<'py, PyAny>,
    notation: Notation,
    n: usize,
    fc: &Rows,
    nonfc: &Rows,
) -> PyResult<(Bound<'py, PyTuple>, Vec<Set>, Option<Found>)> {
    let py = family.py();
    let Asked { family, labels } = Reader::new(py, notation)?.family(family, &"the family")?;
    let (sets, fc, nonfc) = (family.sets().to_vec(), fc.0.clone(), nonfc.0.clone());
    if family.points() > n {
        return Ok((labels, sets, None));
    }
    let task = Task::new((n <= QUICK_POINTS).then_some(NonZeroUsize::MIN));
    let found = task.run(py, move |_| {
        let under = scan::row_under(&family, &fc, n).map(|row| (true, row));
        let row = under.or_else(|| scan::row_over(&family, &nonfc, n).map(|row| (false, row)));
        row.map(|(is_fc, row)| relate(&family, is_fc, row, n)).transpose()
    })?;
    Ok((labels, sets, found))
}

/// Finds the relabelling by which a row covers a family, and has the checker verify it.
fn relate(family: &Family, is_fc: bool, row: &Family, n: usize) -> Result<Found, Failure> {
    let (small, large) = if is_fc { (row, family) } else { (family, row) };
    let relabelling = Host::new(&large.closure(), n).embed(small).unwrap_or_default();
    let map = Vec::from_iter((0..n).map(|point| relabelling.point(point) as u8));
    if !fcpipe_check::embeds(small.sets(), &map, large.sets()) {
        let message = format!("the checker rejects that {small} lies in the closure of {large}");
        return Err(Failure(RejectedError::new_err(message)));
    }
    let images = map.into_iter().map(usize::from).collect();
    Ok(Found { is_fc, row: row.sets().to_vec(), images })
}
