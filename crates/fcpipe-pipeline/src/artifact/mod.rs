//! Typed values in the store, and their encoding.
//!
//! An object is three bytes (the encoding's version, the kind of value, and whether zstd compressed
//! the rest) and then the value in postcard's encoding.

pub mod kinds;
pub mod outcome;
pub mod store;

use std::{fmt, marker::PhantomData};

use fcpipe_store::Digest;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use zstd::zstd_safe::{self, CCtx, DCtx};

use crate::error::Error;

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
    /// The first byte of its objects. Those of every earlier version can be read too, so a new
    /// version may add only one thing to the layout: an `Option` as the last field.
    const VERSION: u8 = 1;
}

/// Smaller values gain nothing from compression.
const COMPRESS_FROM: usize = 4096;

impl<T> Artifact<Vec<T>>
where
    Vec<T>: Content,
{
    /// Whether the value has no items, which the digest alone tells.
    pub(crate) fn is_empty(self) -> bool {
        encode(&Vec::<T>::new()).is_ok_and(|empty| self.digest == Digest::of(&empty))
    }
}

pub(crate) fn encode<T: Content>(value: &T) -> Result<Vec<u8>, Error> {
    let plain = postcard::to_stdvec(value).expect("stored types have lengths and no custom errors");
    let compressed = plain.len() >= COMPRESS_FROM;
    let body = if compressed { compress(&plain).ok_or_else(no_memory)? } else { plain };
    Ok([&[T::VERSION, T::KIND, compressed.into()], &body[..]].concat())
}

/// The value in an object. Its digest only names it in errors.
pub(crate) fn decode<T: Content>(digest: Digest, bytes: &[u8]) -> Result<T, Error> {
    let unreadable = |cause: &str| Error::Unreadable(digest, cause.into());
    let parse = |plain: &[u8]| {
        // A zero is `None`, for each field that later versions have added.
        let padded = (bytes[0] < T::VERSION).then(|| [plain, &vec![0; T::VERSION.into()]].concat());
        postcard::from_bytes(padded.as_deref().unwrap_or(plain))
            .map_err(|e| unreadable(&e.to_string()))
    };
    let is_known = |version: &u8| (1..=T::VERSION).contains(version);
    match bytes {
        [_, kind, ..] if *kind != T::KIND => Err(unreadable("it is of another kind")),
        [version, _, 0, plain @ ..] if is_known(version) => parse(plain),
        [version, _, 1, packed @ ..] if is_known(version) => {
            let size = zstd_safe::get_frame_content_size(packed).ok().flatten();
            let size = size.and_then(|size| usize::try_from(size).ok());
            let mut plain = Vec::new();
            plain
                .try_reserve_exact(size.ok_or_else(|| unreadable("it is no zstd frame"))?)
                .map_err(|_| no_memory())?;
            let unpacked = DCtx::try_create().ok_or_else(no_memory)?.decompress(&mut plain, packed);
            unpacked.map_err(|code| unreadable(zstd_safe::get_error_name(code)))?;
            parse(&plain)
        }
        _ => Err(unreadable("its format is unknown to this release")),
    }
}

fn is_compressed(object: &[u8]) -> bool {
    object.get(2) == Some(&1)
}

fn no_memory() -> Error {
    Error::OutOfMemory(
        "out of memory. Finished work is kept; tighten `l_max`, or allow more".into(),
    )
}

/// This fails only when zstd finds no memory, where its higher-level interface would panic.
fn compress(plain: &[u8]) -> Option<Vec<u8>> {
    let mut packed = Vec::with_capacity(zstd_safe::compress_bound(plain.len()));
    CCtx::try_create()?.compress(&mut packed, plain, 1).ok()?;
    Some(packed)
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
