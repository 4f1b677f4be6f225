//! Telling what a killed build left in the store's `tmp/` from other people's files there.

use std::path::{Path, PathBuf};

use crate::{
    Result,
    digest::SHORT,
    draft::{is_draft_name, is_random_name},
    files,
};

/// The files under the folder `scratch` that fcpipe wrote, in order of path.
pub(crate) fn list(scratch: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = files::list(scratch)?;
    paths.retain(|path| path.strip_prefix(scratch).is_ok_and(is_ours));
    Ok(paths)
}

fn is_ours(inside: &Path) -> bool {
    let names = Vec::from_iter(inside.iter().map(|name| name.to_str().unwrap_or_default()));
    match names[..] {
        [file] => is_draft_name(file),
        ["shards", folder, _, ..] if is_shard_folder(folder) => true,
        // A folder of shards is moved here just before it is deleted.
        ["shards", bin, "old", _, ..] => is_random_name(bin, ".tmp", 6),
        _ => false,
    }
}

/// A cluster build names its folder by a short digest and the number of shards: `5c0e13a9d2f4-16`.
fn is_shard_folder(name: &str) -> bool {
    name.split_once('-').is_some_and(|(digest, shards)| {
        digest.len() == SHORT
            && digest.bytes().all(|c| c.is_ascii_hexdigit())
            && shards.parse::<usize>().is_ok()
    })
}
