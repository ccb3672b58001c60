//! Generalized semiautomata: one nonnegative matrix for each symbol.

use super::matrix::same_size;
use super::{Alphabet, Budget, Map, Matrix, Monoid, Rational, Semiautomaton};
use crate::error::Error;
use crate::limits::Limits;
use crate::read::{Input, Table};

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
    pub(crate) state_names: Option<Vec<String>>,
    pub(crate) symbols: Alphabet,
    /// At least one, all of one size.
    pub(crate) matrices: Vec<Matrix>,
    pub(crate) limits: Limits,
}

impl GeneralizedSemiautomaton {
    /// From symbols and their matrices, with the default limits. Fails on none, a repeat or unequal sizes.
    pub fn new<S: Into<String>>(matrices: impl IntoIterator<Item = (S, Matrix)>) -> Result<Self, Error> {
        let (names, matrices): (Vec<S>, Vec<Matrix>) = matrices.into_iter().unzip();
        same_size(matrices.iter().map(Matrix::states))?;
        Ok(Self { state_names: None, symbols: Alphabet::new(names)?, matrices, limits: Limits::default() })
    }

    /// The exact values of what was read. Fails at the first negative entry, naming its place.
    pub fn from_input(input: &Input, limits: Limits) -> Result<Self, Error> {
        Self::with_noise(input, limits, &Rational::ZERO)
    }

    /// Like `from_input`, but keeps negative entries of a size up to `noise` for a repair to remove.
    pub(crate) fn with_noise(input: &Input, limits: Limits, noise: &Rational) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        let convert = |table: &Table| {
            let matrix = Matrix::from_table(input.states, table, &budget)?;
            refuse_negative(&matrix, table, noise).map(|()| matrix)
        };
        Ok(Self {
            state_names: input.state_names.clone(),
            symbols: Alphabet::new(input.tables.iter().map(|table| table.name.as_str()))?,
            matrices: input.tables.iter().map(convert).collect::<Result<_, _>>()?,
            limits,
        })
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.matrices[0].states()
    }

    /// A state's name, or else its number from 1.
    pub(crate) fn state_name(&self, state: usize) -> String {
        self.state_names.as_ref().map_or_else(|| (state + 1).to_string(), |names| names[state].clone())
    }

    /// Each symbol with its matrix, in order.
    pub fn matrices(&self) -> impl ExactSizeIterator<Item = (&str, &Matrix)> {
        self.symbols.names().zip(&self.matrices)
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.limits)
    }

    /// Whether `test` holds for each matrix.
    pub(crate) fn all(&self, test: impl Fn(&Matrix, &Budget) -> Result<bool, Error>) -> Result<bool, Error> {
        let budget = self.budget();
        self.matrices.iter().try_fold(true, |so_far, matrix| Ok(so_far && test(matrix, &budget)?))
    }

    /// Whether every row of every matrix sums to 1.
    pub fn is_stochastic(&self) -> Result<bool, Error> {
        self.all(|matrix, budget| Ok(matrix.common_row_sum(budget)?.as_ref() == Some(matrix.scale())))
    }

    /// Whether every row and column of every matrix sums to 1.
    pub fn is_doubly_stochastic(&self) -> Result<bool, Error> {
        Ok(self.is_stochastic()? && self.all(Matrix::is_balanced)?)
    }

    /// The class, as certificates and JSON results spell it.
    pub(crate) fn class(&self) -> Result<&'static str, Error> {
        if !self.is_stochastic()? {
            return Ok("general");
        }
        let doubly = self.all(Matrix::is_balanced)?;
        Ok(if doubly { "doubly_stochastic" } else { "stochastic" })
    }

    /// Q_u = Q_x1 ⋯ Q_xk, and the identity for the empty word. Fails on an unknown symbol.
    pub fn word(&self, word: &[impl AsRef<str>]) -> Result<Matrix, Error> {
        let (budget, identity) = (self.budget(), Map::identity(self.states()).matrix());
        let mut symbols = self.symbols.spell(word, "symbol")?.into_iter();
        symbols.try_fold(identity, |product, symbol| product.times(&self.matrices[symbol], &budget))
    }

    /// The monoid of all Q_u, which is often infinite, up to `limit` elements.
    pub fn monoid(&self, limit: usize) -> Result<Monoid<Matrix>, Error> {
        let (budget, identity) = (self.budget(), Map::identity(self.states()).matrix());
        Monoid::generate(identity, &self.matrices, limit, &budget, |left, right| left.times(right, &budget))
    }

    /// The semiautomaton that this embeds, if all its matrices are semideterministic.
    pub fn semiautomaton(&self) -> Option<Semiautomaton> {
        let maps = self.matrices.iter().map(Matrix::map).collect::<Option<_>>()?;
        Some(Semiautomaton { symbols: self.symbols.clone(), maps, limits: self.limits })
    }
}

fn refuse_negative(matrix: &Matrix, table: &Table, noise: &Rational) -> Result<(), Error> {
    let floor = -&(noise * matrix.scale());
    let mut negatives = matrix.cells().filter(|cell| cell.2.is_negative());
    let Some((row, column, units)) = negatives.find(|cell| *cell.2 < floor) else { return Ok(()) };
    let value = units.over(matrix.scale());
    let entry = table.entries.iter().find(|entry| (entry.row, entry.column) == (row, column));
    let spelled =
        entry.map(|entry| table.literal(entry)).filter(|text| Rational::from_literal(text) == value);
    let shown = spelled.map_or_else(|| value.readable(), str::to_owned);
    let mut cause = format!("{shown} is negative; a semiautomaton's entries must be 0 or more");
    let lowest = negatives.map(|cell| cell.2).fold(units, Ord::min).over(matrix.scale());
    let power = lowest.abs().magnitude() + 1;
    if power <= -3 {
        cause += &format!(". If it is rounding noise, `decompose --tolerance 1e{power}` makes it 0");
    }
    Err(Error::new("negative_entry", cause).at(entry.map_or_else(|| table.file.clone(), |e| table.place(e))))
}
