//! A time for each row or edge, in a tournament tree that knows the earliest. Setting one costs O(log n).

use crate::automaton::{Rational, narrow};

pub(super) struct Deadlines {
    times: Vec<Rational>,
    /// Node i has children 2i and 2i + 1 and holds a row with the earliest time below it. Leaves start at n.
    winners: Vec<u32>,
    pending: Vec<usize>,
}

impl Deadlines {
    /// There is at least one time.
    pub fn of(times: Vec<Rational>) -> Self {
        let mut winners: Vec<u32> =
            (0..2 * times.len()).map(|node| narrow(node.saturating_sub(times.len()))).collect();
        for node in (1..times.len()).rev() {
            let (left, right) = (winners[2 * node], winners[2 * node + 1]);
            winners[node] = if times[right as usize] < times[left as usize] { right } else { left };
        }
        Self { times, winners, pending: Vec::new() }
    }

    pub fn get(&self, row: u32) -> &Rational {
        &self.times[row as usize]
    }

    pub fn set(&mut self, row: u32, time: Rational) {
        self.times[row as usize] = time;
        let (mut node, mut best) = (self.times.len() + row as usize, row);
        while node > 1 {
            let rival = self.winners[node ^ 1];
            if self.get(rival) < self.get(best) {
                best = rival;
            }
            node /= 2;
            if best != row && self.winners[node] == best {
                break;
            }
            self.winners[node] = best;
        }
    }

    /// The earliest time. Leaves the rows that have it in `rows`, ascending.
    pub fn earliest(&mut self, rows: &mut Vec<u32>) -> &Rational {
        let time = &self.times[self.winners[1] as usize];
        rows.clear();
        self.pending.push(1);
        while let Some(node) = self.pending.pop() {
            if node >= self.times.len() {
                rows.push(self.winners[node]);
                continue;
            }
            for child in [2 * node, 2 * node + 1] {
                let winner = self.winners[child];
                if winner == self.winners[node] || self.times[winner as usize] == *time {
                    self.pending.push(child);
                }
            }
        }
        rows.sort_unstable();
        time
    }
}
