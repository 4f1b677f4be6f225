//! A row or member with a relabelling, in half the bytes of a [`RowRef`]. There are many millions.

use std::array;

use fcpipe_family::{Relabelling, Set};

use super::order::POINTS;
use crate::iso_base::RowRef;

/// Marks the number of an FC row, as against that of a member or nonFC row.
const FC: u32 = 1 << 31;

/// A family in some table, and the relabelling that takes the points in hand to its own.
#[derive(Clone, Copy)]
pub(super) struct Link {
    target: u32,
    /// Bits `4 * i..4 * i + 4` hold the image of point `i`.
    images: u32,
}

impl Link {
    /// To the first member of a list, with no relabelling.
    pub const START: Link = Link { target: 0, images: 0x654_3210 };

    /// To a member or a nonFC row, which `map` takes the family in hand to.
    pub fn new(target: u32, map: &[u8]) -> Link {
        Link::of(target, |point| {
            map.get(point).map_or(point, |&it| usize::from(it).min(POINTS - 1))
        })
    }

    /// To an FC row, which `map` takes into the family in hand.
    pub fn to_fc_row(row: u32, map: &[u8]) -> Link {
        Link::new(row | FC, map).inverse()
    }

    /// The number of the member, unless it is to an FC row.
    pub fn member(self) -> Option<usize> {
        (self.target & FC == 0).then_some(self.target as usize)
    }

    /// The row and relabelling, unless the proof had a map that is no permutation.
    pub fn row(self) -> Option<RowRef> {
        let images: [u8; POINTS] = array::from_fn(|point| self.point(point) as u8);
        Some(RowRef { index: self.target & !FC, relabelling: Relabelling::from_images(&images)? })
    }

    pub fn set(self, set: Set) -> Set {
        (0..POINTS).fold(0, |image, point| image | (set >> point & 1) << self.point(point))
    }

    /// This link, and then one that starts from its target.
    pub fn then(self, next: Link) -> Link {
        Link::of(next.target, |point| next.point(self.point(point)))
    }

    pub fn inverse(self) -> Link {
        let images =
            (0..POINTS).fold(0, |all, point| all | (point as u32) << (4 * self.point(point)));
        Link { images, ..self }
    }

    fn of(target: u32, image: impl Fn(usize) -> usize) -> Link {
        let images = (0..POINTS).fold(0, |all, point| all | (image(point) as u32) << (4 * point));
        Link { target, images }
    }

    fn point(self, point: usize) -> usize {
        (self.images >> (4 * point) & 7) as usize
    }
}
