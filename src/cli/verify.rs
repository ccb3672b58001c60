//! `verify`: a certificate or a plain decomposition to a verdict.

use std::io::{BufReader, Read, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::flags::Base;
use super::flags::Flags;
use super::{Failure, progress, report};
use crate::check::{self, Demands, Requirement, Verdict};
use crate::error::Error;
use crate::read::Options;
use crate::read::{self, Input, Stream};

#[derive(Args)]
pub(super) struct Verify {
    /// A certificate or a plain decomposition
    file: PathBuf,
    /// The matrices that it must be about
    #[arg(long, num_args = 1..)]
    input: Vec<PathBuf>,
    /// The most by which an entry may be off; without it only exact equality is valid
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// Exit 1 unless every symbol's terms meet this too; may be repeated
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    require: Vec<Required>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    reading: Flags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Required {
    /// At most n² − 2n + 2 permutations
    MarcusRee,
    /// As few terms as the checker's own lower bound
    Optimal,
    /// Only permutations
    Permutation,
    /// Only total maps
    Deterministic,
    /// Weights that add up to 1, and every line of every term at the floor or the ceiling of its sum
    Lottery,
    /// No line used twice in a term, and weights that add up to the largest line sum
    Schedule,
}

impl Verify {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        report::verdicts(out, &progress::during(|| "verifying".into(), || self.verdicts())?, self.json)
    }

    pub fn verdicts(&self) -> Result<Vec<Verdict>, Error> {
        let options = Options { base: self.base.base, ..self.reading.options() };
        let require = self.require.iter().map(|required| match required {
            Required::MarcusRee => Requirement::MarcusRee,
            Required::Optimal => Requirement::Optimal,
            Required::Permutation => Requirement::Permutation,
            Required::Deterministic => Requirement::Deterministic,
            Required::Lottery => Requirement::Lottery,
            Required::Schedule => Requirement::Schedule,
        });
        let (tolerance, require) = (self.tolerance.clone(), require.collect());
        let demands = Demands { tolerance, require, limits: options.limits, ..Demands::default() };
        Stream::share_stdin(&self.file, &self.input)?;
        let Stream { name, start, rest } = Stream::open(&self.file)?;
        if !check::is_certificate(&start) {
            let inputs =
                if self.input.is_empty() { Vec::new() } else { read::collection(&self.input, &options)? };
            let bytes = Stream { name: name.clone(), start, rest }.finish(&options.limits)?;
            return self.unless_negative(check::plain(&name, &bytes, &inputs, &options, &demands)?, &inputs);
        }
        let input = (!self.input.is_empty()).then(|| Input::from_paths(&self.input, &options)).transpose()?;
        let bytes = BufReader::with_capacity(1 << 16, start.as_slice().chain(rest));
        let verdict =
            check::certificate(bytes, input.as_ref(), &demands).map_err(|error| error.in_file(&name))?;
        self.unless_negative(vec![verdict], input.as_slice())
    }

    /// Nothing adds up to a negative entry, so then the input is at fault and not the file.
    fn unless_negative(&self, verdicts: Vec<Verdict>, inputs: &[Input]) -> Result<Vec<Verdict>, Error> {
        let mut codes = verdicts.iter().flat_map(|verdict| &verdict.errors).map(|flaw| flaw.code);
        if self.tolerance.is_some() || !codes.any(|code| ["wrong_sum", "matrix_differs"].contains(&code)) {
            return Ok(verdicts);
        }
        for table in inputs.iter().flat_map(|input| &input.tables) {
            if let Some(entry) = table.entries.iter().find(|entry| table.literal(entry).starts_with('-')) {
                let cause = format!("{} is negative, so no terms add up to it", table.literal(entry));
                let advice = "if it is rounding noise, --tolerance allows for it";
                return Err(Error::new("negative_entry", cause).advise(advice).at(table.place(entry)));
            }
        }
        Ok(verdicts)
    }
}
