//! Sets and families of sets.

mod family;
mod list;

pub use family::{Family, MAX_POINTS, Set};
pub use list::List;
