//! One question to `decide`, and its checked answer.

use std::{fmt, time::Instant};

use fcpipe_decide::{Barring, Undecided, Unproved, VVerdict, Witness, prove};
use fcpipe_family::{Family, Relabelling, notation::Labelled};

use crate::failure::{Failure, Status};

/// Whether a family is FC, or with a barring whether it is V-FC.
#[derive(Clone)]
pub struct Question {
    pub asked: Labelled,
    pub barring: Option<Barring>,
}

pub enum Answer {
    Plain(Witness),
    Barred(VVerdict),
    Undecided(Undecided),
}

impl Question {
    /// Searches for a witness, while the checker follows.
    pub fn answer(&self, deadline: Option<Instant>) -> Result<Answer, Failure> {
        let family = &self.asked.family;
        let answer = match &self.barring {
            Some(barring) => barring.prove(deadline).map(Answer::Barred),
            None => prove(family, deadline).and_then(|(witness, proved)| {
                witness.confirm(family, &proved).map(|()| Answer::Plain(witness))
            }),
        };
        answer.or_else(|why| match why {
            Unproved::Undecided(why) => Ok(Answer::Undecided(why)),
            why => Err(Failure {
                status: Status::False,
                message: format!("the checker rejects the witness: {why}"),
            }),
        })
    }

    /// The barred sets, in the family's labels.
    pub fn barred(&self) -> Option<String> {
        self.barring.as_ref().map(|barring| self.asked.labels.family(barring.barred()))
    }
}

/// The family, and any barred sets.
impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.asked)?;
        self.barred().map_or(Ok(()), |barred| write!(f, " barred {barred}"))
    }
}

impl Answer {
    pub fn verdict(&self) -> &'static str {
        match self {
            Answer::Plain(witness) if witness.is_fc() => "FC",
            Answer::Plain(_) => "nonFC",
            Answer::Barred(verdict) => verdict.proved().verdict(),
            Answer::Undecided(_) => "undecided",
        }
    }

    /// The witness on one line, or why there is none.
    pub fn reason(&self, asked: &Labelled) -> String {
        match self {
            Answer::Plain(witness) => witness.describe(&asked.labels, Relabelling::default()),
            Answer::Barred(verdict) => verdict.describe(&asked.labels),
            Answer::Undecided(why) => why.to_string(),
        }
    }

    /// The weights, and the number of nodes in their proof.
    pub fn weights(&self) -> Option<(&[u32], usize)> {
        match self {
            Answer::Plain(Witness::Fc(witness)) => Some((&witness.weights, witness.nodes())),
            Answer::Barred(verdict) => verdict.weights().zip(verdict.nodes()),
            _ => None,
        }
    }

    pub fn extensions(&self) -> Option<&[(u64, Family)]> {
        match self {
            Answer::Plain(Witness::NonFc(witness)) => Some(&witness.extensions),
            Answer::Barred(verdict) => verdict.extensions(),
            _ => None,
        }
    }
}
