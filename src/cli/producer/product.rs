//! `product`: the sequential product of a decomposition's source and letters.

use std::path::PathBuf;

use clap::Args;

use super::certificate_file;
use super::printing::Printer;
use super::word::split;
use crate::cli::failure::Failure;
use crate::cli::flags::{Base, LimitFlags};
use crate::cli::progress;
use crate::render::products::Products;
use crate::{ClaimFile, Demands, Options, Source};

#[derive(Args)]
pub(in crate::cli) struct Product {
    /// A certificate, or a plain decomposition whose letters may be any nonnegative matrices
    file: PathBuf,
    /// Give the matrix of this word: symbols with commas between them
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,
    /// Give γ(letters | word) too
    #[arg(long, requires = "word", allow_hyphen_values = true)]
    letters: Option<String>,
    /// Refuse a repaired certificate that deviates by more than this
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// Pick one entry of a QOBLIB file
    #[arg(long, value_name = "NAME")]
    select: Option<String>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Product {
    pub(super) fn run(self, printer: &mut Printer<'_>) -> Result<(), Failure> {
        let (limits, file, json) = (self.limits.limits(), ClaimFile::open(&self.file)?, self.json);
        let demands = Demands { tolerance: self.tolerance.clone(), limits, ..Demands::default() };
        if file.is_certificate() {
            let found = certificate_file::open(file, &demands, printer)?;
            let source = self.letters.as_ref().map(|_| found.source()).transpose()?;
            // The checker has just multiplied the terms out and found these matrices.
            let products = Products {
                automaton: found.automaton(),
                deviation: found.deviation().map(Into::into),
                notes: &[],
                json,
            };
            return self.print(products, source.as_ref(), printer);
        }
        let options =
            Options { select: self.select.clone(), base: self.base.base, limits, ..Options::default() };
        let factors = file.factors(&options, &demands)?;
        printer.notes(&factors.advice);
        let automaton =
            &progress::during(|| "multiplying".into(), || factors.source.product(&factors.letters))?;
        let deviation = factors.deviation.map(|deviation| deviation.to_string());
        self.print(
            Products { automaton, deviation, notes: &factors.advice, json },
            Some(&factors.source),
            printer,
        )
    }

    fn print(
        &self,
        products: Products<'_>,
        source: Option<&Source>,
        printer: &mut Printer<'_>,
    ) -> Result<(), Failure> {
        let Some(word) = &self.word else { return printer.print(products.all()?) };
        let matrix = progress::during(|| "multiplying".into(), || products.automaton.word(&split(word)))?;
        let gamma = self.letters.as_ref().zip(source).map(|(letters, source)| {
            source.gamma(&split(letters), &split(word)).map(|gamma| (format!("{letters} | {word}"), gamma))
        });
        printer.print(products.word(matrix, gamma.transpose()?)?)
    }
}
