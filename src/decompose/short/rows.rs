//! Steps where rows are independent of each other, as they are for total and partial maps.
//!
//! A step is then only a weight. Which entry of a row gives it up need not be decided yet, so each row keeps
//! several of the remainders that the weights so far can leave. This is the beam's [`Space`] for such maps.
//!
//! Invariant: every remainder that is kept can be reached from its row by taking each weight so far from one entry, or
//! from none if rows may skip. So the maps can be traced back at the end.
//! A step takes time in proportion to the entries times the number of remainders that a row keeps.

use std::cmp::Reverse;
use std::ops::Range;

use super::beam::{Shortlist, Space};
use super::rng::scramble;
use super::score::{self, bits};
use crate::automaton::{Map, Matrix, NOWHERE, narrow};
use crate::decompose::amount::Amount;

/// Weights are taken from this many of each row's remainders, and no more than this many are tried.
const LEADERS: usize = 2;
const MOST_WEIGHTS: usize = 200;
/// With many rows fewer weights are tried: about this many pairs of a weight and a row, and at least a few weights.
const MOST_TRIALS: usize = 1 << 16;
const FEWEST_WEIGHTS: usize = 4;
/// The work of trying one weight on one remainder, of sorting one in, and of looking at one entry.
const WORK_PER_TRIAL: usize = 14;
const WORK_PER_REMAINDER: usize = 100;
const WORK_PER_ENTRY: usize = 20;
/// The work of copying one entry and one row into the next state, and the bytes of one remainder.
const WORK_PER_COPIED_ENTRY: usize = 15;
const WORK_PER_COPIED_ROW: usize = 40;
const REMAINDER_BYTES: usize = 56;

pub(super) struct Rows<'a, A> {
    /// Gives the positions; the values are in `values`.
    matrix: &'a Matrix,
    values: &'a [A],
    may_skip: bool,
    /// How many remainders each row keeps.
    variety: usize,
    seed: u64,
}

pub(super) struct Residual<A> {
    /// The nonzero values of all remainders, ascending within each.
    values: Vec<A>,
    /// By row, and within a row the best first.
    remainders: Vec<Remainder<A>>,
    row_ends: Vec<usize>,
    hash: u64,
}

struct Remainder<A> {
    span: Range<usize>,
    score: i64,
    hash: u64,
    origin: Origin<A>,
}

/// How a remainder came about.
#[derive(Clone)]
struct Origin<A> {
    /// Which of the row's earlier remainders it came from.
    earlier: usize,
    /// The value that gave up the weight, or 0 if the row skipped it.
    giver: A,
}

/// A remainder that a row could have next. The best come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Successor {
    score: i64,
    hash: u64,
    /// The present remainder, and where the value that gives up the weight is in it.
    index: usize,
    offset: usize,
}

impl<A> Residual<A> {
    fn rows(&self) -> impl Iterator<Item = &[Remainder<A>]> {
        let starts = [0].into_iter().chain(self.row_ends.iter().copied());
        starts.zip(&self.row_ends).map(|(start, &end)| &self.remainders[start..end])
    }

    fn of(&self, remainder: &Remainder<A>) -> &[A] {
        &self.values[remainder.span.clone()]
    }
}

impl<'a, A: Amount> Rows<'a, A> {
    pub fn new(matrix: &'a Matrix, values: &'a [A], may_skip: bool, variety: usize, seed: u64) -> Self {
        Self { matrix, values, may_skip, variety, seed }
    }

    fn key(&self, value: &A) -> u64 {
        if value.is_zero() { 0 } else { scramble(value.low_bits() ^ self.seed) }
    }

    /// The values worth trying as weights: the largest that every row can give, and the most frequent.
    fn weights(&self, state: &Residual<A>) -> Vec<A> {
        let tops = state.rows().filter_map(|row| row.iter().filter_map(|it| state.of(it).last()).max());
        let ceiling = if self.may_skip { tops.max() } else { tops.min() };
        let leaders = state.rows().flat_map(|row| row.iter().take(LEADERS));
        let mut values: Vec<&A> =
            leaders.flat_map(|it| state.of(it)).filter(|&value| Some(value) <= ceiling).collect();
        values.sort_unstable_by_key(|&value| Reverse(value));
        let mut counted: Vec<(usize, &A)> =
            values.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0])).collect();
        let most = MOST_WEIGHTS.min(MOST_TRIALS / self.matrix.states() + FEWEST_WEIGHTS);
        if counted.len() > most {
            // Where rows may skip, the best weight is seldom near the largest.
            let stride = counted.len() / (most / 2);
            let spread: Vec<_> = counted
                .iter()
                .copied()
                .step_by(if self.may_skip { stride } else { 1 })
                .take(most / 2)
                .collect();
            counted.sort_by_key(|&(count, _)| Reverse(count));
            counted.truncate(most / 2);
            counted.extend(spread);
        }
        counted.into_iter().map(|(_, value)| value).chain(ceiling).cloned().collect()
    }

    /// The best score that a row can have after giving up the weight, with at most `most_entries` entries left, and whether it
    /// has an entry that is large enough to give.
    fn best_after(
        &self,
        state: &Residual<A>,
        row: &[Remainder<A>],
        weight: &A,
        most_entries: usize,
    ) -> Option<(i64, bool)> {
        let after = |remainder: &Remainder<A>| {
            let values = state.of(remainder);
            let (score, emptied) = match values.get(values.partition_point(|value| value < weight)) {
                Some(value) => (remainder.score - bits(value) + bits(&value.minus(weight)), value == weight),
                None => (Some(remainder.score).filter(|_| self.may_skip)?, false),
            };
            (values.len() - usize::from(emptied) <= most_entries)
                .then_some((score, values.last() >= Some(weight)))
        };
        row.iter().filter_map(after).min()
    }

    /// The maps that go with weights that a search has found.
    pub fn maps(&self, weights: &[A]) -> Vec<Map> {
        let (mut state, mut origins) = (self.start(), Vec::new());
        for weight in weights {
            state = self.apply(&state, weight);
            origins.push((
                state.remainders.iter().map(|it| it.origin.clone()).collect::<Vec<_>>(),
                state.row_ends.clone(),
            ));
        }
        let mut targets = vec![vec![NOWHERE; self.matrix.states()]; weights.len()];
        for row in 0..self.matrix.states() {
            let mut index = 0;
            let trace_back = |(origins, row_ends): &'_ (Vec<Origin<A>>, Vec<usize>)| {
                let Origin { earlier, giver } =
                    origins[row.checked_sub(1).map_or(0, |above| row_ends[above]) + index].clone();
                index = earlier;
                giver
            };
            let givers: Vec<A> = origins.iter().rev().map(trace_back).collect();
            let span = self.matrix.span(narrow(row));
            let mut values = self.values[span.clone()].to_vec();
            for ((giver, weight), targets) in givers.iter().rev().zip(weights).zip(&mut targets) {
                if let Some(offset) = values.iter().position(|value| value == giver && !giver.is_zero()) {
                    values[offset] = giver.minus(weight);
                    targets[row] = self.matrix.columns()[span.start + offset];
                }
            }
        }
        targets.into_iter().map(Map::from_targets).collect()
    }
}

impl<A: Amount> Space for Rows<'_, A> {
    type State = Residual<A>;
    type Move = A;
    type Scratch = ();

    fn start(&self) -> Residual<A> {
        let (mut values, states) = (self.values.to_vec(), self.matrix.states());
        let whole = |row: u32| {
            let row_values = &mut values[self.matrix.span(row)];
            row_values.sort_unstable();
            let score = row_values.iter().map(bits).sum();
            Remainder {
                span: self.matrix.span(row),
                score,
                hash: 0,
                origin: Origin { earlier: 0, giver: A::ZERO },
            }
        };
        let remainders = (0..narrow(states)).map(whole).collect();
        Residual { values, remainders, row_ends: (1..=states).collect(), hash: 0 }
    }

    fn expand(
        &self,
        state: &Residual<A>,
        _: &Residual<A>,
        steps_left: usize,
        (): &mut (),
        list: &mut Shortlist<A>,
    ) -> usize {
        let weights = self.weights(state);
        let sum = |row: &[Remainder<A>]| Some(A::sum(state.of(row.first()?)));
        let mass = state.rows().filter_map(sum).fold(A::ZERO, |mass, sum| mass.plus(&sum));
        for weight in &weights {
            let after = state.rows().try_fold((0, mass.clone()), |(score, mass), row| {
                let (row_score, gave) = self.best_after(state, row, weight, steps_left - 1)?;
                Some((score + row_score, if gave { mass.minus(weight) } else { mass }))
            });
            if let Some((score, mass)) = after {
                let score = score + score::mass(&mass, self.values.len());
                list.offer(score, state.hash.wrapping_add(self.key(weight)), || weight.clone());
            }
        }
        state.remainders.len() * (WORK_PER_TRIAL * weights.len() + WORK_PER_REMAINDER)
            + WORK_PER_ENTRY * self.values.len()
    }

    fn apply(&self, state: &Residual<A>, weight: &A) -> Residual<A> {
        let hash = state.hash.wrapping_add(self.key(weight));
        let (values, remainders) =
            (Vec::with_capacity(state.values.len()), Vec::with_capacity(state.remainders.len()));
        let mut next =
            Residual { values, remainders, row_ends: Vec::with_capacity(state.row_ends.len()), hash };
        let mut options: Vec<Successor> = Vec::new();
        for row in state.rows() {
            options.clear();
            for (index, remainder) in row.iter().enumerate() {
                let values = state.of(remainder);
                let givers = values.iter().enumerate().skip(values.partition_point(|value| value < weight));
                options.extend(givers.take(self.variety).map(|(offset, value)| {
                    let rest = value.minus(weight);
                    let hash = remainder.hash.wrapping_sub(self.key(value)).wrapping_add(self.key(&rest));
                    Successor { score: remainder.score - bits(value) + bits(&rest), hash, index, offset }
                }));
                if self.may_skip {
                    options.push(Successor {
                        score: remainder.score + 1,
                        hash: remainder.hash,
                        index,
                        offset: values.len(),
                    });
                }
            }
            options.sort_unstable();
            options.dedup_by_key(|option| option.hash);
            for &Successor { score, hash, index, offset } in options.iter().take(self.variety) {
                let (start, values) = (next.values.len(), state.of(&row[index]));
                let giver = values.get(offset).cloned().unwrap_or(A::ZERO);
                let rest = values.get(offset).map(|value| value.minus(weight)).filter(|rest| !rest.is_zero());
                let (smaller, larger) = values[..offset]
                    .split_at(values[..offset].partition_point(|value| Some(value) < rest.as_ref()));
                next.values.extend_from_slice(smaller);
                next.values.extend(rest);
                next.values.extend_from_slice(larger);
                next.values.extend_from_slice(values.get(offset + 1..).unwrap_or_default());
                let score = score - i64::from(giver.is_zero());
                next.remainders.push(Remainder {
                    span: start..next.values.len(),
                    score,
                    hash,
                    origin: Origin { earlier: index, giver },
                });
            }
            next.row_ends.push(next.remainders.len());
        }
        next
    }

    fn apply_work(&self) -> usize {
        self.variety
            * (WORK_PER_COPIED_ENTRY * self.values.len() + WORK_PER_COPIED_ROW * self.matrix.states())
    }

    fn size(&self) -> usize {
        self.variety * (self.values.len() * self.values[0].bytes() + REMAINDER_BYTES * self.matrix.states())
    }

    fn is_done(&self, state: &Residual<A>) -> bool {
        state.rows().all(|row| row.first().is_some_and(|best| best.span.is_empty()))
    }
}
