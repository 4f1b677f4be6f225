//! The last unit of `cover`: rows for the families next to each discovered row, which show that the
//! tables are exact. It reads no claim, so no edit of one reruns it.

use fcpipe_enumerate::exactness;
use fcpipe_family::List;

use super::{cover, discover::CoverHints, enumerate};
use crate::{
    artifact::kinds::{ExactnessRef, Families},
    cache::{context::QueryContext, unit::UnitSpec},
    error::Halt,
    stage::Stage,
};

/// `covered` has an FC family for each list where enumeration met one.
pub(crate) fn run(
    cx: &QueryContext,
    l_max: &List,
    fc_table: Families,
    hints @ CoverHints { classes, rows, table }: CoverHints,
    covered: Families,
) -> Result<ExactnessRef, Halt> {
    let action = (Stage::Cover.action().param("l_max", l_max).input("minimal-fc", fc_table.digest))
        .input("maximal-nonfc", table.digest)
        .input("nonfc-classes", classes.digest)
        .input("nonfc-rows", rows.digest)
        .input("fc-covered", covered.digest);
    cx.get_or_run(UnitSpec::new("exactness", action), |store| {
        let (n, l_max, fc) = (l_max.points(), l_max.clone(), store.get(fc_table)?);
        // One index at a time, to save memory.
        let inputs = cover::Inputs { l_max: l_max.clone(), nonfc_table: table, hints: Some(hints) };
        let index = cover::make_index(store, &inputs)?;
        let under = store.put_items(exactness::under(&fc, n, &index))?;
        drop(index);
        let index =
            enumerate::make_index(store, &enumerate::Inputs { l_max, fc_table, nonfc: classes })?;
        let over = store.put_items(exactness::over(&store.get(table)?, &fc, n, &index))?;
        let (examples, rows): (Vec<_>, Vec<_>) =
            exactness::examples(&store.get(covered)?, n, &index).into_iter().unzip();
        Ok(ExactnessRef {
            examples: store.put(&examples)?,
            example_rows: store.put(&rows)?,
            under,
            over,
        })
    })
}
