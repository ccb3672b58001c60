//! Another tool's decomposition to a certificate.

use std::io::Write;

use super::pipe::prove;
use crate::advice::{Advice, advice, setting};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Progress, Rational};
use crate::certificate::Decomposition;
use crate::check::{self, Confirmed, Demands, Flaw, Outcome, Requirement, Verdict};
use crate::claim_file::ClaimFile;
use crate::decompose::{self, Completion, Goal, Kind, Plan, Rule, Settings, Term};
use crate::error::Error;
use crate::phrase::{counted, quote};
use crate::read::claims::{Claim, Symbol};
use crate::read::{Input, Options};

/// A common denominator with more bits goes into the certificate's scale, which spares the checker its gcds.
const LONGEST_DENOMINATOR: u64 = 128;

/// What [`ClaimFile::certify`] may do to the given terms. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Certifying {
    /// Merges repeated terms and removes linearly dependent ones.
    pub reduce: bool,
    /// Where no exact weights exist for the given terms, adds terms of the same kind for what is left.
    pub complete: bool,
    /// Shows how far the job is, and ends it early.
    pub progress: Progress,
}

impl ClaimFile<'_> {
    /// Checks a plain decomposition, makes its weights exact, and writes its certificate. With a tolerance in the
    /// demands the weights may be rounded. What was written counts only if the verdict is valid.
    ///
    /// ```
    /// use semidet::{Certifying, ClaimFile, Demands, Input, Options};
    ///
    /// let (options, mut demands) = (Options::default(), Demands::default());
    /// demands.tolerance = Some("1e-3".into());
    /// let input = Input::from_bytes("a.csv", b"1/3,2/3\n2/3,1/3\n", &options)?;
    /// let claim = r#"{"weights": [0.333, 0.667], "permutations": [[1, 2], [2, 1]]}"#;
    /// let (file, mut certificate) = (ClaimFile::new("a.json", claim.as_bytes())?, Vec::new());
    /// let verdict = file.certify(&[input], &options, &demands, &Certifying::default(), &mut certificate)?;
    /// assert_eq!(verdict.deviation.as_deref(), Some("0"));
    /// # Ok::<(), semidet::Error>(())
    /// ```
    pub fn certify(
        self,
        inputs: &[Input],
        options: &Options,
        demands: &Demands,
        how: &Certifying,
        mut certificate: impl Write,
    ) -> Result<Verdict, Error> {
        if self.is_certificate() {
            let cause =
                advice!("it is a certificate already; `export {}` gives its terms", setting("to").to("json"));
            return Err(Error::new("unsupported", cause).in_file(self.name()));
        }
        let options = &Options { rectangular: self.is_rectangular(demands), ..options.clone() };
        let (name, bytes) = (self.name().to_string(), self.stream.finish(&options.limits)?);
        // Exact weights and reducing can change the count, so only the certificate must meet such demands.
        let mut of_claim = demands.clone();
        of_claim
            .require
            .retain(|required| !matches!(required, Requirement::MarcusRee | Requirement::Optimal));
        let (mut claimed, confirmed) = check::sole(&name, &bytes, inputs, options, &of_claim)?;
        drop(bytes);
        inputs.iter().flat_map(Input::notes).for_each(|note| claimed.note(note));
        match confirmed {
            Some(confirmed) => certify(claimed, confirmed, demands, how, &mut certificate),
            None => Ok(claimed),
        }
    }

    /// As [`ClaimFile::certify`], but keeps the certificate in memory. The inner error is an invalid verdict.
    pub fn certified(
        self,
        inputs: &[Input],
        options: &Options,
        demands: &Demands,
        how: &Certifying,
    ) -> Result<Result<Decomposition, Box<Verdict>>, Error> {
        let mut certificate = Vec::new();
        let verdict = self.certify(inputs, options, demands, how, &mut certificate)?;
        if !verdict.is_valid() {
            return Ok(Err(verdict.into()));
        }
        Decomposition::of_verified(certificate, verdict, &Budget::new(demands.limits)).map(Ok)
    }
}

fn certify(
    mut claimed: Verdict,
    Confirmed { claim, input, tables }: Confirmed,
    demands: &Demands,
    how: &Certifying,
    out: &mut dyn Write,
) -> Result<Verdict, Error> {
    let budget = &Budget::watched(demands.limits, how.progress.clone());
    let mut automaton = GeneralizedSemiautomaton::with_noise(&input, &Rational::ZERO, budget)?;
    let rules = [(Requirement::Lottery, Rule::Lottery), (Requirement::Schedule, Rule::Schedule)];
    let rule = rules
        .into_iter()
        .find(|(required, _)| demands.require.contains(required))
        .map_or(Rule::Auto, |(_, rule)| rule);
    if rule == Rule::Lottery {
        automaton.refuse_above_one(&input, &Rational::ZERO)?;
    }
    let deviation = claimed.deviation.as_deref().map_or(Rational::ZERO, Rational::from_literal);
    let (mut terms_by_symbol, mut notes) = (vec![Vec::new(); tables.len()], Vec::new());
    if !deviation.is_zero() {
        notes.push(advice!(
            "the given weights were off by up to {}; the certificate has exact ones",
            deviation.readable()
        ));
    }
    for (symbol, index) in claim.symbols.iter().zip(tables) {
        let (matrix, name) = (&automaton.matrices[index], automaton.symbols.name(index));
        let total = match rule {
            Rule::Lottery => Some(matrix.scale().clone()),
            Rule::Schedule => Some(matrix.largest_line_sum(budget)?),
            _ => None,
        };
        let (goal, mut terms) = (Goal { matrix, total }, terms(&claim, symbol, matrix, budget)?);
        let is_exact = claimed.outcome == Outcome::Valid;
        if is_exact || !decompose::exact_weights(&goal, &mut terms, how.reduce, budget)? {
            if !is_exact {
                let kind = Kind::to_complete(&goal, &terms);
                let obstacle = kind.obstacle(matrix, budget)?;
                if obstacle.is_some() || !how.complete {
                    claimed.errors.push(no_exact_weights(name, obstacle));
                    return Ok(Verdict { outcome: Outcome::Invalid, ..claimed });
                }
                let completion = decompose::complete(
                    &goal,
                    rule,
                    kind,
                    &mut terms,
                    &(&deviation * matrix.scale()),
                    budget,
                )?;
                notes.push(completed_note(name, &completion, matrix.scale()));
            }
            if how.reduce {
                decompose::reduce(&goal, &mut terms, budget)?;
            }
        }
        absorb_denominator(&mut automaton.matrices[index], &mut terms, budget);
        terms_by_symbol[index] = terms;
    }
    let settings = Settings { rule, progress: how.progress.clone(), ..Settings::default() };
    let mut plan = Plan::of(&automaton, &settings, Some(terms_by_symbol));
    plan.notes = [claimed.advice, notes].concat();
    prove(&plan, &input, &settings, &Demands { tolerance: None, ..demands.clone() }, budget, out)
}

/// A term that selects a zero can only have the weight 0, and is left out.
fn terms(claim: &Claim, symbol: &Symbol, matrix: &Matrix, budget: &Budget) -> Result<Vec<Term>, Error> {
    let mut terms = Vec::new();
    for term in &symbol.terms {
        let entries = claim.letters[term.letter].entries();
        budget.reserve(entries.len() + 1, 4)?;
        terms.extend(Term::of_entries(
            &Rational::from_literal(&term.weight) * matrix.scale(),
            entries,
            matrix,
        ));
    }
    Ok(terms)
}

fn absorb_denominator(matrix: &mut Matrix, terms: &mut [Term], budget: &Budget) {
    let longest = terms.iter().map(|term| term.coefficient.denominator().bits()).max().unwrap_or(0);
    let common = || {
        budget.optional(|budget| budget.clearing(Rational::ONE, terms.iter().map(|term| &term.coefficient)))
    };
    if let Some(common) =
        (longest > LONGEST_DENOMINATOR).then(common).flatten().filter(|common| common.bits() <= 2 * longest)
    {
        terms.iter_mut().for_each(|term| term.coefficient = &term.coefficient * &common);
        *matrix = matrix.clone().rescaled(matrix.scale() * &common);
    }
}

fn completed_note(symbol: &str, completion: &Completion, scale: &Rational) -> Advice {
    let [weight, moved] =
        [&completion.weight, &completion.largest_move].map(|units| units.over(scale).readable());
    let added = counted(completion.terms, "term");
    format!(
        "symbol {}: added {added} of total weight {weight}, and moved no given weight by more than {moved}",
        quote(symbol)
    )
    .into()
}

fn no_exact_weights(symbol: &str, obstacle: Option<[&str; 2]>) -> Flaw {
    let repair = advice!("If the matrix itself is rounded, `decompose {}` repairs it", setting("tolerance"));
    let way_out = match obstacle {
        Some([kind, lines]) => advice!(
            "They are {}, but the matrix's {} differ in their sums, so {} cannot help. `decompose` finds maps of the \
             kind that the matrix allows. {}",
            kind,
            lines,
            setting("complete"),
            repair
        ),
        None => advice!("{} adds terms for what is left. {}", setting("complete"), repair),
    };
    let cause = "the sum is within the tolerance, but no nonnegative weights make these maps add up exactly";
    Flaw { code: "no_exact_weights", message: format!("symbol {}: {cause}. {way_out}", quote(symbol)) }
}
