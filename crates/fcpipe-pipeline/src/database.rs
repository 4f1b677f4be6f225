//! The salsa database, and the way of a pipeline file into it.

use std::sync::Arc;

use fcpipe_enumerate::class_of;
use fcpipe_family::{Family, List};
use rayon::prelude::*;
use salsa::Setter;

use crate::{
    Stage,
    config::{Claim, Pipeline},
    queries::{self, Db, Remarks, Spec},
    workshop::{Remark, Workshop},
};

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    shop: Arc<Workshop>,
    /// Set once the database exists, which making it needs.
    spec: Option<Spec>,
}

impl Database {
    /// A database that remembers nothing.
    pub fn new(shop: Arc<Workshop>) -> Database {
        let db = Database { storage: Default::default(), shop, spec: None };
        Database { spec: Some(Spec::new(&db, List::zero(0), None, None, None, None)), ..db }
    }

    pub fn spec(&self) -> Spec {
        self.spec.expect("`new` sets it")
    }

    /// Makes the inputs say what a pipeline says.
    pub fn set(&mut self, Pipeline { n, l_max, claims, .. }: &Pipeline) {
        let spec = self.spec();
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
            fc, set_fc, claims.fc.as_ref().map(|claims| classes(claims, *n));
            nonfc, set_nonfc, claims.nonfc.as_ref().map(|claims| classes(claims, *n));
            l_f, set_l_f, claims.l_f.clone();
            l_n, set_l_n, claims.l_n.clone();
        }
    }

    /// What the queries behind some stages have said, be it in this build or in an earlier one.
    pub fn remarks(&self, stages: &[Stage]) -> Vec<&Remark> {
        let remarks = queries::build::accumulated::<Remarks>(self, self.spec(), stages.to_vec());
        remarks.into_iter().map(|Remarks(remark)| remark).collect()
    }
}

/// A claimed table as the stages read it: its classes, in order.
pub(crate) fn classes(claims: &[Claim], n: usize) -> Vec<Family> {
    let mut classes: Vec<Family> =
        claims.par_iter().map(|claim| class_of(&claim.family, n).0).collect();
    classes.par_sort_unstable();
    classes.dedup();
    classes
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn workshop(&self) -> &Workshop {
        &self.shop
    }
}
