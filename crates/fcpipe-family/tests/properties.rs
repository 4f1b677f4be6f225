//! The bit-set operations against their definitions.

use std::collections::BTreeSet;

use fcpipe_family::{Bits, Family, Host, Set, points_of};
use itertools::Itertools;
use proptest::{prelude::*, test_runner::RngSeed};

fn family(n: usize, most: usize) -> impl Strategy<Value = Family> {
    prop::collection::vec(0..(1 as Set) << n, 0..=most).prop_map(Family::from_iter)
}

/// A number of points, a family on them and a permutation of them.
fn shuffled(most_points: usize) -> impl Strategy<Value = (usize, Family, Vec<usize>)> {
    (1..=most_points)
        .prop_flat_map(|n| (Just(n), family(n, 9), Just((0..n).collect_vec()).prop_shuffle()))
}

fn relabel(family: &Family, images: &[usize]) -> Family {
    family.sets().iter().map(|&set| points_of(set).map(|i| 1 << images[i]).sum()).collect()
}

fn unions(sets: &[Set]) -> Family {
    let subfamilies = sets.iter().powerset().filter(|sub| !sub.is_empty());
    subfamilies.map(|sub| sub.into_iter().fold(0, |a, b| a | b)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn closure_is_all_unions((_, family, _) in shuffled(12)) {
        prop_assert_eq!(family.closure(), unions(family.sets()));
        let inserted = family.sets().iter().fold(Bits::<64>::EMPTY, |closed, &set| closed.insert_and_close(set));
        prop_assert_eq!(Family::from(inserted), family.closure());
    }

    #[test]
    fn basis_is_the_sets_that_depend_on_no_others((_, family, _) in shuffled(12)) {
        let independent = |&set: &Set| {
            let others = family.sets().iter().copied().filter(|&other| other != set).collect_vec();
            set != 0 && !unions(&others).sets().contains(&set)
        };
        prop_assert_eq!(family.closure().basis(), family.sets().iter().copied().filter(independent).collect());
    }

    #[test]
    fn join_adds_a_set_to_each_set(family in family(12, 20), set in 0..1u16 << 12) {
        let joined: Family = family.sets().iter().map(|other| other | set).collect();
        prop_assert_eq!(Family::from(Bits::<64>::from(&family).join(set)), joined);
    }

    #[test]
    fn relabelled_copies_share_a_canonical_form((n, family, images) in shuffled(12)) {
        let (form, relabelling) = family.canonical(n);
        prop_assert_eq!(&relabel(&family, &images).canonical(n).0, &form);
        prop_assert_eq!(&relabelling.family(&family), &form);
        prop_assert_eq!(&family.canonical(12).0, &form);
        prop_assert_eq!(relabelling.inverse().family(&form), family);
        prop_assert_eq!(form.compact(), form);
    }

    #[test]
    fn embedding_is_found_when_there_is_one(guest in family(5, 4), host in family(5, 20)) {
        let fits = |copy: Family| copy.sets().iter().all(|set| *set == 0 || host.sets().contains(set));
        let found = Host::new(&host, 5).embed(&guest);
        prop_assert_eq!(found.is_some(), (0..5).permutations(5).any(|images| fits(relabel(&guest, &images))));
        prop_assert!(found.is_none_or(|relabelling| fits(relabelling.family(&guest))));
    }
}

/// OEIS A000612. Most of these families have ties that refinement cannot split.
#[test]
fn canonical_forms_count_the_families_on_four_points() {
    let all = (0..1u32 << 15)
        .map(|chosen| (1..16).filter(|set| chosen >> (set - 1) & 1 == 1).collect::<Family>());
    assert_eq!(all.map(|family| family.canonical(4).0).collect::<BTreeSet<_>>().len(), 1992);
}

#[test]
fn regular_families_that_refinement_cannot_tell_apart_stay_apart() {
    let cycles = |n: usize, step: usize| {
        (0..n).map(|i| 1 << i | 1 << ((i + step) % n)).collect::<Family>().canonical(n).0
    };
    assert_eq!(cycles(9, 1), cycles(9, 2));
    assert_ne!(cycles(9, 1), cycles(9, 3));
    assert_eq!(cycles(12, 1), cycles(12, 5));
    assert_ne!(cycles(12, 1), cycles(12, 2));
}

#[test]
fn least_copy_is_spelt_as_in_the_paper() {
    let family = Family::from_iter([0b111000, 0b110100, 0b001011]);
    assert_eq!(family.least_copy(6).to_string(), "{{0,1,2},{0,1,3},{2,4,5}}");
}
