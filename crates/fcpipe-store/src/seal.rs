//! Sealed files carry their own checksum: a line with a digest, then the JSON that it hashes.

use std::path::Path;

use serde::{Serialize, de::DeserializeOwned};

use crate::{Digest, Error, Result, files};

/// The bytes of a sealed file that holds `value`.
pub(crate) fn seal(value: &impl Serialize) -> Vec<u8> {
    let json = serde_json::to_string(value).expect("stored maps have strings as keys") + "\n";
    format!("{}\n{json}", Digest::of(json.as_bytes())).into_bytes()
}

/// The value in the sealed file at `path`.
pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Result<T> {
    read_with(path, |json| serde_json::from_slice(json))
}

/// What `parse` makes of the JSON in the sealed file at `path`.
pub(crate) fn read_with<T>(
    path: &Path,
    parse: impl FnOnce(&[u8]) -> serde_json::Result<T>,
) -> Result<T> {
    let bytes = files::read(path)?;
    let mut parts = bytes.splitn(2, |&byte| byte == b'\n');
    match (parts.next(), parts.next()) {
        (Some(checksum), Some(json)) if checksum == Digest::of(json).to_string().as_bytes() => {
            parse(json).map_err(|cause| Error::damaged(path, cause))
        }
        _ => Err(Error::damaged(path, "its content does not match its checksum")),
    }
}
