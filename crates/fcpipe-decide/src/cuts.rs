//! Cuts: what one extension demands of the weights.
//!
//! An extension's share is linear in the weights, so weights that prove a family FC must satisfy
//! one linear inequality, a *cut*, for each extension. The search starts with one cut for each
//! point, from the extension that all sets without that point generate. That extension has all
//! those sets, and every superset of a set of the family that has the point.

use fcpipe_family::{Bits, Family, MAX_POINTS, Set, with_width};
use multiversion::multiversion;

/// An extension's share under each unit weight. Weights satisfy it if their share is not negative.
pub type Cut = [i32; MAX_POINTS];

/// The share of a cut's extension under some weights.
#[inline(always)]
pub fn share(cut: &Cut, weights: &[impl Copy + Into<i64>]) -> i64 {
    cut.iter().zip(weights).map(|(&entry, &weight)| i64::from(entry) * weight.into()).sum()
}

/// The cut of an extension: for each point, the number of sets with it less the number without.
pub fn balance(family: &Family) -> Cut {
    let sign = |set: &Set, point: usize| 2 * i32::from(set >> point & 1) - 1;
    std::array::from_fn(|point| family.sets().iter().map(|set| sign(set, point)).sum())
}

/// The same as [`balance`], on a bit set.
#[inline(always)]
pub fn cut<const W: usize>(extension: Bits<W>) -> Cut {
    let (mut cut, size) = (Cut::default(), extension.len() as i32);
    for (point, balance) in cut.iter_mut().enumerate().take(Bits::<W>::POINTS) {
        *balance = 2 * (extension & Bits::having(point)).len() as i32 - size;
    }
    cut
}

/// The extension that all subsets of `all` without a point generate.
#[inline(always)]
pub fn starting_extension<const W: usize>(family: Bits<W>, all: Bits<W>, point: usize) -> Bits<W> {
    (supersets(family & Bits::having(point)) | !Bits::having(point)) & all
}

/// The sets that contain one of some sets.
#[inline(always)]
pub fn supersets<const W: usize>(mut sets: Bits<W>) -> Bits<W> {
    for point in 0..Bits::<W>::POINTS {
        sets |= sets.join_point(point);
    }
    sets
}

/// The starting extension of one of the family's `n` points.
pub fn starting_family(family: &Family, n: usize, point: usize) -> Family {
    with_width!(n, W => starting_extension::<W>(family.into(), Bits::power_set(n), point).into(),
        0..=7 => 2, 8 => 4, _ => 64)
}

/// A part of a point's starting extension that has no barred set, and is an extension itself.
///
/// It takes the sets without the point, largest first, unless one would force a barred set.
pub fn starting_family_avoiding(family: &Family, barred: &[Set], point: usize) -> Family {
    let n = family.points();
    let without: Family = (0..1 << n).filter(|set| set >> point & 1 == 0).collect();
    with_width!(n, W => {
        let barred: Bits<W> = barred.iter().copied().collect();
        let mut extension = Bits::<W>::from(family).closure().with(0);
        for &set in without.sets().iter().rev() {
            let larger = extension | extension.join(set);
            if (larger & barred).is_empty() {
                extension = larger;
            }
        }
        extension.into()
    }, 0..=7 => 2, _ => 64)
}

/// The starting cut of each of the family's `n` points. Further cuts are zero.
pub fn starting_cuts(family: &Family, n: usize) -> [Cut; MAX_POINTS] {
    with_width!(n, W => starting_cuts_in::<W>(family, n), 0..=7 => 2, 8 => 4, 9..=10 => 16, _ => 64)
}

#[multiversion(targets("x86_64+avx2+popcnt"))]
fn starting_cuts_in<const W: usize>(family: &Family, n: usize) -> [Cut; MAX_POINTS] {
    let (family, all) = (Bits::<W>::from(family), Bits::power_set(n));
    let mut cuts = [Cut::default(); MAX_POINTS];
    for (point, starting) in cuts.iter_mut().enumerate().take(n) {
        *starting = cut(starting_extension(family, all, point));
    }
    cuts
}
