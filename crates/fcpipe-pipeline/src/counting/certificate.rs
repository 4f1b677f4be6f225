//! Bounds on FC(k, n) as a certificate. Nothing here is trusted: it is checked on its own.

use std::collections::HashMap;

use fcpipe_check::Item;
use fcpipe_decide::Witness;
use fcpipe_family::Family;
use fcpipe_store::Store;
use itertools::Itertools;

use crate::{
    artifact::store::ArtifactStore, ask::certificate::row_item, config::NumberPipeline,
    error::Error, number_proof::NumberProof,
};

/// The most steps in one item.
const STEPS_PER_ITEM: usize = 1 << 12;

impl NumberProof {
    /// The items of its certificate. The FC rows' weights are read from the pipeline's store.
    pub fn items(
        &self,
        pipeline: &NumberPipeline,
    ) -> Result<impl Iterator<Item = Item> + Send + use<'_>, Error> {
        let mut witnesses: HashMap<Family, Witness> = HashMap::new();
        if let Some(upper) = self.upper() {
            let store = ArtifactStore::dry(Store::open(pipeline.store_path())?);
            for &batch in &upper.witnesses {
                witnesses.extend(store.get(batch)?);
            }
        }
        let proof = self.upper().map(|upper| &upper.proof);
        let rows = proof.into_iter().flat_map(|proof| proof.rows());
        let rows = rows.filter_map(move |row| witnesses.remove_entry(row));
        let levels =
            proof.into_iter().flat_map(|proof| proof.levels()).flat_map(|(level, steps)| {
                let n = level.n;
                let steps = steps.batching(move |steps| {
                    let steps = steps.take(STEPS_PER_ITEM).collect_vec();
                    (!steps.is_empty()).then_some(Item::Exclusions(n, steps))
                });
                [Item::Level(level)].into_iter().chain(steps)
            });
        let number = Item::Number(self.bounds().k, self.bounds().n);
        Ok(rows.chain([self.nonfc_row().clone()]).map(row_item).chain([number]).chain(levels))
    }
}
