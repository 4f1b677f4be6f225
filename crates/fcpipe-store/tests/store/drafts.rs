//! A draft replaces its target whole, or leaves no trace.

use std::io::{ErrorKind, Write};

use fcpipe_store::Draft;

use super::*;

fn draft(path: &Path, text: &str) -> Draft {
    let mut draft = Draft::new(path).unwrap();
    draft.write_all(text.as_bytes()).unwrap();
    draft
}

#[test]
fn only_a_commit_changes_the_folder() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let holds = |text: &str| {
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    };
    draft(&path, "first").commit_new().unwrap();
    holds("first");
    drop(draft(&path, "dropped"));
    holds("first");
    assert_eq!(draft(&path, "late").commit_new().unwrap_err().kind(), ErrorKind::AlreadyExists);
    holds("first");
    draft(&path, "second").commit().unwrap();
    holds("second");
}

#[test]
#[cfg(unix)]
fn a_new_file_has_the_usual_mode_and_an_old_one_keeps_its_own() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let [path, usual] = ["file", "usual"].map(|name| folder.path().join(name));
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
    fs::write(&usual, "").unwrap();
    draft(&path, "new").commit().unwrap();
    assert_eq!(mode(&path), mode(&usual));
    for old in [0o600, 0o666, 0o750] {
        fs::set_permissions(&path, fs::Permissions::from_mode(old)).unwrap();
        draft(&path, "again").commit().unwrap();
        assert_eq!(mode(&path), old);
    }
}
