//! `fcpipe lookup`.

use clap::Args;
use fcpipe_family::{notation::Labelled, points_of};
use fcpipe_pipeline::{Match, Tables, config::Pipeline};
use itertools::Itertools;
use serde_json::json;

use crate::{
    context::Context,
    failure::{Outcome, Status},
    input::Notation,
    output,
};

/// Answer for a family from the proved tables, with the row that covers it
#[derive(Args)]
#[command(after_help = "\
The pipeline must be built. A family that its tables do not reach is `undecided`, with exit status 3.

Examples:
  fcpipe lookup 'abc abd acd'
  fcpipe lookup '{{1,2,3,4},{1,2,5,6}}' --json")]
pub struct Lookup {
    /// The family, in any usual notation
    family: String,
    #[command(flatten)]
    notation: Notation,
}

impl Lookup {
    pub fn run(self, context: &Context) -> Outcome {
        let (asked, pipeline) = (self.notation.argument(&self.family)?, context.pipeline()?);
        if pipeline.n <= 6 { Context::stay_on_this_thread() } else { context.start_threads() }?;
        let family = asked.labels.family(&asked.family);
        let Some(cover) = Tables::open(&pipeline)?.cover(&asked.family)? else {
            let reason = out_of_reach(&asked, &pipeline);
            match context.json {
                true => output::json(
                    &json!({"verdict": "undecided", "family": family, "reason": reason}),
                ),
                false => {
                    output::line(format_args!("undecided {family} {reason}; try `fcpipe decide`"))
                }
            }?;
            return Ok(Status::Undecided);
        };
        let Match { is_fc, row, place, relabelling } = &cover;
        let (verdict, from, to) = if *is_fc { ("FC", row, &asked) } else { ("nonFC", &asked, row) };
        let pairs = points_of(from.family.union())
            .map(|point| (from.labels.point(point), to.labels.point(relabelling.point(point))))
            .collect_vec();
        let image = to.labels.family(&relabelling.family(&from.family));
        let (row, place) =
            (row.labels.family(&row.family), place.as_ref().map(ToString::to_string));
        if context.json {
            output::json(&json!({
                "verdict": verdict, "family": family, "row": row, "place": place,
                "relabelling": pairs, "image": image,
            }))?;
        } else {
            let place = place.map(|place| format!(" ({place})")).unwrap_or_default();
            let pairs = pairs.iter().map(|(from, to)| format!(" {from}->{to}")).join("");
            let pairs = if pairs.is_empty() { " it has no point" } else { &pairs };
            let (guest, host) = if *is_fc { ("row", "family") } else { ("family", "row") };
            output::lines([
                format!("{verdict} {family}"),
                format!("  {verdict} row: {row}{place}"),
                format!("  relabel the {guest}:{pairs}"),
                format!("  it becomes {image}, within the closure of the {host}"),
            ])?;
        }
        Ok(Status::Done)
    }
}

fn out_of_reach(
    Labelled { family, .. }: &Labelled,
    Pipeline { n, l_max, .. }: &Pipeline,
) -> String {
    match family.points() {
        points if points > *n => format!("it has {points} points, and the tables are for {n}"),
        _ => format!(
            "no row covers it: the tables are partial, and its generators {} exceed l_max = {l_max}",
            family.basis().list(*n)
        ),
    }
}
