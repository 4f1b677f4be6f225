//! The store through its public interface, in real folders.

mod actions;
mod damage;
mod drafts;
mod foreign;
mod garbage;
mod sharing;

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use fcpipe_store::{Action, Digest, Record, Root, Store, Unit};
use tempfile::TempDir;
use walkdir::WalkDir;

/// A store that does not exist yet, and the folder that will hold it.
fn scratch() -> (TempDir, Store) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path().join("my artifacts")).unwrap();
    (folder, store)
}

/// Runs and records one action, which turns a text into capitals.
fn shout(store: &Store, text: &str) -> Record {
    let action = Action::new("shout", 1).input("text", store.put(text.as_bytes()).unwrap());
    let output = store.put(text.to_uppercase().as_bytes()).unwrap();
    let record = Record { action, outputs: [("text".to_owned(), output)].into() };
    store.record(&record).unwrap();
    record
}

/// A whole build of a pipeline that shouts some texts.
fn build(store: &Store, pipeline: &str, texts: &[&str]) -> Root {
    let _guard = store.share().unwrap();
    let unit = |text: &&str| Unit {
        stage: "shout".to_owned(),
        name: text.to_string(),
        count: 1,
        record: shout(store, text),
        micros: 7,
    };
    let units = texts.iter().map(unit).collect();
    let root =
        Root { pipeline: pipeline.to_owned(), units, outcome: true.into(), ..Root::default() };
    store.set_root(&root).unwrap();
    root
}

/// Every file of a store, by its path inside the store.
fn contents(store: &Store) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries = WalkDir::new(store.path()).into_iter().map(Result::unwrap);
    let files = entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path());
    let inside = |path: &Path| path.strip_prefix(store.path()).unwrap().to_owned();
    files.map(|path| (inside(&path), fs::read(path).unwrap())).collect()
}

/// A file with its checksum line, made as the documentation says.
fn sealed(json: &str) -> Vec<u8> {
    format!("{}\n{json}\n", Digest::of(format!("{json}\n").as_bytes())).into_bytes()
}
