//! Typed values in the store.
//!
//! An object is three bytes (format version, kind, whether zstd compressed the rest) and then the
//! value in postcard's encoding.

use std::{fmt, marker::PhantomData};

use fcpipe_decide::Witness;
use fcpipe_enumerate::RowRef;
use fcpipe_family::Family;
use fcpipe_store::Digest;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Proof,
    stages::{check::Verdict, discover::Ledger, isobase::Outline},
};

/// The address of a value of a known type.
#[derive(Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Artifact<T> {
    /// The hash of its bytes.
    pub digest: Digest,
    #[serde(skip)]
    content: PhantomData<fn() -> T>,
}

/// A type whose values can be stored.
pub trait Content: Serialize + DeserializeOwned {
    /// The second byte of its objects.
    const KIND: u8;
}

pub(crate) type Families = Artifact<Vec<Family>>;
pub(crate) type Witnesses = Artifact<Vec<(Family, Witness)>>;

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:literal $name:ident($content:ty),)*) => {
        /// Any stored value.
        #[derive(Debug, Serialize)]
        #[serde(tag = "kind", content = "value", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Value {
            $($(#[$doc])* $name($content),)*
        }

        $(impl Content for $content {
            const KIND: u8 = $kind;
        })*

        impl Value {
            pub(crate) fn decode(bytes: &[u8]) -> Result<Value, String> {
                match bytes.get(1) {
                    $(Some($kind) => decode(bytes).map(Value::$name),)*
                    _ => Err("its kind is unknown to this release".into()),
                }
            }
        }
    };
}

kinds! {
    /// A table, an iso-base or a batch.
    1 Families(Vec<Family>),
    /// For each family of a batch, whether it is FC.
    2 Verdicts(Vec<bool>),
    /// Families with their witnesses.
    3 Witnesses(Vec<(Family, Witness)>),
    /// For each of some families, the row that covers it, if any does.
    4 Rows(Vec<Option<RowRef>>),
    /// For each extension, the member of the iso-base that it is.
    5 Links(Vec<RowRef>),
    /// The size and extremes of an iso-base.
    6 Outline(Outline),
    /// The counts and batches of a discovery.
    7 Ledger(Ledger),
    /// The parts of a whole proof.
    8 Proof(Proof),
    /// What the checker said.
    9 Verdict(Verdict),
}

const FORMAT: u8 = 1;

/// Smaller values gain nothing from compression.
const COMPRESS_FROM: usize = 4096;

impl<T> Artifact<Vec<T>>
where
    Vec<T>: Content,
{
    /// Whether the value has no items, which the digest alone tells.
    pub(crate) fn is_empty(self) -> bool {
        self.digest == Digest::of(&encode(&Vec::<T>::new()))
    }
}

pub(crate) fn encode<T: Content>(value: &T) -> Vec<u8> {
    let plain = postcard::to_stdvec(value).expect("stored types have lengths and no custom errors");
    let compress = plain.len() >= COMPRESS_FROM;
    let body =
        if compress { zstd::bulk::compress(&plain, 1).expect("any bytes compress") } else { plain };
    [&[FORMAT, T::KIND, compress.into()], &body[..]].concat()
}

pub(crate) fn decode<T: Content>(bytes: &[u8]) -> Result<T, String> {
    let parse = |plain: &[u8]| postcard::from_bytes(plain).map_err(|cause| cause.to_string());
    match bytes {
        [FORMAT, kind, ..] if *kind != T::KIND => Err("it is of another kind".into()),
        [FORMAT, _, 0, plain @ ..] => parse(plain),
        [FORMAT, _, 1, packed @ ..] => {
            parse(&zstd::decode_all(packed).map_err(|cause| cause.to_string())?)
        }
        _ => Err("its format is unknown to this release".into()),
    }
}

impl<T> From<Digest> for Artifact<T> {
    fn from(digest: Digest) -> Self {
        Artifact { digest, content: PhantomData }
    }
}

// Deriving these would ask them of `T` too.
impl<T> Copy for Artifact<T> {}

impl<T> Clone for Artifact<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Eq for Artifact<T> {}

impl<T> PartialEq for Artifact<T> {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl<T> fmt::Debug for Artifact<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.digest.short())
    }
}
