//! The covering proof, as `certificates/Cover.v`, and that of its exactness, as `Exact.v` beside it.

use fcpipe_check::{Block, Covering, Exactness, List, Map, Set, Step};
use itertools::Itertools;

use super::syntax::{self, DATA_HEADER};

/// The text of the file, which proves `accepted`, `checked`, and `whole` if the region is everything.
pub(super) fn proof(covering: &Covering, blocks: &[Block]) -> String {
    let n = covering.n;
    let definitions = blocks
        .iter()
        .enumerate()
        .map(|(number, data)| format!("Definition block_{number} := {}.\n", block(n, data)));
    let names = syntax::column((0..blocks.len()).map(|number| format!("block_{number}")));
    let (l_max, l_f, l_n) =
        (syntax::list(&covering.l_max), lists(&covering.l_f), lists(&covering.l_n));
    let mut text = format!(
        "{DATA_HEADER}
{}
Definition proof : list block := {names}.
Close Scope uint63_scope.

Definition claim := Covering {n} {l_max} {l_f} {l_n}.

Lemma accepted : accepted_covering fc_rows nonfc_rows claim.
Proof. apply covering_sound with (blocks := proof). run. Qed.

Definition checked := classification_sound _ _ _ accepted.
",
        definitions.format("\n")
    );
    if covering.is_complete() {
        text += &format!(
            "
Lemma whole : forall F, over {n} F -> in_region {l_max} F.
Proof. apply (whole_region claim). run. Qed.
"
        );
    }
    text
}

/// The text of the file, which proves `checked`.
pub(super) fn exactness(proof: &Exactness) -> String {
    let n = proof.points;
    let examples = proof.examples.iter().map(|(sets, (row, map))| member(n, sets, *row, map));
    let [under, over] = [&proof.under, &proof.over].map(|hints| {
        syntax::words(hints.iter().map(|(row, map)| syntax::pointer(false, *row, map, n)))
    });
    format!(
        "{DATA_HEADER}From FCPipe Require Import Exactness Cover.
Open Scope uint63_scope.

Definition hints := Exactness {} (unpack_hints {under}) (unpack_hints {over}).

Lemma checked : check_exact (map masks fc_rows) (map masks nonfc_rows) claim hints = true.
Proof. run. Qed.
",
        syntax::column(examples)
    )
}

pub(super) fn lists(lists: &[List]) -> String {
    syntax::column(lists.iter().map(syntax::list))
}

/// A family, with the row that covers it.
fn member(n: usize, family: &[Set], row: u32, map: &Map) -> String {
    format!("member_at {:#x} {}", syntax::pointer(false, row, map, n), syntax::sets(family))
}

fn block(n: usize, block: &Block) -> String {
    let members = block.members.iter().map(|it| member(n, &it.family, it.row, &it.map));
    let steps = block.steps.iter().map(|step| match step {
        Step::Is(member, map) => syntax::pointer(false, *member, map, n),
        Step::Has(row, map) => syntax::pointer(true, *row, map, n),
    });
    let (label, members) = (syntax::list(&block.list), syntax::column(members));
    format!("Block {label}%nat {members} (unpack_steps {})", syntax::words(steps))
}
