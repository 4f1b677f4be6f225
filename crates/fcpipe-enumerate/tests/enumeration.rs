//! Enumeration against published counts, and the fast covering against plain subfamily search.

use std::{collections::BTreeSet, convert::Infallible};

use fcpipe_enumerate::{
    Discovery, FcCover, NonFcCover, class_of, discover, enum_dp, enum_rec, independent,
};
use fcpipe_family::{Family, Host, List, sets_of_size};
use proptest::{prelude::*, test_runner::RngSeed};

fn is_fc(family: &Family) -> bool {
    fcpipe_decide::decide(family, None).unwrap().is_fc()
}

fn classify(l_max: &List) -> Discovery {
    discover(l_max, |wave| Ok::<_, Infallible>(wave.iter().map(is_fc).collect())).unwrap()
}

fn under(small: &Family, large: &Family, n: usize) -> bool {
    Host::new(&large.closure(), n).embed(small).is_some()
}

fn count(l_max: &List, stop: &[List], admit: impl Fn(&Family, u16) -> bool + Sync) -> usize {
    enum_dp(l_max, stop, admit).values().map(Vec::len).sum()
}

#[test]
fn irreducible_families_are_a193674() {
    let counts: Vec<_> = (0..=5).map(|n| count(&List::full(n), &[], independent)).collect();
    assert_eq!(counts, [1, 2, 5, 19, 184, 14664]);
}

#[test]
fn all_families_are_a000612() {
    let counts: Vec<_> = (0..=4).map(|n| count(&List::full(n), &[], |_, _| true)).collect();
    assert_eq!(counts, [1, 2, 6, 40, 1992]);
    assert_eq!(count(&List::full(3).with(0, 1), &[], |_, _| true), 80);
}

#[test]
fn one_list_counts_the_graphs_with_so_many_edges() {
    let graphs = |edges| enum_rec(&List::zero(5).with(2, edges), |_, _| true).len();
    assert_eq!((0..=10).map(graphs).collect::<Vec<_>>(), [1, 1, 2, 4, 6, 6, 6, 4, 2, 1, 1]);
}

/// The paper's text has 296 lists and 12,877 classes.
#[test]
fn the_region_below_l_f_on_six_points() {
    let found = classify(&List::full(6));
    assert_eq!(enum_dp(&List::full(6), &found.l_f, |_, _| true).len(), 290);
    assert_eq!(count(&List::full(6), &found.l_f, independent) - found.nonfc.len(), 12067);
}

#[test]
fn the_other_meaning_of_minimal_has_253_classes() {
    let nonfc: BTreeSet<_> = classify(&List::full(6)).nonfc.into_iter().collect();
    let known = |family: &Family| nonfc.contains(&class_of(family, 6).0);
    let bases =
        enum_dp(&List::full(6), &[], |family, set| independent(family, set) && known(family));
    let less =
        |family: &Family, lost| family.sets().iter().copied().filter(|&set| set != lost).collect();
    let minimal = |family: &&Family| {
        !known(family) && family.sets().iter().all(|&set| known(&less(family, set)))
    };
    assert_eq!(bases.values().flatten().filter(minimal).count(), 253);
}

#[test]
fn nonfc_classes_of_four_sets_on_seven_points() {
    let found = classify(&List::zero(7).with(4, 35));
    let with = |m| found.nonfc.iter().filter(|class| class.sets().len() == m).count();
    assert_eq!((1..=10).map(with).collect::<Vec<_>>(), [1, 3, 10, 38, 126, 111, 16, 3, 1, 0]);
}

#[test]
fn more_children_than_are_in_hand_at_a_time_keep_their_order() {
    let found = classify(&List::full(6));
    let cover = FcCover::new(&List::full(6), &found.minimal_fc, &found.nonfc);
    let (pair, empty) = (Family::from_iter([0b000111, 0b001011]), Family::default());
    let last = cover.extend(std::slice::from_ref(&pair), 3);
    let mut parents = vec![empty; 110_000];
    parents.push(pair);
    let all = cover.extend(&parents, 3);
    assert!(last.covered.is_some() && all.covered == last.covered);
    assert_eq!(all.steps, [vec![None; 20 * 110_000], last.steps].concat());
    assert_eq!(all.open[20 * 110_000..], last.open);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// Under a tight bound, the families one step down often lie outside the region.
    #[test]
    fn a_bounded_region_is_classified_as_by_plain_search(bounds in [0..2u16, 0..4, 0..4, 0..3, 0..2]) {
        let l_max = List::from([&[0, 0][..], &bounds].concat());
        let found = classify(&l_max);
        let reached = enum_dp(&l_max, &[], |family, set| independent(family, set) && !is_fc(family));
        let (fc, nonfc): (Vec<_>, Vec<_>) = reached.values().flatten().cloned().partition(is_fc);
        let set = |classes: &[Family]| BTreeSet::from_iter(classes.to_vec());
        let minimal = fc.iter().filter(|&a| !fc.iter().any(|b| a != b && under(b, a, 6)));
        let maximal = nonfc.iter().filter(|&a| !nonfc.iter().any(|b| a != b && under(a, b, 6)));
        prop_assert_eq!(set(&found.nonfc), set(&nonfc));
        prop_assert_eq!(set(&found.minimal_fc), minimal.cloned().collect());
        prop_assert_eq!(set(&found.maximal_nonfc), maximal.cloned().collect());

        // The full tables have rows outside the region, and must cover it all the same.
        let full = classify(&List::full(6));
        let cover = NonFcCover::new(&l_max, &full.maximal_nonfc);
        for class in &nonfc {
            let pointer = cover.find(class).unwrap();
            let row = full.maximal_nonfc[pointer.index as usize].closure();
            prop_assert!(pointer.relabelling.family(class).sets().iter().all(|set| row.sets().contains(set)));
        }
        let cover = FcCover::new(&l_max, &full.minimal_fc, &nonfc);
        for list in reached.keys().filter(|list| list.top() > 0) {
            let mut parents = reached[&list.previous().unwrap()].clone();
            parents.retain(|parent| !is_fc(parent));
            let found = cover.extend(&parents, list.top());
            prop_assert!(!found.open.iter().any(is_fc));
            let sets = || sets_of_size(list.top(), 6);
            let children = parents.iter().flat_map(|parent| sets().filter(|&set| independent(parent, set)).map(|set| parent.with(set)));
            let (children, mut open) = (Vec::from_iter(children), found.open.iter());
            prop_assert_eq!(children.len(), found.steps.len());
            for (child, step) in children.iter().zip(found.steps) {
                prop_assert_eq!(cover.find(child).is_some(), step.is_some());
                if step.is_none() {
                    prop_assert_eq!(open.next(), Some(child));
                }
                for row in step.into_iter().chain(cover.find(child)) {
                    let copy = row.relabelling.family(&full.minimal_fc[row.index as usize]);
                    prop_assert!(copy.sets().iter().all(|set| child.closure().sets().contains(set)));
                }
            }
        }
    }
}
