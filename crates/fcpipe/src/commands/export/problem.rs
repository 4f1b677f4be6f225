//! `fcpipe export smt2` and `fcpipe export lp`.

use std::path::PathBuf;

use clap::Args;
use fcpipe_decide::{Witness, decide};
use fcpipe_export::{Problem, lp, smt2};
use fcpipe_family::Family;

use crate::{
    context::Context,
    failure::{Failure, Outcome, Status},
    input::Notation,
    output::Outputs,
};

#[derive(Args)]
#[command(after_help = "\
If the problem has no solution, the family is FC. If it has one, these weights do not show it.
The file numbers the points from 0, in the natural order of their labels.

Examples:
  fcpipe export smt2 '123 124 134' --out share.smt2 && z3 share.smt2
  fcpipe export lp '123 124 134' --weights 1,0,0,0 --out share.lp")]
pub struct NegativeShare {
    /// The family, in any usual notation
    family: String,
    /// A weight for each point, in order [default: those that `decide` finds]
    #[arg(long, value_name = "W,W,…", value_delimiter = ',')]
    weights: Option<Vec<u32>>,
    /// The file to write, or - for standard output
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    #[command(flatten)]
    notation: Notation,
}

pub enum Language {
    Smt2,
    Lp,
}

impl NegativeShare {
    pub fn run(self, context: &Context, language: Language) -> Outcome {
        let out = Outputs::new(context.pipeline.as_deref()).file(&self.out)?;
        let problem = self.problem()?;
        match language {
            Language::Smt2 => out.print(smt2::text(&problem))?,
            Language::Lp => out.print(lp::text(&problem))?,
        }
        Ok(Status::Done)
    }

    fn problem(&self) -> Result<Problem, Failure> {
        let family = self.notation.argument(&self.family)?.family;
        let weights = self.weights.clone().map_or_else(|| witness_weights(&family), Ok)?;
        Problem::new(&family, weights).map_err(Failure::input)
    }
}

fn witness_weights(family: &Family) -> Result<Vec<u32>, Failure> {
    match decide(family, None) {
        Ok(Witness::Fc(witness)) => Ok(witness.weights),
        Ok(Witness::NonFc(_)) => Err(Failure::input(
            "the family is not FC, so it has no weights of its own: give some with --weights",
        )),
        Err(why) => Err(Failure { status: Status::Undecided, message: why.to_string() }),
    }
}
