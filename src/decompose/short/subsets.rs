//! Given the weights, finds for each entry a subset with its sum, so that no line has a weight twice.
//!
//! It is a greedy pass followed by a min-conflicts search. Small subsets are the likeliest, so they are assigned first.
//! An entry that is then left without one takes the subset that displaces the fewest others, and those look again.
//!
//! Invariant: the subsets that are assigned have their entries' sums, and are disjoint within each line. Each look at
//! an entry is a subset-sum search that stops after `MOST_NODES` nodes, so a failure proves nothing.

use super::clock::Clock;
use super::problem::{Problem, Subset};
use super::rng::Rng;
use crate::automaton::Rational;
use crate::decompose::term::Kind;

/// The most partial subsets looked at for one entry, and the most weights that it may take from others.
const MOST_NODES: usize = 20_000;
const MOST_CONFLICTS: u32 = 3;
/// The greedy pass takes subsets of up to these sizes in turn, and then of any size.
const SMALL_SIZES: [usize; 4] = [1, 2, 3, 4];
/// If the greedy pass leaves more entries open than a few plus one in so many, the weights are wrong.
const FEW_OPEN: usize = 4;
const ENTRIES_PER_OPEN: usize = 8;
/// The search has this many moves for each open entry, and some more.
const MOVES_PER_ENTRY: usize = 40;
const SPARE_MOVES: usize = 100;
/// It gives up after finding no subset at all this often, and once more for each open entry.
const MOST_FAILURES: usize = 8;

/// The subsets so far.
struct Assignment<'a> {
    values: &'a [Rational],
    /// Descending.
    weights: &'a [Rational],
    /// Each entry's row and column among all lines. Where columns are free, both are the row.
    lines: Vec<[usize; 2]>,
    /// The entries of each line, and the weights that they use.
    members: Vec<Vec<usize>>,
    used: Vec<Subset>,
    assigned: Vec<Subset>,
    clock: &'a Clock<'a>,
}

/// `weights` is descending. `None` proves nothing.
pub(super) fn assign_subsets(
    problem: &Problem<'_>,
    weights: &[Rational],
    rng: &mut Rng,
    clock: &Clock<'_>,
    until: u64,
) -> Option<Vec<Subset>> {
    let mut state = Assignment::new(problem, weights, clock);
    let mut open: Vec<usize> = (0..state.assigned.len()).collect();
    rng.shuffle(&mut open);
    for size in SMALL_SIZES.into_iter().chain([weights.len()]) {
        // Entries with one possibility go first, and often settle the others.
        for sure in [true, true, false] {
            open.retain(|&entry| {
                let found = if clock.is_past(until) { Vec::new() } else { state.subsets(entry, size, 0) };
                let choice = found.get(rng.below(found.len().max(1))).filter(|_| !sure || found.len() == 1);
                choice.map(|&subset| state.toggle(entry, subset)).is_none()
            });
        }
    }
    if open.len() > FEW_OPEN + state.assigned.len() / ENTRIES_PER_OPEN {
        return None;
    }
    let (mut lost, mut failures) = (vec![0; state.assigned.len()], 0);
    for _ in 0..MOVES_PER_ENTRY * open.len() + SPARE_MOVES {
        if open.is_empty() || failures > MOST_FAILURES + open.len() || clock.is_past(until) {
            break;
        }
        let entry = open.swap_remove(rng.below(open.len()));
        let fresh = |conflicts: u32| {
            let mut found = state.subsets(entry, weights.len(), conflicts);
            found.retain(|&subset| conflicts == 0 || conflicts == MOST_CONFLICTS || subset != lost[entry]);
            let smallest = found.iter().map(|subset| subset.count_ones()).min()?;
            found.retain(|subset| subset.count_ones() <= smallest + 1);
            Some(found)
        };
        let Some(found) = (0..=MOST_CONFLICTS).find_map(fresh) else {
            failures += 1;
            open.push(entry);
            continue;
        };
        let subset = found[rng.below(found.len())];
        for rival in state.lines[entry].map(|line| state.members[line].clone()).concat() {
            if state.assigned[rival] & subset != 0 {
                lost[rival] = state.assigned[rival];
                state.toggle(rival, lost[rival]);
                open.push(rival);
            }
        }
        state.toggle(entry, subset);
    }
    open.is_empty().then_some(state.assigned)
}

impl<'a> Assignment<'a> {
    fn new(problem: &Problem<'a>, weights: &'a [Rational], clock: &'a Clock<'a>) -> Self {
        let (matrix, states) = (problem.matrix, problem.matrix.states());
        let second = |row: u32, column: u32| {
            if problem.kind == Kind::Permutation { states + column as usize } else { row as usize }
        };
        let lines: Vec<[usize; 2]> =
            matrix.cells().map(|(row, column, _)| [row as usize, second(row, column)]).collect();
        let mut members = vec![Vec::new(); 2 * states];
        lines
            .iter()
            .enumerate()
            .for_each(|(entry, lines)| lines.iter().for_each(|&line| members[line].push(entry)));
        let (used, assigned) = (vec![0; 2 * states], vec![0; lines.len()]);
        Self { values: matrix.units(), weights, lines, members, used, assigned, clock }
    }

    /// Puts a subset on an entry, or takes it off again.
    fn toggle(&mut self, entry: usize, subset: Subset) {
        let [row, column] = self.lines[entry];
        self.assigned[entry] ^= subset;
        self.used[row] ^= subset;
        if column != row {
            self.used[column] ^= subset;
        }
    }

    /// Subsets of at most `size` weights with the entry's sum, that take at most `conflicts` from its lines.
    fn subsets(&self, entry: usize, size: usize, conflicts: u32) -> Vec<Subset> {
        let ([row, column], value) = (self.lines[entry], &self.values[entry]);
        let taken = |index: usize, line: usize| u32::from(self.used[line] >> index & 1 == 1);
        let candidate = |(index, weight): (usize, _)| Candidate {
            weight,
            bit: Subset::from(true) << index,
            conflicts: taken(index, row) + if column == row { 0 } else { taken(index, column) },
        };
        let candidates = self.weights.iter().enumerate().map(candidate);
        let candidates: Vec<Candidate<'_>> = candidates
            .filter(|candidate| candidate.conflicts <= conflicts && candidate.weight <= value)
            .collect();
        let mut search = Search { found: Vec::new(), nodes: 0 };
        search.extend(&candidates, value, 0, size, conflicts);
        self.clock.spend(5 * self.weights.len() + 12 * search.nodes + 50);
        search.found
    }
}

/// A weight that an entry might take, with the number of its lines that use it already.
struct Candidate<'a> {
    weight: &'a Rational,
    bit: Subset,
    conflicts: u32,
}

/// A depth-first search for subsets with a given sum.
struct Search {
    found: Vec<Subset>,
    nodes: usize,
}

impl Search {
    fn extend(
        &mut self,
        candidates: &[Candidate<'_>],
        lacking: &Rational,
        so_far: Subset,
        size: usize,
        conflicts: u32,
    ) {
        let first = candidates.partition_point(|candidate| candidate.weight > lacking);
        for (index, candidate) in candidates.iter().enumerate().skip(first) {
            self.nodes += 1;
            let exact = candidate.weight == lacking;
            if self.nodes > MOST_NODES || (size == 1 && !exact) {
                return;
            }
            let Some(conflicts) = conflicts.checked_sub(candidate.conflicts) else { continue };
            if exact {
                self.found.push(so_far | candidate.bit);
            } else {
                self.extend(
                    &candidates[index + 1..],
                    &(lacking - candidate.weight),
                    so_far | candidate.bit,
                    size - 1,
                    conflicts,
                );
            }
        }
    }
}
