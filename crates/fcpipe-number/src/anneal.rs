//! Looking for a family of a given size that is far from FC, by simulated annealing.
//!
//! A *chain* swaps sets at random to bring the margin down. It also takes swaps that raise the
//! margin a little, ever less so, to get out of local minima. A negative margin means nonFC, and
//! ends the chain. Seeds are fixed and chains do not depend on each other, so neither does the
//! result depend on the threads.

use fastrand::Rng;
use fcpipe_decide::is_plainly_nonfc;
use fcpipe_family::{Family, Set, sets_of_size};
use itertools::Itertools;
use rayon::prelude::*;

use crate::rows::nearness;

const CHAINS: usize = 16;

/// The greatest rise in nearness that a chain accepts at first. Chains take these in turn.
const HEATS: [f64; 2] = [0.0003, 0.0015];

/// The longest initial segment of the `k`-sets in lexicographic order that is plainly nonFC.
pub fn lexicographic(k: usize, n: usize) -> Family {
    let sets = lexicographic_sets(k, n);
    let segments = (1..=sets.len()).map(|size| Family::from_iter(sets[..size].iter().copied()));
    segments.take_while(is_plainly_nonfc).last().unwrap_or_default()
}

/// Classes of `size` `k`-sets on `n` points that are far from FC, the farthest first.
///
/// Chains start from the `known` families, and from the first sets in lexicographic order that
/// share some points, as large nonFC families tend to do.
pub fn anneal(k: usize, n: usize, size: usize, known: &[&Family], seed: u64) -> Vec<Family> {
    let sets = lexicographic_sets(k, n);
    let sharing = |points: usize| {
        sets.iter().copied().filter(|set| set.trailing_ones() as usize >= points).collect_vec()
    };
    let starts = known.iter().map(|family| family.sets().to_vec());
    let starts = starts.chain((0..=k.min(4)).map(sharing)).collect_vec();
    // A margin takes longer on more points.
    let swaps = (8 * size * (sets.len() - size)).min(20_000 >> n.saturating_sub(10));
    let chains = (0..CHAINS).into_par_iter().map(|chain| {
        let mut random = Rng::with_seed(seed * CHAINS as u64 + chain as u64);
        let start = &starts[chain / HEATS.len() % starts.len()];
        let mut others = sets.iter().copied().filter(|set| !start.contains(set)).collect_vec();
        others.sort_by_cached_key(|_| random.u32(..));
        run([&start[..], &others].concat(), size, swaps, HEATS[chain % HEATS.len()], random)
    });
    let mut found: Vec<(f64, Family)> = chains.collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, family)| family.canonical(n).0).unique().collect()
}

/// The family of least nearness that a chain meets. It starts with the first `size` sets.
fn run(mut sets: Vec<Set>, size: usize, swaps: usize, heat: f64, mut random: Rng) -> (f64, Family) {
    let family = |sets: &[Set]| Family::from_iter(sets[..size].iter().copied());
    let mut near = nearness(&family(&sets));
    let mut best = (near, family(&sets));
    for left in (0..swaps).rev() {
        if best.0 < 0.0 {
            break;
        }
        let inside = random.u32(..size as u32) as usize;
        let outside = random.u32(size as u32..sets.len() as u32) as usize;
        sets.swap(inside, outside);
        let (next, luck) = (family(&sets), random.f64());
        let next_near = nearness(&next);
        if next_near - near > heat * luck * luck * left as f64 / swaps as f64 {
            sets.swap(inside, outside);
            continue;
        }
        near = next_near;
        if near < best.0 {
            best = (near, next);
        }
    }
    best
}

fn lexicographic_sets(k: usize, n: usize) -> Vec<Set> {
    sets_of_size(k, n).sorted_by_key(|set| !set.reverse_bits()).collect()
}
