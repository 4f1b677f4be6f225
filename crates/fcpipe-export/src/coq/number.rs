//! A proof of bounds on FC(k, n) by counting, as `certificates/Levels.v`.

use fcpipe_check::{Bounds, Counting, Exclusion, Family, Level, Rejection};
use fcpipe_family::sets_of_size;
use itertools::Itertools;

use super::syntax::{self, DATA_HEADER};

pub(super) struct Number {
    /// What the levels and the nonFC rows so far claim.
    pub bounds: Bounds,
    /// The number of k-sets on n points.
    sets: usize,
    levels: Vec<(Level, Vec<Exclusion>)>,
}

impl Number {
    pub fn new(k: usize, n: usize, nonfc_rows: &[Family]) -> Result<Number, Rejection> {
        let bounds = Counting::new(k, n, Vec::new())?.bounds(nonfc_rows)?;
        let sets = sets_of_size(k, n).count();
        Ok(Number { bounds, sets, levels: Vec::new() })
    }

    pub fn add_level(&mut self, level: Level) {
        self.bounds.at_most = Some(level.m).filter(|&m| m <= self.sets);
        self.levels.push((level, Vec::new()));
    }

    /// Adds steps to the last level, and says whether there is one that can take them.
    pub fn add_steps(&mut self, steps: Vec<Exclusion>) -> bool {
        self.levels.last_mut().map(|(_, proof)| proof.extend(steps)).is_some()
    }

    /// The text of the file, which proves `checked`.
    pub fn proof(&self) -> String {
        let Bounds { k, n, at_least, at_most, .. } = self.bounds;
        let claim = match at_most {
            _ if self.bounds.is_infinite() => format!("Undefined {k} {n}"),
            Some(at_most) => format!("Between {k} {n} {at_least} (Some {at_most})"),
            None => format!("Between {k} {n} {at_least} None"),
        };
        format!(
            "{DATA_HEADER}From FCPipe Require Import Numbers PackingLevels.
Open Scope uint63_scope.

Definition levels : list (level * list exclusion) := {}.
Close Scope uint63_scope.
Open Scope nat_scope.

Definition claim := {claim}.

Lemma checked :
  check_number {k} {n} (numbered (map masks fc_rows)) (map masks nonfc_rows) None levels = Some claim.
Proof. vm_cast_no_check (eq_refl (Some claim)). Qed.
",
            syntax::column(self.levels.iter().map(|(claim, steps)| level(claim, steps)))
        )
    }
}

fn level(Level { n, m, classes, .. }: &Level, steps: &[Exclusion]) -> String {
    let classes = classes.iter().map(|class| format!("unpack_sets {}", syntax::sets(class)));
    let pack = |step: &Exclusion| match *step {
        Exclusion::Has(entry, map) => (u64::from(entry) << 2 | 3, syntax::images(&map, *n)),
        Exclusion::Add(set) => (u64::from(set) << 2 | 2, 1),
        _ => (1, 1),
    };
    let (kinds, maps): (Vec<_>, Vec<_>) = steps.iter().map(pack).unzip();
    let proofs = [kinds, maps].into_iter().map(syntax::words).format(" ");
    format!("(Level {n}%nat {m}%nat {}, unpack_exclusions {proofs})", syntax::column(classes))
}
