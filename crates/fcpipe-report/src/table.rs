//! The two tables as readers see them: spelt and ordered as in the paper, and as `fcpipe cat` does.

use fcpipe_family::{Family, Relabelling};
use fcpipe_pipeline::{Artifact, Classification};
use rayon::prelude::*;

/// One of the two tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Fc,
    NonFc,
}

/// A row as it is printed.
pub(crate) struct Printed {
    /// Irreducible in the FC table, and closed in the other.
    pub family: Family,
    /// Its index in the stored table, which is in another order.
    pub place: usize,
    /// Takes the points of the stored family to the printed ones.
    pub relabelling: Relabelling,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Fc, Side::NonFc];

    /// The member of a pair that belongs to this table.
    pub fn pick<T>(self, fc: T, nonfc: T) -> T {
        if self == Side::Fc { fc } else { nonfc }
    }

    pub fn discovered(self, found: &Classification) -> Artifact<Vec<Family>> {
        self.pick(found.minimal_fc, found.maximal_nonfc)
    }

    /// What a table's rows may be called. Claimed rows can be true without being minimal or maximal.
    pub fn title(self, table: Artifact<Vec<Family>>, found: &Classification) -> &'static str {
        match table == self.discovered(found) {
            true => self.pick("minimal FC", "maximal nonFC"),
            false => self.pick("claimed FC", "claimed nonFC"),
        }
    }

    pub fn print(self, classes: &[Family], n: usize) -> Vec<Printed> {
        let print = |(place, class): (usize, &Family)| {
            let shape = if self == Side::Fc { class.clone() } else { class.closure() };
            let family = shape.as_printed(n);
            let relabelling = shape.canonical(n).1.then(family.canonical(n).1.inverse());
            (class.list(n), Printed { family, place, relabelling })
        };
        let mut rows: Vec<_> = classes.par_iter().enumerate().map(print).collect();
        rows.par_sort_unstable_by(|a, b| (&a.0, &a.1.family).cmp(&(&b.0, &b.1.family)));
        rows.into_iter().map(|(_, row)| row).collect()
    }
}
