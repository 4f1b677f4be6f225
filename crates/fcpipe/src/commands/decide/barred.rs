//! `fcpipe decide --barred`.

use fcpipe_decide::Barring;
use fcpipe_family::notation::Labelled;

use crate::{failure::Failure, input::Notation};

/// The sets that are barred for every family that is asked about.
pub enum BarredSets {
    Singletons,
    Listed(Labelled),
}

impl BarredSets {
    pub fn read(text: &str, notation: Notation) -> Result<BarredSets, Failure> {
        // As a family, either word would be one set of letters.
        if ["singletons", "singleton"].iter().any(|word| text.trim().eq_ignore_ascii_case(word)) {
            return Ok(BarredSets::Singletons);
        }
        notation.value("--barred", text).map(BarredSets::Listed)
    }

    pub fn of(&self, asked: &Labelled) -> Result<Barring, Failure> {
        let barring = match self {
            BarredSets::Singletons => Barring::singletons(&asked.family, &asked.labels),
            BarredSets::Listed(sets) => Barring::labelled(asked, sets),
        };
        barring.map_err(|why| Failure::input(format!("for the family {asked}, {why}")))
    }
}
