//! The two files that pass between a driver and a worker.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use fcpipe_decide::Undecided;
use fcpipe_family::Family;
use fcpipe_pipeline::Stage;
use fcpipe_store::{Action, Digest, Draft};
use itertools::Itertools;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::Error;

/// The jobs of one worker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    #[serde(flatten)]
    pub id: ShardId,
    pub jobs: Vec<Action>,
}

/// How far a worker has got with a shard.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Receipt {
    #[serde(flatten)]
    pub id: ShardId,
    /// For each job that is done, the time that it took.
    pub micros: Vec<Option<u64>>,
    /// The family at which the worker gave up. Another worker would do the same.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undecided: Option<(Family, Undecided)>,
}

/// Identifies a shard. Its receipt carries a copy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ShardId {
    #[serde(flatten)]
    pub version: Version,
    /// The [`fingerprint`] of all jobs of the split.
    pub split: Digest,
    pub shard: usize,
    pub shards: usize,
    /// The [`fingerprint`] of this shard's jobs.
    pub keys: Digest,
}

/// The format and release that wrote a file. Driver and worker must have the same.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Version {
    fcpipe_shard: u32,
    release: String,
}

const FORMAT: u32 = 1;

/// A shard of a hundred thousand jobs fits.
const MAX_FILE_BYTES: u64 = 256 << 20;

impl Shard {
    pub fn read(path: &Path) -> Result<Shard, Error> {
        let shard: Shard = read(path)?;
        if fingerprint(&shard.jobs) != shard.id.keys {
            return Err(Error::refused(path, "its jobs are not the ones that it was dealt"));
        }
        Ok(shard)
    }
}

impl Receipt {
    pub const EXTENSION: &str = "receipt";

    pub fn beside(shard: &Path) -> PathBuf {
        shard.with_extension(Self::EXTENSION)
    }

    pub fn read(path: &Path) -> Result<Receipt, Error> {
        read(path)
    }
}

impl Version {
    pub fn ours() -> Version {
        // Between releases, the versions of the stages tell one build of the program from another.
        let stages = Stage::ALL.map(Stage::version).iter().join(".");
        Version { fcpipe_shard: FORMAT, release: format!("{}+{stages}", env!("CARGO_PKG_VERSION")) }
    }
}

/// A hash of the keys of some jobs, in their order.
pub(crate) fn fingerprint(jobs: &[Action]) -> Digest {
    Digest::of(jobs.iter().map(Action::key).join("").as_bytes())
}

pub(crate) fn write_json(path: &Path, value: &impl Serialize) -> Result<(), Error> {
    let json = serde_json::to_string(value).expect("maps here have strings as keys");
    write(path, (json + "\n").as_bytes())
}

/// Makes a file appear whole or not at all.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let publish = || {
        let mut draft = Draft::new(path)?;
        draft.write_all(bytes)?;
        draft.commit()
    };
    publish().map_err(|cause| Error::io("write", path, cause))
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let unreadable = |cause| Error::io("read", path, cause);
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() || metadata.len() > MAX_FILE_BYTES {
        return Err(Error::refused(path, "it is not a file of at most 256 MiB"));
    }
    let bytes = fs::read(path).map_err(unreadable)?;
    let malformed = |cause| Error::refused(path, format!("it is malformed: {cause}"));
    // The version is read on its own, since another release may lay out the rest in another way.
    let (theirs, ours): (Version, _) =
        (serde_json::from_slice(&bytes).map_err(malformed)?, Version::ours());
    if theirs != ours {
        let [theirs, ours] = [theirs, ours]
            .map(|version| format!("{} (shard format {})", version.release, version.fcpipe_shard));
        let cause = format!("it is from another version of fcpipe, {theirs}, and this is {ours}");
        return Err(Error::refused(path, cause));
    }
    serde_json::from_slice(&bytes).map_err(malformed)
}
