//! The files that no output may touch: what the command reads, its pipeline, and the store.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use fcpipe_family::notation;
use fcpipe_pipeline::config::{FILE_NAME, MAX_PIPELINE_BYTES, Pipeline, store_beside};
use toml::de::DeTable;
use walkdir::WalkDir;

use super::{
    paths::{Location, Target},
    system,
};

pub struct Inputs {
    /// Each file, after the words for it in a message.
    files: Vec<(String, Location)>,
    stores: Vec<PathBuf>,
}

impl Inputs {
    /// The inputs of a command with this `--pipeline` and this file to read.
    ///
    /// The nearest pipeline counts even if the command does not read it, since overwriting it can
    /// only be a slip. Inputs that cannot be found are left for the command to complain of.
    pub fn find(pipeline: Option<&Path>, read: Option<&Path>) -> Inputs {
        let nearest = Pipeline::find(".").ok().flatten();
        let pipelines = Vec::from_iter(pipeline.into_iter().chain(nearest.as_deref()));

        let mut files = Vec::new();
        let mut add = |role: &str, path: &Path| {
            let name = format!("{role} {}", path.display());
            files.extend(Location::of(path).ok().map(|location| (name, location)));
        };
        read.iter().filter(|path| path.as_os_str() != "-").for_each(|path| add("the input", path));
        for pipeline in &pipelines {
            add("the pipeline file", pipeline);
            claim_files(pipeline).iter().for_each(|path| add("the claim file", path));
        }
        files.push(("the file on standard input".into(), Location::of_descriptor(system::STDIN)));

        let mut stores = Vec::from_iter(pipelines.into_iter().map(store_beside));
        // `number` can keep a store in the current folder without any pipeline file.
        stores.extend(Some(store_beside(FILE_NAME.as_ref())).filter(|s| s.join("roots").is_dir()));
        Inputs { files, stores }
    }

    /// Fails if writing to a file would change an input.
    pub fn check_file(&self, output: &Location) -> io::Result<()> {
        // A terminal or a socket may well be both read and written.
        if !output.is_regular() {
            return Ok(());
        }
        if let Some((name, _)) = self.files.iter().find(|(_, input)| input.is(output)) {
            return Err(io::Error::other(format!("it is {name}, and an input is never an output")));
        }
        if let Target::Path(path) = &output.target {
            self.check_outside_stores(path)?;
        }
        match self.stores.iter().find(|store| has_hard_link_in(store, output)) {
            Some(store) => Err(inside(store)),
            None => Ok(()),
        }
    }

    /// Fails if writing files into a folder would change an input. The path must be free of links.
    pub fn check_folder(&self, folder: &Path, is_written: fn(&Path) -> bool) -> io::Result<()> {
        let at_risk = |input: &Location| match &input.target {
            Target::Path(path) => path.strip_prefix(folder).is_ok_and(is_written),
            Target::Descriptor(_) => {
                files_under(folder).any(|(path, id)| is_written(&path) && input.id() == Some(id))
            }
        };
        match self.files.iter().find(|(_, input)| input.is_regular() && at_risk(input)) {
            Some((name, _)) => Err(io::Error::other(format!("that could replace {name}"))),
            None => self.check_outside_stores(folder),
        }
    }

    fn check_outside_stores(&self, path: &Path) -> io::Result<()> {
        let is_under = |folder: &Path| {
            Location::of(folder).is_ok_and(
                |folder| matches!(folder.target, Target::Path(real) if path.starts_with(&real)),
            )
        };
        // The large folders of a store may be links to another disk.
        let holds = |store: &&PathBuf| {
            is_under(store)
                || ["objects", "actions", "roots"].iter().any(|part| is_under(&store.join(part)))
        };
        self.stores.iter().find(holds).map_or(Ok(()), |store| Err(inside(store)))
    }
}

/// The claim files that a pipeline file names.
///
/// [`Pipeline::load`] would not do: it reads the claims too, which can take seconds, and it gives
/// up at the first mistake, although the claims of a mistyped pipeline are worth keeping.
fn claim_files(pipeline: &Path) -> Vec<PathBuf> {
    // Reading a pipe would take away what the command is to read.
    let is_readable = fs::metadata(pipeline)
        .is_ok_and(|file| file.is_file() && file.len() <= MAX_PIPELINE_BYTES as u64);
    let bytes = is_readable.then(|| fs::read(pipeline).ok()).flatten().unwrap_or_default();
    let text = notation::decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
    let (table, _mistakes) = DeTable::parse_recoverable(&text);
    let file = |key: &str| {
        let name = table.get_ref().get("claims")?.get_ref().get(key)?.get_ref().as_str()?;
        Some(pipeline.with_file_name(name))
    };
    ["fc", "nonfc"].into_iter().filter_map(file).collect()
}

fn has_hard_link_in(folder: &Path, file: &Location) -> bool {
    file.metadata.as_ref().is_some_and(system::has_other_names)
        && files_under(folder).any(|(_, id)| file.id() == Some(id))
}

fn files_under(folder: &Path) -> impl Iterator<Item = (PathBuf, system::FileId)> {
    WalkDir::new(folder).into_iter().flatten().filter_map(|entry| {
        let id = system::file_id(&entry.metadata().ok()?)?;
        Some((entry.into_path(), id))
    })
}

fn inside(store: &Path) -> io::Error {
    io::Error::other(format!("it is part of the store {}; choose a place outside", store.display()))
}
