//! Where a path leads once its links are followed, and whether two lead to one file.

use std::{
    fs::{self, Metadata},
    io::{self, ErrorKind},
    path::{Component, Path, PathBuf},
};

use super::system::{self, FileId};

/// The end of a chain of symbolic links.
#[derive(Clone, PartialEq, Eq)]
pub enum Target {
    /// An open descriptor of this process, as `/dev/stdout` and `/dev/fd/3` name them.
    Descriptor(i32),
    /// An absolute path with no link in it. Its folder exists, but the file need not.
    Path(PathBuf),
}

/// A file that may not exist yet, in a form that can be compared with others.
#[derive(Clone)]
pub struct Location {
    pub target: Target,
    /// What is there now.
    pub metadata: Option<Metadata>,
}

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

impl Location {
    pub fn of(path: &Path) -> io::Result<Location> {
        Ok(match follow_links(path)? {
            Target::Descriptor(descriptor) => Location::of_descriptor(descriptor),
            target => Location { target, metadata: fs::metadata(path).ok() },
        })
    }

    pub fn of_descriptor(descriptor: i32) -> Location {
        let metadata = system::duplicate(descriptor).and_then(|file| file.metadata()).ok();
        Location { target: Target::Descriptor(descriptor), metadata }
    }

    /// Whether both are one file, by any kind of link, or one stream.
    pub fn is(&self, other: &Location) -> bool {
        self.target == other.target || self.id().is_some_and(|id| other.id() == Some(id))
    }

    /// Whether this is a regular file or would become one, and not a pipe, device or folder.
    pub fn is_regular(&self) -> bool {
        self.metadata.as_ref().is_none_or(Metadata::is_file)
    }

    pub fn id(&self) -> Option<FileId> {
        self.metadata.as_ref().and_then(system::file_id)
    }
}

/// Splits a path into its longest part that exists, made absolute and free of links, and the rest.
pub fn split_existing(path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    let path = Path::new(".").join(path);
    let exists = |part: &&Path| part.symlink_metadata().is_ok();
    let existing = path.ancestors().find(exists).unwrap_or(&path);
    let rest = path.strip_prefix(existing).unwrap_or(Path::new(""));
    if rest.components().any(|part| part == Component::ParentDir) {
        return Err(io::Error::other("`..` follows a folder that does not exist"));
    }
    let real = fs::canonicalize(existing).map_err(|cause| match fs::read_link(existing) {
        Ok(target) if cause.kind() == ErrorKind::NotFound => {
            let link = existing.strip_prefix(".").unwrap_or(existing).display();
            let target = target.display();
            io::Error::other(format!("{link} is a link to {target}, which does not exist"))
        }
        _ => cause,
    })?;
    Ok((real, rest.to_owned()))
}

/// Follows links one at a time, because `canonicalize` fails on a link to a file that is yet to be
/// written, and looks through `/dev/stdout` to the file that the shell has opened.
fn follow_links(path: &Path) -> io::Result<Target> {
    let descriptors = fs::canonicalize("/dev/fd").ok();
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return fs::canonicalize(path).map(Target::Path);
        };
        let (real, missing) = split_existing(folder)?;
        if missing != Path::new("") {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        if descriptors.as_ref() == Some(&real)
            && let Some(descriptor) = name.to_str().and_then(|name| name.parse().ok())
        {
            return Ok(Target::Descriptor(descriptor));
        }
        match fs::read_link(real.join(name)) {
            Ok(next) => path = real.join(next),
            Err(_) => return Ok(Target::Path(real.join(name))),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
