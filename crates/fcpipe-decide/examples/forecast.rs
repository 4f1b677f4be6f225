//! Estimates what `fcpipe number K N` would cost: `cargo run --release --example forecast K N`.
//!
//! Classes of K-sets form a tree, in which a class's parent is its canonical form less the last
//! set. Each level is thinned to a random sample whose members stand for the others (Knuth's
//! estimator). A family counts as nonFC only if that takes no search, so no verdict comes of this.

use std::{collections::BTreeSet, error::Error, time::Instant};

use fastrand::Rng;
use fcpipe_decide::{Witness, decide, is_plainly_nonfc};
use fcpipe_family::{Family, MAX_CANONICAL_POINTS, Set};

/// The most classes kept of a level.
const POPULATION: usize = 20_000;

/// How many of the families that need a search are timed.
const TIMED: usize = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let numbers: Vec<usize> =
        std::env::args().skip(1).map(|arg| arg.parse()).collect::<Result<_, _>>()?;
    let &[k, n @ ..=MAX_CANONICAL_POINTS] = &numbers[..] else {
        return Err("give K, and N up to 9".into());
    };
    let sets: Vec<Set> = (0..1 << n).filter(|set: &Set| set.count_ones() as usize == k).collect();
    let mut random = Rng::with_seed(0);

    let (mut level, mut weight) = (vec![Family::default()], 1.0);
    let (mut classes, mut widest, mut hard) = (1.0, 1.0f64, Vec::new());
    while !level.is_empty() {
        let children = level.iter().flat_map(|parent| children(parent, &sets, n));
        let (nonfc, others): (Vec<_>, Vec<_>) = children.partition(is_plainly_nonfc);
        let minimal = others.into_iter().filter(|family| {
            family.sets().iter().all(|&set| is_plainly_nonfc(&without(family, set).compact()))
        });
        hard.extend(minimal.map(|family| (weight, family)));
        let count = weight * nonfc.len() as f64;
        (classes, widest) = (classes + count, widest.max(count));
        level = random.choose_multiple(nonfc, POPULATION);
        weight = count / level.len() as f64;
    }

    let searches: f64 = hard.iter().map(|(weight, _)| weight).sum();
    let (start, mut nodes) = (Instant::now(), 0);
    for _ in 0..TIMED {
        let mut rest = random.f64() * searches;
        let chosen = hard.iter().find(|(weight, _)| {
            rest -= weight;
            rest <= 0.0
        });
        let Some((_, family)) = chosen else { continue };
        let witness = decide(family, None)?;
        witness.check(family)?;
        if let Witness::Fc(witness) = witness {
            nodes += witness.nodes();
            println!("{family}");
        }
    }
    let (seconds, nodes) = (start.elapsed().as_secs_f64() / TIMED as f64, nodes / TIMED);
    println!(
        "# {classes:.1e} nonFC classes, {widest:.1e} in the widest wave, and {searches:.1e} searches"
    );
    println!(
        "# {nodes} nodes and {seconds:.3} s for each, check included: {:.1e} CPU-hours",
        searches * seconds / 3600.0
    );
    Ok(())
}

fn children(parent: &Family, sets: &[Set], n: usize) -> BTreeSet<Family> {
    let new = sets.iter().filter(|set| !parent.sets().contains(set));
    let is_child = |class: &Family| {
        class.sets().last().is_some_and(|&last| without(class, last).canonical(n).0 == *parent)
    };
    new.map(|&set| parent.with(set).canonical(n).0).filter(is_child).collect()
}

fn without(family: &Family, lost: Set) -> Family {
    family.sets().iter().copied().filter(|&set| set != lost).collect()
}
