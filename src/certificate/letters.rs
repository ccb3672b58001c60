//! The distinct terms among all steps, found without storing a whole term for each.
//!
//! A term is a value for each slot: the target of each row of a map, or the column of each entry that a lottery or a
//! schedule selects. All changes are kept in one list, with a copy of the slots each time that the list has grown by
//! their number. So any term is rebuilt in time linear in the slots, and the copies take less room than the list.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::automaton::{Budget, Matrix, NOWHERE, Selection, narrow};
use crate::decompose::Trace;
use crate::error::Error;

#[derive(Debug)]
pub(crate) struct Letters {
    rows: usize,
    /// For lotteries and schedules, the row of each slot. Otherwise the slots are the rows.
    slot_rows: Option<Vec<u32>>,
    /// Each a slot and its new value, through all symbols.
    changes: Vec<(u32, u32)>,
    /// The slots after so many changes, ascending.
    copies: Vec<(usize, Vec<u32>)>,
    /// For each letter, the number of changes up to its first use.
    first_uses: Vec<usize>,
    /// The letter of each step, by symbol.
    pub of_steps: Vec<Vec<usize>>,
}

impl Letters {
    /// `matrices` is given for the steps of lotteries and schedules, which name positions in them.
    pub fn new(
        rows: usize,
        traces: &[&Trace],
        matrices: Option<&[Matrix]>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        // The symbols share letters, so they share slots too.
        let cells = matrices.into_iter().flatten().flat_map(Matrix::cells);
        let mut entries: Vec<(u32, u32)> = cells.map(|(row, column, _)| (row, column)).collect();
        entries.sort_unstable();
        entries.dedup();
        let slots = if matrices.is_some() { entries.len() } else { rows };
        let slot_rows = matrices.map(|_| entries.iter().map(|entry| entry.0).collect());
        let mut letters = Self {
            rows,
            slot_rows,
            changes: Vec::new(),
            copies: vec![(0, vec![NOWHERE; slots])],
            first_uses: Vec::new(),
            of_steps: Vec::new(),
        };
        let steps = traces.iter().map(|trace| trace.len()).sum();
        let mut by_hash = FxHashMap::with_capacity_and_hasher(steps, FxBuildHasher);
        let (mut current, mut hash) = (vec![NOWHERE; slots], 0);
        for (symbol, trace) in traces.iter().enumerate() {
            budget.spend(slots as u64)?;
            let slot_of = |(row, column, _)| narrow(entries.partition_point(|&entry| entry < (row, column)));
            let shared = matrices.filter(|matrices| matrices.len() > 1);
            let own_slots: Option<Vec<u32>> =
                shared.map(|matrices| matrices[symbol].cells().map(slot_of).collect());
            let mut reset: Vec<_> = (0..)
                .zip(&current)
                .filter(|(_, value)| **value != NOWHERE)
                .map(|(slot, _)| (slot, NOWHERE))
                .collect();
            let mut of_steps = Vec::with_capacity(trace.len());
            for step in trace.steps() {
                let own = step
                    .changes
                    .iter()
                    .map(|&(slot, value)| (own_slots.as_ref().map_or(slot, |own| own[slot as usize]), value));
                for (slot, value) in reset.drain(..).chain(own) {
                    hash ^=
                        mix(slot, std::mem::replace(&mut current[slot as usize], value)) ^ mix(slot, value);
                    letters.changes.push((slot, value));
                }
                if letters.copies.last().is_some_and(|(changes, _)| letters.changes.len() - changes > slots) {
                    letters.copies.push((letters.changes.len(), current.clone()));
                }
                of_steps.push(letters.identify(&current, hash, &mut by_hash, budget)?);
            }
            letters.of_steps.push(of_steps);
        }
        Ok(letters)
    }

    /// The letter of the term in the slots, which may be a new one. The hash only nominates; the slots decide.
    fn identify(
        &mut self,
        slots: &[u32],
        mut hash: u64,
        by_hash: &mut FxHashMap<u64, usize>,
        budget: &Budget,
    ) -> Result<usize, Error> {
        loop {
            let letter = match by_hash.entry(hash) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(vacant) => {
                    self.first_uses.push(self.changes.len());
                    return Ok(*vacant.insert(self.count() - 1));
                }
            };
            budget.spend(slots.len() as u64 + 1)?;
            if self.slots(letter) == slots {
                return Ok(letter);
            }
            hash = hash.wrapping_add(1);
        }
    }

    pub fn count(&self) -> usize {
        self.first_uses.len()
    }

    /// The work of one call of [`Letters::selection`].
    pub fn size(&self) -> usize {
        self.rows + self.slot_rows.as_ref().map_or(0, Vec::len)
    }

    /// z1 for the first letter.
    pub fn name(letter: usize) -> String {
        format!("z{}", letter + 1)
    }

    pub fn selection(&self, letter: usize) -> Selection {
        let row = |slot: u32| self.slot_rows.as_ref().map_or(slot, |rows| rows[slot as usize]);
        let filled = (0..).zip(self.slots(letter)).filter(|&(_, column)| column != NOWHERE);
        Selection { rows: self.rows, entries: filled.map(|(slot, column)| (row(slot), column)).collect() }
    }

    fn slots(&self, letter: usize) -> Vec<u32> {
        let end = self.first_uses[letter];
        let (start, slots) = &self.copies[self.copies.partition_point(|(changes, _)| *changes <= end) - 1];
        let mut slots = slots.clone();
        self.changes[*start..end].iter().for_each(|&(slot, value)| slots[slot as usize] = value);
        slots
    }
}

/// Hashing twice hides the linearity that would make equal sums of targets collide.
fn mix(slot: u32, value: u32) -> u64 {
    let once = FxBuildHasher.hash_one((slot, value));
    FxBuildHasher.hash_one(once ^ once >> 29)
}
