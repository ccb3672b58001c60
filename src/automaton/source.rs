//! Generalized dependent sources and the sequential product.

use indexmap::{IndexMap, IndexSet};

use super::{Alphabet, Budget, GeneralizedSemiautomaton, Matrix, Rational};
use crate::error::Error;
use crate::limits::Limits;

/// A generalized dependent source: a weight γ(z|x) ≥ 0 for each symbol x and letter z.
///
/// ```
/// use semidet::{Map, Semiautomaton, Source};
/// let coin = Source::new([("x", vec![("stay", "1/4".parse()?), ("swap", "3/4".parse()?)])])?;
/// assert!(coin.is_dependent_source()?);
/// assert_eq!(coin.gamma(&["stay", "swap"], &["x", "x"])?.to_string(), "3/16");
///
/// let (stay, swap) = (Map::new([Some(0), Some(1)])?, Map::new([Some(1), Some(0)])?);
/// let second = Semiautomaton::new([("stay", stay), ("swap", swap)])?.embedding();
/// assert!(coin.product(&second)?.is_doubly_stochastic()?);
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) symbols: Alphabet,
    pub(crate) letters: Alphabet,
    /// For each symbol, the weights by letter, in order of first use.
    pub(crate) weights: Vec<IndexMap<usize, Rational>>,
    pub(crate) limits: Limits,
}

impl Source {
    /// From each symbol's letters and weights, with the default limits. A letter given twice has the sum of its
    /// weights. Fails on no symbol, a repeated one or a negative weight.
    pub fn new<S: Into<String>>(
        weights: impl IntoIterator<Item = (S, Vec<(S, Rational)>)>,
    ) -> Result<Self, Error> {
        let mut letters = IndexSet::new();
        let numbered = |(symbol, terms): (S, Vec<(S, Rational)>)| {
            let terms =
                terms.into_iter().map(|(letter, weight)| (letters.insert_full(letter.into()).0, weight));
            (symbol, terms.collect::<Vec<_>>())
        };
        let (symbols, terms): (Vec<S>, Vec<_>) = weights.into_iter().map(numbered).unzip();
        Self::from_terms(
            Alphabet::new(symbols)?,
            Alphabet::new(letters)?,
            terms,
            &Budget::new(Limits::default()),
        )
    }

    pub(crate) fn from_terms(
        symbols: Alphabet,
        letters: Alphabet,
        terms: impl IntoIterator<Item = impl IntoIterator<Item = (usize, Rational)>>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut weights = Vec::new();
        for (symbol, terms) in symbols.names().zip(terms) {
            let mut merged = IndexMap::new();
            for (term, (letter, weight)) in terms.into_iter().enumerate() {
                if weight.is_negative() {
                    let cause =
                        format!("symbol {symbol:?}, term {}: the weight {weight} is negative", term + 1);
                    return Err(Error::new("negative_entry", cause));
                }
                let sum = merged.entry(letter).or_insert(Rational::ZERO);
                *sum += &weight;
                budget.admit(sum)?;
            }
            weights.push(merged);
        }
        if weights.is_empty() {
            return Err(Error::new("empty", "a source needs at least one symbol"));
        }
        Ok(Self { symbols, letters, weights, limits: budget.limits })
    }

    /// Whether each γ(·|x) sums to 1, which makes this an ordinary dependent source.
    pub fn is_dependent_source(&self) -> Result<bool, Error> {
        let budget = Budget::new(self.limits);
        self.weights
            .iter()
            .try_fold(true, |all, weights| Ok(all && budget.sum(weights.values())? == Rational::ONE))
    }

    /// Each symbol with its letters and their weights, in order of first use.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = (&str, impl Iterator<Item = (&str, &Rational)>)> {
        let named = |(&letter, weight)| (self.letters.name(letter), weight);
        self.symbols.names().zip(self.weights.iter().map(move |weights| weights.iter().map(named)))
    }

    /// γ(v|u): the product over positions, 1 on two empty words, and 0 for unequal lengths. Fails on an unknown
    /// symbol or letter.
    pub fn gamma(&self, letters: &[impl AsRef<str>], word: &[impl AsRef<str>]) -> Result<Rational, Error> {
        let (word, letters) = (self.symbols.spell(word, "symbol")?, self.letters.spell(letters, "letter")?);
        if word.len() != letters.len() {
            return Ok(Rational::ZERO);
        }
        let budget = Budget::new(self.limits);
        word.into_iter().zip(letters).try_fold(Rational::ONE, |product, (symbol, letter)| {
            let product = &product * self.weights[symbol].get(&letter).unwrap_or(&Rational::ZERO);
            budget.admit(&product).map(|()| product)
        })
    }

    /// The sequential product Q_x = Σ_z γ(z|x)·Q_z. Fails unless each letter is a symbol of `second`.
    pub fn product(&self, second: &GeneralizedSemiautomaton) -> Result<GeneralizedSemiautomaton, Error> {
        let budget = Budget::new(self.limits);
        let positions = second.symbols.spell(&self.letters.names().collect::<Vec<_>>(), "letter")?;
        let combine = |weights: &IndexMap<usize, Rational>| {
            let terms = weights.iter().map(|(&letter, weight)| (weight, &second.matrices[positions[letter]]));
            Matrix::combination(second.axes.size, terms, &budget)
        };
        Ok(GeneralizedSemiautomaton {
            axes: second.axes.clone(),
            symbols: self.symbols.clone(),
            matrices: self.weights.iter().map(combine).collect::<Result<_, _>>()?,
            limits: self.limits,
        })
    }
}
