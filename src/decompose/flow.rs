//! Dinic's maximum flow on exact capacities, from the nodes with a surplus to those with a deficit.
//!
//! Each phase ranks the nodes by their distance from a surplus, and fills paths that climb one rank with each arc.
//! Invariant: a node's surplus is what it has received and not yet passed on. A phase costs a pass over the arcs
//! and the length of its paths.

use crate::automaton::{Budget, Rational};
use crate::error::Error;

const UNREACHED: usize = usize::MAX;

pub(super) struct Network {
    surplus: Vec<Rational>,
    arcs_of: Vec<Vec<usize>>,
    /// Arcs 2i and 2i + 1 are the two directions of edge i.
    heads: Vec<usize>,
    capacity: Vec<Rational>,
}

impl Network {
    /// The surpluses sum to zero.
    pub fn new(surplus: Vec<Rational>) -> Self {
        Self { arcs_of: vec![Vec::new(); surplus.len()], surplus, heads: Vec::new(), capacity: Vec::new() }
    }

    /// Adds an edge that already carries `flow`, with the capacity to carry more and to carry less.
    pub fn connect(
        &mut self,
        from: usize,
        to: usize,
        flow: &Rational,
        capacity: [Rational; 2],
        budget: &Budget,
    ) -> Result<(), Error> {
        self.arcs_of[from].push(self.heads.len());
        self.arcs_of[to].push(self.heads.len() + 1);
        self.heads.extend([to, from]);
        self.capacity.extend(capacity);
        self.carry(from, to, flow, budget)
    }

    /// Adds a flow that cannot change.
    pub fn carry(&mut self, from: usize, to: usize, flow: &Rational, budget: &Budget) -> Result<(), Error> {
        self.surplus[from] -= flow;
        self.surplus[to] += flow;
        budget.admit_sum(&self.surplus[to])
    }

    /// For each edge, how much less it could carry.
    pub fn returnable(&self) -> impl Iterator<Item = &Rational> {
        self.capacity.iter().skip(1).step_by(2)
    }

    /// Routes every surplus to a deficit. False if that is impossible.
    pub fn balance(&mut self, budget: &Budget) -> Result<bool, Error> {
        loop {
            let sources: Vec<usize> =
                (0..self.surplus.len()).filter(|&node| self.surplus[node].is_positive()).collect();
            budget.spend(4 * self.heads.len() as u64)?;
            let levels = self.levels(&sources);
            if !self
                .surplus
                .iter()
                .zip(&levels)
                .any(|(surplus, &level)| surplus.is_negative() && level != UNREACHED)
            {
                return Ok(sources.is_empty());
            }
            let mut tried = vec![0; levels.len()];
            for source in sources {
                self.drain(source, &levels, &mut tried, budget)?;
            }
        }
    }

    fn levels(&self, sources: &[usize]) -> Vec<usize> {
        let mut levels = vec![UNREACHED; self.surplus.len()];
        sources.iter().for_each(|&source| levels[source] = 0);
        let (mut queue, mut next) = (sources.to_vec(), 0);
        while let Some(&node) = queue.get(next) {
            next += 1;
            for &arc in &self.arcs_of[node] {
                if levels[self.heads[arc]] == UNREACHED && !self.capacity[arc].is_zero() {
                    levels[self.heads[arc]] = levels[node] + 1;
                    queue.push(self.heads[arc]);
                }
            }
        }
        levels
    }

    /// Sends the source's surplus along paths that climb one level with each arc.
    fn drain(
        &mut self,
        source: usize,
        levels: &[usize],
        tried: &mut [usize],
        budget: &Budget,
    ) -> Result<(), Error> {
        let (mut path, mut node): (Vec<usize>, usize) = (Vec::new(), source);
        while self.surplus[source].is_positive() {
            if self.surplus[node].is_negative() {
                let ends = self.surplus[source].clone().min(-&self.surplus[node]);
                let amount = path.iter().map(|&arc| &self.capacity[arc]).fold(&ends, Ord::min).clone();
                budget.admit(&amount).and(budget.spend(10 * path.len() as u64))?;
                for arc in path.drain(..) {
                    self.capacity[arc] -= &amount;
                    self.capacity[arc ^ 1] += &amount;
                }
                self.surplus[source] -= &amount;
                self.surplus[node] += &amount;
                node = source;
            } else if let Some(&arc) = self.arcs_of[node].get(tried[node]) {
                if levels[self.heads[arc]] == levels[node] + 1 && !self.capacity[arc].is_zero() {
                    path.push(arc);
                    node = self.heads[arc];
                } else {
                    tried[node] += 1;
                }
            } else {
                let Some(arc) = path.pop() else { break };
                node = self.heads[arc ^ 1];
                tried[node] += 1;
            }
        }
        Ok(())
    }
}
