//! A certificate as a self-contained Coq project, which `make` checks.
//!
//! Nothing here is trusted. A reader audits the files at the top of the project, and Coq checks
//! the rest: the general theory in `theory/`, and the data in `certificates/`.

mod cases;
mod covering;
mod error;
mod folder;
mod rows;
mod syntax;
mod theorems;

use std::path::Path;

use fcpipe_check::{Certificate, FcRow, Flows, Item};
use itertools::Itertools;

pub use cases::with_cases;
pub use error::{Error, MAX_STEPS};
use folder::Folder;
pub use folder::check_folder;
use rows::{ROWS_PER_FILE, Table};

/// Refuses a certificate that [`write()`] would refuse for its size.
pub fn check_size(certificate: &Certificate) -> Result<(), Error> {
    let blocks = certificate.covering.iter().flat_map(|(_, blocks)| blocks);
    let steps = blocks.map(|block| block.steps.len()).sum();
    if steps > MAX_STEPS { Err(Error::TooLarge(steps)) } else { Ok(()) }
}

/// Writes the project into `folder`, which must be new, empty or an earlier export.
///
/// `flows` proposes the flows of each FC row, as for [`Certificate::check`]. The nonFC rows and
/// the covering are written as they are: if they are false, Coq fails.
pub fn write(
    certificate: &Certificate,
    flows: impl Fn(&FcRow) -> Box<dyn Flows>,
    folder: &Path,
) -> Result<(), Error> {
    check_size(certificate)?;
    write_items(certificate.items().map(|item| with_cases(item, &flows)).try_collect()?, folder)
}

/// Like [`write()`], for the items of a certificate of any form.
///
/// Explicit cases are written as they are. Those of any other FC row are searched for.
pub fn write_items(items: Vec<Item>, folder: &Path) -> Result<(), Error> {
    let (mut plain, mut cases) = (Vec::new(), Vec::new());
    for item in items {
        let mut item = with_cases(item, fcpipe_decide::flows)?;
        if let Item::Fc(_, found) = &mut item {
            cases.extend(found.take());
        }
        plain.push(item);
    }
    let certificate = &Certificate::from_iter(plain);
    check_size(certificate)?;
    let mut folder = Folder::open(folder)?;
    folder.add("Rows.v", &rows::listing(certificate))?;
    let fc = certificate.fc.iter().zip(&cases).collect_vec();
    for (part, rows) in fc.chunks(ROWS_PER_FILE).enumerate() {
        folder.add(&Table::Fc.path(part), &rows::fc_proofs(part, rows))?;
    }
    for (part, rows) in certificate.nonfc.chunks(ROWS_PER_FILE).enumerate() {
        folder.add(&Table::NonFc.path(part), &rows::nonfc_proofs(part, rows))?;
    }
    if let Some((covering, blocks)) = &certificate.covering {
        folder.add("certificates/Cover.v", &covering::proof(covering, blocks))?;
    }
    let theorems = theorems::of(certificate);
    folder.add("Theorems.v", &theorems::file(certificate, &theorems))?;
    folder.finish(&theorems::assumptions(&theorems))
}
