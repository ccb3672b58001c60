//! The certificate that a command shows or draws from, verified first.

use std::path::PathBuf;

use clap::Args;

use crate::certificate::{self, Decomposition};
use crate::check::{self, Demands, Outcome, Verdict};
use crate::cli::flags::LimitFlags;
use crate::cli::{Failure, console, progress};
use crate::error::Error;
use crate::limits::Limits;
use crate::read::Stream;

#[derive(Args)]
pub(super) struct CertificateFile {
    /// A certificate
    #[arg(value_name = "CERT")]
    path: PathBuf,
    /// Refuse a repaired certificate that deviates by more than this
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<String>,
    #[command(flatten)]
    limits: LimitFlags,
}

impl CertificateFile {
    pub fn open(&self) -> Result<(Decomposition, Verdict), Failure> {
        let stream = Stream::open(&self.path)?;
        if !stream.start.is_empty() && !check::is_certificate(&stream.start) {
            let cause =
                "it is no certificate; `decompose -o` makes one from matrices, and `certify` from terms";
            return Err(Error::new("unsupported", cause).in_file(&stream.name).into());
        }
        open(stream, self.tolerance.clone(), self.limits.limits())
    }
}

/// A repair passes with a note unless there is a tolerance: the commands that use this give no verdict.
pub(super) fn open(
    stream: Stream,
    tolerance: Option<String>,
    limits: Limits,
) -> Result<(Decomposition, Verdict), Failure> {
    let (name, demands) =
        (stream.name.clone(), Demands { tolerance, limits, any_deviation: true, require: Vec::new() });
    let read = || {
        let bytes = stream.finish(&limits)?;
        let verdict =
            check::certificate(bytes.as_slice(), None, &demands).map_err(|error| error.in_file(&name))?;
        Ok::<_, Error>((verdict.is_valid().then(|| certificate::parse(&bytes, limits)).transpose()?, verdict))
    };
    let (decomposition, verdict) = progress::during(|| "verifying".into(), read)?;
    for flaw in &verdict.errors {
        console::say("invalid", &format!("{name}: {} [{}]", flaw.message, flaw.code));
    }
    if let (Outcome::ValidWithinTolerance, Some(deviation)) = (verdict.outcome, &verdict.deviation) {
        console::say(
            "note",
            &format!("the matrices are repaired ones, off the original by up to {deviation}"),
        );
    }
    Ok((decomposition.ok_or(Failure::Wrong)?, verdict))
}
