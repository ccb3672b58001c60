//! `sample`: draws from a decomposition.

use clap::Args;

use super::certificate_file::CertificateFile;
use super::printing::Printer;
use super::word::split;
use crate::cli::failure::Failure;
use crate::render::draws::{self, Form};

#[derive(Args)]
pub(in crate::cli) struct Sample {
    /// Draw one letter for each of these symbols [default: the only symbol]
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,
    /// How many times to draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// Repeats the same draws on any machine and in any release [default: a random one, which is printed]
    #[arg(long, value_name = "N")]
    pub(super) seed: Option<u64>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    /// Print a CSV file with one line for each pair of a row and its column, by name
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    certificate: CertificateFile,
}

impl Sample {
    pub(super) fn run(self, printer: &mut Printer<'_>) -> Result<(), Failure> {
        let decomposition = self.certificate.open(printer)?;
        let drawn = decomposition.draws(self.word.as_deref().map(split).as_deref(), self.count, self.seed)?;
        let (seed, form) = (
            drawn.seed(),
            if self.json {
                Form::Json
            } else if self.csv {
                Form::Csv
            } else {
                Form::Text
            },
        );
        let printout = draws::printout(&decomposition, drawn, form)?;
        if self.seed.is_none() {
            printer.notes(&[format!("the seed is {seed}; --seed {seed} repeats these draws").into()]);
        }
        printer.print(printout)
    }
}
