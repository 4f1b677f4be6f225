//! Typed values in the store.
//!
//! An object is three bytes (format version, kind, whether zstd compressed the rest) and then the
//! value in postcard's encoding.

use std::{
    collections::HashMap,
    fmt,
    marker::PhantomData,
    sync::{Mutex, PoisonError},
};

use fcpipe_decide::Witness;
use fcpipe_enumerate::Pointer;
use fcpipe_family::Family;
use fcpipe_store::{Digest, Store};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    Error, Proof,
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

/// Reads and writes typed values. For a dry run, it keeps what is written to itself.
pub struct Shelf {
    store: Store,
    unwritten: Option<Mutex<HashMap<Digest, Vec<u8>>>>,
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
            fn decode(bytes: &[u8]) -> Result<Value, String> {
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
    4 Rows(Vec<Option<Pointer>>),
    /// For each extension, the member of the iso-base that it is.
    5 Links(Vec<Pointer>),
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

impl Shelf {
    /// A shelf that writes to the store.
    pub fn new(store: Store) -> Shelf {
        Shelf { store, unwritten: None }
    }

    /// A shelf that leaves the store as it is.
    pub fn dry(store: Store) -> Shelf {
        Shelf { store, unwritten: Some(Mutex::default()) }
    }

    /// The store underneath.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Reads a value, and checks its hash.
    pub fn get<T: Content>(&self, artifact: Artifact<T>) -> Result<T, Error> {
        decode(&self.bytes(artifact.digest)?)
            .map_err(|cause| Error::Unreadable(artifact.digest, cause))
    }

    /// Reads a value of any kind.
    pub fn value(&self, digest: Digest) -> Result<Value, Error> {
        Value::decode(&self.bytes(digest)?).map_err(|cause| Error::Unreadable(digest, cause))
    }

    pub(crate) fn put<T: Content>(&self, value: &T) -> Result<Artifact<T>, Error> {
        let bytes = encode(value);
        let Some(unwritten) = &self.unwritten else { return Ok(self.store.put(&bytes)?.into()) };
        let digest = Digest::of(&bytes);
        unwritten.lock().unwrap_or_else(PoisonError::into_inner).insert(digest, bytes);
        Ok(digest.into())
    }

    pub(crate) fn is_dry(&self) -> bool {
        self.unwritten.is_some()
    }

    fn bytes(&self, digest: Digest) -> Result<Vec<u8>, Error> {
        let unwritten =
            self.unwritten.as_ref().and_then(|all| all.lock().ok()?.get(&digest).cloned());
        Ok(unwritten.map_or_else(|| self.store.get(digest), Ok)?)
    }
}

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

fn decode<T: Content>(bytes: &[u8]) -> Result<T, String> {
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
