//! Saying why a claim is false, with a family that shows it.

use fcpipe_decide::{Witness, decide};
use fcpipe_enumerate::class_of;
use fcpipe_family::{Family, List, Relabelling, notation::Labels};
use serde::Serialize;

use crate::{
    Stage,
    config::{Claim, Pipeline},
};

/// A false claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Refutation {
    /// The stage that found it.
    pub stage: Stage,
    /// What is wrong, with the evidence.
    pub message: String,
    /// The family that shows it.
    pub family: Option<String>,
    /// The file and line of the claim, if it is a row.
    pub place: Option<String>,
}

/// What a stage found against a claim.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// A row with a witness of the opposite verdict.
    WrongTable(Family, Witness),
    /// A class that neither table covers.
    Uncovered(Family),
    /// A nonFC family with a list of L_F.
    NotAllFc(List, Family),
    /// An FC family with a list of L_N.
    NotAllNonFc(List, Family),
    /// The checker's reason.
    Rejected(String),
}

/// One missing row can leave a family uncovered in every list. The smallest few say enough.
const MOST_UNCOVERED: usize = 3;

pub(crate) fn explain(mut evidence: Vec<&Evidence>, pipeline: &Pipeline) -> Vec<Refutation> {
    evidence.sort_by_cached_key(|evidence| match evidence {
        Evidence::Uncovered(class) => Some(class.closure().sets().len()),
        _ => None,
    });
    let others =
        evidence.iter().take_while(|evidence| !matches!(evidence, Evidence::Uncovered(_))).count();
    evidence.truncate(others + MOST_UNCOVERED);
    evidence.into_iter().map(|evidence| evidence.explain(pipeline)).collect()
}

impl Evidence {
    fn explain(&self, pipeline: &Pipeline) -> Refutation {
        let spell = |family: &Family| family.as_printed(pipeline.n).to_string();
        let (stage, family, message) = match self {
            Evidence::WrongTable(row, witness) => return wrong_table(row, witness, pipeline),
            Evidence::Uncovered(class) => {
                let hint = match decide(class, None) {
                    Ok(Witness::Fc(_)) => ": it is FC, so the FC table lacks a row",
                    Ok(Witness::NonFc(_)) => ": it is nonFC, so the nonFC table lacks a row",
                    Err(_) => "",
                };
                let family = spell(class);
                (
                    Stage::Cover,
                    Some(family.clone()),
                    format!("{family} is not covered by either table{hint}"),
                )
            }
            Evidence::NotAllFc(list, family) => {
                let family = spell(family);
                (
                    Stage::Thresholds,
                    Some(family.clone()),
                    format!("l_f claims {list}, but {family} has that list and is nonFC"),
                )
            }
            Evidence::NotAllNonFc(list, family) => {
                let family = spell(family);
                (
                    Stage::Thresholds,
                    Some(family.clone()),
                    format!("l_n claims {list}, but {family} has that list and is FC"),
                )
            }
            Evidence::Rejected(reason) => {
                (Stage::Check, None, format!("the checker rejects the proof: {reason}"))
            }
        };
        Refutation { stage, message, family, place: None }
    }
}

/// Speaks of the row as its author wrote it.
fn wrong_table(row: &Family, witness: &Witness, pipeline: &Pipeline) -> Refutation {
    let (stage, claims, verdicts) = match witness {
        Witness::Fc(_) => {
            (Stage::NonfcWitness, &pipeline.claims.nonfc, "is claimed nonFC but is FC")
        }
        Witness::NonFc(_) => (Stage::FcWitness, &pipeline.claims.fc, "is claimed FC but is nonFC"),
    };
    let written = claims.iter().flatten().find_map(|claim| {
        let (class, relabelling) = class_of(&claim.family, pipeline.n);
        (class == *row).then_some((claim, relabelling))
    });
    let (family, evidence, place) = match written {
        Some((Claim { family, labels, place }, relabelling)) => {
            (labels.family(family), witness.describe(labels, relabelling), Some(place.to_string()))
        }
        None => {
            (row.to_string(), witness.describe(&Labels::default(), Relabelling::default()), None)
        }
    };
    Refutation {
        stage,
        message: format!("{family} {verdicts}, by the {evidence}"),
        family: Some(family),
        place,
    }
}
