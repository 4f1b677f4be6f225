//! `fcpipe cat`.

use clap::{Args, ValueEnum};
use fcpipe_family::{Family, List, points_of};
use rayon::prelude::*;

use crate::{
    context::Context,
    failure::{Failure, Outcome, Status},
    output,
};

/// Print a result of the build as text
#[derive(Args)]
#[command(after_help = "\
Examples:
  fcpipe cat minimal-fc > fc.txt      A family a line, ready to be claimed
  fcpipe cat l_f --json")]
pub struct Cat {
    name: Name,
}

#[derive(ValueEnum, Clone, Copy)]
enum Name {
    /// The minimal FC families, irreducible
    MinimalFc,
    /// The maximal nonFC families, closed
    MaximalNonfc,
    /// All irreducible nonFC families, up to isomorphism
    NonfcClasses,
    /// The least lists with only FC families
    #[value(name = "l_f", alias = "l-f")]
    LF,
    /// The greatest lists with only nonFC families
    #[value(name = "l_n", alias = "l-n")]
    LN,
    /// The whole proof, as a certificate
    Proof,
}

impl Cat {
    pub fn run(self, context: &Context) -> Outcome {
        let (pipeline, mut session) = context.reader()?;
        let found = session.classification(&pipeline)?;
        if pipeline.l_max != List::full(pipeline.n) {
            output::remark(format_args!(
                "note: partial, only families within l_max = {}",
                pipeline.l_max
            ));
        }
        let table = |classes, closed| {
            families(context, &printed(session.shelf().get(classes)?, pipeline.n, closed))
        };
        let lists = |lists: &Vec<List>| {
            if context.json { output::json(lists) } else { output::lines(lists) }
        };
        match self.name {
            Name::MinimalFc => table(found.minimal_fc, false),
            Name::MaximalNonfc => table(found.maximal_nonfc, true),
            Name::NonfcClasses => table(found.nonfc, false),
            Name::LF => lists(&found.summary.l_f),
            Name::LN => lists(&found.summary.l_n),
            Name::Proof => {
                let text = session.proof(&pipeline)?.certificate(session.shelf())?.to_string();
                if context.json { output::json(&text) } else { output::line(text.trim_end()) }
            }
        }?;
        Ok(Status::Done)
    }
}

/// Classes spelt as in the paper's tables, and ordered by list as there.
pub fn printed(classes: Vec<Family>, n: usize, closed: bool) -> Vec<Family> {
    let spell =
        |class: Family| (class.list(n), if closed { class.closure() } else { class }.as_printed(n));
    let mut rows: Vec<(List, Family)> = classes.into_par_iter().map(spell).collect();
    rows.par_sort_unstable();
    rows.into_iter().map(|(_, row)| row).collect()
}

fn families(context: &Context, rows: &[Family]) -> Result<(), Failure> {
    let nested = |row: &Family| {
        row.sets().iter().map(|&set| points_of(set).collect()).collect::<Vec<Vec<_>>>()
    };
    if context.json {
        output::json(&rows.iter().map(nested).collect::<Vec<_>>())
    } else {
        output::lines(rows)
    }
}
