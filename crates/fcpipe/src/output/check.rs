//! Checking a command's outputs before its work starts, so that a slip costs neither data nor time.

use std::{
    fs::{File, Metadata},
    io::{self, ErrorKind},
    path::{self, Path, PathBuf},
};

use fcpipe_store::Draft;

use super::{
    console,
    inputs::Inputs,
    paths::{Location, Target, split_existing},
    sink::{Output, Sink},
    system::{self, STDERR, STDOUT},
};
use crate::failure::Failure;

/// The outputs of one command. None of them may be an input, or the same as another.
pub struct Outputs<'a> {
    pipeline: Option<&'a Path>,
    read: Option<&'a Path>,
    /// The files that have been accepted so far, each after its name.
    accepted: Vec<(PathBuf, Location)>,
}

impl<'a> Outputs<'a> {
    /// The outputs of a command with this `--pipeline`. That pipeline and the nearest one are
    /// protected, with their claim files and stores, and so is a file on standard input.
    pub fn new(pipeline: Option<&'a Path>) -> Outputs<'a> {
        Outputs { pipeline, read: None, accepted: Vec::new() }
    }

    /// Also protects the file that the command reads, if it reads one.
    pub fn reading(self, read: Option<&'a Path>) -> Outputs<'a> {
        Outputs { read, ..self }
    }

    /// Accepts a file or a stream as an output, or says why not. Nothing is changed yet.
    ///
    /// `-` is standard output. Once that is taken, results are printed on standard error.
    pub fn file(&mut self, path: &Path) -> Result<Output, Failure> {
        let name = if is_dash(path) { Path::new("standard output") } else { path };
        let failure = |cause| Failure::io("write", name, cause);
        let location = match is_dash(path) {
            true => Location::of_descriptor(STDOUT),
            false => Location::of(path).map_err(failure)?,
        };
        Inputs::find(self.pipeline, self.read).check_file(&location).map_err(failure)?;
        self.check_unshared(&location).map_err(failure)?;
        let sink = open(path, &location).map_err(failure)?;
        if location.is(&Location::of_descriptor(STDOUT)) {
            console::vacate_stdout();
        }
        self.accepted.push((name.to_owned(), location));
        Ok(Output::new(name, sink))
    }

    /// Accepts a folder, which need not exist, as the place for files whose names pass
    /// `is_written`. Nothing is changed yet.
    pub fn folder(&self, path: &Path, is_written: fn(&Path) -> bool) -> Result<(), Failure> {
        let is_stream = |found: Location| matches!(found.target, Target::Descriptor(_));
        if is_dash(path) || Location::of(path).is_ok_and(is_stream) {
            return Err(Failure::input(format!(
                "this writes a folder of files, and {} is a stream: name a folder",
                path.display()
            )));
        }
        let check = || {
            let (existing, rest) = split_existing(path)?;
            Inputs::find(self.pipeline, self.read)
                .check_folder(&existing.join(rest), is_written)?;
            check_takes_files(&existing)
        };
        check().map_err(|cause| Failure::io("write", path, cause))
    }

    /// Fails if two things would be written to one place.
    fn check_unshared(&self, new: &Location) -> io::Result<()> {
        let is_device = matches!(new.target, Target::Path(_)) && !new.is_regular();
        // Any number of outputs can be thrown away in /dev/null.
        if is_device && new.id().is_none() {
            return Ok(());
        }
        if let Some((name, _)) = self.accepted.iter().find(|(_, old)| old.is(new)) {
            let name = name.display();
            return Err(io::Error::other(format!("another output goes there too, as {name}")));
        }
        // Replacing the file would lose all that has been and will be printed into it.
        let is_replaced = matches!(new.target, Target::Path(_)) && new.is_regular();
        for (stream, name) in [(STDOUT, "stdout"), (STDERR, "stderr")] {
            if is_replaced && new.is(&Location::of_descriptor(stream)) {
                let cause = format!("{name} is redirected to it; to write there, name /dev/{name}");
                return Err(io::Error::other(cause));
            }
        }
        Ok(())
    }
}

/// Fails unless a new file could be made at `path`, once its missing folders have been.
pub fn check_creatable(path: &Path) -> Result<(), Failure> {
    let checked = split_existing(path).and_then(|(folder, _)| check_takes_files(&folder));
    checked.map_err(|cause| Failure::io("write", path, cause))
}

/// Decides how to write to a location, and tries as much of it as changes nothing.
fn open(path: &Path, location: &Location) -> io::Result<Sink> {
    let ends_in_slash = path.to_string_lossy().ends_with(path::is_separator);
    match (&location.target, &location.metadata) {
        (Target::Descriptor(number), _) => system::duplicate_for_writing(*number).map(Sink::Stream),
        (_, found) if ends_in_slash || found.as_ref().is_some_and(Metadata::is_dir) => {
            Err(io::Error::other("it names a folder, and a file is needed"))
        }
        _ if !location.is_regular() => Ok(Sink::Device(path.to_owned())),
        (Target::Path(real), found) => {
            found.iter().try_for_each(|old| check_writable(real, old))?;
            drop(Draft::new(real)?);
            Ok(Sink::File(real.clone()))
        }
    }
}

/// A rename would replace even a file that its owner has protected, so this is asked first.
fn check_writable(path: &Path, file: &Metadata) -> io::Result<()> {
    if file.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    File::options().write(true).open(path).map(drop)
}

fn check_takes_files(folder: &Path) -> io::Result<()> {
    Draft::new(&folder.join("probe")).map(drop)
}

fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}
