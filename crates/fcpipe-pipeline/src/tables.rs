//! Answering for one family from the proved tables, without replaying the build.

use fcpipe_enumerate::{class_of, scan};
use fcpipe_family::{Family, Host, Relabelling, notation::Labelled};
use fcpipe_store::{Digest, Store};
use rayon::prelude::*;

use crate::{
    Artifact, ArtifactStore, Error, Options, Proof, Session, Stage,
    artifact::{Families, encode},
    config::{Claim, Pipeline, Place},
    database::classes,
    history::root_name,
    stages::{check::Verdict, discover::tables_task},
};

/// The two tables of a pipeline as it now stands, which the checker has accepted.
pub struct Tables<'a> {
    pipeline: &'a Pipeline,
    shelf: ArtifactStore,
    fc: Families,
    nonfc: Families,
}

/// A row that settles a family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    /// Whether the row, and so the family, is FC.
    pub is_fc: bool,
    /// The row, as it is claimed or else as the tables are printed.
    pub row: Labelled,
    /// Where it is claimed.
    pub place: Option<Place>,
    /// It takes an FC row into the closure of the family, or the family into that of a nonFC row.
    pub relabelling: Relabelling,
}

impl<'a> Tables<'a> {
    /// Finds the tables, or says what stands in the way. It writes nothing.
    pub fn open(pipeline: &'a Pipeline) -> Result<Tables<'a>, Error> {
        let shelf = ArtifactStore::dry(Store::open(pipeline.store_path())?);
        let (fc, nonfc) = match last_proof(&shelf, pipeline) {
            Some(proof) => (proof.fc, proof.nonfc),
            None => {
                // An earlier build may have proved them. If none has, a dry run knows why.
                let options = Options { dry_run: true, ..Options::default() };
                let proof = Session::open(pipeline, options)?.accepted_proof(pipeline)?;
                (proof.fc, proof.nonfc)
            }
        };
        Ok(Tables { pipeline, shelf, fc, nonfc })
    }

    /// The first row that covers a family. Complete tables have one for every family on `n` points.
    pub fn cover(&self, family: &Family) -> Result<Option<Match>, Error> {
        let n = self.pipeline.n;
        if family.points() > n {
            return Ok(None);
        }
        if let Some(class) = scan::row_under(family, &self.shelf.get(self.fc)?, n) {
            return Ok(self.relate(family, class, true));
        }
        let rows = self.shelf.get(self.nonfc)?;
        Ok(scan::row_over(family, &rows, n).and_then(|class| self.relate(family, class, false)))
    }

    fn relate(&self, family: &Family, class: &Family, is_fc: bool) -> Option<Match> {
        let Pipeline { n, claims, .. } = self.pipeline;
        let claims = if is_fc { &claims.fc } else { &claims.nonfc };
        let claims = claims.as_deref().unwrap_or_default().par_iter();
        let (row, place) = match claims.find_first(|claim| class_of(&claim.family, *n).0 == *class)
        {
            Some(Claim { family, labels, place }) => {
                (Labelled { family: family.clone(), labels: labels.clone() }, Some(place.clone()))
            }
            None => {
                let family = if is_fc { class.clone() } else { class.closure() }.as_printed(*n);
                (Labelled { family, labels: Default::default() }, None)
            }
        };
        let (guest, host) = if is_fc { (&row.family, family) } else { (family, &row.family) };
        let relabelling = Host::new(&host.closure(), *n).embed(guest)?;
        Some(Match { is_fc, row, place, relabelling })
    }
}

/// The proof that the last build checked, if today's checker accepted it and it is about the
/// pipeline as it now stands.
fn last_proof(shelf: &ArtifactStore, pipeline: &Pipeline) -> Option<Proof> {
    let stages = [Stage::Discover, Stage::Check].map(Stage::name);
    let records = shelf.store().root_records(&root_name(&pipeline.path), &stages).ok()?;
    let mut records = records.iter();
    let tables = tables_task(&pipeline.l_max).action;
    let discovered = &records.clone().find(|record| record.action == tables)?.outputs;
    let theorem = records.find(|record| record.action.inputs.contains_key("proof"))?;
    let Verdict(verdict) = shelf.get(Artifact::from(*theorem.outputs.get("verdict")?)).ok()?;
    let proof: Proof = shelf.get(theorem.action.inputs["proof"].into()).ok()?;

    let is_wanted = |table: Families, claims: &Option<Vec<Claim>>, name| match claims {
        Some(claims) => table.digest == Digest::of(&encode(&classes(claims, pipeline.n))),
        None => discovered.get(name) == Some(&table.digest),
    };
    let claims = &pipeline.claims;
    let current = verdict.is_ok()
        && theorem.action.version == Stage::Check.version()
        && proof.l_max == pipeline.l_max
        && claims.l_f.as_ref().is_none_or(|lists| *lists == proof.l_f)
        && claims.l_n.as_ref().is_none_or(|lists| *lists == proof.l_n)
        && is_wanted(proof.fc, &claims.fc, "minimal-fc")
        && is_wanted(proof.nonfc, &claims.nonfc, "maximal-nonfc");
    current.then_some(proof)
}
