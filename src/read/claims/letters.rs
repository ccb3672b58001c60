//! A letter in JSON: each row's target, each row's list of targets, or a matrix.
//!
//! `[[0, 1], [1, 0]]` has the shape of the last two. The file's other letters decide such a doubt where they can.

use super::claim::{NO_TARGET, Rows, Shape, note_on_relations};
use super::draft::{Draft, ENTRIES_PER_LITERAL, number_of_state, relation, target};
use super::faults::{misshapen, wrong_length};
use super::values::number;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::counted;
use crate::read::tokens::json::Value;
use crate::read::tokens::literal;

/// A letter, and what the key above it calls it.
#[derive(Clone, Copy)]
pub(super) struct Spelled<'a> {
    pub value: &'a Value<'a>,
    pub called: Called,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Called {
    Letter,
    Map,
    Matrix,
}

/// The readings that a letter's shape allows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    /// No row is a list.
    Targets,
    Lists,
    Matrix,
    ListsOrMatrix,
}

/// How one decomposition spells its letters.
#[derive(Clone, Copy)]
pub(super) struct Style {
    doubtful_are_lists: bool,
}

impl Style {
    pub fn of<'a>(letters: impl Iterator<Item = Spelled<'a>>, draft: &mut Draft) -> Result<Self, Error> {
        let rectangular = draft.options.rectangular;
        let (mut has_lists, mut has_matrix, mut doubtful) = (false, false, Vec::new());
        for letter in letters {
            match letter.look(rectangular) {
                Look::Targets => {}
                Look::Lists => has_lists = true,
                Look::Matrix => has_matrix = true,
                Look::ListsOrMatrix => doubtful.push(letter),
            }
        }
        let doubtful_are_lists = match (has_lists, has_matrix) {
            _ if doubtful.is_empty() => false,
            (true, true) if rectangular => {
                let cause = "it has both matrices and lists of targets, and a letter that could be either";
                return Err(Error::new("ambiguous", cause).advise("write all letters in one way"));
            }
            (true, false) => true,
            (_, true) => false,
            (false, false) if rectangular => rectangles_are_lists(&doubtful, draft),
            (false, false) => squares_are_lists(&doubtful, draft),
        };
        Ok(Self { doubtful_are_lists })
    }

    pub fn read(self, letter: Spelled, draft: &mut Draft) -> Result<Shape, Error> {
        let rows = letter.value.as_array();
        let rows = rows.ok_or_else(|| letter.value.unexpected("a list of targets, or a matrix"))?;
        match letter.look(draft.options.rectangular) {
            Look::Targets if letter.called == Called::Matrix && flattened_size(rows).is_some() => {
                Err(misshapen(
                    "its \"matrix\" is one flat list, which may run by rows or by columns; write its rows",
                ))
            }
            Look::Targets => map(rows),
            Look::Lists => lists(rows),
            Look::ListsOrMatrix if self.doubtful_are_lists => lists(rows),
            Look::Matrix | Look::ListsOrMatrix => matrix(rows, draft).map(Shape::Matrix),
        }
    }
}

/// Without a lottery or a schedule in view, a square is a matrix, unless the file names its columns apart.
fn squares_are_lists(doubtful: &[Spelled], draft: &mut Draft) -> bool {
    let lists_all = |row: &Value| cells(row).iter().zip(1..).all(|(cell, at)| cell.as_count() == Some(at));
    let is_full = |letter: &Spelled| letter.rows().len() > 1 && letter.rows().iter().all(lists_all);
    let has_full = doubtful.iter().any(is_full);
    if has_full && draft.claim.column_names.is_none() {
        draft.note("a letter whose rows all read 1, 2, … is taken for a matrix, not for lists of targets");
    }
    has_full && draft.claim.column_names.is_some()
}

/// These letters hold only 0 and 1, in one column or in two.
fn rectangles_are_lists(doubtful: &[Spelled], draft: &mut Draft) -> bool {
    let rows = || doubtful.iter().flat_map(Spelled::rows).map(cells);
    if rows().any(|row| row.len() > 1) {
        draft.note("rows such as [0, 1] are read as rows of a 0/1 matrix, not as lists of targets");
        return false;
    }
    let has_targets = draft.options.base.or(draft.counting.declared).is_some()
        || draft.claim.columns.is_some_and(|columns| columns > 1)
        || doubtful.iter().any(|letter| letter.called == Called::Map);
    // Rows of [1] alone mean the first column in both readings.
    if has_targets || rows().flatten().all(|cell| cell.as_count() == Some(1)) {
        return true;
    }
    draft.note(advice!(
        "rows such as [0] are read as rows of a 0/1 matrix; if they are lists of targets, add {}",
        setting("base").to(0)
    ));
    false
}

fn cells<'a>(row: &'a Value<'a>) -> &'a [Value<'a>] {
    row.as_array().unwrap_or_default()
}

impl<'a> Spelled<'a> {
    fn rows(&self) -> &'a [Value<'a>] {
        cells(self.value)
    }

    fn look(self, rectangular: bool) -> Look {
        let rows = self.rows();
        let listed = rows.iter().filter(|row| row.as_array().is_some()).count();
        if listed == 0 {
            return Look::Targets;
        }
        if self.called == Called::Matrix {
            return Look::Matrix;
        }
        if listed < rows.len() {
            return Look::Lists;
        }
        let width = cells(&rows[0]).len();
        let fits_matrix = rows.iter().all(|row| cells(row).len() == width)
            && match rectangular {
                true => width > 0 && rows.iter().flat_map(cells).all(|cell| bit(cell).is_some()),
                false => width == rows.len(),
            };
        match (rows.iter().all(has_distinct_targets), fits_matrix) {
            (true, true) => Look::ListsOrMatrix,
            (true, false) => Look::Lists,
            (false, _) => Look::Matrix,
        }
    }
}

fn has_distinct_targets(row: &Value) -> bool {
    let targets = cells(row).iter().map(|cell| number_of_state(cell.spelling()?));
    targets.collect::<Option<Vec<_>>>().is_some_and(|mut targets| {
        targets.sort_unstable();
        targets.windows(2).all(|pair| pair[0] != pair[1])
    })
}

/// Whether the value is 1, if it is 0 or 1.
pub(super) fn bit(cell: &Value) -> Option<bool> {
    let spelled = cell.spelling()?;
    let (whole, places) = spelled.split_once('.').unwrap_or((spelled, ""));
    match whole {
        _ if places.bytes().any(|digit| digit != b'0') => None,
        "0" | "-0" => Some(false),
        "1" => Some(true),
        _ => None,
    }
}

/// n, if these are n² zeros and ones. No permutation's targets look like that, since n is at least 2.
pub(super) fn flattened_size(cells: &[Value]) -> Option<usize> {
    let size = cells.len().isqrt();
    (size > 1 && size * size == cells.len() && cells.iter().all(|cell| bit(cell).is_some())).then_some(size)
}

pub(super) fn map(targets: &[Value]) -> Result<Shape, Error> {
    let read = |value: &Value| if *value == Value::Null { Ok(NO_TARGET) } else { one_target(value) };
    targets.iter().map(read).collect::<Result<_, _>>().map(Shape::Map)
}

fn one_target(value: &Value) -> Result<u32, Error> {
    target(value.spelling().ok_or_else(|| value.unexpected("a state's number or null"))?)
}

fn lists(rows: &[Value]) -> Result<Shape, Error> {
    let mut pairs = Vec::new();
    for (row, value) in (0..u32::MAX).zip(rows).filter(|(_, value)| **value != Value::Null) {
        for value in value.as_array().unwrap_or(std::slice::from_ref(value)) {
            pairs.push((row, one_target(value)?));
        }
    }
    relation(rows.len(), pairs)
}

/// Also declares the matrix's width as the number of columns.
pub(super) fn matrix(rows: &[Value], draft: &mut Draft) -> Result<Rows, Error> {
    let first = rows.first().map_or(0, |row| cells(row).len());
    let width = if draft.options.rectangular { first } else { rows.len() };
    let (mut read, mut stored) = (Vec::new(), 0);
    for row in rows {
        let cells = row.as_array().ok_or_else(|| row.unexpected("a row of numbers"))?;
        if cells.len() != width {
            let expected = match draft.options.rectangular {
                true => format!("the first has {width}"),
                false => format!("the matrix has {}", counted(width, "row")),
            };
            if read.is_empty() {
                draft.note(note_on_relations());
            }
            return Err(wrong_length(format!("a row has {}, but {expected}", counted(cells.len(), "value"))));
        }
        let entries = nonzeros(cells, draft.limits)?;
        stored += entries.len() * ENTRIES_PER_LITERAL;
        draft.limits.admit(Limit::Nonzeros, stored as u64)?;
        read.push(entries);
    }
    if draft.options.rectangular {
        draft.declare_columns(width, "it")?;
    }
    Ok(read)
}

fn nonzeros(cells: &[Value], limits: &Limits) -> Result<Vec<(u32, String)>, Error> {
    let mut entries = Vec::new();
    for (column, cell) in (0..u32::MAX).zip(cells) {
        let mut value = String::new();
        if literal::append(number(cell)?, limits, &mut value)? {
            entries.push((column, value));
        }
    }
    Ok(entries)
}
