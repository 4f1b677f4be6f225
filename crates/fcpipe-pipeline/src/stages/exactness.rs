//! The last unit of `cover`: rows for the families next to each discovered row, which show that the
//! tables are exact. It reads no claim, so no edit of one reruns it.

use fcpipe_enumerate::{FcCover, NonFcCover, exactness};
use fcpipe_family::List;

use super::discover::CoverHints;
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
    CoverHints { classes, rows, table }: CoverHints,
    covered: Families,
) -> Result<ExactnessRef, Halt> {
    let action = (Stage::Cover.action().param("l_max", l_max).input("minimal-fc", fc_table.digest))
        .input("maximal-nonfc", table.digest)
        .input("nonfc-classes", classes.digest)
        .input("nonfc-rows", rows.digest)
        .input("fc-covered", covered.digest);
    cx.get_or_run(UnitSpec::new("exactness", action), |store| {
        let (n, fc) = (l_max.points(), store.get(fc_table)?);
        // One index at a time, to save memory.
        let index = NonFcCover::of_classes(l_max, store.get(classes)?, store.get(rows)?);
        let under = store.put(&exactness::under(&fc, n, &index))?;
        drop(index);
        let index = FcCover::new(l_max, &fc, &store.get(classes)?);
        let over = store.put(&exactness::over(&store.get(table)?, n, &index))?;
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
