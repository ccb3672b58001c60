//! Naive matrices on num-rational, from which the tests calculate what they expect.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::Value;

pub type Number = BigRational;
pub type Dense = Vec<Vec<Number>>;
/// Counted from 0.
pub type Targets = Vec<Option<usize>>;
pub type Term = (Number, Targets);

pub fn ratio(top: i64, bottom: i64) -> Number {
    Number::new(top.into(), bottom.into())
}

/// 10 to the power of minus `places`.
pub fn last_place(places: u32) -> Number {
    Number::new(1.into(), BigInt::from(10).pow(places))
}

pub fn rounded(value: &Number, places: u32) -> Number {
    (value / last_place(places)).round() * last_place(places)
}

pub fn tabulate(states: usize, mut entry: impl FnMut(usize, usize) -> Number) -> Dense {
    (0..states).map(|row| (0..states).map(|column| entry(row, column)).collect()).collect()
}

pub fn identity(states: usize) -> Dense {
    tabulate(states, |row, column| ratio((row == column).into(), 1))
}

pub fn transposed(matrix: &Dense) -> Dense {
    tabulate(matrix.len(), |row, column| matrix[column][row].clone())
}

pub fn times(left: &Dense, right: &Dense) -> Dense {
    tabulate(left.len(), |row, column| left[row].iter().zip(right).map(|(a, b)| a * &b[column]).sum())
}

pub fn row_sums(matrix: &Dense) -> Vec<Number> {
    matrix.iter().map(|row| row.iter().sum()).collect()
}

pub fn deviation(a: &Dense, b: &Dense) -> Number {
    a.iter().flatten().zip(b.iter().flatten()).map(|(a, b)| (a - b).abs()).max().unwrap()
}

pub fn sum(states: usize, terms: &[Term]) -> Dense {
    let mut sum = tabulate(states, |_, _| Number::zero());
    for (weight, targets) in terms {
        for (row, target) in sum.iter_mut().zip(targets) {
            target.iter().for_each(|&column| row[column] += weight);
        }
    }
    sum
}

pub fn number(value: &Value) -> Number {
    value.as_str().unwrap().parse().unwrap()
}

pub fn from_json(rows: &Value) -> Dense {
    rows.as_array().unwrap().iter().map(|row| row.as_array().unwrap().iter().map(number).collect()).collect()
}

pub fn to_json(matrix: &Dense) -> Value {
    matrix.iter().map(|row| row.iter().map(Number::to_string).collect::<Value>()).collect()
}

pub fn targets(map: &Value) -> Targets {
    map.as_array().unwrap().iter().map(|target| target.as_u64().map(|target| target as usize - 1)).collect()
}

/// One symbol's terms in the result of `export --to json`, by the numbers of their letters.
pub fn terms(export: &Value, symbol: &str) -> Vec<Term> {
    let mut weights = Vec::from_iter(export["source"][symbol].as_object().unwrap());
    weights.sort_by_key(|(letter, _)| letter.len());
    weights
        .into_iter()
        .map(|(letter, weight)| (number(weight), targets(&export["letters"][letter])))
        .collect()
}

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: i64) -> i64 {
        i64::from(self.0.next_u32()) % bound
    }

    pub fn permutation(&mut self, states: usize) -> Targets {
        let mut targets: Targets = (0..states).map(Some).collect();
        (1..states).for_each(|last| targets.swap(last, self.below(last as i64 + 1) as usize));
        targets
    }

    /// Random permutations with positive weights that sum to 1.
    pub fn mixture(&mut self, states: usize, terms: usize) -> Vec<Term> {
        let shares: Vec<i64> = (0..terms).map(|_| 1 + self.below(99_991)).collect();
        shares.iter().map(|&share| (ratio(share, shares.iter().sum()), self.permutation(states))).collect()
    }
}
