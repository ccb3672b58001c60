//! What will be decomposed, after any repair, and by which rule.

use std::borrow::Cow;

use super::bound::{self, Witness};
use super::diagnosis::{
    Diagnosis, advise_on_sums, diagnose, large_move, lost_entries, near_whole, unequal_sums, unrepaired,
};
use super::merge::{self, Order};
use super::settings::{Rule, Settings};
use super::step::Sink;
use super::term::{self, Term};
use super::{birkhoff, repair, rounding, schedule, short};
use crate::advice::{Advice, advice, setting};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Rational};
use crate::error::Error;

/// Everything that a certificate is made from.
pub(crate) struct Plan<'a> {
    pub original: &'a GeneralizedSemiautomaton,
    /// The original, unless it was repaired.
    pub automaton: Cow<'a, GeneralizedSemiautomaton>,
    /// For each symbol, the most by which the repair has moved an entry.
    pub deviations: Vec<Rational>,
    pub notes: Vec<Advice>,
    settings: &'a Settings,
    /// Never `Auto`.
    rule: Rule,
    /// Terms from elsewhere, one list for each symbol.
    given: Option<Vec<Vec<Term>>>,
}

impl<'a> Plan<'a> {
    /// `transposed` says that the user has asked for the transpose of the file.
    pub fn new(
        original: &'a GeneralizedSemiautomaton,
        settings: &'a Settings,
        transposed: bool,
        budget: &Budget,
    ) -> Result<Self, Error> {
        if original.axes.is_rectangular() && !settings.rule.is_rectangular() {
            let way_out =
                advice!("use {} or {}", setting("rule").to("lottery"), setting("rule").to("schedule"));
            return Err(Error::new("not_square", "the input was read as a rectangle").advise(way_out));
        }
        let mut plan = Self::of(original, settings, None);
        match &settings.tolerance {
            Some(tolerance) => plan.repair(tolerance, transposed, budget)?,
            None if settings.rule == Rule::Lottery => plan.notes.extend(near_whole(original, budget)),
            None if settings.rule == Rule::Schedule => {}
            None if settings.rule == Rule::Birkhoff && !original.is_balanced(budget)? => {}
            None => plan.notes.extend(advise_on_sums(original, transposed, budget)),
        }
        plan.rule = match settings.rule {
            Rule::Auto | Rule::Birkhoff if plan.automaton.is_balanced(budget)? => Rule::Birkhoff,
            Rule::Birkhoff => {
                let written = plan.without_noise();
                return Err(unequal_sums(&diagnose(&written, budget), &written, budget)?);
            }
            Rule::Auto => Rule::Paper,
            rule => rule,
        };
        Ok(plan)
    }

    /// With terms from elsewhere, the rule in the settings says only whether they are a lottery or a schedule.
    pub fn of(
        original: &'a GeneralizedSemiautomaton,
        settings: &'a Settings,
        given: Option<Vec<Vec<Term>>>,
    ) -> Self {
        let (automaton, deviations) =
            (Cow::Borrowed(original), vec![Rational::ZERO; original.matrices.len()]);
        Self { original, automaton, deviations, notes: Vec::new(), settings, rule: settings.rule, given }
    }

    fn without_noise(&self) -> Cow<'a, GeneralizedSemiautomaton> {
        let mut automaton = Cow::Borrowed(self.original);
        if self.original.matrices.iter().flat_map(Matrix::units).any(Rational::is_negative) {
            let positive = |matrix: &Matrix| {
                matrix.with_values(matrix.entries().map(|(.., value)| value.max(Rational::ZERO)))
            };
            automaton.to_mut().matrices = self.original.matrices.iter().map(positive).collect();
        }
        automaton
    }

    /// Takes the narrowest class within the tolerance, or else the input as written with a note on why.
    fn repair(&mut self, tolerance: &Rational, transposed: bool, budget: &Budget) -> Result<(), Error> {
        self.automaton = self.without_noise();
        if let Cow::Owned(_) = self.automaton {
            self.notes.push("negative entries within the tolerance became 0".into());
        }
        let (automaton, probabilities) = (&*self.automaton, self.rule == Rule::Lottery);
        let each = |repair: &dyn Fn(&Matrix) -> Result<Option<Matrix>, Error>| {
            automaton
                .matrices
                .iter()
                .map(|matrix| repair(matrix).transpose())
                .collect::<Option<Result<Vec<_>, _>>>()
                .transpose()
        };
        let repaired = if self.rule.is_rectangular() {
            let repaired = each(&|matrix| repair::whole_sums(matrix, tolerance, probabilities, budget))?;
            repaired.or_else(|| {
                self.notes.push("the lines that are near whole sums cannot all reach them within the tolerance, so they stand as written".into());
                let at_most_one = |matrix: &Matrix| matrix.with_values(matrix.entries().map(|(.., value)| value.min(Rational::ONE)));
                probabilities.then(|| automaton.matrices.iter().map(at_most_one).collect())
            })
        } else if let Some(repaired) = each(&|matrix| repair::doubly_stochastic(matrix, tolerance, budget))? {
            Some(repaired)
        } else {
            let (repaired, diagnosis) =
                (each(&|matrix| repair::stochastic(matrix, tolerance, budget))?, diagnose(automaton, budget));
            self.notes.extend(match diagnosis {
                _ if repaired.is_none() => Some(unrepaired(&diagnosis, automaton, transposed, budget)),
                Diagnosis::Rounded { permutations: false, .. } => {
                    Diagnosis::AsMeant.note(automaton, transposed)
                }
                _ => diagnosis.note(automaton, transposed),
            });
            repaired
        };
        if let Some(matrices) = repaired.filter(|matrices| *matrices != automaton.matrices) {
            self.automaton.to_mut().matrices = matrices;
        }
        let moves = self
            .original
            .matrices
            .iter()
            .zip(&self.automaton.matrices)
            .map(|(before, after)| before.largest_difference(after));
        let moves: Vec<_> = moves
            .take_while(|_| matches!(self.automaton, Cow::Owned(_)))
            .enumerate()
            .filter_map(|(symbol, moved)| Some((symbol, moved?)))
            .collect();
        for (symbol, (.., [before, after])) in &moves {
            self.deviations[*symbol] = (before - after).abs();
        }
        let largest = moves.iter().max_by_key(|(symbol, _)| &self.deviations[*symbol]);
        let lost = || lost_entries(self.original, &self.automaton);
        self.notes.extend(
            largest.and_then(|(symbol, moved)| large_move(self.original, *symbol, moved).or_else(lost)),
        );
        Ok(())
    }

    /// Whether the certificate has format 2.
    pub fn is_rectangular(&self) -> bool {
        self.rule.is_rectangular()
    }

    /// The rule, as the certificate spells it.
    pub fn rule(&self) -> &'static str {
        match self.rule {
            Rule::Lottery => "lottery",
            Rule::Schedule => "schedule",
            _ if self.given.is_some() => "given",
            Rule::Auto | Rule::Paper => "paper",
            Rule::Monotone => "monotone",
            Rule::Birkhoff => "birkhoff",
            Rule::Short => "short",
        }
    }

    /// Whether each symbol takes all threads, so that symbols must take turns.
    pub fn is_timed(&self) -> bool {
        self.settings.searches() && self.settings.time.is_some()
    }

    /// Decomposes one symbol, and returns the witness of a lower bound if the rule looks for one.
    pub fn steps(&self, symbol: usize, budget: &Budget, sink: Sink<'_>) -> Result<Option<Witness>, Error> {
        let matrix = &self.automaton.matrices[symbol];
        let job = short::Job { settings: self.settings, symbols: self.automaton.matrices.len() };
        match (self.rule, self.given.as_ref().map(|given| &given[symbol])) {
            (Rule::Lottery | Rule::Schedule, Some(terms)) => term::set_steps(matrix, terms, sink)?,
            (_, Some(terms)) => {
                term::map_steps(matrix, terms, budget, sink)?;
                return Ok(bound::lower_bound(matrix, term::are_permutations(terms, matrix)).witness);
            }
            (Rule::Auto | Rule::Paper, None) => merge::steps(matrix, Order::Smallest, budget, sink)?,
            (Rule::Monotone, None) => merge::steps(matrix, Order::Leftmost, budget, sink)?,
            (Rule::Birkhoff, None) => birkhoff::steps(matrix, budget, sink)?,
            (Rule::Short, None) => {
                return short::steps(matrix, &job, !self.automaton.is_balanced(budget)?, budget, sink);
            }
            (Rule::Lottery, None) => rounding::steps(matrix, matrix.scale(), budget, sink)?,
            (Rule::Schedule, None) if self.settings.search => {
                schedule::few_steps(matrix, &job, budget, sink)?
            }
            (Rule::Schedule, None) => {
                rounding::steps(matrix, &matrix.largest_line_sum(budget)?, budget, sink)?
            }
        }
        Ok(None)
    }
}
