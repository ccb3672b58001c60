//! Generalized semiautomata: one nonnegative matrix for each symbol.

use super::map::same_size;
use super::monoid::Extent;
use super::{Alphabet, Axes, Budget, Map, Matrix, Monoid};
use crate::error::Error;
use crate::limits::Limits;

/// A nonnegative n×n matrix Q_x for each symbol x.
///
/// Its methods keep to the [`Limits`] that it was made with, and fail past them.
///
/// ```
/// use semidet::{GeneralizedSemiautomaton, Input, Limits, Options};
/// let input = Input::from_bytes("x.csv", b"1/2,1/2\n0,1\n", &Options::default())?;
/// let chain = GeneralizedSemiautomaton::from_input(&input, Limits::default())?;
/// assert!(chain.is_stochastic()?);
/// let (_, _, stay) = chain.word(&["x", "x"])?.entries().next().expect("a nonzero entry");
/// assert_eq!(stay.to_string(), "1/4");
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneralizedSemiautomaton {
    pub(crate) axes: Axes,
    pub(crate) symbols: Alphabet,
    /// At least one, all of one size.
    pub(crate) matrices: Vec<Matrix>,
    pub(crate) limits: Limits,
}

impl GeneralizedSemiautomaton {
    /// From symbols and their matrices, with the default limits. Fails on none, a repeat or unequal sizes.
    pub fn new<S: Into<String>>(matrices: impl IntoIterator<Item = (S, Matrix)>) -> Result<Self, Error> {
        let (names, matrices): (Vec<S>, Vec<Matrix>) = matrices.into_iter().unzip();
        let states = same_size(matrices.iter().flat_map(Matrix::size))?;
        Ok(Self {
            axes: Axes::of_states(states, None),
            symbols: Alphabet::new(names)?,
            matrices,
            limits: Limits::default(),
        })
    }

    /// The number of states, or of rows.
    pub fn states(&self) -> usize {
        self.axes.size[0]
    }

    /// The size of the matrices, and the names of their rows and columns.
    pub fn axes(&self) -> &Axes {
        &self.axes
    }

    /// Each symbol with its matrix, in order.
    pub fn matrices(&self) -> impl ExactSizeIterator<Item = (&str, &Matrix)> {
        self.symbols.names().zip(&self.matrices)
    }

    /// Whether `test` holds for each matrix.
    pub(crate) fn all(&self, test: impl Fn(&Matrix) -> Result<bool, Error>) -> Result<bool, Error> {
        self.matrices.iter().try_fold(true, |so_far, matrix| Ok(so_far && test(matrix)?))
    }

    pub(crate) fn rows_sum_to_one(&self, budget: &Budget) -> Result<bool, Error> {
        self.all(|matrix| Ok(matrix.common_row_sum(budget)?.as_ref() == Some(matrix.scale())))
    }

    /// Whether in each matrix all rows and columns have one sum.
    pub(crate) fn is_balanced(&self, budget: &Budget) -> Result<bool, Error> {
        self.all(|matrix| matrix.is_balanced(budget))
    }

    /// Whether every row of every matrix sums to 1.
    pub fn is_stochastic(&self) -> Result<bool, Error> {
        self.rows_sum_to_one(&Budget::new(self.limits))
    }

    /// Whether every row and column of every matrix sums to 1.
    pub fn is_doubly_stochastic(&self) -> Result<bool, Error> {
        Ok(self.class(&Budget::new(self.limits))? == "doubly_stochastic")
    }

    /// The class, as certificates and JSON results spell it.
    pub(crate) fn class(&self, budget: &Budget) -> Result<&'static str, Error> {
        if !self.rows_sum_to_one(budget)? {
            return Ok("general");
        }
        Ok(if self.is_balanced(budget)? { "doubly_stochastic" } else { "stochastic" })
    }

    /// Q_u = Q_x1 ⋯ Q_xk, and the identity for the empty word. Fails on an unknown symbol.
    pub fn word(&self, word: &[impl AsRef<str>]) -> Result<Matrix, Error> {
        self.axes.require_states("a word")?;
        let (budget, identity) = (Budget::new(self.limits), Map::identity(self.states()).matrix());
        let mut symbols = self.symbols.spell(word, "symbol")?.into_iter();
        symbols.try_fold(identity, |product, symbol| product.times(&self.matrices[symbol], &budget))
    }

    /// The monoid of all Q_u, which is often infinite, up to `limit` elements.
    pub fn monoid(&self, limit: usize) -> Result<Monoid<Matrix>, Error> {
        self.generate(Extent::UpTo(limit))
    }

    /// The monoid up to 1,000 elements, or up to 100 where more would pass the [`Limits`].
    pub fn monoid_within_limits(&self) -> Result<Monoid<Matrix>, Error> {
        self.generate(Extent::Affordable(1000))
    }

    fn generate(&self, extent: Extent) -> Result<Monoid<Matrix>, Error> {
        self.axes.require_states("a monoid")?;
        let (budget, identity) = (Budget::new(self.limits), Map::identity(self.states()).matrix());
        Monoid::generate(identity, &self.matrices, extent, &budget, |left, right| left.times(right, &budget))
    }
}
