//! Other tools' decompositions, as the producer's objects.

use std::io::Write;

use super::prove;
use crate::automaton::{Alphabet, Budget, GeneralizedSemiautomaton, Map, Matrix, NOWHERE, Rational, Source};
use crate::certificate::Letters;
use crate::check::{Confirmed, Demands, Flaw, Outcome, Verdict};
use crate::decompose::{self, Plan, Settings, Term, Watch};
use crate::error::Error;
use crate::limits::Limits;
use crate::phrase::quote;
use crate::read::claims::{Claim, Letter, Shape};

/// Makes the weights of a valid claim exact, and writes its certificate. Nothing is written for an invalid verdict.
pub(crate) fn certify(
    mut claimed: Verdict,
    Confirmed { claim, input, tables: pairs }: Confirmed,
    demands: &Demands,
    reduce: bool,
    out: &mut dyn Write,
) -> Result<Verdict, Error> {
    let input = &*input;
    let automaton = GeneralizedSemiautomaton::from_input(input, demands.limits)?;
    let (budget, rounded) = (automaton.budget(), claimed.outcome == Outcome::ValidWithinTolerance);
    let mut terms_by_symbol = vec![Vec::new(); pairs.len()];
    for (symbol, index) in claim.symbols.iter().zip(pairs) {
        let matrix = &automaton.matrices[index];
        budget.reserve(symbol.terms.len(), matrix.states().saturating_mul(4))?;
        let terms = symbol.terms.iter().map(|term| Term {
            coefficient: &Rational::from_literal(&term.weight) * matrix.scale(),
            map: map(&claim.letters[term.letter]),
        });
        let exact = match rounded {
            true => decompose::exact_weights(matrix, terms.collect(), &budget)?,
            false => Some(terms.collect()),
        };
        let Some(exact) = exact else {
            claimed.errors.push(no_exact_weights(automaton.symbols.name(index)));
            claimed.outcome = Outcome::Invalid;
            return Ok(claimed);
        };
        terms_by_symbol[index] = if reduce { decompose::reduce(matrix, exact, &budget)? } else { exact };
    }
    let plan = Plan::given(&automaton, terms_by_symbol);
    let mut verdict = prove(&plan, Some(input), &Settings::default(), &Watch::default(), out)?;
    claimed.advice.into_iter().for_each(|note| verdict.note(note));
    if let Some(deviation) = claimed.deviation.filter(|_| rounded) {
        let deviation = Rational::from_literal(&deviation).readable();
        verdict
            .notes
            .push(format!("the given weights were off by up to {deviation}; the certificate has exact ones"));
    }
    Ok(verdict)
}

fn no_exact_weights(symbol: &str) -> Flaw {
    let message = format!(
        "symbol {}: the sum is within the tolerance, but no nonnegative weights make these maps add up exactly. \
         If the matrix itself is rounded, `decompose --tolerance` repairs it",
        quote(symbol)
    );
    Flaw { code: "no_exact_weights", message }
}

fn map(letter: &Letter) -> Map {
    Map::from_targets(letter.targets().iter().map(|target| target.unwrap_or(NOWHERE)))
}

/// The two factors that a claim spells. The second may be any generalized semiautomaton.
pub(crate) fn factors(
    claim: &Claim,
    stem: &str,
    limits: Limits,
) -> Result<(Source, GeneralizedSemiautomaton), Error> {
    let budget = Budget::new(limits);
    let states =
        claim.states.ok_or_else(|| Error::new("empty", "it has no letter, so its size is unknown"))?;
    let name =
        |(index, letter): (usize, &Letter)| letter.name.clone().unwrap_or_else(|| Letters::name(index));
    let letters = Alphabet::new(claim.letters.iter().enumerate().map(name))?;
    let matrix = |(index, letter): (usize, &Letter)| {
        matrix(letter, &budget).map_err(|error| error.at(letter.place(index)))
    };
    let mut matrices = claim.letters.iter().enumerate().map(matrix).collect::<Result<Vec<_>, _>>()?;
    let mut second_symbols = letters.clone();
    if matrices.is_empty() {
        matrices.push(Matrix::from_entries(states, []));
        second_symbols = Alphabet::new([Letters::name(0)])?;
    }
    let second = GeneralizedSemiautomaton {
        state_names: claim.state_names.clone(),
        symbols: second_symbols,
        matrices,
        limits,
    };
    let names =
        claim.symbols.iter().map(|symbol| symbol.name.as_deref().or(claim.id.as_deref()).unwrap_or(stem));
    let terms = claim
        .symbols
        .iter()
        .map(|symbol| symbol.terms.iter().map(|term| (term.letter, Rational::from_literal(&term.weight))));
    Ok((Source::from_terms(Alphabet::new(names)?, letters, terms, limits)?, second))
}

fn matrix(letter: &Letter, budget: &Budget) -> Result<Matrix, Error> {
    let Shape::Matrix(rows) = &letter.shape else { return Ok(map(letter).matrix()) };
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
    Ok(Matrix::from_entries(rows.len(), entries))
}
