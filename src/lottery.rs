//! Draws letters with exactly the probabilities γ. docs/commands.md fixes the method: it may never change.

use malachite_nz::integer::Integer;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::automaton::Rational;
use crate::certificate::Decomposition;
use crate::error::Error;
use crate::phrase::quote;

pub(crate) struct Lottery {
    /// For each symbol and step, the letter and the sum of the coefficients up to and including it.
    thresholds: Vec<Vec<(usize, Rational)>>,
    /// The first digit of each threshold, or the base for the last. Almost every draw needs no more.
    first_digits: Vec<Vec<u128>>,
    stream: ChaCha20Rng,
    /// 2⁶⁴.
    base: Rational,
}

impl Lottery {
    /// Fails unless each symbol's weights sum to 1.
    pub fn new(decomposition: &Decomposition, seed: u64) -> Result<Self, Error> {
        let (budget, mut thresholds) = (decomposition.automaton.budget(), Vec::new());
        for (symbol, name) in decomposition.automaton.symbols.names().enumerate() {
            let (mut total, mut steps) = (Rational::ZERO, Vec::new());
            for (letter, coefficient) in decomposition.terms(symbol)? {
                total += &coefficient;
                budget.admit(&total)?;
                steps.push((letter, total.clone()));
            }
            if total != Rational::ONE {
                let cause = format!(
                    "symbol {}: the weights sum to {}, not 1, so they are no probabilities. Decompose stochastic \
                     matrices, with --tolerance if they are rounded",
                    quote(name),
                    total.readable()
                );
                return Err(Error::new("not_a_dependent_source", cause));
            }
            thresholds.push(steps);
        }
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let base = Rational::from_integer(Integer::from(1u128 << 64));
        let first_digit = |(_, end): &(usize, Rational)| {
            (end * &base).floor().integer().and_then(|digit| u128::try_from(&*digit).ok()).unwrap_or(0)
        };
        let first_digits = thresholds.iter().map(|steps| steps.iter().map(first_digit).collect()).collect();
        Ok(Self { thresholds, first_digits, stream: ChaCha20Rng::from_seed(key), base })
    }

    pub fn draw(&mut self, symbol: usize) -> usize {
        let (thresholds, first) = (&self.thresholds[symbol], self.stream.next_u64());
        match self.first_digits[symbol].binary_search(&first.into()) {
            Err(step) => thresholds[step].0,
            Ok(_) => {
                let mut first = Some(first);
                locate(thresholds, &self.base, || first.take().unwrap_or_else(|| self.stream.next_u64()))
            }
        }
    }
}

/// Reads the digits of a number in [0, 1) until they show which step's interval it lies in.
fn locate(thresholds: &[(usize, Rational)], base: &Rational, mut digit: impl FnMut() -> u64) -> usize {
    let (mut low, mut width) = (Rational::ZERO, Rational::ONE);
    loop {
        width = width.over(base);
        low += &(&width * &Rational::from_integer(digit().into()));
        let (letter, end) = &thresholds[thresholds.partition_point(|(_, end)| *end <= low)];
        if &low + &width <= *end {
            return *letter;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_more_digits_only_while_they_straddle_a_threshold() {
        let thresholds = [(7, Rational::ratio(1, 3)), (8, Rational::ratio(1, 2)), (9, Rational::ONE)];
        for (digits, letter) in
            [(&[2][..], 7), (&[3, 3, 2], 7), (&[3, 3, 4], 8), (&[4], 8), (&[5], 9), (&[9], 9)]
        {
            let mut digits = digits.iter().copied();
            assert_eq!(locate(&thresholds, &10.into(), || digits.next().unwrap()), letter);
            assert_eq!(digits.next(), None);
        }
    }
}
