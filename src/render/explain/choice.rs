//! The symbols, states and steps to show: those asked for, as far as there is capacity.

use std::ops::Range;

use indexmap::IndexSet;

use super::capacity::{Capacity, MATRIX_BYTES, bytes, original_bytes};
use super::window::Window;
use crate::automaton::{Matrix, narrow};
use crate::certificate::Decomposition;
use crate::error::Error;
use crate::phrase::counted;

/// What the reader asks for. Steps and states count from 0.
pub(super) struct Choice {
    pub symbols: Vec<String>,
    pub steps: Option<Range<usize>>,
    pub states: Option<Range<usize>>,
}

pub(super) fn symbols(
    decomposition: &Decomposition,
    choice: &Choice,
    capacity: &Capacity,
) -> Result<Vec<usize>, Error> {
    let alphabet = &decomposition.automaton().symbols;
    if choice.symbols.is_empty() {
        return Ok((0..alphabet.names().len().min(capacity.symbols.usual)).collect());
    }
    let position =
        |name: &String| alphabet.position(name, "symbol").map_err(|error| error.of_setting("symbol"));
    let chosen: IndexSet<usize> = choice.symbols.iter().map(position).collect::<Result<_, _>>()?;
    Ok(chosen.into_iter().take(capacity.symbols.most).collect())
}

pub(super) fn window(
    decomposition: &Decomposition,
    symbols: &[usize],
    choice: &Choice,
    capacity: &Capacity,
) -> Result<Window, Error> {
    let ([states, width], usual) = (decomposition.axes().size(), capacity.states.usual);
    let noun = if decomposition.axes().is_rectangular() { "row" } else { "state" };
    let matrices: Vec<&Matrix> =
        symbols.iter().map(|&symbol| &decomposition.automaton().matrices[symbol]).collect();
    let columns = if choice.states.is_some() || states.max(width) <= usual {
        capacity.states.most
    } else {
        usual * 3 / 4
    };
    let of_rows = |rows: &Range<usize>| {
        let narrowed = narrow(rows.start)..narrow(rows.end);
        if width <= usual || (rows.len() == states && width <= columns) {
            Window::with_all_columns(narrowed, width)
        } else {
            Window::with_reached_columns(narrowed, &matrices, columns)
        }
    };
    let mut rows = match &choice.states {
        Some(rows) => first(existing(rows, states, [noun, "states"])?, capacity.states.most),
        None if states <= usual => 0..states,
        // A few whole rows say more than parts of many.
        None => (2..=usual / 2)
            .rev()
            .map(|end| 0..end)
            .find(|rows| of_rows(rows).has_whole_rows)
            .unwrap_or(0..usual / 2),
    };
    loop {
        let window = of_rows(&rows);
        let crowded =
            choice.states.is_none() && capacity.marks.is_some_and(|most| window.marks(&matrices) > most);
        let original = original_bytes(decomposition.original(symbols[0]), &window);
        let heavy = bytes(&window.cut(matrices[0])) + original > MATRIX_BYTES;
        if rows.len() == 1 || !(crowded || heavy) {
            return Ok(window);
        }
        rows.end -= rows.len().div_ceil(5);
    }
}

/// The same steps for each symbol. One residual of each has `cells` in all; `longest` is the most steps of any.
pub(super) fn steps(
    longest: usize,
    cells: usize,
    choice: &Choice,
    capacity: &Capacity,
) -> Result<Range<usize>, Error> {
    Ok(match &choice.steps {
        Some(steps) => first(
            existing(steps, longest, ["step", "steps"])?,
            (capacity.cells.most / cells).clamp(3, capacity.steps.most),
        ),
        None => 0..(capacity.cells.usual / cells).clamp(3, capacity.steps.usual),
    })
}

/// The part of a range that exists. There must be one.
fn existing(
    range: &Range<usize>,
    count: usize,
    [noun, setting]: [&'static str; 2],
) -> Result<Range<usize>, Error> {
    if range.start >= count {
        let cause =
            format!("{noun} {} is past the end, which comes after {}", range.start + 1, counted(count, noun));
        return Err(Error::new("bad_option", cause).of_setting(setting));
    }
    Ok(range.start..range.end.min(count))
}

fn first(range: Range<usize>, most: usize) -> Range<usize> {
    range.start..range.end.min(range.start.saturating_add(most))
}
