//! Finds a shortest decomposition by trying all, for a matrix that needs at most five terms.
//!
//! The maps of a shortest decomposition are linearly independent. So with k terms there are k entries whose subsets
//! of the weights are independent, and those entries' values fix the weights. All such choices are tried:
//! first the subsets, up to the order of the weights, then the values, with the weights by Cramer's rule. Backtracking
//! then gives every entry a subset.
//!
//! Invariant: `Impossible` is returned only after every choice has failed. With v distinct values, each basis costs
//! about vᵏ sums, and v is below 2ᵏ.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::clock::Clock;
use super::problem::MapTerm;
use super::problem::{Problem, Subset};
use crate::automaton::{Rational, narrow};
use crate::decompose::bound::subset_sums;
use crate::decompose::term::Kind;

pub(super) const MOST_TERMS: usize = 5;
/// Entries get their subsets by plain backtracking, which larger matrices would overwhelm.
pub(super) const MOST_STATES: usize = 8;

/// The work of comparing one reordering, of trying one value, and of one subset sum or backtracking step.
const WORK_PER_ORDER: usize = 4;
const WORK_PER_VALUE: usize = 40;
const WORK_PER_STEP: usize = 30;

pub(super) enum Answer {
    Found(Vec<MapTerm>),
    Impossible,
    OutOfTime,
}

struct Solver<'a> {
    problem: &'a Problem<'a>,
    values: Vec<Rational>,
    tried: FxHashSet<Vec<Rational>>,
    clock: &'a Clock<'a>,
    until: u64,
}

/// A decomposition with `terms` terms, provided that there is none with fewer.
pub(super) fn solve(problem: &Problem<'_>, terms: usize, clock: &Clock<'_>, until: u64) -> Answer {
    let values: Vec<Rational> = problem.census().into_iter().map(|(value, _)| value).collect();
    let everything = (1 << terms) - 1;
    if values.len() > everything {
        return Answer::Impossible;
    }
    let mut solver = Solver { problem, values, tried: FxHashSet::default(), clock, until };
    // A row's sum is an equation too, and the only one whose subset is known.
    let mut subsets = if problem.total.is_some() { vec![everything] } else { Vec::new() };
    match solver.choose_subsets(&mut subsets, terms, &orders(terms)) {
        Some(found) => Answer::Found(found),
        None if clock.is_past(until) => Answer::OutOfTime,
        None => Answer::Impossible,
    }
}

/// For each way to reorder the weights, what becomes of each subset.
fn orders(terms: usize) -> Vec<Vec<usize>> {
    (0..terms).fold(vec![vec![0]], |orders, known| {
        let insert = |order: &Vec<usize>, place: usize| {
            let spread =
                order.iter().map(|subset| (subset >> place << (place + 1)) | (subset & ((1 << place) - 1)));
            spread.clone().chain(spread.map(|subset| subset | 1 << place)).collect()
        };
        orders.iter().flat_map(|order| (0..=known).map(move |place| insert(order, place))).collect()
    })
}

/// Of the 0/1 matrix whose rows have these bits, in the columns that have a bit in `columns`.
fn determinant(rows: &[usize], columns: usize) -> i64 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    let used = (0..MOST_TERMS).filter(|column| columns >> column & 1 == 1).zip([1, -1].into_iter().cycle());
    used.filter(|(column, _)| first >> column & 1 == 1)
        .map(|(column, sign)| sign * determinant(rest, columns ^ 1 << column))
        .sum()
}

impl Solver<'_> {
    /// Extends a descending list of subsets to every basis, once for each up to the order of the weights.
    fn choose_subsets(
        &mut self,
        subsets: &mut Vec<usize>,
        terms: usize,
        orders: &[Vec<usize>],
    ) -> Option<Vec<MapTerm>> {
        let family = |order: &Vec<usize>| subsets.iter().map(|&subset| 1u64 << order[subset]).sum::<u64>();
        let own: u64 = subsets.iter().map(|&subset| 1u64 << subset).sum();
        self.clock.spend(WORK_PER_ORDER * orders.len());
        if orders.iter().any(|order| family(order) > own) {
            return None;
        }
        if subsets.len() == terms {
            return self.try_basis(subsets);
        }
        (1..subsets.last().copied().unwrap_or(1 << terms)).rev().find_map(|subset| {
            subsets.push(subset);
            let found = self.choose_subsets(subsets, terms, orders);
            subsets.pop();
            found
        })
    }

    fn try_basis(&mut self, subsets: &[usize]) -> Option<Vec<MapTerm>> {
        let everything = (1 << subsets.len()) - 1;
        let determinant_of_all = Some(determinant(subsets, everything)).filter(|&it| it != 0)?;
        // What each equation's value adds to each weight, times the size of the determinant.
        let effects = |equation: usize| {
            let others = [&subsets[..equation], &subsets[equation + 1..]].concat();
            let sign = |weight: usize| if (equation + weight).is_multiple_of(2) { 1 } else { -1 } * determinant_of_all.signum();
            (0..subsets.len())
                .map(|weight| (sign(weight) * determinant(&others, everything ^ 1 << weight)).into())
                .collect()
        };
        let effects: Vec<Vec<Rational>> = (0..subsets.len()).map(effects).collect();
        let divisor = determinant_of_all.abs().into();
        let (start, open) = match &self.problem.total {
            Some(total) => (effects[0].iter().map(|effect| effect * total).collect(), &effects[1..]),
            None => (vec![Rational::ZERO; subsets.len()], &effects[..]),
        };
        let shares = |effect: &Vec<Rational>| {
            self.values.iter().map(|value| effect.iter().map(|it| it * value).collect()).collect()
        };
        let shares: Vec<Vec<Vec<Rational>>> = open.iter().map(shares).collect();
        self.choose_values(&start, &shares, &divisor)
    }

    /// `shares` holds, for each open equation and each value, what that choice adds to the scaled weights.
    fn choose_values(
        &mut self,
        scaled: &[Rational],
        shares: &[Vec<Vec<Rational>>],
        divisor: &Rational,
    ) -> Option<Vec<MapTerm>> {
        let Some((choices, rest)) = shares.split_first() else { return self.try_weights(scaled, divisor) };
        self.clock.spend(WORK_PER_VALUE * choices.len());
        let mut next = Vec::new();
        choices.iter().take(if self.clock.is_past(self.until) { 0 } else { usize::MAX }).find_map(|share| {
            next.clear();
            next.extend(scaled.iter().zip(share).map(|(weight, share)| weight + share));
            self.choose_values(&next, rest, divisor)
        })
    }

    fn try_weights(&mut self, scaled: &[Rational], divisor: &Rational) -> Option<Vec<MapTerm>> {
        // The least entry is no smaller than the least weight.
        if !scaled.iter().all(Rational::is_positive)
            || scaled.iter().min() > Some(&(&self.values[0] * divisor))
        {
            return None;
        }
        self.clock.spend(WORK_PER_STEP << scaled.len());
        let sums = subset_sums(scaled);
        if !self.values.iter().all(|value| sums.contains(&(value * divisor))) {
            return None;
        }
        let mut weights: Vec<Rational> = scaled.iter().map(|weight| weight.over(divisor)).collect();
        weights.sort_unstable_by(|a, b| b.cmp(a));
        if !self.tried.insert(weights.clone()) {
            return None;
        }
        self.assign(&weights).map(|subsets| self.problem.terms(&weights, &subsets))
    }

    /// A subset of the weights for each entry. Rows alone are tried first, since they fail sooner.
    fn assign(&self, weights: &[Rational]) -> Option<Vec<Subset>> {
        let (matrix, sums) = (self.problem.matrix, subset_sums(weights));
        let cell = |(row, column, value): (u32, u32, &Rational)| Cell {
            lines: [row as usize, matrix.states() + column as usize],
            options: (0..).zip(&sums).filter(|(_, sum)| *sum == value).map(|(subset, _)| subset).collect(),
        };
        let cells: Vec<Cell> = matrix.cells().map(cell).collect();
        let mut chosen = vec![0; cells.len()];
        let mut fill = |span: Range<usize>| {
            self.fill(&cells[span.clone()], &mut vec![0; 2 * matrix.states()], &mut chosen[span])
        };
        let rows_fit = (0..narrow(matrix.states())).all(|row| fill(matrix.span(row)));
        (rows_fit && (self.problem.kind != Kind::Permutation || fill(0..cells.len()))).then_some(chosen)
    }

    /// Gives each cell a subset, so that no line has a weight twice.
    fn fill(&self, cells: &[Cell], used: &mut [Subset], chosen: &mut [Subset]) -> bool {
        let Some((Cell { lines, options }, rest)) = cells.split_first() else { return true };
        self.clock.spend(WORK_PER_STEP);
        !self.clock.is_past(self.until)
            && options.iter().any(|&subset| {
                if lines.iter().any(|&line| used[line] & subset != 0) {
                    return false;
                }
                chosen[0] = subset;
                lines.iter().for_each(|&line| used[line] ^= subset);
                let filled = self.fill(rest, used, &mut chosen[1..]);
                lines.iter().for_each(|&line| used[line] ^= subset);
                filled
            })
    }
}

/// An entry's row and column among all lines, and the subsets that have its sum.
struct Cell {
    lines: [usize; 2],
    options: Vec<Subset>,
}
