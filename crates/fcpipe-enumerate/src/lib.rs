//! Families up to isomorphism, list by list: iso-bases, covering, discovery and thresholds.
//!
//! A *class* here is an irreducible family of non-empty sets in canonical form. Work is spread over
//! the current rayon pool, and no result depends on how.
//!
//! ```
//! use fcpipe_enumerate::{enum_dp, independent};
//! use fcpipe_family::List;
//!
//! // The irreducible families on 3 points (OEIS A193674).
//! let bases = enum_dp(&List::full(3), &[], independent);
//! assert_eq!(bases.values().map(Vec::len).sum::<usize>(), 19);
//! ```

/// Picks one of the two widths that enumeration is compiled for.
macro_rules! with_width {
    ($n:expr, $width:ident => $body:expr) => {
        fcpipe_family::with_width!($n, $width => $body, 0..=7 => 2, _ => 8)
    };
}

mod class_map;
pub mod counting;
mod discover;
pub mod exactness;
mod fc_cover;
mod induction;
mod iso_base;
mod nonfc_cover;
mod partitioned;
mod region;
pub mod scan;
pub mod spanning;
pub mod thresholds;

pub use discover::{Discovery, discover, discover_with_rows};
pub use fc_cover::{Children, FcCover};
pub use induction::Induction;
pub use iso_base::{IsoBase, RowRef, class_of};
pub use nonfc_cover::NonFcCover;
pub use partitioned::{enum_dp, enum_rec, independent};
pub use region::next_lists;

/// The former name of [`RowRef`].
#[deprecated(since = "0.2.0", note = "use `RowRef`")]
pub type Pointer = RowRef;

/// The former name of [`Children`].
#[deprecated(since = "0.2.0", note = "use `Children`")]
pub type Extensions = Children;
