//! Writing a file so that it appears whole or not at all.

use std::{
    fs::{self, File, Metadata},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use tempfile::{NamedTempFile, TempPath};

/// A file being written, which takes the place of its target only when it is committed.
///
/// Until then the target is untouched, and a draft that is dropped leaves nothing behind.
/// Writes are not buffered.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("result.txt");
/// let mut draft = fcpipe_store::Draft::new(&path)?;
/// draft.write_all(b"whole")?;
/// assert!(!path.exists());
/// draft.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"whole");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a draft is discarded unless it is committed"]
pub struct Draft {
    file: File,
    /// `None` for a file without a name, which vanishes even if the process is killed.
    name: Option<TempPath>,
    target: PathBuf,
}

const PREFIX: &str = ".fcpipe-draft-";
const RANDOM_CHARS: usize = 16;

impl Draft {
    /// Starts a draft in the target's folder, which must exist.
    ///
    /// If the target is a file, the draft takes its mode and, where allowed, its owner and group.
    /// A symbolic link is not followed: it is the link that a commit replaces.
    pub fn new(target: &Path) -> io::Result<Draft> {
        let draft = match unnamed::create(folder_of(target)) {
            Some(file) => Draft { file, name: None, target: target.into() },
            None => Draft::named(folder_of(target), target)?,
        };
        match fs::symlink_metadata(target) {
            Ok(old) if old.is_file() => draft.copy_access(&old)?,
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(cause),
            _ => {}
        }
        Ok(draft)
    }

    /// Waits until what has been written is on the disk, so that a power cut after the commit
    /// cannot leave an empty file. This is slow, and a commit does not do it.
    pub fn sync(&self) -> io::Result<()> {
        self.file.sync_all().or_else(|cause| match cause.kind() {
            // Some file systems cannot sync at all.
            ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
            _ => Err(cause),
        })
    }

    /// Puts the draft in the target's place. After an error, the target is as it was.
    pub fn commit(self) -> io::Result<()> {
        let (name, target) = self.close()?;
        Ok(name.persist(target)?)
    }

    /// Like [`Draft::commit`], but fails with [`ErrorKind::AlreadyExists`] if the target exists.
    pub fn commit_new(self) -> io::Result<()> {
        let (name, target) = self.close()?;
        match name.persist_noclobber(&target) {
            Ok(()) => Ok(()),
            Err(_) if target.symlink_metadata().is_ok() => Err(ErrorKind::AlreadyExists.into()),
            Err(failed) if failed.error.kind() == ErrorKind::NotFound => Err(failed.error),
            // Some file systems have neither an exclusive rename nor hard links.
            Err(failed) => Ok(failed.path.persist(target)?),
        }
    }

    /// Starts a draft with the fewest system calls, in any folder on the target's file system.
    pub(crate) fn named(folder: &Path, target: &Path) -> io::Result<Draft> {
        // `create_new` leaves the mode to the umask, where tempfile's own files are private.
        let (file, name) = with_fresh_name(folder, |path| File::create_new(path))?.into_parts();
        Ok(Draft { file, name: Some(name), target: target.into() })
    }

    fn copy_access(&self, old: &Metadata) -> io::Result<()> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root can give a file away, but any member of a group can keep the group.
            _ = fchown(&self.file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&self.file, None, Some(old.gid())));
        }
        // File systems with one mode for all files refuse any attempt to set it.
        if self.file.metadata()?.permissions() != old.permissions() {
            self.file.set_permissions(old.permissions())?;
        }
        Ok(())
    }

    /// Closes the file, and gives its temporary name and its target.
    fn close(self) -> io::Result<(TempPath, PathBuf)> {
        let Draft { file, name, target } = self;
        let link = |path: &Path| unnamed::link(&file, path);
        let name = match name {
            Some(name) => name,
            None => with_fresh_name(folder_of(&target), link)?.into_temp_path(),
        };
        // NFS may report a full quota only when the file is closed, and dropping it ignores that.
        #[cfg(unix)]
        nix::unistd::close(file)?;
        Ok((name, target))
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Whether this release or an earlier one gives such a name to the store's drafts.
pub(crate) fn is_draft_name(name: &str) -> bool {
    const PREFIX_IN_0_1: &str = ".tmp";
    [PREFIX, PREFIX_IN_0_1].iter().any(|prefix| is_random_name(name, prefix, RANDOM_CHARS))
}

/// Whether a name is a prefix and then so many letters and digits, as tempfile makes them.
pub(crate) fn is_random_name(name: &str, prefix: &str, chars: usize) -> bool {
    name.strip_prefix(prefix)
        .is_some_and(|rest| rest.len() == chars && rest.bytes().all(|c| c.is_ascii_alphanumeric()))
}

fn with_fresh_name<T>(
    folder: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(PREFIX).rand_bytes(RANDOM_CHARS).make_in(folder, create)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Linux's `O_TMPFILE`: a file that gets its name, by way of `/proc`, after it has been written.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::{fd::AsRawFd, unix::fs::OpenOptionsExt};

    use nix::fcntl::{AT_FDCWD, AtFlags, OFlag};

    use super::{File, Path, PathBuf, io};

    /// `None` if it cannot be done in this folder, as on NFS.
    pub fn create(folder: &Path) -> Option<File> {
        let file = File::options().write(true).custom_flags(OFlag::O_TMPFILE.bits()).open(folder);
        file.ok().filter(|file| in_proc(file).exists())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let follow = AtFlags::AT_SYMLINK_FOLLOW;
        Ok(nix::unistd::linkat(AT_FDCWD, &in_proc(file), AT_FDCWD, name, follow)?)
    }

    fn in_proc(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

/// Other systems have no files without names.
#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{ErrorKind, File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}
