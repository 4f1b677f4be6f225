//! `enumerate`: the children of the previous list's iso-base, and which of them an FC row covers.
//!
//! A *child* of a family has one generator more.

use fcpipe_enumerate::{Children, FcCover};
use fcpipe_family::List;
use serde::{Deserialize, Serialize};

use super::index::IndexSlot;
use crate::{
    artifact::{
        kinds::{Families, Rows},
        store::ArtifactStore,
    },
    cache::{context::QueryContext, unit::UnitSpec},
    error::{Error, Halt},
    stage::Stage,
};

/// What the units of all lists read.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Inputs {
    pub l_max: List,
    pub fc_table: Families,
    /// The classes that `discover` found nonFC, in which no FC row need be looked for.
    pub nonfc: Families,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Outputs {
    /// The children that no FC row covers.
    pub open: Families,
    /// For every child, the FC row that covers it, if any.
    pub steps: Rows,
    /// One child that an FC row covers, if there is any.
    pub covered: Families,
}

pub(crate) type Index = IndexSlot<Inputs, FcCover>;

pub(crate) fn run(
    cx: &QueryContext,
    inputs @ Inputs { l_max, fc_table, nonfc }: &Inputs,
    list: &List,
    previous: Families,
) -> Result<Outputs, Halt> {
    let action = (Stage::Enumerate.action().param("list", list).param("l_max", l_max))
        .input("previous", previous.digest)
        .input("fc-table", fc_table.digest)
        .input("nonfc-classes", nonfc.digest);
    cx.get_or_run(UnitSpec::new(list, action), |store| {
        let make = || make_index(store, inputs);
        let Children { open, steps, covered } =
            cx.cache.shared::<Index>().get(inputs, make)?.extend(&store.get(previous)?, list.top());
        let (open, steps) = rayon::join(move || store.put(&open), || store.put(&steps));
        Ok(Outputs { open: open?, steps: steps?, covered: store.put(&Vec::from_iter(covered))? })
    })
}

/// Other lists wait on a lock meanwhile, so this must not wait for rayon's threads.
fn make_index(store: &ArtifactStore, inputs: &Inputs) -> Result<FcCover, Error> {
    let rows = store.get(inputs.fc_table)?;
    store.with_items(inputs.nonfc, |nonfc| FcCover::of_classes(&inputs.l_max, &rows, nonfc))
}
