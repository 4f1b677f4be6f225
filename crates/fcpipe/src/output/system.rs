//! What outputs need from the operating system and the standard library does not offer.

pub use imp::{close, duplicate, duplicate_for_writing, file_id, has_other_names};

pub const STDIN: i32 = 0;
pub const STDOUT: i32 = 1;
pub const STDERR: i32 = 2;

/// The same for all names and descriptors of one file: its device and inode.
pub type FileId = (u64, u64);

#[cfg(unix)]
mod imp {
    use std::{
        fs::{File, Metadata},
        io,
        os::{
            fd::BorrowedFd,
            unix::fs::{FileTypeExt, MetadataExt},
        },
    };

    use nix::fcntl::{FcntlArg, OFlag, fcntl};

    use super::FileId;

    /// `None` for a terminal or `/dev/null`, which any number of inputs and outputs can share.
    pub fn file_id(file: &Metadata) -> Option<FileId> {
        (!file.file_type().is_char_device()).then(|| (file.dev(), file.ino()))
    }

    /// Whether the file has further hard links.
    pub fn has_other_names(file: &Metadata) -> bool {
        file.nlink() > 1
    }

    /// A copy of an open descriptor. Unlike `/dev/fd/N` opened anew, it shares the original's
    /// position in the file, so that the shell can go on writing where we stop.
    #[expect(unsafe_code, reason = "only the three standard descriptors can be borrowed safely")]
    pub fn duplicate(descriptor: i32) -> io::Result<File> {
        if descriptor < 0 || (descriptor > super::STDERR && !is_open(descriptor)) {
            return Err(io::Error::other("that descriptor is not open"));
        }
        // SAFETY: the descriptor is open, and is borrowed only for the one call that copies it.
        let borrowed = unsafe { BorrowedFd::borrow_raw(descriptor) };
        borrowed.try_clone_to_owned().map(File::from)
    }

    pub fn duplicate_for_writing(descriptor: i32) -> io::Result<File> {
        let file = duplicate(descriptor)?;
        let flags = OFlag::from_bits_retain(fcntl(&file, FcntlArg::F_GETFL)?);
        if flags & OFlag::O_ACCMODE == OFlag::O_RDONLY {
            return Err(io::Error::other("it is open for reading only"));
        }
        Ok(file)
    }

    /// Closes a file and reports the errors that dropping it would ignore.
    pub fn close(file: File) -> io::Result<()> {
        Ok(nix::unistd::close(file)?)
    }

    fn is_open(descriptor: i32) -> bool {
        std::fs::metadata(format!("/dev/fd/{descriptor}")).is_ok()
    }
}

/// Windows has no `/dev/fd`, and its files are compared by path alone.
#[cfg(windows)]
mod imp {
    use std::{
        fs::{File, Metadata},
        io,
        os::windows::io::AsHandle,
    };

    pub use duplicate as duplicate_for_writing;

    pub fn file_id(_: &Metadata) -> Option<super::FileId> {
        None
    }

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn duplicate(descriptor: i32) -> io::Result<File> {
        match descriptor {
            super::STDOUT => io::stdout().as_handle().try_clone_to_owned().map(File::from),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    pub fn close(_: File) -> io::Result<()> {
        Ok(())
    }
}
