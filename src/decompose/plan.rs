//! What will be decomposed, after any repair, and by which rule.

use std::borrow::Cow;

use super::merge::{self, Order};
use super::repair::repair;
use super::{Rule, Settings, Sink, Term, Watch, Witness, advice, birkhoff, bound, short, term};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Rational};
use crate::error::Error;
use crate::phrase::quote;

/// Everything that a certificate is made from.
pub(crate) struct Plan<'a> {
    pub original: &'a GeneralizedSemiautomaton,
    /// The original, unless it was repaired.
    pub automaton: Cow<'a, GeneralizedSemiautomaton>,
    pub notes: Vec<String>,
    method: Method<'a>,
}

enum Method<'a> {
    Paper,
    Monotone,
    Birkhoff,
    /// `auto_is_paper` when some symbol's sums differ, so that `paper` is the rule to beat.
    Short {
        settings: &'a Settings,
        auto_is_paper: bool,
    },
    Given(Vec<Vec<Term>>),
}

impl<'a> Plan<'a> {
    pub fn new(original: &'a GeneralizedSemiautomaton, settings: &'a Settings) -> Result<Self, Error> {
        let (automaton, notes) = match &settings.tolerance {
            Some(tolerance) if tolerance.is_negative() => {
                return Err(Error::new("bad_option", "the tolerance must be 0 or more"));
            }
            Some(tolerance) => repair(original, tolerance)?,
            None => (Cow::Borrowed(original), advice(original)),
        };
        let balanced = || automaton.all(Matrix::is_balanced);
        let method = match settings.rule {
            Rule::Auto | Rule::Birkhoff if balanced()? => Method::Birkhoff,
            Rule::Birkhoff => return Err(unequal_sums(&automaton, &notes)?),
            Rule::Auto | Rule::Paper => Method::Paper,
            Rule::Monotone => Method::Monotone,
            Rule::Short => Method::Short { settings, auto_is_paper: !balanced()? },
        };
        Ok(Self { original, automaton, notes, method })
    }

    /// For terms from elsewhere: one list for each symbol.
    pub fn given(automaton: &'a GeneralizedSemiautomaton, terms: Vec<Vec<Term>>) -> Self {
        let method = Method::Given(terms);
        Self { original: automaton, automaton: Cow::Borrowed(automaton), notes: Vec::new(), method }
    }

    /// The rule, as the certificate spells it.
    pub fn rule(&self) -> &'static str {
        match self.method {
            Method::Paper => "paper",
            Method::Monotone => "monotone",
            Method::Birkhoff => "birkhoff",
            Method::Short { .. } => "short",
            Method::Given(_) => "given",
        }
    }

    /// Whether each symbol takes all threads, so that symbols must take turns.
    pub fn is_timed(&self) -> bool {
        matches!(self.method, Method::Short { settings, .. } if settings.time.is_some())
    }

    /// Decomposes one symbol, and returns the witness of a lower bound if the rule looks for one.
    pub fn steps(
        &self,
        symbol: usize,
        budget: &Budget,
        watch: &Watch,
        sink: Sink<'_>,
    ) -> Result<Option<Witness>, Error> {
        let matrix = &self.automaton.matrices[symbol];
        match &self.method {
            Method::Paper => merge::steps(matrix, Order::Smallest, budget, sink).map(|()| None),
            Method::Monotone => merge::steps(matrix, Order::Leftmost, budget, sink).map(|()| None),
            Method::Birkhoff => birkhoff::steps(matrix, budget, sink).map(|()| None),
            &Method::Short { settings, auto_is_paper } => {
                let job =
                    short::Job { settings, symbols: self.automaton.matrices.len(), auto_is_paper, watch };
                short::steps(matrix, &job, budget, sink)
            }
            Method::Given(terms) => {
                term::steps(matrix, &terms[symbol], budget, sink)?;
                let mut used = terms[symbol].iter().filter(|term| !term.coefficient.is_zero());
                let permutations = used.all(|term| term.map.is_permutation());
                Ok(bound::lower_bound(matrix, permutations).witness)
            }
        }
    }
}

/// Why `birkhoff` cannot apply: the line whose sum is furthest from the usual one.
fn unequal_sums(automaton: &GeneralizedSemiautomaton, notes: &[String]) -> Result<Error, Error> {
    let budget = automaton.budget();
    let mut cause = String::from("the rule birkhoff needs all rows and columns to have the same sum");
    for (name, matrix) in automaton.matrices() {
        if matrix.is_balanced(&budget)? {
            continue;
        }
        let mut sums = matrix.row_sums(&budget)?;
        sums.extend(matrix.column_sums(&budget)?);
        sums.sort_unstable();
        let median = sums[sums.len() / 2].over(matrix.scale());
        let near_one = (&median - &Rational::ONE).abs() <= Rational::ratio(1, 100);
        let target = if near_one { Rational::ONE } else { median };
        let worst = matrix.worst_line(&target, &budget)?;
        let (sum, miss, target) = (worst.sum.readable(), worst.miss.readable(), target.readable());
        cause =
            format!("symbol {}: {} sums to {sum}, off {target} by {miss}; {cause}", quote(name), worst.line);
        break;
    }
    let notes = notes.iter().filter_map(|note| note.rsplit('\n').next()).filter(|line| line.contains("--"));
    Ok(Error::new("unequal_sums", notes.fold(cause, |cause, way_out| format!("{cause}.\n{way_out}"))))
}
