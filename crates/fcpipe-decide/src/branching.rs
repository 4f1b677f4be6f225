//! Choosing the set to split on. Any undecided taker would be sound: this only keeps the tree small.
//!
//! The cut of a maximum flow gives the *relaxed* family: the sets taken in, the takers of the cut,
//! and all that they force. Its share is negative, but it need not be closed under union. A good
//! split spoils that family in both cases. With the set, its unions with the family come in, and
//! the *gain* counts those that have positive share or are barred. Without it, the takers of the
//! cut that force it are barred. If no set has any gain, closing the family most likely keeps its
//! share negative, which refutes the weights.

use std::hint::select_unpredictable;

use fcpipe_family::{Bits, Set};

use crate::{case::Case, halves::common, pairs::Conflicts, sides::Sides};

pub struct Choice<const W: usize> {
    pub set: Set,
    /// The relaxed family, if no set has any gain.
    pub unspoilt: Option<Bits<W>>,
}

/// From this width, that of 10 points, it pays to count what a set forces beside what it spoils,
/// and to score only the sets that promise well.
const WIDE: usize = 16;

/// The set to split on, unless the cut is empty.
#[inline(always)]
pub fn choose<const W: usize, const H: usize>(
    case: &Case<W, H>,
    cut: &Bits<H>,
    conflicts: Option<&Conflicts<H>>,
    sides: &Sides<W, H>,
) -> Choice<W> {
    let cut_sets = sides.takers.sets_of(cut);
    let relaxed = case.relaxed(&cut_sets);
    debug_assert_eq!(sides.shares.of_family(relaxed), case.share - case.flow.lack);
    let mut candidates = cut_sets;
    if W >= WIDE {
        // A good split bars many takers, which takes a known set inside it, or else a heavy one.
        candidates &= case.forcing.known_inside.select(|known| known != 0) | sides.shares.heavy;
    }
    loop {
        let (set, any_has_gain) = best_of(&candidates, &relaxed, case, cut, conflicts, sides);
        if any_has_gain || candidates == cut_sets {
            return Choice { set, unspoilt: (!any_has_gain).then_some(relaxed) };
        }
        candidates = cut_sets;
    }
}

/// The candidate of the highest score, and whether any has a gain.
#[inline(always)]
fn best_of<const W: usize, const H: usize>(
    candidates: &Bits<W>,
    &relaxed: &Bits<W>,
    case: &Case<W, H>,
    cut: &Bits<H>,
    conflicts: Option<&Conflicts<H>>,
    sides: &Sides<W, H>,
) -> (Set, bool) {
    // A barred set counts as a giver of grade 6.
    let [ones, twos, fours] = sides.shares.grades;
    let spoilers =
        [ones - relaxed, (twos | case.barred) - relaxed, (fours | case.barred) - relaxed];
    let open_givers = [ones - case.taken, twos - case.taken, fours - case.taken];

    // Under weights, taking in a known set has no gain, but is often a good first split.
    let least_gain = if H < W { 5 } else { 0 };

    let (mut best, mut any_gain) = ((0, 0), 0);
    for high in (0..W).filter(|&high| candidates.word(high) != 0) {
        let sets = candidates.word(high);
        let gains = worth_of_unions(&relaxed, &spoilers, high, sets);
        let forced = match W >= WIDE {
            true => worth_of_unions(&case.forcing.known, &open_givers, high, sets),
            false => [0; 64],
        };
        for low in Bits::from_words([sets]).iter() {
            let (set, low) = (64 * high as Set + low, usize::from(low) % 64);
            // A taker of the cut that is in conflict with the set counts as a barred set does.
            let in_conflict = conflicts.map_or(0, |it| (it[sides.number[set]] & *cut).len());
            let gain = gains[low] + 6 * in_conflict as u32;
            any_gain |= gain;
            let barred = case.forcing.takers_forcing(set, cut, sides).len();
            let [a, b] = sides.takers_inside.get(set);
            let inside = common([a, b, cut]).len();
            // The formula is fitted to families on 7 to 12 points.
            let with_set = if W >= WIDE {
                cube(float(select_unpredictable(gain > 0, 2 * gain + forced[low], 0)))
            } else {
                float(gain + least_gain) * float(gain + least_gain)
            };
            let without_set = cube(float(barred as u32));
            // Floats that are not negative compare as their bits do.
            let score = (with_set * without_set * float(inside as u32 + 8)).to_bits();
            best = select_unpredictable(score >= best.0, (score, set), best);
        }
    }
    (best.1, any_gain != 0)
}

/// A small count as a float. From a signed integer, that takes one instruction.
#[inline(always)]
fn float(count: u32) -> f32 {
    count as i32 as f32
}

/// `powi` may round otherwise on another machine, which would change the tree.
#[inline(always)]
fn cube(value: f32) -> f32 {
    value * value * value
}

/// For some sets of the word `high`, by their bits in it: what their unions with a family are worth.
/// The three collections in `worth` have the sets whose worth has the bit 1, 2 or 4.
///
/// Unions with those sets lie only in the words whose numbers contain `high`.
#[inline(always)]
fn worth_of_unions<const W: usize>(
    family: &Bits<W>,
    worth: &[Bits<W>; 3],
    high: usize,
    sets: u64,
) -> [u32; 64] {
    let mut joined = [0; W];
    for word in 0..W {
        joined[(word | high) % W] |= family.word(word);
    }
    let (mut sums, mut word) = ([0; 64], high);
    while word < W {
        let [ones, twos, fours] = [worth[0].word(word), worth[1].word(word), worth[2].word(word)];
        if ones | twos | fours != 0 {
            let joins = joins_in_word(joined[word]);
            Bits::from_words([sets]).each(
                #[inline(always)]
                |low| {
                    let added = joins[usize::from(low) % 64];
                    let count = |bits: u64| (added & bits).count_ones();
                    sums[usize::from(low) % 64] += count(ones) + 2 * count(twos) + 4 * count(fours);
                },
            );
        }
        word = (word + 1) | high;
    }
    sums
}

/// For each set of the 6 points of one word, its unions with a family on those.
#[inline(always)]
fn joins_in_word(family: u64) -> [u64; 64] {
    let mut joins = [family; 64];
    for point in 0..6 {
        for set in 0..1 << point {
            joins[set | 1 << point] = Bits::from_words([joins[set]]).join_point(point).word(0);
        }
    }
    joins
}
