//! Prints hard families of K-sets on N points: `cargo run --release --example sample K N COUNT`.
//!
//! Each uses all N points, and passes the starting cuts, which it would not without any one of its
//! sets. So it has no core, and takes a search. Not all are FC. The seed is fixed.

use std::error::Error;

use fastrand::Rng;
use fcpipe_decide::margin;
use fcpipe_family::{Family, MAX_POINTS, Set};

fn main() -> Result<(), Box<dyn Error>> {
    let numbers: Vec<usize> =
        std::env::args().skip(1).map(|arg| arg.parse()).collect::<Result<_, _>>()?;
    let &[k @ 3..=6, n @ ..=MAX_POINTS, count] = &numbers[..] else {
        return Err("give K from 3 to 6, N up to 12, and a count".into());
    };
    let sets: Vec<Set> = (0..1 << n).filter(|set: &Set| set.count_ones() as usize == k).collect();
    let mut random = Rng::with_seed(0);
    let tries = (0..10_000 * count).filter_map(|_| barely_passing(sets.clone(), &mut random));
    let whole = tries.filter(|family| family.union().count_ones() as usize == n);
    let families: Vec<Family> = whole.take(count).collect();
    if families.len() < count {
        return Err(format!("found only {} such families", families.len()).into());
    }
    println!(
        "# Hard families of {k}-sets on {n} points, from the example `sample {k} {n} {count}`."
    );
    families.iter().for_each(|family| println!("{family}"));
    Ok(())
}

/// Takes sets at random until they pass the starting cuts, and drops those that are not needed.
fn barely_passing(mut sets: Vec<Set>, random: &mut Rng) -> Option<Family> {
    let passes = |sets: &[Set]| margin(&sets.iter().copied().collect()) >= 0.0;
    random.shuffle(&mut sets);
    sets.truncate((1..=sets.len()).find(|&length| passes(&sets[..length]))?);
    let without = |sets: &[Set], lost: usize| [&sets[..lost], &sets[lost + 1..]].concat();
    while let Some(fewer) = (0..sets.len()).map(|lost| without(&sets, lost)).find(|s| passes(s)) {
        sets = fewer;
    }
    Some(sets.into_iter().collect())
}
