//! The graph of stages, as salsa queries over the plain functions in [`crate::stages`].
//!
//! Queries pass digests. Salsa reuses them within a process, and action records between processes.
//! Both stop at a value that comes out unchanged. One thread drives salsa, and rayon runs inside.

use std::sync::Arc;

use fcpipe_enumerate::next_lists;
use fcpipe_family::{Family, List};
use salsa::Accumulator;

use crate::{
    Classification, Event, Proof, Stage,
    artifact::Families,
    error::Halt,
    proof::Part,
    stages::{
        self, cover::Rows, enumerate::Against, enumerate::Enumerated, isobase::Based,
        isobase::Outline, witness::Pack,
    },
    workshop::{Remark, Work, Workshop},
};

#[salsa::db]
pub trait Db: salsa::Database {
    fn workshop(&self) -> &Workshop;
}

/// A pipeline file, normalised: tables are sorted classes. `None` claims nothing.
#[salsa::input]
pub struct Spec {
    pub l_max: List,
    pub fc: Option<Vec<Family>>,
    pub nonfc: Option<Vec<Family>>,
    pub l_f: Option<Vec<List>>,
    pub l_n: Option<Vec<List>>,
}

#[salsa::accumulator]
pub struct Remarks(pub Remark);

type Outcome<T> = Result<T, Halt>;

/// Brings some stages up to date. Each gets as far as it can, whatever becomes of the others.
#[salsa::tracked(returns(clone))]
pub fn build(db: &dyn Db, spec: Spec, stages: Vec<Stage>) -> Outcome<()> {
    let stage = |stage: &Stage| match stage {
        Stage::Discover => discover(db, spec).map(drop),
        Stage::Enumerate | Stage::Isobase => survey(db, spec).map(drop),
        Stage::FcWitness | Stage::NonfcWitness => witnesses(db, spec, *stage).map(drop),
        Stage::Thresholds => thresholds(db, spec).map(drop),
        Stage::Cover => covering(db, spec).map(drop),
        Stage::Check => check(db, spec),
    };
    all(stages.iter().map(stage)).map(drop)
}

#[salsa::tracked(returns(clone))]
pub fn discover(db: &dyn Db, spec: Spec) -> Outcome<Arc<Classification>> {
    working(db, |work| stages::discover::classification(work, spec.l_max(db)).map(Arc::new))
}

/// The table that a witness stage proves: the claimed one, or else the discovered one.
#[salsa::tracked(returns(clone))]
pub fn table(db: &dyn Db, spec: Spec, stage: Stage) -> Outcome<Families> {
    let is_fc = stage == Stage::FcWitness;
    match if is_fc { spec.fc(db) } else { spec.nonfc(db) } {
        Some(claimed) => working(db, |work| Ok(work.keep(claimed)?)),
        None => discover(db, spec)
            .map(|found| if is_fc { found.minimal_fc } else { found.maximal_nonfc }),
    }
}

#[salsa::tracked(returns(clone))]
fn witnesses(db: &dyn Db, spec: Spec, stage: Stage) -> Outcome<Vec<Pack>> {
    let (found, table) = (discover(db, spec)?, table(db, spec, stage)?);
    working(db, |work| stages::witness::packs(work, stage, &found, table))
}

#[salsa::tracked(returns(clone))]
fn enumerate(db: &dyn Db, spec: Spec, list: List) -> Outcome<Enumerated> {
    let (nonfc, fc_table) = (discover(db, spec)?.nonfc, table(db, spec, Stage::FcWitness)?);
    let against = Against { l_max: spec.l_max(db).clone(), fc_table, nonfc };
    let previous = members(db, spec, list.previous().expect("the zero list is not enumerated"))?;
    working(db, |work| stages::enumerate::list(work, &against, &list, previous))
}

#[salsa::tracked(returns(clone))]
fn isobase(db: &dyn Db, spec: Spec, list: List) -> Outcome<Based> {
    let extensions = enumerate(db, spec, list.clone())?.open;
    working(db, |work| stages::isobase::list(work, &list, extensions))
}

#[salsa::tracked(returns(clone))]
fn members(db: &dyn Db, spec: Spec, list: List) -> Outcome<Families> {
    match list.previous() {
        Some(_) => Ok(isobase(db, spec, list)?.members),
        None => working(db, |work| Ok(work.keep(&vec![Family::default()])?)),
    }
}

/// Every list that enumeration reaches from the zero list, each after its previous list.
#[salsa::tracked(returns(clone))]
fn survey(db: &dyn Db, spec: Spec) -> Outcome<Arc<Vec<(List, Outline)>>> {
    let (found, l_max, shop) = (discover(db, spec)?, spec.l_max(db), db.workshop());
    (shop.observer)(Event::Begin(
        Stage::Enumerate,
        "lists".into(),
        found.summary.nonfc_classes as u64,
    ));
    let mut pending: Vec<List> = next_lists(&List::zero(l_max.points()), l_max).collect();
    let mut reached = Vec::new();
    while let Some(list) = pending.pop() {
        let outline =
            isobase(db, spec, list.clone()).and_then(|base| Ok(shop.shelf.get(base.outline)?));
        if let Ok(Outline { members, .. }) = outline {
            // With more members than nonFC classes, the FC table lacks a row. `cover` will say so,
            // and to go on could mean to enumerate all families.
            if members > 0 && Some(&members) <= found.census.get(&list) {
                pending.extend(next_lists(&list, l_max));
            }
            (shop.observer)(Event::Advance(members));
        }
        reached.push(outline.map(|outline| (list, outline)));
    }
    shop.indexes.clear();
    all(reached).map(Arc::new)
}

#[salsa::tracked(returns(clone))]
fn cover(db: &dyn Db, spec: Spec, list: List) -> Outcome<Rows> {
    let (table, members) =
        (table(db, spec, Stage::NonfcWitness)?, members(db, spec, list.clone())?);
    working(db, |work| stages::cover::list(work, spec.l_max(db), table, &list, members))
}

/// The row over the empty family, and the parts of the covering proof for all other lists.
#[salsa::tracked(returns(clone))]
fn covering(db: &dyn Db, spec: Spec) -> Outcome<(Rows, Vec<Part>)> {
    // A row that is in truth FC could lie over nearly all families, and they would be indexed.
    witnesses(db, spec, Stage::NonfcWitness)?;
    let (lists, shop) = (survey(db, spec)?, db.workshop());
    (shop.observer)(Event::Begin(
        Stage::Cover,
        "lists".into(),
        lists.iter().map(|(_, outline)| outline.members).sum(),
    ));
    let part = |(list, outline): &(List, Outline)| {
        let rows = (outline.members > 0).then(|| cover(db, spec, list.clone())).transpose()?;
        let (steps, base) =
            (enumerate(db, spec, list.clone())?.steps, isobase(db, spec, list.clone())?);
        (shop.observer)(Event::Advance(outline.members));
        Ok(Part { list: list.clone(), steps, links: base.links, members: base.members, rows })
    };
    let root = cover(db, spec, List::zero(spec.l_max(db).points()));
    let parts = all(lists.iter().map(part));
    shop.indexes.clear();
    Ok((root?, parts?))
}

/// The families that bear on L_F and L_N: the fullest that are not FC-covered, and some that are.
#[salsa::tracked(returns(clone))]
fn extremes(db: &dyn Db, spec: Spec) -> Outcome<(Families, Families)> {
    let (mut fullest, mut covered) = (vec![Family::default()], Vec::new());
    for (list, outline) in survey(db, spec)?.iter() {
        fullest.extend_from_slice(&outline.fullest);
        covered.extend(db.workshop().shelf.get(enumerate(db, spec, list.clone())?.covered)?);
    }
    let fullest = fcpipe_enumerate::thresholds::fullest(&fullest, spec.l_max(db).points());
    working(db, |work| Ok((work.keep(&fullest)?, work.keep(&covered)?)))
}

#[salsa::tracked(returns(clone))]
fn all_fc(db: &dyn Db, spec: Spec, list: List) -> Outcome<()> {
    let (fullest, _) = extremes(db, spec)?;
    working(db, |work| stages::thresholds::all_fc(work, &list, fullest))
}

#[salsa::tracked(returns(clone))]
fn all_nonfc(db: &dyn Db, spec: Spec, list: List) -> Outcome<()> {
    let ((_, covered), table) = (extremes(db, spec)?, table(db, spec, Stage::NonfcWitness)?);
    working(db, |work| stages::thresholds::all_nonfc(work, &list, covered, table))
}

/// L_F and L_N, once they are proved.
#[salsa::tracked(returns(clone))]
fn thresholds(db: &dyn Db, spec: Spec) -> Outcome<(Vec<List>, Vec<List>)> {
    // Only once the tables cover everything is a family that is not FC-covered sure to be nonFC.
    all([witnesses(db, spec, Stage::FcWitness).map(drop), covering(db, spec).map(drop)])?;
    let tight = &discover(db, spec)?.summary;
    let (l_f, l_n) =
        (spec.l_f(db).as_ref().unwrap_or(&tight.l_f), spec.l_n(db).as_ref().unwrap_or(&tight.l_n));
    let fc = l_f.iter().map(|list| all_fc(db, spec, list.clone()));
    all(fc.chain(l_n.iter().map(|list| all_nonfc(db, spec, list.clone()))))?;
    Ok((l_f.clone(), l_n.clone()))
}

#[salsa::tracked(returns(clone))]
pub fn proof(db: &dyn Db, spec: Spec) -> Outcome<Arc<Proof>> {
    let ((l_f, l_n), (root, parts)) = (thresholds(db, spec)?, covering(db, spec)?);
    Ok(Arc::new(Proof {
        l_max: spec.l_max(db).clone(),
        l_f,
        l_n,
        fc: table(db, spec, Stage::FcWitness)?,
        nonfc: table(db, spec, Stage::NonfcWitness)?,
        fc_packs: witnesses(db, spec, Stage::FcWitness)?,
        nonfc_packs: witnesses(db, spec, Stage::NonfcWitness)?,
        parts,
        root,
    }))
}

#[salsa::tracked(returns(clone))]
fn check(db: &dyn Db, spec: Spec) -> Outcome<()> {
    let proof = proof(db, spec)?;
    working(db, |work| stages::check::whole(work, &proof))
}

/// Runs a stage's plain function, and files its remarks under the current query.
fn working<T>(db: &dyn Db, stage: impl FnOnce(&Work) -> Outcome<T>) -> Outcome<T> {
    let work = Work { shop: db.workshop(), remarks: Default::default() };
    let outcome = stage(&work);
    work.remarks.into_inner().into_iter().for_each(|remark| Remarks(remark).accumulate(db));
    outcome
}

/// Goes on past stale work and false claims, so that all are reported, but not past a failure.
fn all<T>(outcomes: impl IntoIterator<Item = Outcome<T>>) -> Outcome<Vec<T>> {
    let mut kept = Vec::new();
    for outcome in outcomes {
        if let Err(failure @ Halt::Failed(_)) = outcome {
            return Err(failure);
        }
        kept.push(outcome);
    }
    kept.into_iter().collect()
}
