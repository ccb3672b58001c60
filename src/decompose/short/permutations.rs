//! Steps for a matrix whose lines all have one sum: permutations that empty an entry and remove many digits.
//!
//! This is the beam's [`Space`] for permutations. For each of the largest weights that a perfect matching allows, it
//! solves one assignment problem, whose costs are the changes in `score`. Invariant: the residual's lines have one sum.

use super::assignment::{Arc, Assignment};
use super::beam::{Shortlist, Space};
use super::graph::Graph;
use super::rng::scramble;
use super::score::{self, bits_beside};
use crate::automaton::{Matrix, narrow};
use crate::decompose::amount::{Amount, BIT};

/// The most weights tried for one residual, from the largest possible down.
const MOST_WEIGHTS: usize = 12;
/// A permutation that scores this much worse than the best for its weight is not offered.
const MARGIN: i64 = 4 * BIT;
/// The graph holds the entries above a floor. These floors are tried in turn, as parts of the largest possible weight.
const FLOORS_IN_EIGHTHS: [u8; 3] = [5, 2, 0];

pub(super) struct Permutations<'a, A> {
    /// Gives the positions; the values are in `values`.
    matrix: &'a Matrix,
    values: &'a [A],
    keys: Vec<u64>,
}

pub(super) struct Residual<A> {
    values: Box<[A]>,
    /// The sum of each line.
    total: A,
    hash: u64,
    nonzeros: usize,
}

/// A weight, and the position that each row selects.
pub(super) type Move<A> = (A, Box<[u32]>);

pub(super) struct Scratch<A> {
    graph: Graph<A>,
    assignment: Assignment,
    column_tops: Vec<(A, usize)>,
    weights: Vec<(A, u32)>,
    /// The score of each edge before the step.
    befores: Vec<i64>,
}

impl<A> Default for Scratch<A> {
    fn default() -> Self {
        Self {
            graph: Graph::default(),
            assignment: Assignment::default(),
            column_tops: Vec::new(),
            weights: Vec::new(),
            befores: Vec::new(),
        }
    }
}

impl<'a, A: Amount> Permutations<'a, A> {
    pub fn new(matrix: &'a Matrix, values: &'a [A], seed: u64) -> Self {
        let keys = (0..values.len() as u64).map(|position| scramble(scramble(seed) ^ position)).collect();
        Self { matrix, values, keys }
    }

    /// Linear in the residual, so the order of the steps does not matter.
    fn hash(&self, state: &Residual<A>, weight: &A, positions: &[u32]) -> u64 {
        let key =
            positions.iter().fold(0u64, |sum, &position| sum.wrapping_add(self.keys[position as usize]));
        state.hash.wrapping_add(key.wrapping_mul(weight.low_bits()))
    }

    /// The least of all lines' largest values, and the most nonzeros in a line.
    fn survey(&self, values: &[A], column_tops: &mut Vec<(A, usize)>) -> (A, usize) {
        column_tops.clear();
        column_tops.resize(self.matrix.states(), (A::ZERO, 0));
        let (zero, mut ceiling, mut longest) = (A::ZERO, None::<A>, 0);
        for row in 0..narrow(self.matrix.states()) {
            let (span, mut top, mut length) = (self.matrix.span(row), &zero, 0);
            for (value, &column) in values[span.clone()].iter().zip(&self.matrix.columns()[span]) {
                let (column_top, column_length) = &mut column_tops[column as usize];
                *column_top = value.max(column_top).clone();
                *column_length += usize::from(!value.is_zero());
                (top, length) = (top.max(value), length + usize::from(!value.is_zero()));
            }
            (ceiling, longest) =
                (Some(ceiling.as_ref().map_or(top, |least| least.min(top)).clone()), longest.max(length));
        }
        let first = (ceiling.unwrap_or(A::ZERO), longest);
        column_tops
            .drain(..)
            .fold(first, |(ceiling, longest), (top, length)| (ceiling.min(top), longest.max(length)))
    }

    /// Sets up the assignment for one weight. If only the entry at `forced` has that value, its row must take it.
    fn price(&self, weight: &A, forced: Option<u32>, mean: i64, scratch: &mut Scratch<A>) {
        let Scratch { graph, assignment, befores, .. } = scratch;
        assignment.arcs.clear();
        assignment.starts.clear();
        assignment.starts.push(0);
        for span in &graph.rows {
            let start = assignment.arcs.len();
            for (edge, before) in graph.edges[span.clone()]
                .iter()
                .zip(&befores[span.clone()])
                .take_while(|(edge, _)| edge.value >= *weight)
            {
                if Some(edge.position) == forced {
                    assignment.arcs.truncate(start);
                }
                let cost = bits_beside(&edge.value.minus(weight), mean) - before;
                assignment.arcs.push(Arc { cost, column: edge.column, position: edge.position });
            }
            assignment.starts.push(assignment.arcs.len());
        }
    }
}

impl<A: Amount> Space for Permutations<'_, A> {
    type State = Residual<A>;
    type Move = Move<A>;
    type Scratch = Scratch<A>;

    fn start(&self) -> Residual<A> {
        let total = A::sum(&self.values[self.matrix.span(0)]);
        Residual { values: self.values.into(), total, hash: 0, nonzeros: self.values.len() }
    }

    fn expand(
        &self,
        state: &Residual<A>,
        leader: &Residual<A>,
        steps_left: usize,
        scratch: &mut Scratch<A>,
        list: &mut Shortlist<Move<A>>,
    ) -> usize {
        let (ceiling, longest) = self.survey(&state.values, &mut scratch.column_tops);
        let mut work = 4 * state.values.len();
        if longest > steps_left {
            return work;
        }
        // Only large entries can be selected, and there are few. Smaller ones are let in if those do not do.
        let Some(bottleneck) = FLOORS_IN_EIGHTHS.into_iter().find_map(|eighths| {
            scratch.graph.gather(self.matrix, &state.values, &ceiling.eighths(eighths));
            work += state.values.len() + 20 * scratch.graph.edges.len();
            scratch.graph.bottleneck(&ceiling, &mut work)
        }) else {
            return work;
        };
        // All states of a level are measured against one mean, so that their scores compare.
        let mean = leader.total.log() - ((self.values.len() / self.matrix.states()) as u64).log();
        let rivalled = if list.has_one_parent() { &[] } else { &*state.values };
        let score: i64 = rivalled.iter().map(|value| bits_beside(value, mean)).sum();
        scratch.befores.clear();
        scratch.befores.extend(scratch.graph.edges.iter().map(|edge| bits_beside(&edge.value, mean)));
        let mut weights = std::mem::take(&mut scratch.weights);
        weights.clear();
        let usable = scratch.graph.edges.iter().filter(|edge| edge.value <= bottleneck);
        weights.extend(usable.map(|edge| (edge.value.clone(), edge.position)));
        weights.sort_unstable_by(|a, b| b.cmp(a));
        let most_weights = if list.is_single() { MOST_WEIGHTS / 3 } else { MOST_WEIGHTS };
        for equal in weights.chunk_by(|a, b| a.0 == b.0).take(most_weights) {
            let (weight, position) = &equal[0];
            self.price(weight, (equal.len() == 1).then_some(*position), mean, scratch);
            let base = score + score::mass(&state.total.minus(weight), self.values.len());
            let Some(cost) = scratch.assignment.solve(list.bar() - base) else { continue };
            let margin = if list.is_single() { 0 } else { (list.bar() - base - cost).min(MARGIN) };
            scratch.assignment.near_best(margin, &mut |positions, extra| {
                // With a weight that empties nothing, the same permutation does better with a larger one.
                if equal.len() == 1
                    || positions.iter().any(|&position| state.values[position as usize] == *weight)
                {
                    list.offer(base + cost + extra, self.hash(state, weight, positions), || {
                        (weight.clone(), positions.into())
                    });
                }
            });
        }
        scratch.weights = weights;
        work + std::mem::take(&mut scratch.assignment.work)
    }

    fn apply(&self, state: &Residual<A>, (weight, positions): &Move<A>) -> Residual<A> {
        let mut next = Residual {
            values: state.values.clone(),
            hash: self.hash(state, weight, positions),
            total: state.total.minus(weight),
            ..*state
        };
        for &position in positions {
            let value = &mut next.values[position as usize];
            *value = value.minus(weight);
            next.nonzeros -= usize::from(value.is_zero());
        }
        next
    }

    fn apply_work(&self) -> usize {
        self.values.len()
    }

    fn size(&self) -> usize {
        self.values.len() * self.values[0].bytes()
    }

    fn is_done(&self, state: &Residual<A>) -> bool {
        state.nonzeros == 0
    }
}
