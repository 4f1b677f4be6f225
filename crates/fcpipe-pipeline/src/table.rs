//! Which of the two tables is meant.

use crate::stage::Stage;

/// One of the two tables of a classification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableKind {
    /// The table of FC families.
    Fc,
    /// The table of nonFC families.
    NonFc,
}

impl TableKind {
    /// The FC table, and then the nonFC table.
    pub const BOTH: [TableKind; 2] = [TableKind::Fc, TableKind::NonFc];

    /// The member of a pair that belongs to this table.
    pub fn pick<T>(self, fc: T, nonfc: T) -> T {
        if self == TableKind::Fc { fc } else { nonfc }
    }

    /// The table in which a family with this verdict belongs.
    pub(crate) fn of(is_fc: bool) -> TableKind {
        if is_fc { TableKind::Fc } else { TableKind::NonFc }
    }

    /// The stage that proves its rows.
    pub(crate) fn witness_stage(self) -> Stage {
        self.pick(Stage::FcWitness, Stage::NonfcWitness)
    }
}
