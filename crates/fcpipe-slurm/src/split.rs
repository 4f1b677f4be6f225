//! Dividing jobs into shards, and merging the receipts that come back.

use std::path::{Path, PathBuf};

use fcpipe_store::Action;

use crate::{
    Error,
    shard::{Receipt, Shard, ShardId, Version, fingerprint},
};

/// The shards into which a list of jobs is divided. Each job is in exactly one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Split(Vec<Shard>);

impl Split {
    /// Assigns jobs to shards in turn, since neighbours tend to cost alike. No shard is empty.
    pub fn round_robin(jobs: &[Action], max_shards: usize) -> Split {
        let (split, shards) = (fingerprint(jobs), max_shards.min(jobs.len()).max(1));
        let make = |shard| {
            let jobs: Vec<Action> = jobs.iter().skip(shard).step_by(shards).cloned().collect();
            let keys = fingerprint(&jobs);
            Shard { id: ShardId { version: Version::ours(), split, shard, shards, keys }, jobs }
        };
        Split((0..shards).map(make).collect())
    }

    /// Rebuilds a split, if these are exactly its shards.
    pub fn from_shards(shards: Vec<Shard>) -> Option<Split> {
        let rounds = 0..shards.first()?.jobs.len();
        let round = |round| shards.iter().filter_map(move |shard| shard.jobs.get(round));
        let jobs: Vec<Action> = rounds.flat_map(round).cloned().collect();
        Some(Split::round_robin(&jobs, shards.len())).filter(|split| split.0 == shards)
    }

    pub fn shards(&self) -> &[Shard] {
        &self.0
    }

    /// The stage that the jobs belong to.
    pub fn stage(&self) -> &str {
        &self.0[0].jobs[0].stage
    }

    /// A name that differs from that of any other split.
    pub fn name(&self) -> String {
        format!("{}-{}", self.0[0].id.split.short(), self.0.len())
    }

    /// Refuses a receipt that is for none of these shards.
    pub fn check_receipt(&self, path: &Path, receipt: &Receipt) -> Result<(), Error> {
        match self.0.get(receipt.id.shard) {
            Some(Shard { id, jobs }) if *id == receipt.id && jobs.len() == receipt.micros.len() => {
                Ok(())
            }
            _ => Err(Error::refused(path, "it is for a shard of another split")),
        }
    }

    /// Succeeds if there is just one receipt for each shard, and it is for all the shard's jobs.
    pub fn merge(&self, receipts: &[(PathBuf, Receipt)]) -> Result<(), Error> {
        let mut finished = vec![None; self.0.len()];
        for (path, receipt) in receipts {
            self.check_receipt(path, receipt)?;
            let shard = receipt.id.shard;
            if finished[shard].replace(receipt.micros.iter().all(Option::is_some)).is_some() {
                return Err(repeated(path, shard));
            }
        }
        let missing = finished.iter().position(|&finished| finished != Some(true));
        missing.map_or(Ok(()), |shard| Err(Error::MissingShard(shard)))
    }
}

pub(crate) fn repeated(path: &Path, shard: usize) -> Error {
    Error::refused(path, format!("it repeats shard {shard}"))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    type Receipts = Vec<(PathBuf, Receipt)>;

    fn jobs(count: usize) -> Vec<Action> {
        (0..count).map(|number| Action::new("check", 1).param("number", number)).collect()
    }

    fn receipts(split: &Split) -> Receipts {
        let receipt = |Shard { id, jobs }: &Shard| {
            let micros = vec![Some(1); jobs.len()];
            (
                format!("{}.receipt", id.shard).into(),
                Receipt { id: id.clone(), micros, undecided: None },
            )
        };
        split.shards().iter().map(receipt).collect()
    }

    #[test]
    fn every_job_is_assigned_once_and_evenly() {
        for (count, most) in (1..12).cartesian_product(1..14) {
            let split = Split::round_robin(&jobs(count), most);
            let assigned = split.shards().iter().flat_map(|shard| &shard.jobs).map(Action::key);
            assert!(assigned.sorted().eq(jobs(count).iter().map(Action::key).sorted()));
            assert_eq!(split.shards().len(), most.min(count));
            let sizes = split.shards().iter().map(|shard| shard.jobs.len());
            assert!(sizes.clone().max().unwrap() - sizes.min().unwrap() <= 1);
            assert_eq!(Split::from_shards(split.shards().to_vec()), Some(split));
        }
    }

    #[test]
    fn shards_of_two_splits_are_not_one_split() {
        let [ours, other] = [6, 7].map(|count| Split::round_robin(&jobs(count), 2).0);
        assert_eq!(Split::from_shards(vec![ours[0].clone(), other[1].clone()]), None);
        assert_eq!(Split::from_shards(vec![ours[0].clone()]), None);
    }

    #[test]
    fn the_merge_takes_each_shard_once_and_nothing_else() {
        let split = Split::round_robin(&jobs(7), 3);
        let refusal = |edit: &dyn Fn(&mut Receipts)| {
            let mut all = receipts(&split);
            edit(&mut all);
            split.merge(&all).err().map_or(String::new(), |error| error.to_string())
        };
        assert_eq!(refusal(&|all| all.reverse()), "");
        assert!(refusal(&|all| _ = all.remove(1)).contains("shard 1 is missing"));
        assert!(refusal(&|all| all[2].1.micros[1] = None).contains("shard 2 is missing"));
        assert!(refusal(&|all| all.push(all[1].clone())).contains("repeats shard 1"));
        assert!(refusal(&|all| _ = all[0].1.micros.pop()).contains("another split"));
        for other in [Split::round_robin(&jobs(8), 3), Split::round_robin(&jobs(7), 4)] {
            let foreign = receipts(&other).pop().unwrap();
            assert!(refusal(&|all| all[2] = foreign.clone()).contains("another split"));
        }
    }
}
