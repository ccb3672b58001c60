//! The cheapest perfect matching in a sparse graph, by shortest augmenting paths, and those almost as cheap.
//!
//! This is the Hungarian method with Dijkstra's search. Invariant: no arc costs less than the prices of its row and its
//! column together, and each matched arc costs exactly that. Each row costs one search, which gives up once the
//! matching cannot cost less than the caller's limit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::{NOWHERE, narrow};

const FAR: i64 = i64::MAX / 4;
/// The most rows that one exchange moves, and the most arcs tried in looking for exchanges.
const LONGEST_EXCHANGE: usize = 12;
const EXCHANGE_ARCS: usize = 1500;

#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub cost: i64,
    pub column: u32,
    pub position: u32,
}

#[derive(Clone, Copy)]
struct Column {
    price: i64,
    row: u32,
    distance: i64,
    /// The row and the arc by which the search came.
    via: (u32, u32),
}

#[derive(Default)]
pub(super) struct Assignment {
    /// Those of row i start at `starts[i]`; there is one more start than there are rows.
    pub arcs: Vec<Arc>,
    pub starts: Vec<usize>,
    /// Each row's arc in the matching.
    chosen: Vec<u32>,
    row_prices: Vec<i64>,
    columns: Vec<Column>,
    frontier: BinaryHeap<Reverse<(i64, u32)>>,
    touched: Vec<u32>,
    positions: Vec<u32>,
    moving: Vec<bool>,
    pub work: usize,
}

impl Assignment {
    /// The cost of the cheapest perfect matching, if it is below `bar`.
    pub fn solve(&mut self, bar: i64) -> Option<i64> {
        let rows = self.starts.len() - 1;
        self.work += 6 * self.arcs.len() + 10 * rows;
        self.columns.clear();
        self.columns.resize(rows, Column { price: FAR, row: NOWHERE, distance: FAR, via: (0, 0) });
        self.row_prices.clear();
        for span in self.starts.windows(2) {
            let arcs = &self.arcs[span[0]..span[1]];
            let least = arcs.iter().map(|arc| arc.cost).min()?;
            self.row_prices.push(least);
            for arc in arcs {
                let price = &mut self.columns[arc.column as usize].price;
                *price = (arc.cost - least).min(*price);
            }
        }
        // The prices sum to a lower bound, which each augmenting path raises by its length.
        let mut bound: i64 = self.row_prices.iter().sum();
        for column in &self.columns {
            bound += Some(column.price).filter(|&price| price < FAR)?;
        }
        if bound >= bar {
            return None;
        }
        self.chosen.clear();
        for row in 0..rows {
            let free = |&arc: &usize| {
                self.slack(row, arc) == 0 && self.columns[self.arcs[arc].column as usize].row == NOWHERE
            };
            let arc = (self.starts[row]..self.starts[row + 1]).find(free);
            arc.inspect(|&arc| self.columns[self.arcs[arc].column as usize].row = narrow(row));
            self.chosen.push(arc.map_or(NOWHERE, narrow));
        }
        for row in 0..rows {
            if self.chosen[row] == NOWHERE {
                bound += self.augment(row, (bar - bound).min(FAR))?;
            }
        }
        Some(bound)
    }

    #[inline]
    fn slack(&self, row: usize, arc: usize) -> i64 {
        let Arc { cost, column, .. } = self.arcs[arc];
        cost.wrapping_sub(self.row_prices[row]).wrapping_sub(self.columns[column as usize].price)
    }

    /// Matches a free row along the shortest path, if its length is below `bar`.
    fn augment(&mut self, start: usize, mut bar: i64) -> Option<i64> {
        self.frontier.clear();
        self.touched.clear();
        let (mut row, mut distance, mut end) = (start, 0, None);
        loop {
            self.work += 25 + 5 * (self.starts[row + 1] - self.starts[row]);
            for arc in self.starts[row]..self.starts[row + 1] {
                let (further, index) = (distance + self.slack(row, arc), self.arcs[arc].column);
                let column = &mut self.columns[index as usize];
                if further >= bar || further >= column.distance {
                    continue;
                }
                if column.distance == FAR {
                    self.touched.push(index);
                }
                (column.distance, column.via) = (further, (narrow(row), narrow(arc)));
                match column.row {
                    NOWHERE => (bar, end) = (further, Some(index)),
                    _ => self.frontier.push(Reverse((further, index))),
                }
            }
            let mut nearest =
                std::iter::from_fn(|| self.frontier.pop()).take_while(|Reverse((far, _))| *far < bar);
            let current =
                |Reverse((far, index)): &Reverse<(i64, u32)>| self.columns[*index as usize].distance == *far;
            let Some(Reverse((far, index))) = nearest.find(current) else { break };
            (row, distance) = (self.columns[index as usize].row as usize, far);
        }
        let mut index = end?;
        self.row_prices[start] += bar;
        for &touched in &self.touched {
            let column = &mut self.columns[touched as usize];
            let lead = bar - std::mem::replace(&mut column.distance, FAR);
            if lead > 0 {
                column.price -= lead;
                self.row_prices[column.row as usize] += lead;
            }
        }
        loop {
            let column = &mut self.columns[index as usize];
            column.row = column.via.0;
            let given_up = std::mem::replace(&mut self.chosen[column.row as usize], column.via.1);
            let Some(arc) = self.arcs.get(given_up as usize) else { return Some(bar) };
            index = arc.column;
        }
    }

    /// Visits the cheapest matching, and those that differ from it by one cycle and cost less than `margin` more.
    /// `visit` gets each row's position and the extra cost.
    pub fn near_best(&mut self, margin: i64, visit: &mut impl FnMut(&[u32], i64)) {
        self.positions.clear();
        self.positions.extend(self.chosen.iter().map(|&arc| self.arcs[arc as usize].position));
        visit(&self.positions, 0);
        self.moving.clear();
        self.moving.resize(self.chosen.len(), false);
        let end = self.work + 6 * EXCHANGE_ARCS;
        for first in (0..self.chosen.len()).take_while(|_| margin > 0) {
            self.exchange([first, first], 0, margin, (LONGEST_EXCHANGE, end), visit);
        }
    }

    /// Moves `row` to another column, whose row then moves on, until the column of `first` closes the cycle.
    fn exchange(
        &mut self,
        [first, row]: [usize; 2],
        extra: i64,
        margin: i64,
        (length, end): (usize, usize),
        visit: &mut impl FnMut(&[u32], i64),
    ) {
        let own = self.positions[row];
        self.moving[row] = true;
        self.work += 6 * (self.starts[row + 1] - self.starts[row]);
        for arc in self.starts[row]..self.starts[row + 1] {
            let (extra, Arc { column, position, .. }) = (extra + self.slack(row, arc), self.arcs[arc]);
            let displaced = self.columns[column as usize].row as usize;
            if extra >= margin || displaced == row || displaced < first {
                continue;
            }
            self.positions[row] = position;
            if displaced == first {
                self.work += 4 * self.positions.len();
                visit(&self.positions, extra);
            } else if !self.moving[displaced] && length > 1 && self.work < end {
                self.exchange([first, displaced], extra, margin, (length - 1, end), visit);
            }
        }
        (self.positions[row], self.moving[row]) = (own, false);
    }
}
