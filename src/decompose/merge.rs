//! The rules `paper` and `monotone`.
//!
//! Under both, a row keeps an entry until it is empty. So the rows are independent, each entry runs out at a
//! prefix sum of its row, and the steps are the gaps between all rows' prefix sums. Those are merged in batches,
//! so that only about one for each row is held at a time.

use super::step::{Sink, Step};
use crate::automaton::{Budget, Matrix, NOWHERE, Rational, narrow};
use crate::error::Error;

/// The order in which a row uses its entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Smallest,
    Leftmost,
}

/// At running total `time`, `row` empties its entry.
struct Cursor {
    time: Rational,
    row: u32,
    /// The entry's place in the order of use.
    turn: u32,
}

/// At running total `time`, `row` moves on to column `next`.
struct Handover {
    time: Rational,
    row: u32,
    next: u32,
}

pub(super) fn steps(matrix: &Matrix, order: Order, budget: &Budget, sink: Sink<'_>) -> Result<(), Error> {
    let (columns, units) = (matrix.columns(), matrix.units());
    let mut turns: Vec<u32> = (0..narrow(units.len())).collect();
    let (mut cursors, mut changes) = (Vec::new(), Vec::new());
    for row in (0..narrow(matrix.states())).filter(|&row| !matrix.span(row).is_empty()) {
        let span = matrix.span(row);
        if order == Order::Smallest {
            turns[span.clone()].sort_by_key(|&position| &units[position as usize]);
        }
        let first = turns[span.start] as usize;
        changes.push((row, columns[first]));
        cursors.push(Cursor { time: units[first].clone(), row, turn: narrow(span.start) });
    }

    let (mut selected, mut emptied, mut batch) = (vec![NOWHERE; matrix.states()], Vec::new(), Vec::new());
    let mut total = Rational::ZERO;
    while let Some(cutoff) = median_time(&cursors) {
        for cursor in &mut cursors {
            while cursor.turn != NOWHERE && cursor.time <= cutoff {
                let turn =
                    Some(cursor.turn + 1).filter(|&turn| (turn as usize) < matrix.span(cursor.row).end);
                let position = turn.map(|turn| turns[turn as usize] as usize);
                let next = position.map_or(NOWHERE, |position| columns[position]);
                batch.push(Handover { time: cursor.time.clone(), row: cursor.row, next });
                cursor.turn = turn.unwrap_or(NOWHERE);
                position.map(|position| budget.add(&mut cursor.time, &units[position])).transpose()?;
            }
        }
        cursors.retain(|cursor| cursor.turn != NOWHERE);
        batch.sort_unstable_by(|a, b| a.time.cmp(&b.time).then(a.row.cmp(&b.row)));
        for together in batch.chunk_by(|a, b| a.time == b.time) {
            changes.iter().for_each(|&(row, column)| selected[row as usize] = column);
            emptied.clear();
            emptied.extend(together.iter().map(|handover| (handover.row, selected[handover.row as usize])));
            let coefficient = &together[0].time - &total;
            budget.admit(&coefficient)?;
            sink(Step { coefficient: &coefficient, changes: &changes, emptied: &emptied })?;
            total.clone_from(&together[0].time);
            changes.clear();
            changes.extend(together.iter().map(|handover| (handover.row, handover.next)));
        }
        batch.clear();
    }
    Ok(())
}

/// A time that half of the rows have reached, so that each pass over them is paid for.
fn median_time(cursors: &[Cursor]) -> Option<Rational> {
    let mut times: Vec<&Rational> = cursors.iter().map(|cursor| &cursor.time).collect();
    let middle = times.len().checked_sub(1)? / 2;
    Some((*times.select_nth_unstable(middle).1).clone())
}
