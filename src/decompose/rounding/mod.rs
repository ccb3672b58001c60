//! The rules `lottery` and `schedule`: a matrix as a sum of its roundings.
//!
//! A rounding has the floor or the ceiling of each entry and of each line's sum. Budish, Che, Kojima and Milgrom
//! ("Designing Random Allocation Mechanisms", 2013) show that every matrix is a lottery over its roundings. A
//! schedule is that lottery for the matrix divided by its largest line sum.
//!
//! Entries and line sums are the edges of a circulation through the rows, the columns and one hub. An edge whose
//! value has the fractional part f must spend f of the time at its ceiling, and the rest at its floor.
//!
//! Invariant: the edges' present sides form a whole circulation, and so do, in fractions, the times that they still
//! owe. The difference between the two has a cycle through every edge whose side is used up. So that edge can flip
//! for good, together with one cycle of edges that are still free. A step costs the search for that cycle.

mod cycles;

use self::cycles::Graph;
use super::amount::{Amount, machine_integers};
use super::deadlines::Deadlines;
use super::flow::Network;
use super::step::{Sink, Step};
use crate::automaton::{Budget, Matrix, NOWHERE, Rational, narrow};
use crate::error::Error;

/// An entry or a line sum that is no whole multiple of the period.
struct Edge {
    ends: [u32; 2],
    /// The entry's position, or `NOWHERE` for a line.
    position: u32,
}

/// Decomposes a matrix whose entries are at most `period`, into terms whose coefficients add up to it.
pub(super) fn steps(
    matrix: &Matrix,
    period: &Rational,
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<(), Error> {
    if period.is_zero() {
        return Ok(());
    }
    let (edges, owed, raised) = first_rounding(matrix, period, budget)?;
    let certain = matrix.units().iter().map(|units| units == period).collect();
    // An edge that has flipped for good has the deadline `period`, and so does the extra one at the end.
    let deadline = |(owed, &raised): (Rational, &bool)| if raised { owed } else { period - &owed };
    let times: Vec<Rational> = owed.into_iter().zip(&raised).map(deadline).chain([period.clone()]).collect();
    let start = Start { edges, raised, certain };
    match machine_integers(&times) {
        Some(times) => run(matrix, start, times, budget, sink),
        None => run(matrix, start, times, budget, sink),
    }
}

/// The first rounding.
struct Start {
    edges: Vec<Edge>,
    /// Which edges are at their ceiling.
    raised: Vec<bool>,
    /// Which entries are in every term.
    certain: Vec<bool>,
}

/// `times` has each edge's deadline, and then the period.
fn run<A: Amount>(
    matrix: &Matrix,
    start: Start,
    times: Vec<A>,
    budget: &Budget,
    sink: Sink<'_>,
) -> Result<(), Error> {
    let Start { edges, raised, certain: mut selected } = start;
    let period = &times[edges.len()].clone();
    let mut graph =
        Graph::new(matrix.states() + matrix.width() + 1, edges.iter().map(|edge| edge.ends), &raised);
    let mut deadlines = Deadlines::of(times);
    for (edge, _) in edges.iter().zip(&raised).filter(|(edge, raised)| **raised && edge.position != NOWHERE) {
        selected[edge.position as usize] = true;
    }
    let mut flipped: Vec<u32> =
        (0..narrow(selected.len())).filter(|&position| selected[position as usize]).collect();
    selected.fill(false);

    let (mut now, mut changes, mut due, mut cycle) = (A::ZERO, Vec::new(), Vec::new(), Vec::new());
    loop {
        flipped.sort_unstable();
        changes.clear();
        // An entry that has flipped twice is where it was.
        for position in
            flipped.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0] as usize)
        {
            selected[position] ^= true;
            changes.push((
                narrow(position),
                if selected[position] { matrix.columns()[position] } else { NOWHERE },
            ));
        }
        flipped.clear();
        let next = deadlines.earliest(&mut due).clone();
        sink(Step { coefficient: &next.minus(&now).rational(), changes: &changes, emptied: &[] })?;
        if next == *period {
            return Ok(());
        }
        now = next;
        for &edge in &due {
            // An earlier cycle may have taken it along.
            if *deadlines.get(edge) != now {
                continue;
            }
            graph.cycle_through(edge, &mut cycle).ok_or_else(impossible)?;
            for &edge in &cycle {
                // What an edge does not owe to its present side, it owes to the other.
                let deadline = now.plus(&period.minus(deadlines.get(edge)));
                deadline.admit(budget)?;
                if deadline == *period {
                    graph.remove(edge)
                } else {
                    graph.flip(edge)
                }
                deadlines.set(edge, deadline);
                flipped.extend(Some(edges[edge as usize].position).filter(|&position| position != NOWHERE));
            }
        }
    }
}

/// The edges, the time that each owes to its ceiling, and which are at their ceiling in one rounding.
type Rounding = (Vec<Edge>, Vec<Rational>, Vec<bool>);

/// Rounds every edge to the nearer side, and balances the nodes by a maximum flow.
fn first_rounding(matrix: &Matrix, period: &Rational, budget: &Budget) -> Result<Rounding, Error> {
    let (rows, hub) = (narrow(matrix.states()), narrow(matrix.states() + matrix.width()));
    budget.reserve(matrix.states() + matrix.width(), 32)?;
    let sums = [matrix.row_sums(budget)?, matrix.column_sums(budget)?];
    let entries = (0..)
        .zip(matrix.cells())
        .map(|(position, (row, column, units))| ([row, rows + column], position, units));
    let row_edges = (0..).zip(&sums[0]).map(|(row, sum)| ([hub, row], NOWHERE, sum));
    let column_edges = (rows..).zip(&sums[1]).map(|(column, sum)| ([column, hub], NOWHERE, sum));

    let mut network = Network::new(vec![Rational::ZERO; hub as usize + 1]);
    let (mut edges, mut owed) = (Vec::new(), Vec::new());
    for (ends, position, value) in entries.chain(row_edges).chain(column_edges) {
        let floor = if value < period { Rational::ZERO } else { value.over(period).floor() };
        let (fraction, [from, to]) = (value - &(&floor * period), ends.map(|node| node as usize));
        if fraction.is_zero() {
            network.carry(from, to, &floor, budget)?;
            continue;
        }
        let up = i64::from(&fraction + &fraction > *period);
        network.connect(from, to, &(&floor + &up.into()), [(1 - up).into(), up.into()], budget)?;
        edges.push(Edge { ends, position });
        owed.push(fraction);
    }
    if !network.balance(budget)? {
        return Err(impossible());
    }
    Ok((edges, owed, network.returnable().map(|above| !above.is_zero()).collect()))
}

fn impossible() -> Error {
    Error::new("internal", "no rounding of the matrix was found, which is a bug")
}
