//! Covering one family: a single pass over a table, with no index of it.
//!
//! Either kind of covering asks whether some relabelled copy of one family avoids the sets of
//! another. So the family in hand is relabelled in all ways once, with a bit for each copy, and a
//! row is tried against hundreds of copies in each step.

use fcpipe_family::{Bits, Family, Set};
use itertools::Itertools;
use rayon::prelude::*;

/// The first row that has a relabelled copy in the closure of a family on `n` points.
pub fn row_under<'a>(family: &Family, rows: &'a [Family], n: usize) -> Option<&'a Family> {
    with_width!(n, W => {
        let copies = Copies::new(outside::<W>(family, n).iter(), n);
        rows.par_iter().by_exponential_blocks().find_first(|row| copies.one_avoids(row.sets()))
    })
}

/// The first row whose closure has a relabelled copy of a family on `n` points.
pub fn row_over<'a>(family: &Family, rows: &'a [Family], n: usize) -> Option<&'a Family> {
    let basis = family.basis();
    let (copies, list) = (Copies::new(basis.sets().iter().copied(), n), basis.list(n));
    with_width!(n, W => {
        let met = Bits::<W>::power_set(n).filter(|set| list[set.count_ones() as usize] > 0);
        let covers = |row: &&Family| copies.one_avoids(&(outside::<W>(row, n) & met).iter().collect_vec());
        rows.par_iter().by_exponential_blocks().find_first(covers)
    })
}

/// For each permutation of `n` points, the image of every set.
pub(crate) fn set_images(n: usize) -> impl Iterator<Item = Vec<Set>> {
    (0..n).permutations(n).map(move |points| {
        let mut images = vec![0; 1 << n];
        for set in 1..images.len() {
            images[set] = images[set & (set - 1)] | 1 << points[set.trailing_zeros() as usize];
        }
        images
    })
}

/// The non-empty sets that are no union of the family's.
fn outside<const W: usize>(family: &Family, n: usize) -> Bits<W> {
    Bits::power_set(n).without(0) - Bits::from(family).closure()
}

/// The relabelled copies of a family, in blocks.
struct Copies(Vec<Block>);

/// A bit for each copy of a block. Several words at a time suit vector instructions.
type Lanes = [u64; 8];

struct Block {
    present: Lanes,
    /// For each set, the copies that have it.
    having: Vec<Lanes>,
}

impl Copies {
    fn new(sets: impl Iterator<Item = Set>, n: usize) -> Copies {
        let sets = sets.map(usize::from).collect_vec();
        let block = |permutations: &mut dyn Iterator<Item = Vec<Set>>| {
            let mut block = Block { present: [0; _], having: vec![[0; _]; 1 << n] };
            for (copy, images) in permutations.enumerate() {
                let (word, bit) = (copy / 64, 1 << (copy % 64));
                block.present[word] |= bit;
                sets.iter().for_each(|&set| block.having[usize::from(images[set])][word] |= bit);
            }
            block
        };
        let blocks = set_images(n).chunks(8 * size_of::<Lanes>());
        Copies(blocks.into_iter().map(|mut permutations| block(&mut permutations)).collect())
    }

    /// Whether some copy has none of these sets.
    fn one_avoids(&self, sets: &[Set]) -> bool {
        self.0.iter().any(|block| {
            let mut left = block.present;
            sets.iter().all(|&set| {
                let having = &block.having[usize::from(set)];
                left.iter_mut().zip(having).for_each(|(left, having)| *left &= !having);
                left.iter().fold(0, |any, word| any | word) != 0
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use fcpipe_family::Host;
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_scan_finds_the_row_that_backtracking_does(
            n in 1..=8usize,
            drawn in prop::collection::vec(prop::collection::vec(any::<Set>(), 0..6), 1..30),
        ) {
            let family = |sets: &Vec<Set>| Family::from_iter(sets.iter().map(|set| set % (1 << n))).basis();
            let (asked, rows) = (family(&drawn[0]), drawn[1..].iter().map(family).collect_vec());
            let inside = |guest, host: &Family| Host::new(&host.closure(), n).embed(guest).is_some();
            prop_assert_eq!(row_under(&asked, &rows, n), rows.iter().find(|row| inside(row, &asked)));
            prop_assert_eq!(row_over(&asked, &rows, n), rows.iter().find(|row| inside(&asked, row)));
        }
    }
}
