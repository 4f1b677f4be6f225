//! How a pipeline file differs from what was last built, in the file's own terms.

use std::collections::{BTreeMap, BTreeSet};

use fcpipe_enumerate::class_of;
use fcpipe_family::{Family, List};
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    LastBuild, Stage,
    artifact::Families,
    config::{Claim, Pipeline},
};

/// A key of the pipeline file whose meaning has changed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Edit {
    /// The key, such as `claims.fc`.
    pub key: &'static str,
    /// Its old value, or the rows or lists that it has lost.
    pub old: Vec<String>,
    /// Its new value, or the rows or lists that it has gained.
    pub new: Vec<String>,
}

impl LastBuild {
    /// What has been edited since the stages last read it. What the store has lost is left out.
    pub fn edits(&self, pipeline: &Pipeline) -> Vec<Edit> {
        let Pipeline { n, l_max, claims, .. } = pipeline;
        let value =
            |key, old: String, new: String| vec![Edit { key, old: vec![old], new: vec![new] }];
        match self.l_max() {
            None => Vec::new(),
            Some(old) if old.points() != *n => value("n", old.points().to_string(), n.to_string()),
            Some(old) if old != *l_max => value("bounds.l_max", old.to_string(), l_max.to_string()),
            Some(_) => {
                let edits = [
                    self.table("claims.fc", &claims.fc, ["fc-table", "minimal-fc"], *n),
                    self.table("claims.nonfc", &claims.nonfc, ["nonfc-table", "maximal-nonfc"], *n),
                    self.lists("claims.l_f", &claims.l_f),
                    self.lists("claims.l_n", &claims.l_n),
                ];
                let changed = |edit: &Edit| edit.old.len() + edit.new.len() > 0;
                edits.into_iter().flatten().filter(changed).collect()
            }
        }
    }

    fn table(
        &self,
        key: &'static str,
        claims: &Option<Vec<Claim>>,
        [built, discovered]: [&str; 2],
        n: usize,
    ) -> Option<Edit> {
        if claims.is_none() && self.artifact(built) == self.artifact(discovered) {
            return None;
        }
        let stored = |name| {
            let classes = self.shelf().get(Families::from(self.artifact(name)?)).ok()?;
            Some(classes.into_iter().map(|class| (class, None)).collect())
        };
        type Rows<'a> = BTreeMap<Family, Option<&'a Claim>>;
        let old: Rows = stored(built)?;
        let new: Rows = match claims {
            Some(claims) => {
                claims.par_iter().map(|it| (class_of(&it.family, n).0, Some(it))).collect()
            }
            None => stored(discovered)?,
        };
        let spell = |(class, claim): (&Family, &Option<&Claim>)| match claim {
            Some(Claim { family, labels, place }) => {
                format!("{} at {place}", labels.family(family))
            }
            None => class.as_printed(n).to_string(),
        };
        let only = |these: &Rows, others: &Rows| {
            these.iter().filter(|(class, _)| !others.contains_key(class)).map(spell).collect()
        };
        Some(Edit { key, old: only(&old, &new), new: only(&new, &old) })
    }

    fn lists(&self, key: &'static str, claimed: &Option<Vec<List>>) -> Option<Edit> {
        let (param, units) = (key.strip_prefix("claims.")?, self.units(Stage::Thresholds));
        let old: BTreeSet<String> =
            units.iter().filter_map(|unit| unit.record.action.params.get(param).cloned()).collect();
        let tight = || serde_json::from_value(self.root().outcome["summary"][param].clone()).ok();
        let new = claimed.clone().or_else(tight).filter(|_| !units.is_empty())?;
        let new: BTreeSet<String> = new.iter().map(List::to_string).collect();
        Some(Edit {
            key,
            old: old.difference(&new).cloned().collect(),
            new: new.difference(&old).cloned().collect(),
        })
    }
}
