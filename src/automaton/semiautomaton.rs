//! Semiautomata: one partial map for each symbol.

use super::map::same_size;
use super::monoid::Extent;
use super::{Alphabet, Axes, Budget, GeneralizedSemiautomaton, Map, Matrix, Monoid};
use crate::error::Error;
use crate::limits::Limits;

/// A partial map δ_x on the states for each symbol x.
///
/// ```
/// use semidet::{Map, Semiautomaton};
/// let x = Map::new([Some(0), Some(0), Some(0)])?;
/// let y = Map::new([Some(1), Some(1), Some(2)])?;
/// let automaton = Semiautomaton::new([("x", x), ("y", y)])?;
/// assert_eq!(automaton.word(&["x", "y"])?.to_string(), "(2,2,2)");
/// assert_eq!(automaton.monoid(100)?.size(), 4);
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Semiautomaton {
    pub(crate) symbols: Alphabet,
    /// At least one, all of one size.
    pub(crate) maps: Vec<Map>,
    pub(crate) limits: Limits,
}

impl GeneralizedSemiautomaton {
    /// The semiautomaton that this embeds, if all its matrices are semideterministic.
    pub fn semiautomaton(&self) -> Option<Semiautomaton> {
        let maps = self
            .matrices
            .iter()
            .map(Matrix::map)
            .collect::<Option<_>>()
            .filter(|_| !self.axes.rectangular)?;
        Some(Semiautomaton { symbols: self.symbols.clone(), maps, limits: self.limits })
    }
}

impl Semiautomaton {
    /// From symbols and their maps, with the default limits. Fails on none, a repeat or unequal sizes.
    pub fn new<S: Into<String>>(maps: impl IntoIterator<Item = (S, Map)>) -> Result<Self, Error> {
        let (names, maps): (Vec<S>, Vec<Map>) = maps.into_iter().unzip();
        same_size(maps.iter().map(Map::states))?;
        Ok(Self { symbols: Alphabet::new(names)?, maps, limits: Limits::default() })
    }

    /// Each symbol with its map, in order.
    pub fn maps(&self) -> impl ExactSizeIterator<Item = (&str, &Map)> {
        self.symbols.names().zip(&self.maps)
    }

    /// δ_u = δ_x1 ⋯ δ_xk, and the identity for the empty word. Fails on an unknown symbol.
    pub fn word(&self, word: &[impl AsRef<str>]) -> Result<Map, Error> {
        let states = self.maps[0].states();
        Budget::new(self.limits).spend((states as u64).saturating_mul(word.len() as u64))?;
        let symbols = self.symbols.spell(word, "symbol")?.into_iter();
        Ok(symbols.fold(Map::identity(states), |map, symbol| map.followed_by(&self.maps[symbol])))
    }

    /// The transformation monoid of all δ_u, up to `limit` elements.
    pub fn monoid(&self, limit: usize) -> Result<Monoid<Map>, Error> {
        self.generate(Extent::UpTo(limit))
    }

    /// The monoid up to a million elements. Where those would pass the [`Limits`], it stops at a smaller power of
    /// ten, but not below 100.
    pub fn monoid_within_limits(&self) -> Result<Monoid<Map>, Error> {
        self.generate(Extent::Affordable(1_000_000))
    }

    fn generate(&self, extent: Extent) -> Result<Monoid<Map>, Error> {
        let (states, budget) = (self.maps[0].states(), Budget::new(self.limits));
        Monoid::generate(Map::identity(states), &self.maps, extent, &budget, |left, right| {
            budget.reserve(states, 4).map(|()| left.followed_by(right))
        })
    }

    /// The embedding as 0/1 matrices. δ_u ↦ Q_u is an isomorphism between the two monoids.
    pub fn embedding(&self) -> GeneralizedSemiautomaton {
        let matrices = self.maps.iter().map(Map::matrix).collect();
        GeneralizedSemiautomaton {
            axes: Axes::of_states(self.maps[0].states(), None),
            symbols: self.symbols.clone(),
            matrices,
            limits: self.limits,
        }
    }
}
