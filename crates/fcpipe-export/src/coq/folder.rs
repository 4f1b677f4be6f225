//! The project's folder: the general theory, the files added to it, and what `make` needs.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use fcpipe_store::Draft;

use super::error::Error;

/// The first line of `_CoqProject`, by which an export is recognised.
const HEADING: &str = "# fcpipe Coq export 1\n";

macro_rules! embed {
    ($($name:literal)*) => {
        [$((concat!($name, ".v"), include_str!(concat!("../../theory/", $name, ".v")))),*]
    };
}

const THEORY: [(&str, &str); 17] = embed!(
    "Sums" "Masks" "Table" "Families" "Relabelling" "Permutations" "Counts" "WeightCriterion"
    "NonFCCriterion" "CheckFC" "CheckNonFC" "CheckCovering" "CheckLists" "Bridge" "Theory"
    "Soundness" "Packing"
);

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
        folder.add("Statement.v", include_str!("../../theory/Statement.v"))?;
        THEORY.iter().try_for_each(|(name, text)| folder.add(&format!("theory/{name}"), text))?;
        Ok(folder)
    }

    /// Writes a file that `make` is to check.
    pub(super) fn add(&mut self, name: &str, text: &str) -> Result<(), Error> {
        self.project.extend([name, "\n"]);
        self.write(name, text)
    }

    pub(super) fn finish(self, assumptions: &str) -> Result<(), Error> {
        self.write("Assumptions.v", assumptions)?;
        self.write("_CoqProject", &self.project)?;
        self.write("Makefile", include_str!("../../theory/Makefile"))
    }

    fn write(&self, name: &str, text: &str) -> Result<(), Error> {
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
    fn every_file_of_the_theory_is_embedded() {
        let project = include_str!("../../theory/_CoqProject");
        let listed = project.lines().filter(|&line| line.ends_with(".v") && line != "Statement.v");
        assert_eq!(Vec::from_iter(listed), THEORY.map(|(name, _)| name));
    }

    #[test]
    fn only_an_earlier_export_is_overwritten() {
        let root = tempfile::tempdir().unwrap();
        let makefile = root.path().join("Makefile");
        Folder::open(root.path()).unwrap().finish("").unwrap();
        assert!(makefile.exists());
        Folder::open(root.path()).unwrap();
        assert!(!makefile.exists(), "an unfinished export must not build");

        fs::write(root.path().join("_CoqProject"), "Thesis.v").unwrap();
        fs::write(&makefile, "mine").unwrap();
        assert!(matches!(Folder::open(root.path()), Err(Error::Occupied(_))));
        assert_eq!(fs::read_to_string(makefile).unwrap(), "mine");
    }
}
