//! Verdicts against brute force, the paper's own search and the checker.

use std::time::Instant;

use fcpipe_decide::{Undecided, Witness, decide, is_plainly_nonfc, negative_extension, ssn};
use fcpipe_family::{Family, Set};
use proptest::{prelude::*, test_runner::RngSeed};

fn digits(text: &str) -> Family {
    text.split_whitespace().map(|set| set.bytes().map(|digit| 1 << (digit - b'0')).sum()).collect()
}

/// The verdict, once the checker has accepted its witness.
fn is_fc(family: &Family) -> bool {
    let witness = decide(family, None).unwrap();
    witness.check(&family.compact()).unwrap();
    witness.is_fc()
}

fn share(sets: &[Set], weights: &[u32]) -> i64 {
    let signed = |set: Set| {
        (0..).zip(weights).map(move |(i, &w)| i64::from(w) * (i64::from(set >> i & 1) * 2 - 1))
    };
    sets.iter().copied().flat_map(signed).sum()
}

fn extends(sets: &[Set], family: &Family) -> bool {
    sets.iter().all(|a| sets.iter().chain(family.sets()).all(|b| sets.contains(&(a | b))))
}

/// Families of sets with three points or more, since any smaller set is FC by itself.
fn family(n: usize, most: usize) -> impl Strategy<Value = Family> {
    let large = (0..(1 as Set) << n).filter(|set| set.count_ones() >= 3).collect::<Vec<_>>();
    prop::collection::vec(prop::sample::select(large), 0..=most).prop_map(Family::from_iter)
}

#[test]
fn known_families() {
    for (text, fc) in [
        ("", false),
        ("0", true),
        ("01", true),
        ("012", false),
        ("123 124 134", true),
        ("23467 1234 1346 567 347", false),
        ("456 134 1256 1234", false),
        ("456 134 1256 12345", true),
        ("567 467 235 014", true),
    ] {
        assert_eq!(is_fc(&digits(text)), fc, "{text}");
    }
    assert!(!is_fc(&Family::from_iter([0])));
}

#[test]
fn the_starting_cuts_do_not_refute_everything() {
    assert!(!is_plainly_nonfc(&digits("23467 1234 1346 567 347").compact()));
    assert!(is_plainly_nonfc(&digits("012")));
}

#[test]
fn every_width_decides() {
    for n in 3..=12 {
        assert!(!is_fc(&Family::from_iter([(1 << n) - 1])), "one set of {n} points");
        assert!(is_fc(&Family::from_iter([1, (1 << n) - 1])), "a singleton among {n} points");
    }
}

#[test]
fn a_small_fc_core_among_many_points_is_found() {
    for n in 8..=12 {
        let family = digits("136 137 167").with(((1 << n) - 1) & !0b1100_1010);
        let Ok(Witness::Fc(witness)) = decide(&family, None) else { panic!("{family} is FC") };
        assert_eq!(witness.weights.iter().filter(|&&weight| weight > 0).count(), 4);
        assert_eq!(witness.row(&family).within, Some(0b1100_1010));
        assert!(is_fc(&family));
    }
}

#[test]
fn limits_give_no_verdict() {
    assert_eq!(decide(&digits("012 013 023"), Some(Instant::now())), Err(Undecided::OutOfTime));
    assert_eq!(decide(&Family::from_iter([(1 << 13) - 1]), None), Err(Undecided::OutOfRange));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn both_searches_agree_with_brute_force(sets in prop::collection::vec(0..8u16, 0..4), weights in [0..5u32, 0..5, 0..5]) {
        let family = Family::from_iter(sets);
        let mut all = (0..256).map(|chosen| (0..8).filter(|set| chosen >> set & 1 == 1).collect::<Vec<Set>>());
        let negative = all.any(|sets| extends(&sets, &family) && share(&sets, &weights) < 0);
        prop_assert_eq!(ssn(&family, &weights, None), Ok(negative));
        prop_assert_eq!(negative_extension(&family, &weights).unwrap().is_some(), negative);
    }

    #[test]
    fn the_fast_search_agrees_with_the_papers(family in family(6, 10), weights in prop::collection::vec(4..8u32, 6)) {
        let found = negative_extension(&family, &weights).unwrap();
        prop_assert_eq!(ssn(&family, &weights, None), Ok(found.is_some()));
        prop_assert!(found.is_none_or(|e| extends(e.sets(), &family) && share(e.sets(), &weights) < 0));
    }

    #[test]
    fn the_papers_search_confirms_fc_weights(family in family(6, 8)) {
        if let Witness::Fc(witness) = decide(&family, None).unwrap() {
            prop_assert_eq!(ssn(&family.compact(), &witness.weights, None), Ok(false));
        }
    }

    #[test]
    fn a_set_on_further_points_keeps_a_family_fc(family in family(6, 8), further in 1..64u16) {
        if is_fc(&family) {
            prop_assert!(is_fc(&family.with(further << 6)));
        }
    }

    #[test]
    fn verdicts_survive_relabelling_and_closure(family in family(7, 10)) {
        prop_assert_eq!(is_fc(&family), is_fc(&family.canonical(7).0));
        prop_assert!(!(is_plainly_nonfc(&family) && is_fc(&family)));
        prop_assert_eq!(decide(&family, None), decide(&family.closure().with(0), None));
    }
}
