//! The distinct maps among all steps, found without storing a whole map for each.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Block;
use crate::automaton::{Budget, Map, NOWHERE};
use crate::error::Error;

#[derive(Clone, Debug)]
pub(crate) struct Letters {
    /// For each row, the moments at which its target changed. Moments count steps over all symbols.
    timelines: Vec<Vec<(usize, u32)>>,
    /// The moment of each letter's first use.
    first_uses: Vec<usize>,
    /// The letter of each step, by symbol.
    pub of_steps: Vec<Vec<usize>>,
}

impl Letters {
    pub fn new(states: usize, blocks: &[Block], budget: &Budget) -> Result<Self, Error> {
        let mut letters =
            Self { timelines: vec![Vec::new(); states], first_uses: Vec::new(), of_steps: Vec::new() };
        let mut by_hash: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        let (mut current, mut hash, mut moment) = (vec![NOWHERE; states], 0, 0);
        for block in blocks {
            let mut reset: Vec<(u32, u32)> = Map::from_targets(current.clone()).entries().collect();
            reset.iter_mut().for_each(|entry| entry.1 = NOWHERE);
            let mut of_steps = Vec::new();
            for step in block.trace.steps() {
                for (row, target) in reset.drain(..).chain(step.changes.iter().copied()) {
                    let before = std::mem::replace(&mut current[row as usize], target);
                    hash ^= mix(row, before) ^ mix(row, target);
                    letters.timelines[row as usize].push((moment, target));
                }
                // The hash only nominates; the maps themselves decide.
                let nominees = by_hash.entry(hash).or_default();
                budget.spend((nominees.len() * states) as u64)?;
                let same = nominees
                    .iter()
                    .copied()
                    .find(|&letter| letters.targets(letter).eq(current.iter().copied()));
                of_steps.push(same.unwrap_or_else(|| {
                    nominees.push(letters.first_uses.len());
                    letters.first_uses.push(moment);
                    letters.first_uses.len() - 1
                }));
                moment += 1;
            }
            letters.of_steps.push(of_steps);
        }
        Ok(letters)
    }

    pub fn count(&self) -> usize {
        self.first_uses.len()
    }

    /// z1 for the first letter.
    pub fn name(letter: usize) -> String {
        format!("z{}", letter + 1)
    }

    pub fn map(&self, letter: usize) -> Map {
        Map::from_targets(self.targets(letter))
    }

    fn targets(&self, letter: usize) -> impl Iterator<Item = u32> {
        let moment = self.first_uses[letter];
        self.timelines.iter().map(move |timeline| {
            let past = &timeline[..timeline.partition_point(|&(changed, _)| changed <= moment)];
            past.last().map_or(NOWHERE, |&(_, target)| target)
        })
    }
}

/// Hashing twice hides the linearity that would make equal sums of targets collide.
fn mix(row: u32, target: u32) -> u64 {
    let once = FxBuildHasher.hash_one((row, target));
    FxBuildHasher.hash_one(once ^ once >> 29)
}
