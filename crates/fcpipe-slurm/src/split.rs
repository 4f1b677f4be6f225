//! Dealing jobs into shards, and merging the receipts that come back.

use std::path::{Path, PathBuf};

use fcpipe_store::Action;

use crate::{
    Error,
    shard::{Label, Receipt, Shard, Stamp, fingerprint},
};

/// One or more shards that together hold each of some jobs once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Split(Vec<Shard>);

impl Split {
    /// Deals jobs like cards, since neighbours tend to cost alike. No shard is left empty.
    pub fn deal(jobs: &[Action], most_shards: usize) -> Split {
        let (split, shards) = (fingerprint(jobs), most_shards.min(jobs.len()).max(1));
        let hand = |shard| {
            let jobs: Vec<Action> = jobs.iter().skip(shard).step_by(shards).cloned().collect();
            let keys = fingerprint(&jobs);
            Shard { label: Label { stamp: Stamp::ours(), split, shard, shards, keys }, jobs }
        };
        Split((0..shards).map(hand).collect())
    }

    /// The split that these shards were dealt as, if they are all of one.
    pub fn gather(shards: Vec<Shard>) -> Option<Split> {
        let rounds = 0..shards.first()?.jobs.len();
        let round = |round| shards.iter().filter_map(move |shard| shard.jobs.get(round));
        let jobs: Vec<Action> = rounds.flat_map(round).cloned().collect();
        Some(Split::deal(&jobs, shards.len())).filter(|split| split.0 == shards)
    }

    pub fn shards(&self) -> &[Shard] {
        &self.0
    }

    /// A name that differs from that of any other split.
    pub fn name(&self) -> String {
        format!("{}-{}", self.0[0].label.split.short(), self.0.len())
    }

    /// Refuses a receipt that is for none of these shards.
    pub fn admit(&self, path: &Path, receipt: &Receipt) -> Result<(), Error> {
        match self.0.get(receipt.label.shard) {
            Some(Shard { label, jobs })
                if *label == receipt.label && jobs.len() == receipt.micros.len() =>
            {
                Ok(())
            }
            _ => Err(Error::refused(path, "it is for a shard of another split")),
        }
    }

    /// Succeeds if there is just one receipt for each shard, and it is for all the shard's jobs.
    pub fn merge(&self, receipts: &[(PathBuf, Receipt)]) -> Result<(), Error> {
        let mut finished = vec![None; self.0.len()];
        for (path, receipt) in receipts {
            self.admit(path, receipt)?;
            let shard = receipt.label.shard;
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
        let receipt = |Shard { label, jobs }: &Shard| {
            let micros = vec![Some(1); jobs.len()];
            (format!("{}.receipt", label.shard).into(), Receipt { label: label.clone(), micros })
        };
        split.shards().iter().map(receipt).collect()
    }

    #[test]
    fn every_job_is_dealt_once_and_evenly() {
        for (count, most) in (1..12).cartesian_product(1..14) {
            let split = Split::deal(&jobs(count), most);
            let dealt = split.shards().iter().flat_map(|shard| &shard.jobs).map(Action::key);
            assert!(dealt.sorted().eq(jobs(count).iter().map(Action::key).sorted()));
            assert_eq!(split.shards().len(), most.min(count));
            let sizes = split.shards().iter().map(|shard| shard.jobs.len());
            assert!(sizes.clone().max().unwrap() - sizes.min().unwrap() <= 1);
            assert_eq!(Split::gather(split.shards().to_vec()), Some(split));
        }
    }

    #[test]
    fn shards_of_two_splits_do_not_gather() {
        let [ours, other] = [6, 7].map(|count| Split::deal(&jobs(count), 2).0);
        assert_eq!(Split::gather(vec![ours[0].clone(), other[1].clone()]), None);
        assert_eq!(Split::gather(vec![ours[0].clone()]), None);
    }

    #[test]
    fn the_merge_takes_each_shard_once_and_nothing_else() {
        let split = Split::deal(&jobs(7), 3);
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
        for other in [Split::deal(&jobs(8), 3), Split::deal(&jobs(7), 4)] {
            let foreign = receipts(&other).pop().unwrap();
            assert!(refusal(&|all| all[2] = foreign.clone()).contains("another split"));
        }
    }
}
