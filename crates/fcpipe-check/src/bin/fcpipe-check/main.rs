//! The checker on its own, built from nothing but this crate: `fcpipe-check FILE`.

mod proposer;

use std::{env, fs, io::Write, process::ExitCode};

use fcpipe_check::Certificate;

const USAGE: &str = "usage: fcpipe-check CERTIFICATE
Prints what the certificate proves. Exit status: 0 accepted, 1 rejected, 2 not readable.";

fn main() -> ExitCode {
    let (status, text) = match run() {
        Ok(statement) => (0, statement),
        Err(failure) => failure,
    };
    // A closed pipe must not change the verdict.
    _ = match status {
        0 => writeln!(std::io::stdout(), "{text}"),
        _ => writeln!(std::io::stderr(), "{text}"),
    };
    ExitCode::from(status)
}

fn run() -> Result<String, (u8, String)> {
    let path = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [path] if path != "--help" => std::path::PathBuf::from(path),
        _ => return Err((2, USAGE.into())),
    };
    let bytes = fs::read(&path).map_err(|error| (2, format!("{}: {error}", path.display())))?;
    let rejected = |why| (1, format!("{}: rejected: {why}", path.display()));
    let certificate = Certificate::read(&String::from_utf8_lossy(&bytes)).map_err(rejected)?;
    certificate.check(|row| Box::new(proposer::Proposer::new(row))).map_err(rejected)?;

    let statement = certificate.statement();
    let covering = statement.covering.iter().map(|c| {
        format!("covered: {} points, l_max {:?}, l_f {:?}, l_n {:?}", c.n, c.l_max, c.l_f, c.l_n)
    });
    let lines = statement.rows().chain(covering).chain(statement.theorems());
    Ok(lines.chain(["accepted".into()]).collect::<Vec<_>>().join("\n"))
}
