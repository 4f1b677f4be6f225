//! The project's folder: the general theory, the files added to it, and what `make` needs.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use fcpipe_store::Draft;

use super::{
    error::Error,
    sources::{self, Source},
};

/// The first line of `_CoqProject`, by which an export is recognised.
const HEADING: &str = "# fcpipe Coq export 1\n";

/// Refuses a folder that [`write()`](super::write) would refuse: one that is not new, empty or an
/// earlier export. It changes nothing.
pub fn check_folder(folder: &Path) -> Result<(), Error> {
    let is_empty = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => true,
        entries => entries.map_err(at(folder))?.next().is_none(),
    };
    let project = fs::read_to_string(folder.join("_CoqProject")).unwrap_or_default();
    // An export makes no links, and writing through one would reach someone else's files.
    let leads_out = ["theory", "certificates"].iter().any(|name| folder.join(name).is_symlink());
    let is_export = project.starts_with(HEADING) && !leads_out;
    if is_empty || is_export { Ok(()) } else { Err(Error::Occupied(folder.into())) }
}

pub(super) struct Folder {
    root: PathBuf,
    /// The text of `_CoqProject` so far.
    project: String,
}

impl Folder {
    /// Starts a project. Until it is finished it has no Makefile, so an export that is cut short
    /// cannot pass for a proof, not even for the one that it replaces.
    pub(super) fn open(root: &Path) -> Result<Folder, Error> {
        check_folder(root)?;
        let makefile = root.join("Makefile");
        if makefile.exists() {
            fs::remove_file(&makefile).map_err(at(&makefile))?;
        }
        let mut folder = Folder { root: root.into(), project: format!("{HEADING}-R . FCPipe\n") };
        // The heading comes first, so that an export that is cut short can be run again.
        folder.write("_CoqProject", HEADING)?;
        folder.add_theory(sources::BASE)?;
        Ok(folder)
    }

    /// Writes some of the general theory. The files that a reader must audit go to the top.
    pub(super) fn add_theory(&mut self, files: &[Source]) -> Result<(), Error> {
        files.iter().try_for_each(|&(name, text)| match name {
            "Statement.v" | "Claims.v" => self.add(name, text),
            _ => self.add(&format!("theory/{name}"), text),
        })
    }

    /// Writes a file that `make` is to check.
    pub(super) fn add(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.project.extend([name, "\n"]);
        self.write(name, text)
    }

    pub(super) fn finish(self, assumptions: &str, makefile: &str) -> Result<(), Error> {
        self.write("Assumptions.v", assumptions)?;
        self.write("_CoqProject", &self.project)?;
        self.write("Makefile", makefile)
    }

    /// Writes any other file.
    pub(super) fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        let path = self.root.join(name);
        // An unchanged file keeps its date, so that `make` does not check it again.
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        let write = || {
            fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
            let mut draft = Draft::new(&path)?;
            draft.write_all(text.as_bytes())?;
            draft.sync()?;
            draft.commit()
        };
        write().map_err(at(&path))
    }
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Io { path: path.into(), cause }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_earlier_export_is_overwritten() {
        let root = tempfile::tempdir().unwrap();
        let makefile = root.path().join("Makefile");
        Folder::open(root.path()).unwrap().finish("", "").unwrap();
        assert!(makefile.exists());
        Folder::open(root.path()).unwrap();
        assert!(!makefile.exists(), "an unfinished export must not build");

        fs::write(root.path().join("_CoqProject"), "Thesis.v").unwrap();
        fs::write(&makefile, "mine").unwrap();
        assert!(matches!(Folder::open(root.path()), Err(Error::Occupied(_))));
        assert_eq!(fs::read_to_string(makefile).unwrap(), "mine");
    }
}
