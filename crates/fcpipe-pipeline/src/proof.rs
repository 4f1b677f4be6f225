//! The stored parts of a whole proof, and their way to the trusted checker.

use std::collections::HashSet;

use fcpipe_check::{Block, Certificate, Covering, Map, Member, Step, Tables};
use fcpipe_decide::Witness;
use fcpipe_enumerate::RowRef;
use fcpipe_family::{Family, List};
use itertools::Itertools;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{
    Artifact, ArtifactStore, Error,
    artifact::Families,
    stages::{cover::Rows, witness::Pack},
};

/// A theorem, and where in the store its proof lies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    /// The region that the tables cover.
    pub l_max: List,
    /// Lists from which on all families are FC.
    pub l_f: Vec<List>,
    /// Lists up to which all families are nonFC.
    pub l_n: Vec<List>,
    /// The FC table: the claimed one, or else the discovered one.
    pub fc: Families,
    /// The nonFC table, likewise.
    pub nonfc: Families,
    pub(crate) fc_packs: Vec<Pack>,
    pub(crate) nonfc_packs: Vec<Pack>,
    /// The lists after the zero list, each after its previous list.
    pub(crate) parts: Vec<Part>,
    /// The row over the empty family.
    pub(crate) root: Rows,
}

/// The makings of one list's block.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Part {
    pub list: List,
    pub steps: Rows,
    pub links: Artifact<Vec<RowRef>>,
    pub members: Families,
    /// There are none for an empty iso-base.
    pub rows: Option<Rows>,
}

/// The families whose witnesses the checker has accepted.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Accepted {
    pub fc: Vec<Family>,
    pub nonfc: Vec<Family>,
}

impl Proof {
    /// Runs the trusted checker on all of it, whatever it said before. The inner error is its
    /// reason for rejecting.
    pub fn check(&self, shelf: &ArtifactStore) -> Result<Result<(), String>, Error> {
        let packs = self.fc_packs.par_iter().chain(&self.nonfc_packs);
        let verdicts = packs.map(|pack| Ok(check_witnesses(shelf.get(pack.witnesses)?)));
        self.conclude(shelf, verdicts.collect::<Result<_, Error>>()?)
    }

    /// The rows of one table, in order, each with its witness.
    pub fn witnesses(
        &self,
        shelf: &ArtifactStore,
        fc: bool,
    ) -> Result<Vec<(Family, Witness)>, Error> {
        let (table, packs) =
            if fc { (self.fc, &self.fc_packs) } else { (self.nonfc, &self.nonfc_packs) };
        let table = shelf.get(table)?;
        let mut rows = Vec::new();
        for pack in packs {
            rows.extend(
                shelf
                    .get(pack.witnesses)?
                    .into_iter()
                    .filter(|(row, _)| table.binary_search(row).is_ok()),
            );
        }
        rows.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Ok(rows)
    }

    /// The number of steps in the covering.
    pub fn steps(&self, shelf: &ArtifactStore) -> Result<usize, Error> {
        self.parts.par_iter().map(|part| Ok(shelf.get(part.steps)?.len())).sum()
    }

    /// The whole proof as one certificate, in memory.
    pub fn certificate(&self, shelf: &ArtifactStore) -> Result<Certificate, Error> {
        let blocks = self.blocks(shelf).try_collect()?;
        let mut certificate =
            Certificate { covering: Some((self.statement(), blocks)), ..Certificate::default() };
        for fc in [true, false] {
            self.witnesses(shelf, fc)?
                .iter()
                .for_each(|(row, witness)| witness.add_row(row, &mut certificate));
        }
        Ok(certificate)
    }

    /// Checks that every row is among those accepted, and that the rows cover the region.
    pub(crate) fn conclude(
        &self,
        shelf: &ArtifactStore,
        verdicts: Vec<Result<Accepted, String>>,
    ) -> Result<Result<(), String>, Error> {
        let accepted: Vec<Accepted> = match verdicts.into_iter().collect() {
            Ok(accepted) => accepted,
            Err(reason) => return Ok(Err(reason)),
        };
        let fc = vouched(shelf.get(self.fc)?, accepted.iter().flat_map(|pack| &pack.fc));
        let nonfc = vouched(shelf.get(self.nonfc)?, accepted.iter().flat_map(|pack| &pack.nonfc));
        drop(accepted);
        self.blocks(shelf).process_results(|blocks| {
            self.statement()
                .check(Tables { fc: &fc?, nonfc: &nonfc? }, blocks)
                .map_err(|why| why.to_string())
        })
    }

    fn statement(&self) -> Covering {
        let plain = |lists: &[List]| lists.iter().map(|list| list.counts().to_vec()).collect();
        Covering {
            n: self.l_max.points(),
            l_max: self.l_max.counts().to_vec(),
            l_f: plain(&self.l_f),
            l_n: plain(&self.l_n),
        }
    }

    fn blocks(&self, shelf: &ArtifactStore) -> impl Iterator<Item = Result<Block, Error>> {
        let root = shelf.get(self.root).map(|rows| Block {
            list: vec![0; self.l_max.counts().len()],
            members: members(vec![Family::default()], rows),
            steps: Vec::new(),
        });
        std::iter::once(root).chain(self.parts.iter().map(|part| part.block(shelf)))
    }
}

impl Part {
    fn block(&self, shelf: &ArtifactStore) -> Result<Block, Error> {
        let rows = self.rows.map_or(Ok(Vec::new()), |rows| shelf.get(rows))?;
        let mut links = shelf.get(self.links)?.into_iter();
        let steps = shelf.get(self.steps)?.into_iter().filter_map(|row| match row {
            Some(row) => Some(Step::Has(row.index, map(row))),
            None => links.next().map(|member| Step::Is(member.index, map(member))),
        });
        Ok(Block {
            list: self.list.counts().to_vec(),
            members: members(shelf.get(self.members)?, rows),
            steps: steps.collect(),
        })
    }
}

pub(crate) fn check_witnesses(rows: Vec<(Family, Witness)>) -> Result<Accepted, String> {
    let rejection =
        rows.par_iter().with_max_len(16).find_map_first(|(row, witness)| witness.check(row).err());
    if let Some(why) = rejection {
        return Err(why.to_string());
    }
    let (fc, nonfc) = rows.into_iter().partition_map(|(row, witness)| match witness {
        Witness::Fc(_) => itertools::Either::Left(row),
        Witness::NonFc(_) => itertools::Either::Right(row),
    });
    Ok(Accepted { fc, nonfc })
}

/// A table in the checker's form, if each of its rows has been accepted.
fn vouched<'a>(
    table: Vec<Family>,
    accepted: impl Iterator<Item = &'a Family>,
) -> Result<Vec<fcpipe_check::Family>, String> {
    let accepted: HashSet<&Family> = accepted.collect();
    let vouch = |row: Family| match accepted.contains(&row) {
        true => Ok(row.sets().to_vec()),
        false => Err(format!("row {row} has no witness")),
    };
    table.into_iter().map(vouch).collect()
}

fn members(families: Vec<Family>, rows: Vec<Option<RowRef>>) -> Vec<Member> {
    let member = |(family, row): (Family, Option<RowRef>)| {
        row.map(|row| Member { family: family.sets().to_vec(), row: row.index, map: map(row) })
    };
    families.into_iter().zip(rows).filter_map(member).collect()
}

fn map(pointer: RowRef) -> Map {
    std::array::from_fn(|point| pointer.relabelling.point(point) as u8)
}
