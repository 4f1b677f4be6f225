//! `fcpipe decide --counterexample`.

use std::fmt;

use fcpipe_decide::{Counterexample, NoCounterexample, Witness};
use fcpipe_family::notation::Labelled;
use itertools::Itertools;

use crate::{
    failure::{Failure, Status},
    output::{self, Output},
};

/// Writes the counterexample if the verdict is nonFC, and says what was done.
pub fn write(out: Output, asked: &Labelled, verdict: Option<&Witness>) -> Result<(), Failure> {
    let name = out.to_string();
    let Some(Witness::NonFc(witness)) = verdict else {
        let why = if verdict.is_some() {
            "an FC family has no counterexample"
        } else {
            "there is no verdict"
        };
        output::remark(format_args!("note: {why}, so {name} is not written"));
        return Ok(());
    };
    let found = Counterexample::new(&asked.family, witness).map_err(|why| Failure {
        status: match why {
            NoCounterexample::TooLarge { .. } => Status::Trouble,
            NoCounterexample::Unsound(_) => Status::False,
        },
        message: format!("{name} is not written: {why}"),
    })?;
    out.print(fmt::from_fn(|f| spell(f, asked, &found)))?;
    let (sets, points) = (found.sets().len(), found.points());
    output::remark(format_args!(
        "wrote {name}: {sets} sets on {points} points, checked by counting"
    ));
    Ok(())
}

/// The counts as comments, and then the family with a set a line.
fn spell(f: &mut fmt::Formatter, asked: &Labelled, found: &Counterexample) -> fmt::Result {
    let labels = (0..found.points()).map(|point| asked.labels.point(point)).collect_vec();
    let (own, fresh) = labels.split_at(asked.family.points());
    let counts =
        own.iter().enumerate().map(|(point, label)| format!("{label}:{}", found.count(point)));
    let comments = [
        "fcpipe counterexample, format 1".to_owned(),
        format!("A union-closed family that contains {}", asked.labels.family(&asked.family)),
        format!("sets: {}", found.sets().len()),
        format!("sets with each of those points, all under half: {}", counts.format(" ")),
        format!("fresh points: {}", fresh.join(" ")),
    ];
    for comment in comments {
        writeln!(f, "# {}", comment.replace(char::is_control, " ").trim_end())?;
    }
    let sets = found.sets().iter().format_with(",\n", |set, print| {
        let members = labels.iter().enumerate().filter(|(point, _)| set >> point & 1 == 1);
        print(&format_args!("{{{}}}", members.map(|(_, label)| label).format(",")))
    });
    writeln!(f, "{{\n{sets}\n}}")
}
