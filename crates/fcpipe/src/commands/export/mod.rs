//! `fcpipe export`.

mod certificate;
mod checker;
mod coq;
mod latex;
mod problem;

use clap::Subcommand;

use crate::{context::Context, failure::Outcome};

/// Write results in another program's format
#[derive(Subcommand)]
#[command(after_help = "\
Examples:
  fcpipe export certificate --out fc6.cert
  fcpipe export coq --out fc6
  fcpipe export checker --out checker
  fcpipe export latex --out tables.tex")]
pub enum Export {
    Certificate(certificate::Whole),
    Checker(checker::Verified),
    Coq(coq::Project),
    Latex(latex::Tables),
    /// The search for an extension of negative share, for SMT solvers such as z3
    Smt2(problem::NegativeShare),
    /// The search for an extension of negative share, for integer solvers such as SCIP and HiGHS
    Lp(problem::NegativeShare),
}

impl Export {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Export::Certificate(command) => command.run(context),
            Export::Checker(command) => command.run(context),
            Export::Coq(command) => command.run(context),
            Export::Latex(command) => command.run(context),
            Export::Smt2(command) => command.run(context, problem::Language::Smt2),
            Export::Lp(command) => command.run(context, problem::Language::Lp),
        }
    }
}
