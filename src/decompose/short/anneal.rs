//! Simulated annealing over the exact decompositions of a small matrix into permutations.
//!
//! Each move is a simplex pivot: a new permutation gains weight until an old one has none. Where two run out
//! together, a term is saved. This reaches decompositions in which no entry belongs to one term alone, and which
//! therefore no sequence of emptying steps can find.
//!
//! Invariant: the members are linearly independent, and with their weights they add up to the matrix. Most moves are
//! refused after a few operations on rows of `SLOTS` bytes. One that is made costs such an operation for each entry.

use std::array::from_fn;

use super::problem::MapTerm;
use super::rng::Rng;
use crate::automaton::{Map, Matrix, Rational, narrow};
use crate::decompose::amount::{Amount, BIT};

/// A term costs this and the bits of its weight: small weights are the ones that run out together.
const TERM_COST: i64 = 16 * BIT;
const TEMPERATURE: i64 = 3 * BIT;
/// One in this many pivots that move no weight is made. They open other moves.
const IDLE_PIVOT_ONE_IN: usize = 32;
/// One in this many candidates differs from a member by two swaps, and not by one.
const DOUBLE_SWAP_ONE_IN: usize = 10;
/// A permutation is an array of this length, so that a move allocates nothing.
const MOST_STATES: usize = 32;

/// Each row's target.
type Permutation = [u8; MOST_STATES];

/// A basis of all matrices on the entries: permutations, some of weight 0, and unit matrices in the other slots.
struct Tableau<const SLOTS: usize> {
    states: usize,
    /// Each entry's number, by row and column.
    entries: [[Option<u8>; MOST_STATES]; MOST_STATES],
    /// For each entry, the coordinates of its unit matrix, modulo 256.
    inverse: Vec<[i8; SLOTS]>,
    members: [Permutation; SLOTS],
    /// The slots that hold permutations.
    filled: Vec<usize>,
    /// All bits are set in the slots of unit matrices.
    vacant: [i8; SLOTS],
    /// All bits are set in the slots without weight.
    idle: [i8; SLOTS],
    weights: [i64; SLOTS],
}

/// The shortest decomposition that is met in `moves` attempts, and the last one. `None` if `start` does not suit.
pub(super) fn anneal(
    matrix: &Matrix,
    start: &[MapTerm],
    moves: usize,
    rng: Rng,
) -> Option<[Vec<MapTerm>; 2]> {
    match matrix.units().len() {
        _ if matrix.states() > MOST_STATES => None,
        ..=32 => Some(Tableau::<32>::new(matrix, start)?.wander(moves, rng)),
        33..=48 => Some(Tableau::<48>::new(matrix, start)?.wander(moves, rng)),
        49..=64 => Some(Tableau::<64>::new(matrix, start)?.wander(moves, rng)),
        _ => None,
    }
}

fn cost(weight: i64) -> i64 {
    if weight == 0 { 0 } else { TERM_COST + weight.unsigned_abs().log() }
}

/// In how many of the masked slots a coordinate passes the test.
#[inline]
fn count<const SLOTS: usize>(column: &[i8; SLOTS], mask: &[i8; SLOTS], test: impl Fn(i8) -> bool) -> u8 {
    column.iter().zip(mask).fold(0, |sum, (it, mask)| sum.wrapping_add(u8::from(test(it & mask))))
}

impl<const SLOTS: usize> Tableau<SLOTS> {
    /// `None` unless the weights are small whole numbers, and the terms enter without fractions.
    fn new(matrix: &Matrix, terms: &[MapTerm]) -> Option<Self> {
        let position = |row, column| matrix.position(narrow(row), narrow(column));
        let entry = |row, column| u8::try_from((row < matrix.states()).then(|| position(row, column))??).ok();
        let mut tableau = Self {
            states: matrix.states(),
            entries: from_fn(|row| from_fn(|column| entry(row, column))),
            inverse: (0..matrix.units().len()).map(|entry| from_fn(|slot| (slot == entry).into())).collect(),
            members: [[0; MOST_STATES]; SLOTS],
            filled: Vec::new(),
            vacant: [-1; SLOTS],
            idle: [-1; SLOTS],
            weights: [0; SLOTS],
        };
        for term in terms {
            let (weight, _) =
                term.coefficient.small().filter(|&(top, bottom)| bottom == 1 && top < 1 << 48)?;
            let (mut member, mut column) = ([0; MOST_STATES], [0_i8; SLOTS]);
            for (row, &target) in term.map.raw().iter().enumerate() {
                member[row] = u8::try_from(target).ok()?;
                let unit = tableau.unit(row, member[row])?;
                column = from_fn(|slot| column[slot].wrapping_add(unit[slot]));
            }
            let slot = tableau.fill_vacancy(member, &column)?;
            (tableau.weights[slot], tableau.idle[slot]) = (weight, 0);
        }
        Some(tableau)
    }

    fn wander(mut self, moves: usize, mut rng: Rng) -> [Vec<MapTerm>; 2] {
        let mut best = self.terms();
        for _ in 0..moves {
            if self.try_move(&mut rng).is_some()
                && SLOTS - usize::from(count(&self.idle, &self.idle, i8::is_negative)) < best.len()
            {
                best = self.terms();
            }
        }
        [best, self.terms()]
    }

    fn terms(&self) -> Vec<MapTerm> {
        let used = self.members.iter().zip(&self.weights).filter(|&(_, &weight)| weight > 0);
        let term = |(targets, &weight): (&Permutation, &i64)| MapTerm {
            coefficient: Rational::from(weight),
            map: Map::from_targets(targets[..self.states].iter().map(|&target| target.into())),
        };
        let mut terms: Vec<MapTerm> = used.map(term).collect();
        terms.sort_by(|a, b| b.coefficient.cmp(&a.coefficient));
        terms
    }

    #[inline]
    fn unit(&self, row: usize, column: u8) -> Option<&[i8; SLOTS]> {
        self.inverse.get(usize::from(self.entries[row][usize::from(column)]?))
    }

    /// A member with the targets of two rows swapped, and its coordinates. `None` if it meets a zero entry.
    #[inline]
    fn candidate(&self, rng: &mut Rng) -> Option<(Permutation, [i8; SLOTS])> {
        let parent = self.filled[rng.below(self.filled.len())];
        let (mut targets, mut column) = (self.members[parent], [0_i8; SLOTS]);
        for _ in 0..=usize::from(rng.below(DOUBLE_SWAP_ONE_IN) == 0) {
            let first = rng.below(self.states);
            let second = rng.below(self.states - 1);
            let second = second + usize::from(second >= first);
            let lost = [self.unit(first, targets[first])?, self.unit(second, targets[second])?];
            targets.swap(first, second);
            let gained = [self.unit(first, targets[first])?, self.unit(second, targets[second])?];
            for (slot, coordinate) in column.iter_mut().enumerate() {
                let [lost, gained] = [lost, gained].map(|[one, other]| one[slot].wrapping_add(other[slot]));
                *coordinate = coordinate.wrapping_add(gained.wrapping_sub(lost));
            }
        }
        column[parent] = column[parent].wrapping_add(1);
        Some((targets, column))
    }

    /// `None` unless the weights have changed.
    #[inline]
    fn try_move(&mut self, rng: &mut Rng) -> Option<()> {
        let (targets, column) = self.candidate(rng)?;
        if count(&column, &self.vacant, |it| it != 0) > 0 {
            self.fill_vacancy(targets, &column);
            return None;
        }
        if count(&column, &self.idle, i8::is_positive) > 0 {
            (rng.below(IDLE_PIVOT_ONE_IN) == 0).then_some(())?;
            let first = rng.below(SLOTS);
            let slot = (first..SLOTS).chain(0..first).find(|&slot| column[slot] & self.idle[slot] == 1)?;
            self.exchange(slot, targets, &column);
            return None;
        }
        self.pivot(targets, &column, rng)
    }

    /// Lets a permutation enter with all the weight that it can get, if the annealing agrees.
    fn pivot(&mut self, targets: Permutation, column: &[i8; SLOTS], rng: &mut Rng) -> Option<()> {
        let (mut changed, mut length) = ([0; SLOTS], 0);
        for &slot in &self.filled {
            changed[length] = slot;
            length += usize::from(column[slot] != 0);
        }
        let changed = || changed[..length].iter().map(|&slot| (slot, i64::from(column[slot])));
        // A relation this small that holds modulo 256 holds outright.
        (length > 1 && changed().map(|(_, it)| it.abs()).sum::<i64>() < 255).then_some(())?;
        let (leaving, _) =
            changed().filter(|&(_, it)| it == 1).min_by_key(|&(slot, _)| self.weights[slot])?;
        let amount = self.weights[leaving];
        let mut rise = cost(amount);
        for (slot, coordinate) in changed() {
            let after = Some(self.weights[slot] - amount * coordinate).filter(|&after| after >= 0)?;
            rise += cost(after) - cost(self.weights[slot]);
        }
        // Metropolis: a rise is accepted with probability 2^(-rise / temperature).
        (rise * BIT <= (64 * BIT - (rng.next() | 1).log()) * TEMPERATURE).then_some(())?;
        for (slot, coordinate) in changed().filter(|&(slot, _)| slot != leaving) {
            self.weights[slot] -= amount * coordinate;
            self.idle[slot] = -i8::from(self.weights[slot] == 0);
        }
        self.exchange(leaving, targets, column);
        Some(())
    }

    fn fill_vacancy(&mut self, targets: Permutation, column: &[i8; SLOTS]) -> Option<usize> {
        let slot = (0..SLOTS).find(|&slot| column[slot] & self.vacant[slot] & 1 == 1)?;
        self.exchange(slot, targets, column);
        self.vacant[slot] = 0;
        self.filled.push(slot);
        Some(slot)
    }

    /// Puts a permutation in a slot where its coordinate is odd.
    fn exchange(&mut self, slot: usize, targets: Permutation, column: &[i8; SLOTS]) {
        // The 64th power of an odd number is 1 modulo 256.
        let reciprocal = column[slot].wrapping_pow(63);
        let mut change = column.map(|it| it.wrapping_mul(reciprocal));
        change[slot] = change[slot].wrapping_sub(reciprocal);
        for coordinates in &mut self.inverse {
            let factor = coordinates[slot];
            let parts = coordinates.iter_mut().zip(&change);
            parts.for_each(|(it, part)| *it = it.wrapping_sub(factor.wrapping_mul(*part)));
        }
        self.members[slot] = targets;
    }
}
