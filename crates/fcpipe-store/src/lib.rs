//! A folder of content-addressed objects, and of records that say which action made them.
//!
//! Every file is published whole by a rename and checked against a hash when it is read. So a
//! crash, a second writer or a damaged disk can cost work, but cannot change a result.
//!
//! ```
//! use fcpipe_store::{Action, Lookup, Record, Store};
//!
//! # let folder = tempfile::tempdir()?;
//! let store = Store::open(folder.path().join("artifacts"))?;
//! let _building = store.share()?;
//!
//! let action = Action::new("shout", 1).param("marks", 1).input("text", store.put(b"hello")?);
//! assert_eq!(store.lookup(&action)?, Lookup::Miss);
//!
//! let outputs = [("text".to_owned(), store.put(b"HELLO!")?)].into();
//! store.record(&Record { action: action.clone(), outputs })?;
//! let Lookup::Hit(record) = store.lookup(&action)? else { panic!("it was just recorded") };
//! assert_eq!(store.get(record.outputs["text"])?, b"HELLO!");
//!
//! let louder = action.clone().param("marks", 3);
//! assert_eq!(louder.changes_since(&action)[0].to_string(), "marks changed from 1 to 3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod action;
mod digest;
mod draft;
mod error;
mod files;
mod format;
mod gc;
mod leftovers;
mod lock;
mod open;
mod record;
mod root;
mod seal;
mod store;
mod verify;

pub use action::{Action, Change, Field};
pub use digest::{Digest, ParseDigestError};
pub use draft::Draft;
pub use error::{Error, Result};
pub use gc::Garbage;
pub use lock::Guard;
pub use record::{Lookup, Record};
pub use root::{Root, Unit};
pub use store::Store;
pub use verify::Problem;
