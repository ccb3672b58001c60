//! Linearly independent terms, with the inverse of their matrix kept in whole numbers (Bareiss).

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::{DivExactAssign, NegAssign, SubMulAssign};
use malachite_nz::integer::Integer;

use super::system::System;
use crate::automaton::{Budget, Rational};
use crate::error::Error;

pub(super) struct Basis {
    /// The inverse times the determinant, one row for each slot.
    inverse: Vec<Vec<Integer>>,
    /// Positive.
    determinant: Rational,
    /// A vacant slot still holds the unit vector of its equation.
    slots: Vec<Option<usize>>,
}

impl Basis {
    /// With every slot vacant.
    pub fn new(system: &System, budget: &Budget) -> Result<Self, Error> {
        let size = system.size;
        budget.reserve(size, size.saturating_mul(64))?;
        let unit_row = |slot| (0..size).map(|index| Integer::from(index == slot)).collect();
        let inverse = (0..size).map(unit_row).collect();
        Ok(Self { inverse, determinant: Rational::ONE, slots: vec![None; size] })
    }

    pub fn determinant(&self) -> &Rational {
        &self.determinant
    }

    /// Each filled slot with its term.
    pub fn members(&self) -> impl Iterator<Item = (usize, usize)> {
        self.slots.iter().enumerate().filter_map(|(slot, member)| Some((slot, (*member)?)))
    }

    /// How much of one slot an open term is made of, times the determinant.
    pub fn entry(&self, slot: usize, system: &System, term: usize) -> Rational {
        Rational::from_integer(system.equations(term).map(|index| &self.inverse[slot][index]).sum())
    }

    /// The entries of all slots.
    pub fn express(&self, system: &System, term: usize, budget: &Budget) -> Result<Vec<Rational>, Error> {
        self.pay(self.slots.len() * system.supports[term].len(), budget)?;
        Ok((0..self.slots.len()).map(|slot| self.entry(slot, system, term)).collect())
    }

    /// A vacant slot that a term with this column can take, if the term is independent of the members.
    pub fn vacancy(&self, column: &[Rational]) -> Option<usize> {
        let usable = (0..column.len()).filter(|&slot| self.slots[slot].is_none() && !column[slot].is_zero());
        usable.min_by_key(|&slot| column[slot].abs())
    }

    /// Puts a term with this column in a slot where the column is not zero.
    pub fn exchange(
        &mut self,
        slot: usize,
        term: usize,
        column: &[Rational],
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut pivot_row = std::mem::take(&mut self.inverse[slot]);
        if column[slot].is_negative() {
            pivot_row.iter_mut().for_each(NegAssign::neg_assign);
        }
        let (pivot, mut operations) = (column[slot].abs(), 0);
        let (new, old) = (whole(&pivot), whole(&self.determinant));
        for (row, factor) in self.inverse.iter_mut().zip(column.iter().map(whole)) {
            if factor == 0 && new == old {
                continue;
            }
            // In place, because allocating would take longer than the arithmetic.
            for (value, along) in row.iter_mut().zip(&pivot_row) {
                if *value != 0 || *along != 0 {
                    *value *= &new;
                    value.sub_mul_assign(&factor, along);
                    value.div_exact_assign(&old);
                    operations += 1;
                }
            }
        }
        (self.inverse[slot], self.determinant, self.slots[slot]) = (pivot_row, pivot, Some(term));
        self.pay(operations + self.slots.len() * self.slots.len() / 8, budget)
    }

    /// The members' weights that add up to `targets`, if any do.
    pub fn solve(
        &self,
        targets: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Vec<(usize, Rational)>>, Error> {
        let mut weights = Vec::new();
        for (row, member) in self.inverse.iter().zip(&self.slots) {
            let parts = targets
                .iter()
                .zip(row)
                .map(|(target, factor)| target * &Rational::from_integer(factor.clone()));
            let parts: Vec<Rational> = parts.collect();
            match (member, budget.sum(&parts)?) {
                (Some(member), sum) => weights.push((*member, sum.over(&self.determinant))),
                (None, sum) if sum.is_zero() => {}
                (None, _) => return Ok(None),
            }
        }
        Ok(Some(weights))
    }

    fn pay(&self, operations: usize, budget: &Budget) -> Result<(), Error> {
        budget.admit(&self.determinant)?;
        let words = self.determinant.bits() / 64 + 1;
        budget.spend((operations as u64).saturating_mul(20 + words * words / 2))
    }
}

/// A determinant or an entry of a column, which are whole.
fn whole(value: &Rational) -> Integer {
    value.integer().map(Cow::into_owned).unwrap_or_default()
}
