//! Waiting for a pipeline's files to change.
//!
//! It compares contents, so it works on network file systems, with editors that replace a file,
//! and for an edit that keeps the size and the time.

use std::{
    fmt,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    thread::sleep,
    time::{Duration, Instant},
};

use fcpipe_family::notation::MAX_FILE_BYTES;
use fcpipe_pipeline::config::{AnyPipeline, ConfigError};
use fcpipe_store::Digest;
use itertools::Itertools;

use crate::context;

const PAUSE: Duration = Duration::from_millis(50);

pub struct Watcher {
    pipeline: PathBuf,
    files: Vec<PathBuf>,
    /// What each file held when the pipeline was loaded, if it could be read.
    contents: Vec<Option<Digest>>,
}

impl Watcher {
    pub fn new(pipeline: PathBuf) -> Watcher {
        Watcher { files: vec![pipeline.clone()], pipeline, contents: Vec::new() }
    }

    /// Loads the pipeline. Whether or not that succeeds, the files that bear on it are now watched.
    pub fn load(&mut self) -> Result<AnyPipeline, ConfigError> {
        loop {
            // The files are read first, so that an edit during the load is not missed.
            self.contents = self.read();
            let loaded = AnyPipeline::load(&self.pipeline);
            let files =
                loaded.as_ref().map_or_else(|error| error.sources().into(), |(it, _)| it.sources());
            if files == self.files {
                return loaded.map(context::warned);
            }
            self.files = files;
        }
    }

    /// Waits until a file has changed and is no longer being written, and names it.
    pub fn wait(&self) -> &Path {
        let (mut before, mut pause) = (self.contents.clone(), PAUSE);
        loop {
            sleep(pause);
            let start = Instant::now();
            let now = self.read();
            // Large tables are read less often, to leave the machine idle.
            pause = PAUSE.max(20 * start.elapsed());
            match now.iter().zip(&self.contents).position(|(now, loaded)| now != loaded) {
                Some(changed) if now == before => return &self.files[changed],
                _ => before = now,
            }
        }
    }

    fn read(&self) -> Vec<Option<Digest>> {
        let digest = |path: &PathBuf| {
            // Reading a pipe would take what the pipeline is to read.
            let (file, mut bytes) = (path.is_file().then(|| File::open(path))?.ok()?, Vec::new());
            file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
            Some(Digest::of(&bytes))
        };
        self.files.iter().map(digest).collect()
    }
}

impl fmt::Display for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let folder = self.pipeline.parent().unwrap_or(Path::new(""));
        let names =
            self.files.iter().map(|file| file.strip_prefix(folder).unwrap_or(file).display());
        write!(f, "{}", names.format(", "))
    }
}
