//! The row that the induction leads to, against deciding the family.

use std::{convert::Infallible, sync::LazyLock};

use fcpipe_check::{Member, Step, embeds};
use fcpipe_family::List;
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{Discovery, FcCover, IsoBase, NonFcCover, discover, next_lists};

const N: usize = 6;

static FOUND: LazyLock<Discovery> = LazyLock::new(|| {
    discover(&List::full(N), |wave| Ok::<_, Infallible>(wave.iter().map(is_fc).collect())).unwrap()
});

static WHOLE: LazyLock<Induction> = LazyLock::new(|| index(covering()));

fn is_fc(family: &Family) -> bool {
    fcpipe_decide::decide(family, None).unwrap().is_fc()
}

/// As in a parsed certificate, the entries past the last point are zero.
fn map(row: RowRef) -> fcpipe_check::Map {
    std::array::from_fn(|point| if point < N { row.relabelling.point(point) as u8 } else { 0 })
}

fn covering() -> Vec<Block> {
    let l_max = List::full(N);
    let fc = FcCover::new(&l_max, &FOUND.minimal_fc, &FOUND.nonfc);
    let nonfc = NonFcCover::new(&l_max, &FOUND.maximal_nonfc);
    let member = |family: &Family| {
        let row = nonfc.find(family).unwrap();
        Member { family: family.sets().to_vec(), row: row.index, map: map(row) }
    };
    let (mut blocks, mut pending) =
        (Vec::new(), vec![(List::zero(N), vec![Family::default()], Vec::new())]);
    while let Some((list, members, steps)) = pending.pop() {
        for next in next_lists(&list, &l_max).filter(|_| !members.is_empty()) {
            let children = fc.extend(&members, next.top());
            let base = IsoBase::of(&children.open, N);
            let mut links = base.links.into_iter().map(|link| Step::Is(link.index, map(link)));
            let steps = children.steps.into_iter().map(|row| match row {
                Some(row) => Step::Has(row.index, map(row)),
                None => links.next().unwrap(),
            });
            pending.push((next, base.members, steps.collect()));
        }
        let members = members.iter().map(member).collect();
        blocks.push(Block { list: list.counts().to_vec(), members, steps });
    }
    blocks
}

fn index(blocks: Vec<Block>) -> Induction {
    Induction::new(N, FOUND.nonfc.len(), blocks.into_par_iter().map(Ok::<_, Infallible>)).unwrap()
}

/// Sets of 3 points and more, so that both verdicts are common.
fn large_sets(most: usize) -> impl Strategy<Value = Vec<Set>> {
    let sets = (0..1 << N).filter(|set: &Set| set.count_ones() >= 3).collect_vec();
    prop::collection::vec(prop::sample::select(sets), 0..=most)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_family_leads_to_a_row_that_covers_it(
        near in large_sets(8),
        changes in prop::collection::vec((any::<u8>(), large_sets(2)), 0..6),
    ) {
        let near = Family::from_iter(near).basis();
        let changed = |(kept, added): &(u8, Vec<Set>)| {
            let kept = near.sets().iter().enumerate().filter(|(place, _)| kept >> place & 1 == 1);
            Family::from_iter(kept.map(|(_, &set)| set).chain(added.iter().copied()))
        };
        let families = changes.iter().map(changed).chain([near.clone()]).collect_vec();
        let ends = WHOLE.follow(&near, families.iter().map(|it| Sets::from(it).closure()));
        for (family, end) in families.iter().zip_eq(ends) {
            let (fc, row, small, large) = match end.unwrap() {
                End::Fc(row) => (true, row, &FOUND.minimal_fc[row.index as usize], family),
                End::NonFc(row) => (false, row, family, &FOUND.maximal_nonfc[row.index as usize]),
            };
            prop_assert_eq!(fc, is_fc(family));
            prop_assert!(embeds(small.sets(), &map(row)[..N], large.sets()));
        }
    }
}

#[test]
fn a_proof_that_lacks_a_step_leads_nowhere() {
    let family = Family::from_iter([0b000111, 0b011110]);
    let leads = |induction: &Induction| {
        induction
            .follow(&family, [Sets::from(&family).closure()].into_iter())
            .all(|it| it.is_some())
    };
    assert!(leads(&WHOLE));
    let (mut blocks, list) = (covering(), family.list(N));
    let place = blocks.iter().position(|block| block.list == list.counts()).unwrap();
    blocks[place].steps.clear();
    assert!(!leads(&index(blocks.clone())));
    blocks.remove(place);
    assert!(!leads(&index(blocks)));
    assert!(!leads(&index(Vec::new())));
}
