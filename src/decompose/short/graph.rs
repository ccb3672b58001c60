//! The large entries of a residual, as a bipartite graph, and the largest weight that a permutation can have in it.
//!
//! That is a bottleneck matching. Rows are matched by breadth-first augmenting paths through the entries above a
//! threshold. The threshold is lowered only when a row has no such path, so it ends as high as it can.

use std::ops::Range;

use crate::automaton::{Matrix, NOWHERE, narrow};
use crate::decompose::amount::Amount;

#[derive(Clone)]
pub(super) struct Edge<A> {
    pub value: A,
    pub column: u32,
    pub position: u32,
}

pub(super) struct Graph<A> {
    /// By row, and within a row from the largest down.
    pub edges: Vec<Edge<A>>,
    pub rows: Vec<Range<usize>>,
    /// For each column, its row in the matching, and the row from which the current search reached it.
    row_of: Vec<u32>,
    reached_from: Vec<u32>,
    column_of: Vec<u32>,
    queue: Vec<u32>,
    reached: Vec<u32>,
}

impl<A> Default for Graph<A> {
    fn default() -> Self {
        let none = Vec::new;
        Self {
            edges: Vec::new(),
            rows: Vec::new(),
            row_of: none(),
            reached_from: none(),
            column_of: none(),
            queue: none(),
            reached: none(),
        }
    }
}

impl<A: Amount> Graph<A> {
    /// Takes the entries above `floor`.
    pub fn gather(&mut self, matrix: &Matrix, values: &[A], floor: &A) {
        self.edges.clear();
        self.rows.clear();
        for row in 0..narrow(matrix.states()) {
            let (start, span) = (self.edges.len(), matrix.span(row));
            for (position, value) in span.clone().zip(&values[span]).filter(|(_, value)| *value > floor) {
                self.edges.push(Edge {
                    value: value.clone(),
                    column: matrix.columns()[position],
                    position: narrow(position),
                });
            }
            self.edges[start..].sort_by(|a, b| b.value.cmp(&a.value));
            self.rows.push(start..self.edges.len());
        }
    }

    /// The largest value, up to `ceiling`, whose edges and larger ones hold a perfect matching.
    pub fn bottleneck(&mut self, ceiling: &A, work: &mut usize) -> Option<A> {
        for marks in [&mut self.row_of, &mut self.reached_from, &mut self.column_of] {
            marks.clear();
            marks.resize(self.rows.len(), NOWHERE);
        }
        let mut level = ceiling.clone();
        for row in 0..narrow(self.rows.len()) {
            while let Err(lower) = self.augment(row, &level, work) {
                level = lower?;
            }
        }
        Some(level)
    }

    /// Matches a row by edges of at least `level`, or else returns the next level at which it would get further.
    fn augment(&mut self, start: u32, level: &A, work: &mut usize) -> Result<(), Option<A>> {
        self.reached.drain(..).for_each(|column| self.reached_from[column as usize] = NOWHERE);
        self.queue.clear();
        self.queue.push(start);
        let mut next = 0;
        while let Some(&row) = self.queue.get(next) {
            next += 1;
            for edge in
                self.edges[self.rows[row as usize].clone()].iter().take_while(|edge| edge.value >= *level)
            {
                *work += 4;
                let mut column = edge.column as usize;
                if self.reached_from[column] != NOWHERE {
                    continue;
                }
                self.reached_from[column] = row;
                self.reached.push(edge.column);
                if self.row_of[column] != NOWHERE {
                    self.queue.push(self.row_of[column]);
                    continue;
                }
                while let Some(&taker) = self.reached_from.get(column) {
                    self.row_of[column] = taker;
                    column = std::mem::replace(&mut self.column_of[taker as usize], narrow(column)) as usize;
                }
                return Ok(());
            }
        }
        let way_out = |&row: &u32| {
            let edges = &self.edges[self.rows[row as usize].clone()];
            edges
                .iter()
                .find(|edge| self.reached_from[edge.column as usize] == NOWHERE)
                .map(|edge| &edge.value)
        };
        Err(self.queue.iter().filter_map(way_out).max().cloned())
    }
}
