//! Settles the terms whose weights are forced one by one. That is all of them for a greedy solver's output.

use super::System;
use crate::automaton::Budget;
use crate::error::Error;

/// While some entry is covered by one unsettled term only, gives that term what the entry lacks.
pub(super) fn peel(system: &mut System, budget: &Budget) -> Result<(), Error> {
    // The count of an equation's unsettled terms, and their XOR, which is the term itself once one is left.
    let mut covers = vec![(0usize, 0usize); system.targets.len()];
    for (term, support) in system.supports.iter().enumerate() {
        support
            .iter()
            .for_each(|&equation| covers[equation] = (covers[equation].0 + 1, covers[equation].1 ^ term));
    }
    let mut settled: Vec<bool> = system.supports.iter().map(Vec::is_empty).collect();
    let mut pending: Vec<usize> = (0..covers.len()).collect();
    while let Some(single) = pending.pop() {
        let (1, term) = covers[single] else { continue };
        let weight = system.targets[single].clone();
        if !weight.is_whole() {
            budget.admit(&weight)?;
        }
        for &equation in &system.supports[term] {
            system.targets[equation] -= &weight;
            covers[equation] = (covers[equation].0 - 1, covers[equation].1 ^ term);
            if covers[equation].0 == 1 {
                pending.push(equation);
            }
        }
        (system.weights[term], settled[term]) = (weight, true);
    }
    system.open = (0..settled.len()).filter(|&term| !settled[term]).collect();
    Ok(())
}
