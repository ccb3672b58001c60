//! `product`: the sequential product of a decomposition's source and letters.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::certificate_file;
use super::word::{matrix_member, open_json, split};
use crate::automaton::{GeneralizedSemiautomaton, Source};
use crate::check::{Demands, is_certificate, screened};
use crate::cli::flags::LimitFlags;
use crate::cli::{Failure, progress};
use crate::escape;
use crate::prove::factors;
use crate::read::{Options, Stream};
use crate::render::{json, text};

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
    limits: LimitFlags,
}

impl Product {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let (product, source) = self.multiply()?;
        let Some(word) = &self.word else { return self.print_matrices(out, &product) };
        let matrix = progress::during(|| "multiplying".into(), || product.word(&split(word)))?;
        let letters = self.letters.as_ref().zip(source);
        let gamma =
            letters.map(|(letters, source)| source.gamma(&split(letters), &split(word))).transpose()?;
        if self.json {
            open_json(out, &product, 1)?;
            matrix_member(out, &matrix)?;
            gamma.map(|gamma| write!(out, ", \"gamma\": \"{gamma}\"")).transpose()?;
            return Ok(writeln!(out, "}}")?);
        }
        product.budget().spend(text::naming_work(&product, matrix.units().len() as u64))?;
        text::matrix(out, &matrix, &product)?;
        if let Some((letters, gamma)) = self.letters.as_ref().zip(gamma) {
            writeln!(out, "{}", escape::text(&format!("γ({letters} | {word}) = {gamma}")))?;
        }
        Ok(())
    }

    /// The product, and the source if it is needed or at hand.
    fn multiply(&self) -> Result<(GeneralizedSemiautomaton, Option<Source>), Failure> {
        let (limits, stream) = (self.limits.limits(), Stream::open(&self.file)?);
        if is_certificate(&stream.start) {
            let (decomposition, _) = certificate_file::open(stream, self.tolerance.clone(), limits)?;
            let source = self.letters.as_ref().map(|_| decomposition.source()).transpose()?;
            // The checker has just multiplied the terms out and found these matrices.
            return Ok((decomposition.automaton, source));
        }
        let (name, options) =
            (stream.name.clone(), Options { select: self.select.clone(), limits, ..Options::default() });
        let demands = Demands { tolerance: self.tolerance.clone(), limits, ..Demands::default() };
        let (claim, notes) = &screened(&name, &stream.finish(&limits)?, &options, &demands)?;
        notes.iter().for_each(|note| crate::cli::console::say("note", &note.to_string()));
        let stem = std::path::Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
        let (source, second) = factors(claim, &stem, limits).map_err(|error| error.in_file(&name))?;
        Ok((progress::during(|| "multiplying".into(), || source.product(&second))?, Some(source)))
    }

    fn print_matrices(&self, out: &mut dyn Write, product: &GeneralizedSemiautomaton) -> Result<(), Failure> {
        if !self.json {
            for (symbol, matrix) in product.matrices() {
                writeln!(out, "{}:", escape::text(symbol))?;
                text::matrix(out, matrix, product)?;
            }
            return Ok(());
        }
        open_json(out, product, product.matrices.len())?;
        write!(out, "\"matrices\": {{")?;
        json::separated(out, ",", product.matrices(), |out, (symbol, matrix)| {
            write!(out, "\n  {}: ", json::string(symbol))?;
            json::matrix(out, matrix)
        })?;
        Ok(writeln!(out, "\n}}}}")?)
    }
}
