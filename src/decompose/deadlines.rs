//! A time for each row or edge, in a tournament tree that knows the earliest. Setting one costs O(log n).

use std::hint::select_unpredictable;

use super::amount::Amount;
use crate::automaton::narrow;

pub(super) struct Deadlines<A> {
    times: Vec<A>,
    /// Node i has children 2i and 2i + 1 and holds a row with the earliest time below it. Leaves start at n.
    winners: Vec<u32>,
    pending: Vec<usize>,
}

impl<A: Amount> Deadlines<A> {
    /// There is at least one time.
    pub fn of(times: Vec<A>) -> Self {
        let mut winners: Vec<u32> =
            (0..2 * times.len()).map(|node| narrow(node.saturating_sub(times.len()))).collect();
        for node in (1..times.len()).rev() {
            let (left, right) = (winners[2 * node], winners[2 * node + 1]);
            winners[node] = if times[right as usize] < times[left as usize] { right } else { left };
        }
        Self { times, winners, pending: Vec::new() }
    }

    #[inline]
    pub fn get(&self, row: u32) -> &A {
        &self.times[row as usize]
    }

    #[inline]
    pub fn set(&mut self, row: u32, time: A) {
        self.times[row as usize] = time;
        let (mut node, mut best) = (self.times.len() + row as usize, row);
        while node > 1 {
            let rival = self.winners[node ^ 1];
            best = select_unpredictable(self.get(rival) < self.get(best), rival, best);
            node /= 2;
            if (best != row) & (self.winners[node] == best) {
                break;
            }
            self.winners[node] = best;
        }
    }

    /// The earliest time. Leaves the rows that have it in `rows`, ascending.
    pub fn earliest(&mut self, rows: &mut Vec<u32>) -> &A {
        let time = &self.times[self.winners[1] as usize];
        rows.clear();
        self.pending.push(1);
        while let Some(top) = self.pending.pop() {
            // Any other row with this time lies below a rival that the winner has met on its way up.
            rows.push(self.winners[top]);
            let mut node = self.times.len() + self.winners[top] as usize;
            while node > top {
                if self.times[self.winners[node ^ 1] as usize] == *time {
                    self.pending.push(node ^ 1);
                }
                node /= 2;
            }
        }
        rows.sort_unstable();
        time
    }
}
