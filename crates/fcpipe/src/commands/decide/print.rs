//! An answer of `decide`, as a line of text or of JSON.

use fcpipe_decide::{Undecided, Witness};
use fcpipe_family::{Relabelling, notation::Labelled};
use serde_json::json;

use crate::layout::counted;

pub type Answer = Result<Witness, Undecided>;

/// How much of an answer is printed after the verdict and the family.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Nothing more.
    Verdict,
    /// The witness, or in text only its size if it is long.
    ShortWitness,
    Witness,
}

/// A witness of more bytes than this would fill over two lines of a terminal.
const SHORT: usize = 160;

pub fn text(asked: &Labelled, answer: &Answer, detail: Detail) -> String {
    if detail == Detail::Verdict {
        return format!("{} {asked}", verdict(answer));
    }
    let mut reason = match answer {
        Ok(witness) => witness.describe(&asked.labels, Relabelling::default()),
        Err(why) => why.to_string(),
    };
    if let Ok(Witness::NonFc(witness)) = answer
        && detail == Detail::ShortWitness
        && reason.len() > SHORT
    {
        let sets = witness.extensions.iter().map(|(_, family)| family.sets().len() as u64).sum();
        let (count, sets) = (witness.extensions.len(), counted(sets, "set"));
        reason = format!("extensions: {count}, with {sets}; --full or a pipe shows them");
    }
    format!("{} {asked} {reason}", verdict(answer))
}

pub fn json(Labelled { family, labels }: &Labelled, answer: &Answer, detail: Detail) -> String {
    let mut object = json!({"verdict": verdict(answer), "family": labels.family(family)});
    if detail == Detail::Verdict {
        return object.to_string();
    }
    object["points"] = (0..family.points()).map(|point| labels.point(point)).collect();
    match answer {
        Ok(Witness::Fc(witness)) => {
            (object["weights"], object["nodes"]) = (json!(witness.weights), json!(witness.nodes()))
        }
        Ok(Witness::NonFc(witness)) => {
            let term = |(times, sets): &(u64, _)| json!({"coefficient": times, "family": labels.family(sets)});
            object["extensions"] = witness.extensions.iter().map(term).collect();
        }
        Err(why) => object["reason"] = json!(why.to_string()),
    }
    object.to_string()
}

fn verdict(answer: &Answer) -> &'static str {
    match answer {
        Ok(Witness::Fc(_)) => "FC",
        Ok(Witness::NonFc(_)) => "nonFC",
        Err(_) => "undecided",
    }
}
