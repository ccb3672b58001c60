//! The simplex method in floats. It only chooses a basis: `lifting` finds that basis's exact weights, and they count
//! only if they meet every equation and are nonnegative.
//!
//! Only sums, products and quotients are used, so every machine chooses alike. A pivot costs the square of the
//! number of equations.

use super::lifting::{self, Square};
use super::system::System;
use crate::automaton::{Budget, Rational};
use crate::error::Error;

/// A coordinate below this is taken for zero.
const SMALLEST_PIVOT: f64 = 1e-7;
/// The same for a weight, as a share of the largest target.
const SMALLEST_WEIGHT: f64 = 1e-13;
/// The bits below the largest target that a weight keeps as a float.
const PRECISION: i64 = 1 << 62;

struct Tableau {
    /// For each equation, the coordinates of its unit vector.
    inverse: Vec<Vec<f64>>,
    /// A vacant slot still holds the unit vector of its equation.
    slots: Vec<Option<usize>>,
    /// As shares of the largest target.
    weights: Vec<f64>,
    /// Whether a term has been in no basis, and so still has the exact weight that it came with.
    untouched: Vec<bool>,
}

/// Makes the open weights exact and nonnegative, and with `reduce` leaves only independent terms. `false` proves
/// nothing, and leaves the system as it was.
pub(super) fn solve(system: &mut System, reduce: bool, budget: &Budget) -> Result<bool, Error> {
    budget.reserve(system.size, system.size.saturating_mul(8))?;
    let Some(largest) = system.targets.iter().max().filter(|largest| largest.is_positive()) else {
        return Ok(false);
    };
    let share = |value: &Rational| {
        let bits = (&value.over(largest) * &PRECISION.into()).floor().small();
        bits.map_or(1.0, |(bits, _)| bits as f64 / PRECISION as f64)
    };
    let unit = |equation| (0..system.size).map(|slot| f64::from(slot == equation)).collect();
    let mut tableau = Tableau {
        inverse: (0..system.size).map(unit).collect(),
        slots: vec![None; system.size],
        weights: system.weights.iter().map(share).collect(),
        untouched: vec![true; system.weights.len()],
    };
    for &term in &system.open {
        let column = tableau.express(system, term, budget)?;
        let vacant = (0..system.size)
            .filter(|&slot| tableau.slots[slot].is_none() && column[slot].abs() > SMALLEST_PIVOT);
        if let Some(slot) = vacant.max_by(|&a, &b| column[a].abs().total_cmp(&column[b].abs())) {
            tableau.exchange(slot, term, &column, budget)?;
        }
    }
    for (coordinates, lacking) in
        tableau.inverse.iter().zip(system.lacking(system.open.iter().copied()).iter().map(share))
    {
        let members =
            tableau.slots.iter().zip(coordinates).filter_map(|(member, part)| Some(((*member)?, part)));
        members.for_each(|(member, part)| tableau.weights[member] += lacking * part);
    }
    if !tableau.make_nonnegative(system, budget)? {
        return Ok(false);
    }
    for &term in system.open.iter().filter(|_| reduce) {
        if tableau.untouched[term] {
            tableau.hand_over(system, term, budget)?;
        }
    }
    tableau.confirm(system, budget)
}

impl Tableau {
    fn express(&self, system: &System, term: usize, budget: &Budget) -> Result<Vec<f64>, Error> {
        budget.spend((system.size * system.supports[term].len()) as u64 / 2)?;
        let mut column = vec![0.0; system.size];
        for equation in system.equations(term) {
            column.iter_mut().zip(&self.inverse[equation]).for_each(|(sum, part)| *sum += part);
        }
        Ok(column)
    }

    fn exchange(&mut self, slot: usize, term: usize, column: &[f64], budget: &Budget) -> Result<(), Error> {
        let mut changed = 0;
        for coordinates in self.inverse.iter_mut().filter(|coordinates| coordinates[slot] != 0.0) {
            let factor = coordinates[slot] / column[slot];
            coordinates.iter_mut().zip(column).for_each(|(coordinate, part)| *coordinate -= factor * part);
            coordinates[slot] = factor;
            changed += column.len() as u64;
        }
        (self.slots[slot], self.untouched[term]) = (Some(term), false);
        budget.spend(changed / 2 + column.len() as u64)
    }

    /// Adds `amount` to one term's weight, and makes up for it among the members of the basis.
    fn shift(&mut self, term: usize, column: &[f64], amount: f64) {
        self.weights[term] += amount;
        for (member, part) in self.slots.iter().zip(column) {
            member.iter().for_each(|&member| self.weights[member] -= amount * part);
        }
    }

    /// Each member's slot and weight.
    fn members(&self) -> impl Iterator<Item = (usize, f64)> {
        self.slots.iter().enumerate().filter_map(|(slot, member)| Some((slot, self.weights[(*member)?])))
    }

    /// The dual simplex method: the most negative weight leaves, for the term that makes up for it most easily.
    fn make_nonnegative(&mut self, system: &System, budget: &Budget) -> Result<bool, Error> {
        for _ in 0..system.open.len() {
            let lowest = self.members().min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((slot, weight)) = lowest.filter(|&(_, weight)| weight < -SMALLEST_WEIGHT) else {
                return Ok(true);
            };
            let effect = |&term: &usize| {
                let effect: f64 = system.equations(term).map(|equation| self.inverse[equation][slot]).sum();
                let helps = effect < 0.0 || self.weights[term] * effect >= -weight;
                (helps && effect.abs() > SMALLEST_PIVOT && self.slots[slot] != Some(term))
                    .then_some((term, effect))
            };
            let best = system.open.iter().filter_map(effect).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let Some((entering, effect)) = best else { return Ok(false) };
            let column = self.express(system, entering, budget)?;
            self.shift(entering, &column, weight / effect);
            self.exchange(slot, entering, &column, budget)?;
        }
        Ok(false)
    }

    /// Hands a dependent term's weight to the members, until it or one of them is spent (Carathéodory).
    fn hand_over(&mut self, system: &System, term: usize, budget: &Budget) -> Result<(), Error> {
        let column = self.express(system, term, budget)?;
        let shrinking = self.members().filter(|&(slot, _)| column[slot] < -SMALLEST_PIVOT);
        let spent = shrinking
            .map(|(slot, weight)| (slot, weight.max(0.0) / -column[slot]))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let spent = spent.filter(|&(_, amount)| amount < self.weights[term]);
        self.shift(term, &column, -spent.map_or(self.weights[term], |(_, amount)| amount));
        self.untouched[term] = false;
        spent.map_or(Ok(()), |(slot, _)| self.exchange(slot, term, &column, budget))
    }

    /// Gives the members their exact weights, if those are nonnegative and need no vacant slot.
    fn confirm(&self, system: &mut System, budget: &Budget) -> Result<bool, Error> {
        let column = |(slot, member): (usize, &Option<usize>)| {
            member.map_or(vec![slot], |term| system.equations(term).collect())
        };
        let square =
            Square { columns: self.slots.iter().enumerate().map(column).collect(), inverse: &self.inverse };
        let lacking = system.lacking(system.open.iter().copied().filter(|&term| self.untouched[term]));
        let Some(weights) = lifting::solve(&square, &lacking, budget)? else { return Ok(false) };
        let is_wrong = |(weight, member): (&Rational, &Option<usize>)| {
            weight.is_negative() || (member.is_none() && !weight.is_zero())
        };
        if weights.iter().zip(&self.slots).any(is_wrong) {
            return Ok(false);
        }
        for &term in system.open.iter().filter(|&&term| !self.untouched[term]) {
            system.weights[term] = Rational::ZERO;
        }
        for (weight, member) in weights.into_iter().zip(&self.slots) {
            member.iter().for_each(|&member| system.weights[member] = weight.clone());
        }
        Ok(true)
    }
}
