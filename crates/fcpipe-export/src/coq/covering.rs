//! The covering proof, as `certificates/Cover.v`.

use fcpipe_check::{Block, Covering, List, Step};
use itertools::Itertools;

use super::syntax::{self, DATA_HEADER};

/// The text of the file, which proves `checked`, and `whole` if the region is everything.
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

Lemma checked : classification fc_rows nonfc_rows {n} {l_max} {l_f} {l_n}.
Proof. apply classification_sound with (proof := proof). run. Qed.
",
        definitions.format("\n")
    );
    if covering.is_complete() {
        text += &format!(
            "
Lemma whole : forall F, over {n} F -> in_region {l_max} F.
Proof. apply whole_region. run. Qed.
"
        );
    }
    text
}

pub(super) fn lists(lists: &[List]) -> String {
    syntax::column(lists.iter().map(syntax::list))
}

fn block(n: usize, block: &Block) -> String {
    let members = block.members.iter().map(|member| {
        let pointer = syntax::pointer(false, member.row, &member.map, n);
        format!("member_at {pointer:#x} {}", syntax::sets(&member.family))
    });
    let steps = block.steps.iter().map(|step| match step {
        Step::Is(member, map) => syntax::pointer(false, *member, map, n),
        Step::Has(row, map) => syntax::pointer(true, *row, map, n),
    });
    let (label, members) = (syntax::list(&block.list), syntax::column(members));
    format!("Block {label}%nat {members} (unpack_steps {})", syntax::words(steps))
}
