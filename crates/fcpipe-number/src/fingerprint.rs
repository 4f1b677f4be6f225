//! Hashes of a family that relabelling does not change, for all its subfamilies in turn.
//!
//! Each pair of sets adds to the *colour* of each point an amount that depends only on the size of
//! their intersection and on how many of the two have the point. A relabelling thus permutes the
//! colours. Dropping a set subtracts its pairs, which is one vector operation if the sums are kept
//! up to date, so a subfamily costs nanoseconds where its canonical form would cost hundreds.
//! Equal hashes prove nothing: they only say where a canonical form is worth computing.

use std::{array, ops::ControlFlow};

use fcpipe_family::{MAX_POINTS, Set, points_of};

/// Sixteen numbers, which the compiler keeps in vector registers.
type Lanes = [u16; 16];

/// The colours of a family's points, well mixed.
#[derive(Clone, Copy)]
pub struct Fingerprint(Lanes);

impl Fingerprint {
    /// A hash of the family.
    #[inline(always)]
    pub fn key(&self) -> u32 {
        let square = |colour: u16| i32::from(colour as i16).pow(2);
        self.0.iter().fold(0i32, |sum, &colour| sum.wrapping_add(square(colour))) as u32
    }

    /// A hash of how a further set lies to the family.
    pub fn signature(&self, set: Set) -> u16 {
        points_of(set).fold(0, |sum, point| sum.wrapping_add(self.0[point]))
    }

    /// The signatures of all sets of a block.
    #[inline(always)]
    pub fn signatures(&self, block: &Block) -> Lanes {
        let mut sums = [0; 16];
        for (having, colour) in block.0.iter().zip(self.0) {
            sums = add(sums, array::from_fn(|i| having[i] & colour));
        }
        sums
    }

    #[inline(always)]
    fn new(colours: Lanes) -> Fingerprint {
        Fingerprint(array::from_fn(|i| {
            let spread = (colours[i] ^ colours[i] >> 7).wrapping_mul(0x9E37);
            spread ^ spread >> 8
        }))
    }
}

/// Up to 16 sets side by side: for each point, all ones in the lanes of the sets that have it.
pub struct Block([Lanes; MAX_POINTS]);

impl Block {
    pub const SETS: usize = 16;

    pub fn new(sets: &[Set]) -> Block {
        let sets: Lanes = array::from_fn(|i| sets.get(i).copied().unwrap_or(0));
        Block(array::from_fn(|point| array::from_fn(|i| (sets[i] >> point & 1).wrapping_neg())))
    }
}

/// Visits the subfamilies that lack at most `most` of the first `optional` sets, and no other set.
///
/// `visit` is given the places of the sets that are lacking, in increasing order.
#[inline(always)]
pub fn subfamilies(
    sets: &[Set],
    optional: usize,
    most: usize,
    mut visit: impl FnMut(&[usize], Fingerprint) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let count = sets.len();
    let mut pairs = vec![[0; 16]; count * count];
    // Row d of `losses` has what the colours lose with each set, once d sets have been dropped.
    let mut losses = vec![[0; 16]; (most + 1) * count];
    let mut colours = vec![[0; 16]; most + 1];
    for a in 0..count {
        for b in 0..=a {
            let amounts = pair(sets[a], sets[b]);
            pairs[b * count + a] = amounts;
            colours[0] = add(colours[0], amounts);
            losses[a] = add(losses[a], amounts);
            if b < a {
                losses[b] = add(losses[b], amounts);
            }
        }
    }
    let mut dropped = Vec::with_capacity(most);
    let mut next = 0;
    loop {
        visit(&dropped, Fingerprint::new(colours[dropped.len()]))?;
        while next >= optional || dropped.len() == most {
            let Some(last) = dropped.pop() else { return ControlFlow::Continue(()) };
            next = last + 1;
        }
        let depth = dropped.len();
        colours[depth + 1] = subtract(colours[depth], losses[depth * count + next]);
        if depth + 1 < most {
            for later in next + 1..optional {
                let loss = subtract(losses[depth * count + later], pairs[next * count + later]);
                losses[(depth + 1) * count + later] = loss;
            }
        }
        dropped.push(next);
        next += 1;
    }
}

/// What a pair of sets adds to the colour of each point.
#[inline(always)]
fn pair(a: Set, b: Set) -> Lanes {
    let seed = ((a & b).count_ones() + 1).wrapping_mul(0x9E37_79B1);
    let seed = (seed ^ seed >> 15).wrapping_mul(0x85EB_CA6B);
    let (in_one, in_both) = (seed as u16, (seed >> 16) as u16);
    let select = |set: Set, point: usize, amount| if set & 1 << point == 0 { 0 } else { amount };
    array::from_fn(|point| select(a ^ b, point, in_one) | select(a & b, point, in_both))
}

#[inline(always)]
fn add(a: Lanes, b: Lanes) -> Lanes {
    array::from_fn(|i| a[i].wrapping_add(b[i]))
}

#[inline(always)]
fn subtract(a: Lanes, b: Lanes) -> Lanes {
    array::from_fn(|i| a[i].wrapping_sub(b[i]))
}
