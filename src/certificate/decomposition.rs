//! A decomposition that a certificate proves.

use std::sync::OnceLock;

use super::letters::Letters;
use crate::automaton::{Alphabet, GeneralizedSemiautomaton, Map, Matrix, Rational, Semiautomaton, Source};
use crate::decompose::Trace;
use crate::error::Error;

/// The content of a valid certificate: some matrices, and the two factors whose sequential product they are.
///
/// [`Decomposition::from_certificate`] has an example.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub(crate) rule: String,
    pub(crate) automaton: GeneralizedSemiautomaton,
    /// One for each symbol.
    pub(crate) blocks: Vec<Block>,
    letters: OnceLock<Result<Letters, Error>>,
}

/// What a certificate holds for one symbol, besides its matrix.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// The user's matrix, if it was repaired. It may have negative entries.
    pub original: Option<Matrix>,
    pub trace: Trace,
}

impl Decomposition {
    pub(super) fn new(rule: String, automaton: GeneralizedSemiautomaton, blocks: Vec<Block>) -> Self {
        Self { rule, automaton, blocks, letters: OnceLock::new() }
    }

    /// The matrices that were decomposed, after any repair.
    pub fn automaton(&self) -> &GeneralizedSemiautomaton {
        &self.automaton
    }

    /// The distinct maps, which are found when they are first needed.
    pub(crate) fn letters(&self) -> Result<&Letters, Error> {
        let find = || Letters::new(self.automaton.states(), &self.blocks, &self.automaton.budget());
        self.letters.get_or_init(find).as_ref().map_err(Error::clone)
    }

    /// One symbol's steps, each as its letter and its coefficient.
    pub(crate) fn terms(&self, symbol: usize) -> Result<impl Iterator<Item = (usize, Rational)>, Error> {
        let scale = self.automaton.matrices[symbol].scale();
        let coefficients = self.blocks[symbol].trace.steps().map(move |step| step.coefficient.over(scale));
        Ok(self.letters()?.of_steps[symbol].iter().copied().zip(coefficients))
    }

    /// The first factor: the weight of each letter for each symbol. Letters are named z1, z2, … by first use.
    pub fn source(&self) -> Result<Source, Error> {
        let letters = Alphabet::new((0..self.letters()?.count()).map(Letters::name))?;
        let terms = (0..self.blocks.len()).map(|symbol| self.terms(symbol)).collect::<Result<Vec<_>, _>>()?;
        Source::from_terms(self.automaton.symbols.clone(), letters, terms, self.automaton.limits)
    }

    /// The second factor: the map of each letter. Where all matrices are zero it has one map, which is nowhere
    /// defined.
    pub fn semiautomaton(&self) -> Result<Semiautomaton, Error> {
        let (letters, states) = (self.letters()?, self.automaton.states());
        self.automaton.budget().reserve(letters.count(), 4 * states)?;
        let mut maps: Vec<Map> = (0..letters.count()).map(|letter| letters.map(letter)).collect();
        if maps.is_empty() {
            maps.push(Map::new(vec![None; states])?);
        }
        let symbols = Alphabet::new((0..maps.len()).map(Letters::name))?;
        Ok(Semiautomaton { symbols, maps, limits: self.automaton.limits })
    }
}
