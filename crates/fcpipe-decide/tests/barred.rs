//! V-FC verdicts against brute force, and the checker against false rows.

use fcpipe_check::{Barred, Cases, FcRow, Item, NonFcRow};
use fcpipe_decide::{Barring, BarringError, Search, VVerdict, decide};
use fcpipe_family::{Family, Set, notation::Labels};

/// A family on exactly `n` points, whose sets have at least `least`, with some sets barred.
fn random(rng: &mut fastrand::Rng, n: usize, least: u32) -> Barring {
    let all: Set = (1 << n) - 1;
    let large = Vec::from_iter((1..=all).filter(|set| set.count_ones() >= least));
    let sets = (0..rng.usize(..n)).map(|_| large[rng.usize(..large.len())]);
    let family = Family::from_iter(sets).with(all);
    let (closure, one_in) = (family.closure(), rng.u32(2..=1 << n));
    let barred = (1..=all).filter(|set| !closure.sets().contains(set) && rng.u32(..one_in) == 0);
    Barring::new(&family, &barred.collect()).unwrap()
}

fn is_allowed_extension(sets: &[Set], barring: &Barring) -> bool {
    let others = || sets.iter().chain(barring.family().sets());
    sets.iter().all(|a| others().all(|b| sets.contains(&(a | b))))
        && sets.iter().all(|set| !barring.barred().sets().contains(set))
}

/// Every union-closed family on 4 points.
fn union_closed_families() -> Vec<Vec<Set>> {
    let sets = |bits: u32| Vec::from_iter((0..16).filter(|set| bits >> set & 1 == 1));
    let is_closed = |it: &Vec<Set>| it.iter().all(|a| it.iter().all(|b| it.contains(&(a | b))));
    (0..1 << 16).map(sets).filter(is_closed).collect()
}

fn balance(sets: &[Set], point: usize) -> i64 {
    sets.iter().map(|set| 2 * i64::from(set >> point & 1) - 1).sum()
}

fn hold_on(all: &[Vec<Set>], barring: &Barring, weights: &[u32]) -> bool {
    let share =
        |sets: &[Set]| (0..4).map(|i| i64::from(weights[i]) * balance(sets, i)).sum::<i64>();
    all.iter().all(|sets| share(sets) >= 0 || !is_allowed_extension(sets, barring))
}

fn row(barring: &Barring, weights: &[u32]) -> Barred<FcRow> {
    let (family, weights) = (barring.family().sets().to_vec(), weights.to_vec());
    let row = FcRow { family, within: None, weights, tree: Vec::new() };
    Barred::new(row, barring.barred().sets().to_vec())
}

fn is_accepted(row: &Barred<FcRow>) -> bool {
    row.prove(|row| Search::new(row, None)).is_ok()
}

/// Confirms a nonV-FC witness from the definition.
fn confirm_refutation(barring: &Barring, verdict: &VVerdict) {
    let extensions = verdict.extensions().unwrap();
    assert!(extensions.iter().all(|(_, sets)| is_allowed_extension(sets.sets(), barring)));
    for point in 0..barring.family().points() {
        let terms = extensions.iter().map(|(c, sets)| *c as i64 * balance(sets.sets(), point));
        assert!(terms.sum::<i64>() < 0, "{barring:?}");
    }
}

#[test]
fn verdicts_on_four_points_agree_with_brute_force() {
    let (mut rng, all, mut counts) = (fastrand::Rng::with_seed(1), union_closed_families(), [0; 2]);
    for _ in 0..300 {
        let barring = random(&mut rng, 4, 3);
        let verdict = barring.prove(None).unwrap();
        match verdict.weights() {
            Some(weights) => assert!(hold_on(&all, &barring, weights), "{barring:?}"),
            None => confirm_refutation(&barring, &verdict),
        }
        counts[usize::from(verdict.is_vfc())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

#[test]
fn any_weights_are_accepted_exactly_if_they_are_true() {
    let (mut rng, all, mut counts) = (fastrand::Rng::with_seed(2), union_closed_families(), [0; 2]);
    for _ in 0..1000 {
        let barring = random(&mut rng, 4, 2);
        let weights = [rng.u32(1..4), rng.u32(..4), rng.u32(..4), rng.u32(..4)];
        let is_true = hold_on(&all, &barring, &weights);
        assert_eq!(is_accepted(&row(&barring, &weights)), is_true, "{barring:?} {weights:?}");
        counts[usize::from(is_true)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 60), "{counts:?}");
}

#[test]
fn barring_more_never_hurts_and_barring_nothing_is_plain_fc() {
    let (mut rng, mut helped) = (fastrand::Rng::with_seed(3), 0);
    for n in [5, 6, 7].repeat(60) {
        let barring = random(&mut rng, n, n as u32 - 3);
        let (family, barred) = (barring.family(), barring.barred().sets());
        let is_vfc = [0, barred.len() / 2, barred.len()].map(|count| {
            let fewer = Barring::new(family, &barred[..count].iter().copied().collect()).unwrap();
            let verdict = fewer.prove(None).unwrap();
            match verdict.item() {
                Item::VFc(row, _) => {
                    _ = Cases::record_barred(&row, Search::new(&row.row, None)).unwrap()
                }
                _ => confirm_refutation(&fewer, &verdict),
            }
            verdict.is_vfc()
        });
        assert!(is_vfc.is_sorted(), "{barring:?}");
        assert_eq!(is_vfc[0], decide(family, None).unwrap().is_fc());
        helped += usize::from(is_vfc[0] != is_vfc[2]);
    }
    assert!(helped > 10, "{helped}");
}

#[test]
fn a_core_counts_only_if_it_is_fc_with_nothing_barred() {
    let singletons =
        |sets: [Set; 2]| Barring::singletons(&sets.into_iter().collect(), &Labels::default());
    let verdict = singletons([0b11, 0xFFC]).unwrap().prove(None).unwrap();
    assert!(matches!(verdict.item(), Item::VFc(it, _) if it.row.within == Some(0b11)));

    // The 3-set is V-FC by itself, but says nothing of fibres over more points.
    let mut false_row = row(&singletons([0b111, 0xF8]).unwrap(), &[1, 1, 1]);
    false_row.row.within = Some(0b111);
    assert!(!is_accepted(&false_row));
}

#[test]
fn the_checker_rejects_barred_sets_in_extensions_in_the_closure_or_outside_the_union() {
    let triple = Barring::new(&Family::from_iter([0b111]), &Family::default()).unwrap();
    let Item::NonVFc(refuted) = triple.prove(None).unwrap().item() else { panic!("it is nonFC") };
    let why = |barred: Set| {
        let row: Barred<NonFcRow> = Barred::new(refuted.row.clone(), vec![barred]);
        row.prove().unwrap_err().to_string()
    };
    assert!(why(0b001).ends_with("has a barred set"));
    for set in [0, 0b111, 0b1000, Set::MAX] {
        assert!(why(set).ends_with("in its closure or leaves its union"));
        assert!(!is_accepted(&Barred::new(row(&triple, &[1, 1, 1]).row, vec![1, 2, 4, set])));
    }
}

#[test]
fn gaps_in_the_points_are_closed_in_the_barred_sets_too() {
    let family = Family::from_iter([0b1_0110, 0b11_0000]);
    let barring = Barring::new(&family, &Family::from_iter([0b10_0100])).unwrap();
    assert_eq!((barring.family(), barring.barred().sets()), (&family.compact(), &[0b1010][..]));
    let error = |set| Barring::new(&family, &Family::from_iter([set])).unwrap_err();
    assert_eq!(error(0b11_0110), BarringError::InClosure("{1,2,4,5}".into()));
    assert_eq!(error(0b1000), BarringError::OutsideUnion("{3}".into()));
}
