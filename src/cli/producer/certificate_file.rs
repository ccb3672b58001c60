//! The certificate that a command shows or draws from, verified first.

use std::path::PathBuf;

use clap::Args;

use super::printing::Printer;
use crate::cli::failure::Failure;
use crate::cli::flags::LimitFlags;
use crate::cli::progress;
use crate::{ClaimFile, Decomposition, Demands};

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
    pub fn open(&self, printer: &Printer<'_>) -> Result<Decomposition, Failure> {
        let demands =
            Demands { tolerance: self.tolerance.clone(), limits: self.limits.limits(), ..Demands::default() };
        open(ClaimFile::open(&self.path)?, &demands, printer)
    }
}

pub(super) fn open(
    file: ClaimFile<'_>,
    demands: &Demands,
    printer: &Printer<'_>,
) -> Result<Decomposition, Failure> {
    let name = file.name().to_string();
    let opened = progress::during(|| "verifying".into(), || file.decomposition(demands))?;
    let decomposition = opened.map_err(|verdict| {
        Failure::Wrong(
            verdict.errors.iter().map(|flaw| format!("{name}: {} [{}]", flaw.message, flaw.code)).collect(),
        )
    })?;
    printer.notes(&decomposition.verdict().advice);
    Ok(decomposition)
}
