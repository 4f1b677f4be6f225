//! `fcpipe export coq`.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use clap::Args;
use fcpipe_check::Certificate;
use fcpipe_export::coq;

use crate::{
    certificate,
    context::Context,
    failure::{Failure, Outcome, Status},
    input,
    output::{self, Outputs},
};

/// A self-contained Coq project that proves the pipeline's theorem, or a certificate's
#[derive(Args)]
#[command(after_help = "\
`make` in the folder checks the project with Coq 8.16 or later, and prints its theorems and their
assumptions. `make recheck` does so from the sources alone, for a project that you received.

Examples:
  fcpipe export coq --out fc6 && make -C fc6
  fcpipe export coq abc.cert --out abc           A certificate from `decide --certificate`
  fcpipe export coq --sample 100 --out sample    For 7 points, whose covering is too large")]
pub struct Project {
    /// A certificate, or - for standard input [default: the pipeline's proof]
    certificate: Option<PathBuf>,
    /// The folder to write: new, empty, or an earlier export
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Export only so many random rows of each table, and no covering. A certificate is still
    /// checked whole
    #[arg(long, value_name = "N")]
    sample: Option<NonZeroUsize>,
    /// Which random sample to take
    #[arg(long, requires = "sample", default_value_t = 0)]
    seed: u64,
}

impl Project {
    pub fn run(self, context: &Context) -> Outcome {
        let origin = &self.certificate.as_deref().map_or(certificate::STORED.into(), input::origin);
        let failure = |error| match error {
            coq::Error::Rejected(why) => certificate::rejected(origin, why),
            coq::Error::TooLarge(_) => too_large(error),
            coq::Error::Io { path, cause } => Failure::io("write", &path, cause),
            _ => Failure::input(error),
        };
        let outputs = Outputs::new(context.pipeline.as_deref());
        outputs.reading(self.certificate.as_deref()).folder(&self.out, is_project_file)?;
        coq::check_folder(&self.out).map_err(failure)?;

        let certificate = match &self.certificate {
            Some(path) => with_trees(path)?,
            None => self.stored(context)?,
        };
        if self.sample.is_none() {
            coq::check_size(&certificate).map_err(failure)?;
        }
        // Coq would reject a false row too, but later, without saying why, and only if sampled.
        certificate
            .check(fcpipe_decide::flows)
            .map_err(|why| certificate::rejected(origin, why))?;
        let certificate = self.sampled(certificate);
        coq::write(&certificate, fcpipe_decide::flows, &self.out).map_err(failure)?;
        output::remark(format_args!(
            "wrote {} FC and {} nonFC rows{}; run `make` in {} to have Coq check them",
            certificate.fc.len(),
            certificate.nonfc.len(),
            if certificate.covering.is_some() { " and their covering" } else { "" },
            self.out.display()
        ));
        Ok(Status::Done)
    }

    fn sampled(&self, Certificate { fc, nonfc, covering }: Certificate) -> Certificate {
        let covering = covering.filter(|_| self.sample.is_none());
        Certificate { fc: self.chosen(fc), nonfc: self.chosen(nonfc), covering }
    }

    /// The pipeline's proof. Of a sample, only the chosen rows are loaded into the certificate.
    fn stored(&self, context: &Context) -> Result<Certificate, Failure> {
        let (pipeline, mut session) = context.reader()?;
        let (proof, store) = (session.proof(&pipeline)?, session.artifacts());
        if self.sample.is_none() {
            // Counting is quick, and loading a proof that is too large is not.
            return match proof.steps(store)? {
                steps if steps > coq::MAX_STEPS => Err(too_large(coq::Error::TooLarge(steps))),
                _ => Ok(proof.certificate(store)?),
            };
        }
        let mut certificate = Certificate::default();
        for fc in [true, false] {
            for (row, witness) in self.chosen(proof.witnesses(store, fc)?) {
                witness.add_row(&row, &mut certificate);
            }
        }
        Ok(certificate)
    }

    fn chosen<T>(&self, rows: Vec<T>) -> Vec<T> {
        match self.sample.map(NonZeroUsize::get) {
            Some(count) if count < rows.len() => {
                fastrand::Rng::with_seed(self.seed).choose_multiple(rows, count)
            }
            _ => rows,
        }
    }
}

/// A certificate file, checked, with a tree for each FC row.
fn with_trees(path: &Path) -> Result<Certificate, Failure> {
    let (name, mut text) = (input::origin(path), Vec::new());
    let items = certificate::read(path)?;
    fcpipe_export::certificate::write_checked(items, fcpipe_check::Form::Trees, &mut text)
        .map_err(|stop| stop.of(&name))?;
    Certificate::read(&String::from_utf8_lossy(&text))
        .map_err(|why| certificate::rejected(&name, why))
}

/// Whether an export may write a file of this name.
fn is_project_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "v")
        || ["Makefile", "_CoqProject"].iter().any(|name| path.ends_with(name))
}

fn too_large(error: coq::Error) -> Failure {
    Failure::input(format!("{error}; try `--sample 100`"))
}
