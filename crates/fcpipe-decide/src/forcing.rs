//! Which sets force which, in one case.
//!
//! A set is *known* if it is a union of sets of the family and of sets that the case has taken in.
//! Every extension in the case is closed under union with a known set `G`, so a set `A` *forces*
//! `A ∪ G`. The known sets inside a set `S` have a largest one, their union. The other points of `S`
//! are its *essential* points, and `A` forces `S` exactly when it lies inside `S` and has them all.

use fcpipe_family::{Bits, MAX_POINTS, Set, points_of};

use crate::{
    bit_tricks::completing,
    halves::{Halves, common, highest_common, lowest_common},
    per_set::PerSet,
    sides::Sides,
};

#[derive(Clone)]
pub struct Forcing<const W: usize, const H: usize> {
    pub known: Bits<W>,
    /// The known sets are the unions of these.
    generators: Vec<Set>,
    /// For each set, the largest known set inside it.
    pub known_inside: PerSet<Set, W>,
    /// For each point, the givers of which it is an essential point.
    essential: [Bits<H>; MAX_POINTS],
    /// For each set, the givers that it forces.
    givers_of: Halves<W, H>,
}

impl<const W: usize, const H: usize> Forcing<W, H> {
    /// The unions of a family's sets are known.
    pub fn new(family: &[Set], sides: &Sides<W, H>) -> Self {
        let mut forcing = Forcing {
            known: Bits::only(0),
            generators: Vec::new(),
            known_inside: PerSet::new(0),
            essential: sides.givers.having,
            givers_of: Halves::new(),
        };
        family.iter().for_each(|&set| forcing.add_generator(set, sides));
        forcing.tabulate(sides);
        forcing
    }

    /// Takes over what another case knows, and makes one more set known.
    #[inline(always)]
    pub fn extend(&mut self, other: &Self, set: Set, sides: &Sides<W, H>) {
        (self.known, self.essential) = (other.known, other.essential);
        self.generators.clone_from(&other.generators);
        self.known_inside.copy_from(&other.known_inside);
        self.add_generator(set, sides);
        self.tabulate(sides);
    }

    #[inline(always)]
    fn add_generator(&mut self, set: Set, sides: &Sides<W, H>) {
        if self.known.contains(set) {
            return;
        }
        self.generators.push(set);
        self.known |= self.known.join(set);
        for (inside, other) in self.known_inside.values_mut().iter_mut().zip(0..64 * W as Set) {
            *inside |= if set & !other == 0 { set } else { 0 };
        }
        let above = common(sides.givers.above.get(set));
        for point in points_of(set) {
            self.essential[point] -= above;
        }
    }

    #[inline(always)]
    fn tabulate(&mut self, sides: &Sides<W, H>) {
        self.givers_of.fill(
            &sides.givers.numbers,
            #[inline(always)]
            |point| [!self.essential[point], sides.givers.having[point]],
        );
    }

    /// Some sets, with all that they force.
    #[inline(always)]
    pub fn forced_by(&self, mut sets: Bits<W>) -> Bits<W> {
        for &generator in &self.generators {
            sets |= sets.join(generator);
        }
        sets
    }

    /// Some sets, with all that force one of them.
    #[inline(always)]
    pub fn sets_forcing(&self, mut sets: Bits<W>) -> Bits<W> {
        for &generator in &self.generators {
            sets |= completing(&sets, generator);
        }
        sets
    }

    /// The lightest of some givers that a set forces.
    #[inline(always)]
    pub fn lightest_forced(&self, set: Set, among: &Bits<H>) -> Option<Set> {
        let [low, high] = self.givers_of.get(set);
        lowest_common([low, high, among])
    }

    /// The givers that some takers force.
    #[inline(always)]
    pub fn givers_of(&self, takers: &Bits<H>, sides: &Sides<W, H>) -> Bits<H> {
        // For hundreds of takers, a few passes over all sets are quicker than a look-up for each.
        if H >= 16 && takers.len() > 8 * H {
            let forced = self.forced_by(sides.takers.sets_of(takers));
            return sides.numbers_of(forced & sides.shares.positive);
        }
        let mut givers = Bits::EMPTY;
        takers.each(
            #[inline(always)]
            |taker| givers |= common(self.givers_of.get(sides.takers.set[taker])),
        );
        givers
    }

    /// Those of some takers that force a set.
    #[inline(always)]
    pub fn takers_forcing(&self, set: Set, among: &Bits<H>, sides: &Sides<W, H>) -> Bits<H> {
        common(self.conditions(set, 0, among, sides))
    }

    /// The heaviest of some takers whose union with `other`, a subset of `set`, forces `set`.
    #[inline(always)]
    pub fn heaviest_forcing(
        &self,
        set: Set,
        other: Set,
        among: &Bits<H>,
        sides: &Sides<W, H>,
    ) -> Option<Set> {
        highest_common(self.conditions(set, other, among, sides))
    }

    #[inline(always)]
    fn conditions<'a>(
        &self,
        set: Set,
        other: Set,
        among: &'a Bits<H>,
        sides: &'a Sides<W, H>,
    ) -> [&'a Bits<H>; 5] {
        let [a, b] = sides.takers.above.get(set & !self.known_inside[set] & !other);
        let [c, d] = sides.takers_inside.get(set);
        [a, b, c, d, among]
    }
}
