//! The items of a certificate, sorted into the parts of a Coq project.

use std::io::{self, ErrorKind};

use fcpipe_check::{Cases, Certificate, Exactness, Item};

/// All that a certificate has, which is more than a [`Certificate`] can hold.
#[derive(Default)]
pub(super) struct Proof {
    pub certificate: Certificate,
    /// The cases of each FC row.
    pub cases: Vec<Cases>,
    pub exactness: Option<Exactness>,
}

impl Proof {
    /// Takes the next item. One that has no place is refused, so that none is dropped in silence.
    pub fn add(&mut self, item: Item) -> io::Result<()> {
        let Certificate { fc, nonfc, covering } = &mut self.certificate;
        match (item, covering) {
            (Item::Fc(row, Some(cases)), _) => {
                fc.push(row);
                self.cases.push(cases);
            }
            (Item::NonFc(row), _) => nonfc.push(row),
            (Item::Covering(claim), covering @ None) => *covering = Some((claim, Vec::new())),
            (Item::Block(block), Some((_, blocks))) => blocks.push(block),
            (Item::Exactness(proof), Some(_)) => self.exactness = Some(proof),
            _ => {
                let why = "the certificate has a part that a Coq export cannot prove";
                return Err(io::Error::new(ErrorKind::Unsupported, why));
            }
        }
        Ok(())
    }
}
