//! The linear equations that weights must meet, with the terms whose weights they force one by one settled.
//!
//! While some entry is covered by one unsettled term only, that term gets what the entry lacks. That settles all of
//! a greedy solver's output, in time linear in its size.

use std::cmp::Reverse;

use crate::automaton::{Budget, Rational};
use crate::decompose::term::Term;
use crate::error::Error;

/// One equation for each target, and one unknown for each term.
pub(super) struct System<'a> {
    /// The equations in which each term appears.
    pub supports: Vec<&'a [u32]>,
    pub weights: Vec<Rational>,
    /// What each equation still lacks from the open terms.
    pub targets: Vec<Rational>,
    /// The terms that are not settled, heaviest first.
    pub open: Vec<usize>,
    /// For each equation that an open term is in, its index among those.
    pub indices: Vec<Option<usize>>,
    /// The number of those equations.
    pub size: usize,
}

impl<'a> System<'a> {
    pub fn new(mut targets: Vec<Rational>, terms: &'a [Term], budget: &Budget) -> Result<Self, Error> {
        let supports: Vec<&[u32]> = terms.iter().map(|term| term.positions.as_slice()).collect();
        budget.spend(20 * supports.iter().map(|support| support.len() as u64).sum::<u64>())?;
        let mut weights: Vec<Rational> = terms.iter().map(|term| term.coefficient.clone()).collect();
        // The count of an equation's unsettled terms, and their XOR, which is the term itself once one is left.
        let mut covers = vec![(0usize, 0usize); targets.len()];
        for (term, support) in supports.iter().enumerate() {
            for cover in support.iter().map(|&equation| equation as usize) {
                covers[cover] = (covers[cover].0 + 1, covers[cover].1 ^ term);
            }
        }
        let (mut settled, mut pending) = (vec![false; terms.len()], (0..covers.len()).collect::<Vec<_>>());
        while let Some(single) = pending.pop() {
            let (1, term) = covers[single] else { continue };
            let weight = targets[single].clone();
            budget.admit_sum(&weight)?;
            for equation in supports[term].iter().map(|&equation| equation as usize) {
                targets[equation] -= &weight;
                covers[equation] = (covers[equation].0 - 1, covers[equation].1 ^ term);
                if covers[equation].0 == 1 {
                    pending.push(equation);
                }
            }
            (weights[term], settled[term]) = (weight, true);
        }
        let mut open: Vec<usize> = (0..terms.len()).filter(|&term| !settled[term]).collect();
        open.sort_by_key(|&term| Reverse(&weights[term]));
        let (mut indices, mut size) = (vec![None; targets.len()], 0);
        for &equation in open.iter().flat_map(|&term| supports[term]) {
            if indices[equation as usize].is_none() {
                indices[equation as usize] = Some(size);
                size += 1;
            }
        }
        Ok(Self { supports, weights, targets, open, indices, size })
    }

    /// Whether a settled weight is negative, or an equation lacks something that no open term can give.
    pub fn is_hopeless(&self) -> bool {
        self.weights.iter().any(Rational::is_negative)
            || self
                .targets
                .iter()
                .zip(&self.indices)
                .any(|(target, index)| target.is_negative() || (index.is_none() && !target.is_zero()))
    }

    /// An open term's equations, among those that are open.
    pub fn equations(&self, term: usize) -> impl Iterator<Item = usize> {
        self.supports[term].iter().filter_map(|&equation| self.indices[equation as usize])
    }

    /// What the open equations lack if these terms keep their weights.
    pub fn lacking(&self, kept: impl IntoIterator<Item = usize>) -> Vec<Rational> {
        let mut lacking = vec![Rational::ZERO; self.size];
        for (target, index) in self.targets.iter().zip(&self.indices) {
            index.iter().for_each(|&index| lacking[index] = target.clone());
        }
        for term in kept {
            self.equations(term).for_each(|equation| lacking[equation] -= &self.weights[term]);
        }
        lacking
    }
}
