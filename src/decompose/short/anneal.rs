//! Simulated annealing over the exact decompositions of a small matrix into permutations.
//!
//! Each move is a simplex pivot: a new permutation gains weight until an old one has none. Where two run out
//! together, a term is saved. This reaches decompositions in which no entry belongs to one term alone, and which
//! therefore no sequence of emptying steps can find.
//!
//! Invariant: the members are linearly independent, and with their weights they add up to the matrix. A pivot costs the
//! square of the number of entries.

use super::problem::Term;
use super::rng::Rng;
use crate::automaton::{Map, Matrix, Rational, narrow};
use crate::decompose::amount::{Amount, BIT};

/// A term costs this and the bits of its weight: small weights are the ones that run out together.
const TERM: i64 = 8 * BIT;
/// The temperature falls over each run from the first of these to the second.
const TEMPERATURES: [i64; 2] = [7 * BIT / 4, 3 * BIT / 4];
/// The largest coordinate that an entering permutation may have. Coordinates are kept modulo 2¹⁶, and a relation
/// this small that holds modulo 2¹⁶ holds outright.
const LARGEST: u16 = 6;
/// One in this many pivots that move no weight is made. They open other moves.
const IDLE_PIVOTS: usize = 5;

/// Linearly independent permutations, some of weight 0, and at first unit matrices in the other slots.
struct Tableau<'a> {
    matrix: &'a Matrix,
    /// For each entry, the coordinates of its unit matrix.
    inverse: Vec<i16>,
    /// Each slot's permutation, or nothing for a unit matrix.
    members: Vec<Vec<u32>>,
    weights: Vec<i64>,
    /// The coordinates of the permutation under consideration.
    column: Vec<i16>,
}

/// The last of the shortest decompositions met in `moves` attempts; `None` if `start` does not suit.
pub(super) fn anneal(matrix: &Matrix, start: &[Term], moves: i64, mut rng: Rng) -> Option<Vec<Term>> {
    let mut tableau = Tableau::new(matrix, start)?;
    let (mut best, mut fewest) = (start.to_vec(), start.len());
    let mut candidate = Vec::new();
    for done in 0..moves {
        candidate.clone_from(&tableau.members[rng.below(tableau.members.len())]);
        if candidate.is_empty() {
            continue;
        }
        for _ in 0..=rng.below(2) {
            candidate.swap(rng.below(matrix.states()), rng.below(matrix.states()));
        }
        let temperature = TEMPERATURES[0] - (TEMPERATURES[0] - TEMPERATURES[1]) * done / moves;
        if tableau.try_pivot(&candidate, temperature, &mut rng).is_some_and(|amount| amount > 0) {
            let length = tableau.weights.iter().filter(|&&weight| weight > 0).count();
            if length <= fewest {
                (best, fewest) = (tableau.terms(), length);
            }
        }
    }
    Some(best)
}

fn cost(weight: i64) -> i64 {
    if weight == 0 { 0 } else { TERM + weight.unsigned_abs().log() }
}

impl<'a> Tableau<'a> {
    /// `None` unless the weights are small whole numbers, and the terms enter without fractions.
    fn new(matrix: &'a Matrix, terms: &[Term]) -> Option<Self> {
        let size = matrix.units().len();
        let inverse = (0..size * size).map(|index| i16::from(index % (size + 1) == 0)).collect();
        let mut tableau = Self {
            matrix,
            inverse,
            members: vec![Vec::new(); size],
            weights: vec![0; size],
            column: vec![0; size],
        };
        for term in terms {
            let (weight, _) =
                term.coefficient.small().filter(|&(top, bottom)| bottom == 1 && top < 1 << 48)?;
            tableau.express(term.map.raw())?;
            let slot = tableau.vacancy()?;
            tableau.exchange(slot, term.map.raw());
            tableau.weights[slot] = weight;
        }
        Some(tableau)
    }

    fn terms(&self) -> Vec<Term> {
        let used = self.members.iter().zip(&self.weights).filter(|&(_, &weight)| weight > 0);
        let term = |(targets, &weight): (&Vec<u32>, &i64)| Term {
            coefficient: Rational::from(weight),
            map: Map::from_targets(targets.iter().copied()),
        };
        let mut terms: Vec<Term> = used.map(term).collect();
        terms.sort_by(|a, b| b.coefficient.cmp(&a.coefficient));
        terms
    }

    /// Sets `column`. `None` if the permutation meets a zero entry, or its coordinates are large.
    fn express(&mut self, targets: &[u32]) -> Option<()> {
        let size = self.column.len();
        self.column.fill(0);
        for (row, &target) in targets.iter().enumerate() {
            let coordinates = &self.inverse[self.matrix.position(narrow(row), target)? * size..][..size];
            self.column.iter_mut().zip(coordinates).for_each(|(sum, part)| *sum = sum.wrapping_add(*part));
        }
        (self.column.iter().map(|coordinate| coordinate.unsigned_abs()).max()? <= LARGEST).then_some(())
    }

    fn vacancy(&self) -> Option<usize> {
        (0..self.column.len()).find(|&slot| self.members[slot].is_empty() && self.column[slot].abs() == 1)
    }

    /// Lets a permutation enter if it can and the annealing agrees, and returns its weight.
    fn try_pivot(&mut self, targets: &[u32], temperature: i64, rng: &mut Rng) -> Option<i64> {
        self.express(targets)?;
        if self
            .members
            .iter()
            .zip(&self.column)
            .any(|(member, &coordinate)| coordinate != 0 && member.is_empty())
        {
            self.exchange(self.vacancy()?, targets);
            return Some(0);
        }
        let (size, first) = (self.column.len(), rng.below(self.column.len()));
        let leaving = (first..size).chain(0..first).filter(|&slot| self.column[slot] == 1);
        let slot = leaving.min_by_key(|&slot| self.weights[slot])?;
        let amount = self.weights[slot];
        if amount == 0 {
            (rng.below(IDLE_PIVOTS) == 0).then_some(())?;
        } else {
            let mut rise = cost(amount);
            for (&weight, &coordinate) in self.weights.iter().zip(&self.column).filter(|&(_, &it)| it != 0) {
                rise += cost(Some(weight - amount * i64::from(coordinate)).filter(|&after| after >= 0)?)
                    - cost(weight);
            }
            // Metropolis: a rise is accepted with probability 2^(-rise / temperature).
            (rise * BIT <= (64 * BIT - rng.next().log()) * temperature).then_some(())?;
            self.weights
                .iter_mut()
                .zip(&self.column)
                .for_each(|(weight, &it)| *weight -= amount * i64::from(it));
            self.weights[slot] = amount;
        }
        self.exchange(slot, targets);
        Some(amount)
    }

    /// Puts the permutation that `column` describes in a slot where its coordinate is 1 or -1.
    fn exchange(&mut self, slot: usize, targets: &[u32]) {
        for coordinates in self.inverse.chunks_exact_mut(self.column.len()).filter(|it| it[slot] != 0) {
            let factor = coordinates[slot].wrapping_mul(self.column[slot]);
            let parts = coordinates.iter_mut().zip(&self.column);
            parts.for_each(|(coordinate, part)| {
                *coordinate = coordinate.wrapping_sub(factor.wrapping_mul(*part))
            });
            coordinates[slot] = factor;
        }
        targets.clone_into(&mut self.members[slot]);
    }
}
