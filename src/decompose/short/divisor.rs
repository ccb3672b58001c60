//! Splits a matrix into a multiple of a divisor and a small remainder. The two parts together may need fewer terms than
//! a search finds for the whole.
//!
//! Counts that were scaled and then adjusted have this shape. The idea is that of Fok's SDS2G, at
//! <https://github.com/christopherfok2015/DPre-SDS2G>.

use std::cmp::Reverse;

use super::problem::Problem;
use crate::automaton::{Matrix, Rational, narrow};
use crate::decompose::amount::{Amount, BIT};
use crate::decompose::term::Kind;

/// The largest divisor tried, the most divisions in all, and the most splits returned.
const LARGEST: u64 = 4096;
const DIVISIONS: u64 = 4_000_000;
const MOST_SPLITS: usize = 12;

/// The quotient and the remainder, each with what 1 stands for in it.
pub(super) type Split = [(Matrix, Rational); 2];

/// Splits whose remainders are clearly smaller than chance would make them, the most striking first.
pub(super) fn splits(problem: &Problem<'_>, values: &[u64]) -> Vec<Split> {
    if problem.kind == Kind::Permutation {
        return Vec::new();
    }
    let (matrix, entries) = (problem.matrix, values.len() as u64);
    let mut sorted = values.to_vec();
    let median = *sorted.select_nth_unstable(values.len() / 2).1;
    let merit = |divisor: u64| {
        let room = most_left(matrix, values, divisor) * matrix.states() as u64;
        (divisor * entries).log() - (2 * room + entries).log()
    };
    let divisors = 2..=LARGEST.min(DIVISIONS / entries).min(median / 2);
    let merits: Vec<(i64, u64)> = divisors.map(|divisor| (merit(divisor), divisor)).collect();
    // Neighbouring divisors mostly give one quotient, so only the best of each run counts.
    let is_peak = |&index: &usize| {
        merits[index.saturating_sub(1)..].iter().take(3).all(|near| near.0 <= merits[index].0)
    };
    let mut ranked: Vec<(i64, u64)> = (0..merits.len()).filter(is_peak).map(|index| merits[index]).collect();
    ranked.sort_by_key(|&(merit, _)| Reverse(merit));
    let striking = ranked.into_iter().take_while(|&(merit, _)| merit > BIT / 8).take(MOST_SPLITS);
    striking.map(|(_, divisor)| split(problem, values, divisor)).collect()
}

/// The largest sum of one row's remainders.
fn most_left(matrix: &Matrix, values: &[u64], divisor: u64) -> u64 {
    let left = |row: u32| values[matrix.span(row)].iter().map(|value| value % divisor).sum();
    (0..narrow(matrix.states())).map(left).max().unwrap_or(0)
}

fn split(problem: &Problem<'_>, values: &[u64], divisor: u64) -> Split {
    let (matrix, most) = (problem.matrix, most_left(problem.matrix, values, divisor));
    let mut remainders: Vec<u64> = values.iter().map(|value| value % divisor).collect();
    // Total maps need equal row sums in both parts. The rows' remainders differ by multiples of the divisor.
    for row in (0..narrow(matrix.states())).filter(|_| problem.kind == Kind::Total) {
        for _ in 0..(most - u64::sum(&remainders[matrix.span(row)])) / divisor {
            let givers = matrix.span(row).filter(|&position| remainders[position] < values[position]);
            givers
                .min_by_key(|&position| remainders[position])
                .into_iter()
                .for_each(|it| remainders[it] += divisor);
        }
    }
    let part = |value: &dyn Fn(usize) -> u64| {
        let cells = matrix
            .cells()
            .enumerate()
            .map(|(position, (row, column, _))| (row, column, value(position).rational()));
        Matrix::from_units(matrix.size(), Rational::ONE, cells)
    };
    let quotient = part(&|position| (values[position] - remainders[position]) / divisor);
    [(quotient, divisor.rational()), (part(&|position| remainders[position]), Rational::ONE)]
}
