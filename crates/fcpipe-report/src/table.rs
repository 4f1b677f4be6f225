//! What a table may be called.

use fcpipe_family::Family;
use fcpipe_pipeline::{Artifact, Classification, TableKind};

pub(crate) fn discovered(kind: TableKind, found: &Classification) -> Artifact<Vec<Family>> {
    kind.pick(found.minimal_fc, found.maximal_nonfc)
}

/// Claimed rows can be true without being minimal or maximal.
pub(crate) fn title(
    kind: TableKind,
    table: Artifact<Vec<Family>>,
    found: &Classification,
) -> &'static str {
    match table == discovered(kind, found) {
        true => kind.pick("minimal FC", "maximal nonFC"),
        false => kind.pick("claimed FC", "claimed nonFC"),
    }
}
