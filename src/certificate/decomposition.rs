//! A decomposition that a certificate proves.

use std::sync::{Arc, OnceLock};

use super::letters::Letters;
use super::parse::{self, Outline};
use crate::automaton::{
    Alphabet, Axes, Budget, GeneralizedSemiautomaton, Map, Matrix, Rational, Selection, Semiautomaton, Source,
};
use crate::check::Verdict;
use crate::decompose::Trace;
use crate::error::Error;
use crate::limits::Limits;

/// A valid certificate with its verdict: some matrices, and the terms that add up to them.
///
/// It holds the certificate's bytes, and reads each part of them when that is first needed. Its clones share all of
/// that. [`Decomposition::new`] has an example.
#[derive(Clone, Debug)]
pub struct Decomposition(Arc<Content>);

#[derive(Debug)]
struct Content {
    certificate: Vec<u8>,
    verdict: Verdict,
    limits: Limits,
    outline: Outline,
    automaton: OnceLock<GeneralizedSemiautomaton>,
    /// One for each symbol.
    originals: Vec<OnceLock<Matrix>>,
    traces: Vec<OnceLock<Trace>>,
    letters: OnceLock<Result<Letters, Error>>,
}

/// A weight with the entries that it is given to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Positive.
    pub weight: Rational,
    /// Equal selections have one letter. Letters are named z1, z2, … by first use.
    pub letter: String,
    /// The term's 0/1 matrix.
    pub selection: Selection,
}

impl Decomposition {
    /// The verdict is the checker's on these bytes, and is valid.
    pub(crate) fn of_verified(
        certificate: Vec<u8>,
        verdict: Verdict,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let outline = Outline::of(&certificate)?;
        outline.blocks.iter().try_for_each(|_| budget.reserve(outline.axes.size[0], 8))?;
        let originals = outline.blocks.iter().map(|_| OnceLock::new()).collect();
        let traces = outline.blocks.iter().map(|_| OnceLock::new()).collect();
        let (limits, automaton, letters) = (budget.limits, OnceLock::new(), OnceLock::new());
        Ok(Self(Arc::new(Content {
            certificate,
            verdict,
            limits,
            outline,
            automaton,
            originals,
            traces,
            letters,
        })))
    }

    /// The bytes that the checker has verified.
    pub fn certificate(&self) -> &[u8] {
        &self.0.certificate
    }

    /// What the checker has established about them.
    pub fn verdict(&self) -> &Verdict {
        &self.0.verdict
    }

    /// The size of the matrices, and the names of their rows and columns.
    pub fn axes(&self) -> &Axes {
        &self.0.outline.axes
    }

    /// The matrices that were decomposed, after any repair.
    pub fn automaton(&self) -> &GeneralizedSemiautomaton {
        let Content { certificate, outline: Outline { axes, symbols, blocks, .. }, limits, .. } = &*self.0;
        self.0.automaton.get_or_init(|| {
            let matrices = blocks
                .iter()
                .map(|block| parse::matrix(&certificate[block.rows.clone()], axes.size, block.scale.clone()));
            GeneralizedSemiautomaton {
                axes: axes.clone(),
                symbols: symbols.clone(),
                matrices: matrices.collect(),
                limits: *limits,
            }
        })
    }

    /// The weights of one symbol's terms, in order. Fails on an unknown symbol.
    pub fn weights(&self, symbol: &str) -> Result<impl ExactSizeIterator<Item = Rational> + use<'_>, Error> {
        Ok(self.coefficients(self.symbols().position(symbol, "symbol")?))
    }

    /// One symbol's terms, in order. Each is made when it is reached, and `nth` skips at no cost. Fails on an unknown
    /// symbol.
    pub fn terms(&self, symbol: &str) -> Result<impl ExactSizeIterator<Item = Term> + use<'_>, Error> {
        let symbol = self.symbols().position(symbol, "symbol")?;
        let letters = self.letters(&self.budget())?;
        Ok(Terms { decomposition: self, letters, symbol, steps: 0..self.trace(symbol).len() })
    }

    /// The first factor: the weight of each letter for each symbol.
    pub fn source(&self) -> Result<Source, Error> {
        self.source_within(&self.budget())
    }

    /// The second factor: the map of each letter. Where all matrices are zero it has one map, which is nowhere
    /// defined. Fails for a lottery or a schedule.
    pub fn semiautomaton(&self) -> Result<Semiautomaton, Error> {
        self.axes().require_states("a semiautomaton")?;
        let (budget, states) = (self.budget(), self.axes().size[0]);
        let letters = self.letters(&budget)?;
        budget.reserve(letters.count(), 4 * states)?;
        let mut maps: Vec<Map> = (0..letters.count()).map(|letter| letters.selection(letter).map()).collect();
        if maps.is_empty() {
            maps.push(Map::new(vec![None; states])?);
        }
        let symbols = Alphabet::new((0..maps.len()).map(Letters::name))?;
        Ok(Semiautomaton { symbols, maps, limits: self.0.limits })
    }

    /// The budget of one job on this decomposition.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.0.limits)
    }

    pub(crate) fn rule(&self) -> &str {
        &self.0.outline.rule
    }

    pub(crate) fn symbols(&self) -> &Alphabet {
        &self.0.outline.symbols
    }

    /// How far the matrices are from the user's, if they were repaired.
    pub(crate) fn deviation(&self) -> Option<&str> {
        self.verdict().deviation.as_deref().filter(|deviation| *deviation != "0")
    }

    pub(crate) fn scale(&self, symbol: usize) -> &Rational {
        &self.0.outline.blocks[symbol].scale
    }

    /// The user's matrix, if it was repaired. It may have negative entries.
    pub(crate) fn original(&self, symbol: usize) -> Option<&Matrix> {
        let records = Some(&self.0.certificate[self.0.outline.blocks[symbol].original.clone()])
            .filter(|records| !records.is_empty())?;
        Some(self.0.originals[symbol].get_or_init(|| parse::matrix(records, self.axes().size, Rational::ONE)))
    }

    pub(crate) fn trace(&self, symbol: usize) -> &Trace {
        let records = &self.0.certificate[self.0.outline.blocks[symbol].steps.clone()];
        self.0.traces[symbol]
            .get_or_init(|| parse::trace(records, self.positioned().map(|matrices| &matrices[symbol])))
    }

    /// The matrices, if the steps name positions in them.
    fn positioned(&self) -> Option<&[Matrix]> {
        self.axes().rectangular.then(|| self.automaton().matrices.as_slice())
    }

    pub(crate) fn coefficients(&self, symbol: usize) -> impl ExactSizeIterator<Item = Rational> {
        self.trace(symbol).steps().map(move |step| step.coefficient.over(self.scale(symbol)))
    }

    pub(crate) fn letters(&self, budget: &Budget) -> Result<&Letters, Error> {
        let find = || {
            let traces: Vec<&Trace> = (0..self.0.traces.len()).map(|symbol| self.trace(symbol)).collect();
            Letters::new(self.axes().size[0], &traces, self.positioned(), budget)
        };
        self.0.letters.get_or_init(find).as_ref().map_err(Error::clone)
    }

    pub(crate) fn source_within(&self, budget: &Budget) -> Result<Source, Error> {
        let letters = self.letters(budget)?;
        let terms = letters
            .of_steps
            .iter()
            .enumerate()
            .map(|(symbol, letters)| letters.iter().copied().zip(self.coefficients(symbol)));
        Source::from_terms(
            self.symbols().clone(),
            Alphabet::new((0..letters.count()).map(Letters::name))?,
            terms,
            budget,
        )
    }
}

struct Terms<'a> {
    decomposition: &'a Decomposition,
    letters: &'a Letters,
    symbol: usize,
    steps: std::ops::Range<usize>,
}

impl Iterator for Terms<'_> {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Term> {
        let (step, Self { decomposition, letters, symbol, .. }) = (self.steps.nth(skipped)?, &*self);
        let weight = decomposition.trace(*symbol).step(step).coefficient.over(decomposition.scale(*symbol));
        let letter = letters.of_steps[*symbol][step];
        Some(Term { weight, letter: Letters::name(letter), selection: letters.selection(letter) })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.steps.size_hint()
    }
}

impl ExactSizeIterator for Terms<'_> {}
