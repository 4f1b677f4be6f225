//! The checker on its own, built from nothing but this crate: `fcpipe-check FILE`.

mod proposer;

use std::{
    env,
    fs::File,
    io::{self, BufReader, Read, Write},
    process::ExitCode,
};

use fcpipe_check::{Error, Reader, verify};

const USAGE: &str = "usage: fcpipe-check CERTIFICATE
Prints what the certificate proves; - is standard input.
Exit status: 0 accepted, 1 rejected, 2 not readable.";

fn main() -> ExitCode {
    let (status, text) = match run() {
        Ok(statement) => (0, statement),
        Err(failure) => failure,
    };
    // A closed pipe must not change the verdict.
    _ = match status {
        0 => writeln!(io::stdout(), "{text}"),
        _ => writeln!(io::stderr(), "{text}"),
    };
    ExitCode::from(status)
}

fn run() -> Result<String, (u8, String)> {
    let path = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [path] if path != "--help" => std::path::PathBuf::from(path),
        _ => return Err((2, USAGE.into())),
    };
    let check = || {
        let text: Box<dyn Read + Send> = match path.as_os_str() == "-" {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(&path).map_err(Error::Io)?),
        };
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        verify(Reader::new(BufReader::new(text))?, threads, |row| {
            Box::new(proposer::Proposer::new(row))
        })
    };
    let statement = check().map_err(|error| match error {
        Error::Rejected(why) => (1, format!("{}: rejected: {why}", path.display())),
        other => (2, format!("{}: {other}", path.display())),
    })?;
    let covering = statement.covering.iter().map(|c| {
        format!("covered: {} points, l_max {:?}, l_f {:?}, l_n {:?}", c.n, c.l_max, c.l_f, c.l_n)
    });
    let lines = statement.rows().chain(covering).chain(statement.theorems());
    Ok(lines.chain(["accepted".into()]).collect::<Vec<_>>().join("\n"))
}
