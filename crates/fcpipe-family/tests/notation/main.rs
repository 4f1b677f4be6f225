//! Every way to write a family, and every way to get it wrong.

mod accepted;
mod fuzz;
mod refused;

use fcpipe_family::notation::{self, Format};

/// The family in a text, printed in the text's labels.
#[track_caller]
fn read(text: &str, format: Format) -> String {
    match notation::parse(text, format) {
        Ok(family) => family.to_string(),
        Err(error) => panic!("{}", error.render("text", text)),
    }
}
