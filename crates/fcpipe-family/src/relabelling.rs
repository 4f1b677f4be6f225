//! Permutations of the points.

use serde::{Deserialize, Serialize};

use crate::{
    family::Family,
    set::{MAX_POINTS, Set, points_of},
};

/// A permutation of the points. The default is the identity.
///
/// Bits `4 * i..4 * i + 4` hold `i ^ image(i)`. A point that stays in place is thus stored as zero,
/// so the same value serves for any number of points, and is short when serialised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Relabelling(u64);

impl Relabelling {
    /// The permutation that sends point `i` to `images[i]`, and leaves later points in place.
    ///
    /// There is none unless the images are the points `0..images.len()`, at most [`MAX_POINTS`].
    ///
    /// ```
    /// use fcpipe_family::Relabelling;
    /// assert_eq!(Relabelling::from_images(&[1, 2, 0]).map(|it| it.set(0b011)), Some(0b110));
    /// assert_eq!(Relabelling::from_images(&[1, 1, 0]), None);
    /// assert_eq!(Relabelling::from_images(&[1, 200]), None);
    /// ```
    #[inline]
    pub fn from_images(images: &[u8]) -> Option<Relabelling> {
        let taken = images.iter().fold(0u32, |taken, &image| taken | 1 << image.min(31));
        let is_permutation = images.len() <= MAX_POINTS && taken == (1 << images.len()) - 1;
        is_permutation.then(|| Relabelling::new(images))
    }

    /// [`Relabelling::from_images`], for images that are known to be a permutation.
    #[inline]
    pub(crate) fn new(images: &[u8]) -> Relabelling {
        let nibbles = images.iter().zip(0..).map(|(&image, i)| u64::from(image ^ i) << (4 * i));
        Relabelling(nibbles.sum())
    }

    /// The image of a point.
    #[inline]
    pub fn point(self, point: usize) -> usize {
        (self.0 >> (4 * point) & 15) as usize ^ point
    }

    /// The image of a set.
    #[inline]
    pub fn set(self, set: Set) -> Set {
        points_of(set).fold(0, |image, point| image | 1 << self.point(point))
    }

    /// The image of a family.
    pub fn family(self, family: &Family) -> Family {
        family.sets().iter().map(|&set| self.set(set)).collect()
    }

    /// The permutation that undoes this one.
    pub fn inverse(self) -> Relabelling {
        Relabelling((0..16).map(|i| ((i ^ self.point(i)) as u64) << (4 * self.point(i))).sum())
    }

    /// This permutation, then another.
    pub fn then(self, next: Relabelling) -> Relabelling {
        Relabelling((0..16).map(|i| ((i ^ next.point(self.point(i))) as u64) << (4 * i)).sum())
    }
}
