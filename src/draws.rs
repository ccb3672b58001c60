//! Draws letters with exactly the probabilities γ. docs/commands.md fixes the method: it may never change.

use malachite_nz::integer::Integer;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::advice::{advice, setting};
use crate::automaton::{Budget, Map, Rational, Selection};
use crate::certificate::{Decomposition, Letters};
use crate::error::Error;
use crate::phrase::{list, quote};

/// The work of one draw, apart from its rows.
const WORK_PER_DRAW: u64 = 200;
const WORK_PER_ROW: u64 = 10;

/// One letter for each symbol of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draw {
    /// Their names, such as z3.
    pub letters: Vec<String>,
    /// The letters applied one after the other.
    pub selection: Selection,
}

/// The draws that [`Decomposition::draws`] gives.
pub struct Draws<'a> {
    decomposition: &'a Decomposition,
    letters: &'a Letters,
    word: Vec<usize>,
    seed: u64,
    left: u64,
    /// For each symbol and step, the sum of the coefficients up to and including it, in units.
    thresholds: Vec<Vec<Rational>>,
    stream: ChaCha20Rng,
    pub(crate) budget: Budget,
}

impl Decomposition {
    /// Draws `count` times one letter for each symbol of the word, which may be left out if there is one symbol.
    /// Without a seed it takes one from the operating system. A seed gives the same draws in every release.
    ///
    /// ```
    /// use semidet::{Decomposition, Input, Limits, Options, Settings};
    ///
    /// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
    /// let found = Decomposition::new(&input, Limits::default(), &Settings::default())?;
    /// let swaps = found.draws(None, 1000, Some(7))?.filter(|draw| draw.selection.entries().eq([(0, 1), (1, 0)]));
    /// assert!((850..950).contains(&swaps.count()));
    /// # Ok::<(), semidet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless each symbol's weights sum to 1, or if a lottery is given a word of another length than 1.
    pub fn draws(&self, word: Option<&[String]>, count: u64, seed: Option<u64>) -> Result<Draws<'_>, Error> {
        let (budget, symbols) = (self.budget(), self.symbols());
        let letters = self.letters(&budget)?;
        let seed = seed.map_or_else(random_seed, Ok)?;
        let thresholds = (0..symbols.names().len())
            .map(|symbol| self.thresholds(symbol, &budget))
            .collect::<Result<_, _>>()?;
        let word = match word {
            Some(word) => symbols.spell(word, "symbol")?,
            None if symbols.names().len() == 1 => vec![0],
            None => {
                let cause = advice!(
                    "there are several symbols; choose with {}: {}",
                    setting("word"),
                    list(symbols.names())
                );
                return Err(Error::new("ambiguous", cause));
            }
        };
        if word.len() != 1 {
            self.axes().require_states("a word of another length than 1")?;
        }
        let draws = count.saturating_mul(word.len().max(1) as u64);
        budget.spend(draws.saturating_mul(WORK_PER_DRAW + WORK_PER_ROW * letters.size() as u64))?;
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Ok(Draws {
            decomposition: self,
            letters,
            word,
            seed,
            left: count,
            thresholds,
            stream: ChaCha20Rng::from_seed(key),
            budget,
        })
    }

    fn thresholds(&self, symbol: usize, budget: &Budget) -> Result<Vec<Rational>, Error> {
        let mut total = Rational::ZERO;
        let thresholds = self
            .trace(symbol)
            .steps()
            .map(|step| budget.add(&mut total, step.coefficient).map(|()| total.clone()));
        let thresholds = thresholds.collect::<Result<_, _>>()?;
        if total == *self.scale(symbol) {
            return Ok(thresholds);
        }
        let (name, total) = (quote(self.symbols().name(symbol)), total.over(self.scale(symbol)).readable());
        let way_out = match self.rule() {
            "schedule" => advice!("A schedule is run and not drawn; `export` lists its terms"),
            _ => advice!(
                "Decompose stochastic matrices, with {} if they are counts or {} if they are rounded",
                setting("normalize"),
                setting("tolerance")
            ),
        };
        let cause = advice!(
            "symbol {}: the weights sum to {}, not 1, so they are no probabilities. {}",
            name,
            total,
            way_out
        );
        Err(Error::new("not_a_dependent_source", cause))
    }
}

/// Below 2⁵³, so that every JSON reader keeps it exact.
fn random_seed() -> Result<u64, Error> {
    let unavailable = |error| Error::new("system", format!("no random seed is to be had: {error}"));
    getrandom::u64()
        .map(|random| random >> 11)
        .map_err(|error| unavailable(error).advise(advice!("give {}", setting("seed"))))
}

impl Draws<'_> {
    /// The seed that repeats these draws.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The symbols that each draw has a letter for.
    pub fn word(&self) -> impl Iterator<Item = &str> {
        self.word.iter().map(|&symbol| self.decomposition.symbols().name(symbol))
    }

    /// The draws that are left have at most this many entries.
    pub(crate) fn most_pairs(&self) -> u64 {
        self.left.saturating_mul(self.letters.size() as u64)
    }

    fn letter(&mut self, symbol: usize) -> usize {
        let (thresholds, first) = (&self.thresholds[symbol], self.stream.next_u64());
        let step = by_first_digit(thresholds, first).unwrap_or_else(|| {
            let (base, mut first) = (Rational::from_integer(Integer::from(1u128 << 64)), Some(first));
            locate(thresholds, &base, || first.take().unwrap_or_else(|| self.stream.next_u64()))
        });
        self.letters.of_steps[symbol][step]
    }
}

impl Iterator for Draws<'_> {
    type Item = Draw;

    fn next(&mut self) -> Option<Draw> {
        self.left = self.left.checked_sub(1)?;
        let drawn: Vec<usize> = (0..self.word.len()).map(|place| self.letter(self.word[place])).collect();
        let selection = match drawn[..] {
            [letter] => self.letters.selection(letter),
            _ => {
                let identity = Map::identity(self.decomposition.axes().size[0]);
                (&drawn
                    .iter()
                    .fold(identity, |map, &letter| map.followed_by(&self.letters.selection(letter).map())))
                    .into()
            }
        };
        Some(Draw { letters: drawn.into_iter().map(Letters::name).collect(), selection })
    }
}

/// The step, if one digit settles it in machine integers, as it almost always does.
fn by_first_digit(thresholds: &[Rational], digit: u64) -> Option<usize> {
    let whole = |threshold: &Rational| {
        threshold.small().filter(|&(_, bottom)| bottom == 1).map(|(top, _)| u128::from(top.unsigned_abs()))
    };
    let total = whole(thresholds.last()?)?;
    let (low, high) = (u128::from(digit) * total, (u128::from(digit) + 1) * total);
    let floor = Rational::from(i64::try_from(low >> 64).ok()?);
    let step = thresholds.partition_point(|end| *end <= floor);
    (high <= whole(thresholds.get(step)?)? << 64).then_some(step)
}

/// Reads the digits of a share of the last threshold until they show which step's interval it lies in.
fn locate(thresholds: &[Rational], base: &Rational, mut digit: impl FnMut() -> u64) -> usize {
    let (mut low, mut width) = (Rational::ZERO, thresholds[thresholds.len() - 1].clone());
    loop {
        width = width.over(base);
        low += &(&width * &Rational::from_integer(digit().into()));
        let step = thresholds.partition_point(|end| *end <= low);
        if &low + &width <= thresholds[step] {
            return step;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_more_digits_only_while_they_straddle_a_threshold() {
        let thresholds = [2, 3, 6].map(Rational::from);
        for (digits, step) in
            [(&[2][..], 0), (&[3, 3, 2], 0), (&[3, 3, 4], 1), (&[4], 1), (&[5], 2), (&[9], 2)]
        {
            let mut digits = digits.iter().copied();
            assert_eq!(locate(&thresholds, &10.into(), || digits.next().unwrap()), step);
            assert_eq!(digits.next(), None);
        }
    }
}
