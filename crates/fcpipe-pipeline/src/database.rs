//! The salsa database, and how a pipeline file becomes its inputs.

use std::sync::Arc;

use salsa::Setter;

use crate::{
    cache::{ActionCache, context::Diagnostic},
    claims::Normalised,
    config::Pipeline,
    queries::{self, Db, Diagnostics, Spec},
    stage::Stage,
    stages::{cover, enumerate},
    table::TableKind,
};

#[salsa::db]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    cache: Arc<ActionCache>,
    fc_index: enumerate::Index,
    nonfc_index: cover::Index,
    /// Salsa's input, from the first call of `set` on.
    spec: Option<Spec>,
}

impl Database {
    /// A database that remembers nothing.
    pub fn new(cache: Arc<ActionCache>) -> Database {
        Database::with_storage(cache, salsa::Storage::default())
    }

    fn with_storage(cache: Arc<ActionCache>, storage: salsa::Storage<Self>) -> Database {
        let (fc_index, nonfc_index) = Default::default();
        Database { storage, cache, fc_index, nonfc_index, spec: None }
    }

    /// Makes the inputs say what a pipeline says.
    pub fn set(&mut self, normalised: &Normalised) -> Spec {
        let Pipeline { l_max, claims, .. } = normalised.pipeline;
        let classes = |kind| normalised.table(kind).map(|table| table.classes.clone());
        let spec =
            self.spec.unwrap_or_else(|| Spec::new(self, l_max.clone(), None, None, None, None));
        // Salsa reruns an input's readers even when it is set to an equal value.
        macro_rules! update {
            ($($get:ident, $set:ident, $value:expr;)*) => {$(
                let value = $value;
                if *spec.$get(self) != value {
                    spec.$set(self).to(value);
                }
            )*};
        }
        update! {
            l_max, set_l_max, l_max.clone();
            fc, set_fc, classes(TableKind::Fc);
            nonfc, set_nonfc, classes(TableKind::NonFc);
            l_f, set_l_f, claims.l_f.clone();
            l_n, set_l_n, claims.l_n.clone();
        }
        *self.spec.insert(spec)
    }

    pub fn spec(&self) -> Spec {
        self.spec.expect("queries run only after `set`")
    }

    /// What the queries behind some stages have said, be it in this build or in an earlier one.
    pub fn diagnostics(&self, stages: &[Stage]) -> Vec<&Diagnostic> {
        let all = queries::build::accumulated::<Diagnostics>(self, self.spec(), stages.to_vec());
        all.into_iter().map(|Diagnostics(diagnostic)| diagnostic).collect()
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn cache(&self) -> &ActionCache {
        &self.cache
    }

    fn fc_index(&self) -> &enumerate::Index {
        &self.fc_index
    }

    fn nonfc_index(&self) -> &cover::Index {
        &self.nonfc_index
    }
}

#[cfg(test)]
mod tests;
