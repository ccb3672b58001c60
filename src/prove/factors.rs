//! A plain decomposition as the two factors of a sequential product.

use std::path::Path;

use crate::advice::Advice;
use crate::automaton::{Alphabet, Axes, Budget, GeneralizedSemiautomaton, Matrix, Rational, Source};
use crate::certificate::Letters;
use crate::check::{self, Demands};
use crate::claim_file::ClaimFile;
use crate::error::Error;
use crate::read::Options;
use crate::read::claims::{Claim, Letter, Shape};

/// What a plain decomposition spells. Nobody has compared it with any matrices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factors {
    /// The weight of each letter for each symbol.
    pub source: Source,
    /// The matrix of each letter, which may be any nonnegative one.
    pub letters: GeneralizedSemiautomaton,
    /// How far the file says that its matrices are from the ones that were repaired.
    pub deviation: Option<Rational>,
    /// What was guessed or left unread.
    pub advice: Vec<Advice>,
}

impl ClaimFile<'_> {
    /// Reads a plain decomposition. Fails, with the code of the flaw, where `verify` would reject one of its terms.
    ///
    /// ```
    /// use semidet::{ClaimFile, Demands, Options};
    ///
    /// let claim = r#"{"weights": [0.25, 0.75], "permutations": [[1, 2], [2, 1]]}"#;
    /// let factors = ClaimFile::new("a.json", claim.as_bytes())?.factors(&Options::default(), &Demands::default())?;
    /// assert!(factors.source.product(&factors.letters)?.is_doubly_stochastic()?);
    /// # Ok::<(), semidet::Error>(())
    /// ```
    pub fn factors(self, options: &Options, demands: &Demands) -> Result<Factors, Error> {
        let (name, budget) = (self.name().to_string(), Budget::new(options.limits));
        let (claim, advice) =
            check::screened(&name, &self.stream.finish(&options.limits)?, options, demands)?;
        let stem = Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
        let (source, letters) = factors(&claim, &stem, &budget).map_err(|error| error.in_file(&name))?;
        Ok(Factors {
            source,
            letters,
            deviation: claim.deviation.as_deref().map(Rational::from_literal),
            advice,
        })
    }
}

fn factors(claim: &Claim, stem: &str, budget: &Budget) -> Result<(Source, GeneralizedSemiautomaton), Error> {
    let states =
        claim.states.ok_or_else(|| Error::new("empty", "it has no letter, so its size is unknown"))?;
    let size = [states, claim.columns.unwrap_or(states.max(claim.reach))];
    let name =
        |(index, letter): (usize, &Letter)| letter.name.clone().unwrap_or_else(|| Letters::name(index));
    let letters = Alphabet::new(claim.letters.iter().enumerate().map(name))?;
    let matrix = |(index, letter): (usize, &Letter)| {
        matrix(letter, size, budget).map_err(|error| error.at(letter.place(index)))
    };
    let mut matrices = claim.letters.iter().enumerate().map(matrix).collect::<Result<Vec<_>, _>>()?;
    let mut second_symbols = letters.clone();
    if matrices.is_empty() {
        matrices.push(Matrix::from_entries(size, []));
        second_symbols = Alphabet::new([Letters::name(0)])?;
    }
    let second = GeneralizedSemiautomaton {
        axes: Axes {
            size,
            row_names: claim.state_names.clone(),
            own_column_names: claim.column_names.clone(),
            rectangular: size[0] != size[1] || claim.column_names.is_some(),
        },
        symbols: second_symbols,
        matrices,
        limits: budget.limits,
    };
    let names =
        claim.symbols.iter().map(|symbol| symbol.name.as_deref().or(claim.id.as_deref()).unwrap_or(stem));
    let terms = claim
        .symbols
        .iter()
        .map(|symbol| symbol.terms.iter().map(|term| (term.letter, Rational::from_literal(&term.weight))));
    Ok((Source::from_terms(Alphabet::new(names)?, letters, terms, budget)?, second))
}

fn matrix(letter: &Letter, size: [usize; 2], budget: &Budget) -> Result<Matrix, Error> {
    let Shape::Matrix(rows) = &letter.shape else {
        return Ok(Matrix::from_entries(
            size,
            letter.entries().into_iter().map(|(row, column)| (row, column, Rational::ONE)),
        ));
    };
    let mut entries = Vec::new();
    for (row, cells) in (0..).zip(rows) {
        for (column, literal) in cells {
            let value = Rational::from_literal(literal);
            budget.admit(&value)?;
            if value.is_negative() {
                let cause = format!("entry ({}, {}) is negative: {literal}", row + 1, column + 1);
                return Err(Error::new("negative_entry", cause));
            }
            entries.push((row, *column, value));
        }
    }
    Ok(Matrix::from_entries(size, entries))
}
