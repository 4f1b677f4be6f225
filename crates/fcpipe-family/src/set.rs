//! Sets of points, as bit masks.

/// The most points that a family may have.
pub const MAX_POINTS: usize = 12;

/// The most points of a pattern for Frankl's conjecture. Closures, bases, canonical forms and their
/// relabellings reach so far, and nothing else does.
pub const MAX_WIDE_POINTS: usize = 14;

/// A set of points as a bit mask: bit `i` says whether point `i` belongs to it.
pub type Set = u16;

/// All `k`-sets on `n` points, in increasing order of mask. `n` is at most [`MAX_POINTS`].
///
/// ```
/// assert!(fcpipe_family::sets_of_size(2, 3).eq([0b011, 0b101, 0b110]));
/// ```
pub fn sets_of_size(k: usize, n: usize) -> impl Iterator<Item = Set> {
    (0..1 << n).filter(move |set: &Set| set.count_ones() as usize == k)
}

/// The points of a set, in increasing order.
#[inline(always)]
pub fn points_of(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let point = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(point)
    })
}

/// The key that sorts sets by size and then by mask.
#[inline(always)]
pub(crate) fn order(set: Set) -> u32 {
    (size(set) as u32) << 16 | u32::from(set)
}

/// The number of points. It comes from a table, as the baseline x86-64 cannot count bits.
#[inline(always)]
pub(crate) fn size(set: Set) -> usize {
    static SIZES: [u8; 256] = {
        let (mut sizes, mut set) = ([0; 256], 0);
        while set < 256 {
            sizes[set] = set.count_ones() as u8;
            set += 1;
        }
        sizes
    };
    let [low, high] = set.to_le_bytes().map(|byte| SIZES[usize::from(byte)]);
    usize::from(low + high)
}
