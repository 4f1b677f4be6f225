//! The graph of a classification, as salsa queries over the plain functions in [`stages`].

use std::sync::Arc;

use fcpipe_enumerate::{Induction, next_lists};
use fcpipe_family::{Family, List};
use itertools::Itertools;

use super::stages::{self, discover::Classification};
use crate::{
    artifact::kinds::{
        BlockRef, ExactnessRef, Families, Outline, Proof, Rows, Summary, WitnessBatch,
    },
    cache::context::QueryContext,
    database::{Db, all, with_context},
    error::QueryResult,
    event::Event,
    stage::Stage,
    table::TableKind,
};

/// A pipeline file, normalised: tables are sorted classes. `None` claims nothing.
#[salsa::input(singleton)]
pub struct Spec {
    pub l_max: List,
    pub fc: Option<Vec<Family>>,
    pub nonfc: Option<Vec<Family>>,
    pub l_f: Option<Vec<List>>,
    pub l_n: Option<Vec<List>>,
    /// Whether some class is claimed twice. No query reads it, so a repeated row reruns nothing.
    pub has_repeats: bool,
}

/// Brings some stages up to date. Each gets as far as it can, whatever becomes of the others.
#[salsa::tracked(returns(clone))]
pub fn build(db: &dyn Db, spec: Spec, stages: Vec<Stage>) -> QueryResult<()> {
    let stage = |stage: &Stage| match stage {
        Stage::Discover => discover(db, spec).map(drop),
        Stage::Enumerate | Stage::Isobase => reachable_lists(db, spec).map(drop),
        Stage::FcWitness => fc_witness(db, spec).map(drop),
        Stage::NonfcWitness => nonfc_witness(db, spec).map(drop),
        Stage::Thresholds => thresholds(db, spec),
        Stage::Cover => covering(db, spec).and_then(|_| exactness(db, spec)).map(drop),
        Stage::Check => check(db, spec),
    };
    all(stages.iter().map(stage)).map(drop)
}

// The first pass, search: propose the tables.

#[salsa::tracked(returns(clone))]
pub fn discover(db: &dyn Db, spec: Spec) -> QueryResult<Arc<Classification>> {
    with_context(db, |cx| stages::discover::run(cx, spec.l_max(db)).map(Arc::new))
}

/// The FC table that the build proves: the claimed one, or else the discovered one.
#[salsa::tracked(returns(clone))]
fn fc_table(db: &dyn Db, spec: Spec) -> QueryResult<Families> {
    let discovered = discover(db, spec)?.minimal_fc;
    with_context(db, |cx| claimed_or(cx, spec.fc(db), discovered))
}

/// The nonFC table, likewise.
#[salsa::tracked(returns(clone))]
fn nonfc_table(db: &dyn Db, spec: Spec) -> QueryResult<Families> {
    let discovered = discover(db, spec)?.maximal_nonfc;
    with_context(db, |cx| claimed_or(cx, spec.nonfc(db), discovered))
}

// The second pass, prove: a witness for each row, and one loop over the lists for the covering.

#[salsa::tracked(returns(clone))]
fn fc_witness(db: &dyn Db, spec: Spec) -> QueryResult<Vec<WitnessBatch>> {
    let (found, table) = (discover(db, spec)?, fc_table(db, spec)?);
    with_context(db, |cx| stages::witness::run(cx, TableKind::Fc, &found, table))
}

#[salsa::tracked(returns(clone))]
fn nonfc_witness(db: &dyn Db, spec: Spec) -> QueryResult<Vec<WitnessBatch>> {
    let (found, table) = (discover(db, spec)?, nonfc_table(db, spec)?);
    with_context(db, |cx| stages::witness::run(cx, TableKind::NonFc, &found, table))
}

#[salsa::tracked(returns(clone))]
fn enumerate(db: &dyn Db, spec: Spec, list: List) -> QueryResult<stages::enumerate::Outputs> {
    let (nonfc, fc_table) = (discover(db, spec)?.nonfc, fc_table(db, spec)?);
    let inputs = stages::enumerate::Inputs { l_max: spec.l_max(db).clone(), fc_table, nonfc };
    let previous = members(db, spec, list.previous().expect("the zero list is not enumerated"))?;
    with_context(db, |cx| stages::enumerate::run(cx, &inputs, &list, previous))
}

#[salsa::tracked(returns(clone))]
fn isobase(db: &dyn Db, spec: Spec, list: List) -> QueryResult<stages::isobase::Outputs> {
    let children = enumerate(db, spec, list.clone())?.open;
    with_context(db, |cx| stages::isobase::run(cx, &list, children))
}

/// The iso-base of a list. That of the zero list is the empty family.
#[salsa::tracked(returns(clone))]
fn members(db: &dyn Db, spec: Spec, list: List) -> QueryResult<Families> {
    match list.previous() {
        Some(_) => Ok(isobase(db, spec, list)?.members),
        None => with_context(db, |cx| Ok(cx.keep(&vec![Family::default()])?)),
    }
}

/// Every list that enumeration reaches from the zero list, each after its previous list.
#[salsa::tracked(returns(clone))]
fn reachable_lists(db: &dyn Db, spec: Spec) -> QueryResult<Arc<Vec<(List, Outline)>>> {
    let (found, l_max, cache) = (discover(db, spec)?, spec.l_max(db), db.cache());
    let classes = found.summary.nonfc_classes as u64;
    (cache.observer)(Event::Begin(Stage::Enumerate, "lists".into(), classes));
    let (zero, fc_table) = (List::zero(l_max.points()), fc_table(db, spec)?);
    let inputs = stages::enumerate::Inputs { l_max: l_max.clone(), fc_table, nonfc: found.nonfc };
    stages::lists::run_ahead(cache, &inputs, &found.census, members(db, spec, zero.clone())?);
    let mut pending: Vec<List> = next_lists(&zero, l_max).collect();
    let mut reached = Vec::new();
    while let Some(list) = pending.pop() {
        let outline =
            isobase(db, spec, list.clone()).and_then(|base| Ok(cache.store.get(base.outline)?));
        if let Ok(Outline { members, .. }) = outline
            && stages::lists::leads_on(&list, members, &found.census)
        {
            pending.extend(next_lists(&list, l_max));
        }
        reached.push(outline.map(|outline| (list, outline)));
    }
    cache.shared::<stages::enumerate::Index>().free();
    all(reached).map(Arc::new)
}

#[salsa::tracked(returns(clone))]
fn cover(db: &dyn Db, spec: Spec, list: List) -> QueryResult<Rows> {
    let (nonfc_table, members) = (nonfc_table(db, spec)?, members(db, spec, list.clone())?);
    let (l_max, hints) = (spec.l_max(db).clone(), discover(db, spec)?.cover_hints());
    let inputs = stages::cover::Inputs { l_max, nonfc_table, hints };
    with_context(db, |cx| stages::cover::run(cx, &inputs, &list, members))
}

/// The covering proof: the row for the empty family, and the blocks of all other lists.
#[salsa::tracked(returns(clone))]
fn covering(db: &dyn Db, spec: Spec) -> QueryResult<(Rows, Vec<BlockRef>)> {
    // The rows are proved first. One that is in truth FC could have nearly all families in its
    // closure, and `cover` would index them all.
    nonfc_witness(db, spec)?;
    let (lists, observer) = (reachable_lists(db, spec)?, &db.cache().observer);
    let classes = lists.iter().map(|(_, outline)| outline.members).sum();
    observer(Event::Begin(Stage::Cover, "lists".into(), classes));
    let block = |(list, outline): &(List, Outline)| {
        let rows = (outline.members > 0).then(|| cover(db, spec, list.clone())).transpose()?;
        let (steps, base) =
            (enumerate(db, spec, list.clone())?.steps, isobase(db, spec, list.clone())?);
        observer(Event::Advance(outline.members));
        Ok(BlockRef { list: list.clone(), steps, links: base.links, members: base.members, rows })
    };
    let root = cover(db, spec, List::zero(spec.l_max(db).points()));
    let blocks = all(lists.iter().map(block));
    db.cache().shared::<stages::cover::Index>().free();
    Ok((root?, blocks?))
}

/// The proof that the tables are exact, if they are the discovered ones and cover all families.
#[salsa::tracked(returns(clone))]
fn exactness(db: &dyn Db, spec: Spec) -> QueryResult<Option<ExactnessRef>> {
    let (found, l_max) = (discover(db, spec)?, spec.l_max(db));
    let (n, fc, nonfc) = (l_max.points(), fc_table(db, spec)?, nonfc_table(db, spec)?);
    let is_whole = *l_max == List::full(n) && n <= Induction::MAX_POINTS;
    // A store of release 0.1 has neither these hints nor this proof, and must still be readable.
    let is_current = found.cover_hints().is_some();
    if !is_whole || !is_current || (fc, nonfc) != (found.minimal_fc, found.maximal_nonfc) {
        return Ok(None);
    }
    let ((root, blocks), (_, covered)) = (covering(db, spec)?, extremes(db, spec)?);
    let members = found.summary.nonfc_classes;
    let inputs = stages::exactness::Inputs { n, members, fc, nonfc, root, blocks, covered };
    with_context(db, |cx| stages::exactness::run(cx, inputs).map(Some))
}

// The third pass, verify: the lists of L_F and L_N, and then the trusted checker.

/// The families that bear on L_F and L_N: the fullest that no FC row covers, and some that one does.
#[salsa::tracked(returns(clone))]
fn extremes(db: &dyn Db, spec: Spec) -> QueryResult<(Families, Families)> {
    let (mut fullest, mut covered) = (vec![Family::default()], Vec::new());
    for (list, outline) in reachable_lists(db, spec)?.iter() {
        fullest.extend_from_slice(&outline.fullest);
        covered.extend(db.cache().store.get(enumerate(db, spec, list.clone())?.covered)?);
    }
    let fullest = fcpipe_enumerate::thresholds::fullest(&fullest, spec.l_max(db).points());
    with_context(db, |cx| Ok((cx.keep(&fullest)?, cx.keep(&covered)?)))
}

#[salsa::tracked(returns(clone))]
fn all_fc(db: &dyn Db, spec: Spec, list: List) -> QueryResult<()> {
    let (fullest, _) = extremes(db, spec)?;
    with_context(db, |cx| stages::thresholds::all_fc(cx, &list, fullest))
}

#[salsa::tracked(returns(clone))]
fn all_nonfc(db: &dyn Db, spec: Spec, list: List) -> QueryResult<()> {
    let ((_, covered), table) = (extremes(db, spec)?, nonfc_table(db, spec)?);
    with_context(db, |cx| stages::thresholds::all_nonfc(cx, &list, covered, table))
}

/// Looks for a counterexample to each list: the claimed ones, or else the discovered ones.
#[salsa::tracked(returns(clone))]
fn thresholds(db: &dyn Db, spec: Spec) -> QueryResult<()> {
    // A counterexample is only sure to have its verdict once both tables are proved and complete.
    all([fc_witness(db, spec).map(drop), covering(db, spec).map(drop)])?;
    // This is the rest of `cover`. After it, only `check` is left to run.
    exactness(db, spec)?;
    let found = &discover(db, spec)?.summary;
    let (l_f, l_n) =
        (spec.l_f(db).as_ref().unwrap_or(&found.l_f), spec.l_n(db).as_ref().unwrap_or(&found.l_n));
    let fc = l_f.iter().map(|list| all_fc(db, spec, list.clone()));
    all(fc.chain(l_n.iter().map(|list| all_nonfc(db, spec, list.clone())))).map(drop)
}

/// All that the checker is given. A build prints the discovered lists whatever is claimed, so they
/// are part of it.
#[salsa::tracked(returns(clone))]
pub fn proof(db: &dyn Db, spec: Spec) -> QueryResult<Arc<Proof>> {
    thresholds(db, spec)?;
    let (found, (root, blocks)) = (discover(db, spec)?, covering(db, spec)?);
    let (fc, nonfc, Summary { l_f, l_n, .. }) =
        (fc_table(db, spec)?, nonfc_table(db, spec)?, &found.summary);
    let both = |found: &[List], claimed: &Option<Vec<List>>| {
        found.iter().chain(claimed.iter().flatten()).cloned().sorted().dedup().collect()
    };
    let is_found =
        |claimed: &Option<Vec<List>>, found| claimed.as_ref().is_none_or(|it| it == found);
    let lists_are_tight = is_found(spec.l_f(db), l_f) && is_found(spec.l_n(db), l_n);
    Ok(Arc::new(Proof {
        l_max: spec.l_max(db).clone(),
        l_f: both(l_f, spec.l_f(db)),
        l_n: both(l_n, spec.l_n(db)),
        fc,
        nonfc,
        fc_batches: fc_witness(db, spec)?,
        nonfc_batches: nonfc_witness(db, spec)?,
        blocks,
        root,
        exactness: exactness(db, spec)?.filter(|_| lists_are_tight).map(Box::new),
    }))
}

#[salsa::tracked(returns(clone))]
pub fn check(db: &dyn Db, spec: Spec) -> QueryResult<()> {
    let (proof, found) = (proof(db, spec)?, discover(db, spec)?);
    with_context(db, |cx| stages::check::run(cx, &found, &proof))
}

/// Equal tables get one address, even if another version of zstd stored the discovered one.
fn claimed_or(
    cx: &QueryContext,
    claimed: &Option<Vec<Family>>,
    discovered: Families,
) -> QueryResult<Families> {
    match claimed {
        Some(claimed) if *claimed != cx.store().get(discovered)? => Ok(cx.keep(claimed)?),
        _ => Ok(discovered),
    }
}
