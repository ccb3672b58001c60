//! `export`: a certificate's terms for other programs.

use clap::{Args, ValueEnum};

use super::certificate_file::CertificateFile;
use super::printing::Printer;
use crate::cli::failure::Failure;

#[derive(Args)]
pub(in crate::cli) struct Export {
    /// The form to write
    #[arg(long, value_name = "FORM", default_value = "json")]
    to: Form,
    #[command(flatten)]
    certificate: CertificateFile,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// The letters and the source
    Json,
    /// One row for each term
    Csv,
    /// A QOBLIB solution file, for permutations only
    Qoblib,
}

impl Export {
    pub(super) fn run(self, printer: &mut Printer<'_>) -> Result<(), Failure> {
        let form = match self.to {
            Form::Json => crate::Export::Json,
            Form::Csv => crate::Export::Csv,
            Form::Qoblib => crate::Export::Qoblib,
        };
        printer.print(self.certificate.open(printer)?.export(form)?)
    }
}
