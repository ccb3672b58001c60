//! Spells the records of a certificate.

use super::summary::Summary;
use crate::automaton::{Budget, Matrix, NOWHERE, Rational, narrow};
use crate::decompose::{Plan, Step, Witness};
use crate::error::Error;
use crate::escape::json_string;

/// Text is handed on in pieces of about this many bytes.
const CHUNK: usize = 1 << 16;

/// Receives a certificate piece by piece.
pub(crate) type Outlet<'a> = &'a mut dyn FnMut(Vec<u8>) -> Result<(), Error>;

pub(super) fn header(plan: &Plan<'_>) -> Vec<u8> {
    let (axes, version) = (&plan.automaton.axes, if plan.is_rectangular() { 2 } else { 1 });
    let mut text = format!("semidet-certificate {version}\nrule {}\n{}\n", plan.rule(), size(plan, "\n"));
    let names = match plan.is_rectangular() {
        true => vec![("row-name", axes.row_names()), ("column-name", axes.column_names())],
        false => vec![("state", axes.row_names())],
    };
    for (record, names) in names {
        text.extend(names.into_iter().flatten().map(|name| format!("{record} {}\n", json_string(name))));
    }
    text.into_bytes()
}

fn size(plan: &Plan<'_>, between: &str) -> String {
    let [rows, columns] = plan.automaton.axes.size();
    if plan.is_rectangular() {
        format!("rows {rows}{between}columns {columns}")
    } else {
        format!("states {rows}")
    }
}

pub(super) fn end(plan: &Plan<'_>, budget: &Budget) -> Result<Vec<u8>, Error> {
    let (symbols, class) = (plan.automaton.matrices.len(), plan.automaton.class(budget)?);
    Ok(format!("end {} symbols {symbols} class {class}\n", size(plan, " ")).into_bytes())
}

/// Decomposes one symbol and writes its block.
pub(super) fn block(
    plan: &Plan<'_>,
    symbol: usize,
    budget: &Budget,
    outlet: Outlet<'_>,
) -> Result<(), Error> {
    let (original, matrix) = (&plan.original.matrices[symbol], &plan.automaton.matrices[symbol]);
    let (mut out, deviation) = (Records { text: Vec::new(), outlet }, &plan.deviations[symbol]);
    out.line(&format!("symbol {}", json_string(plan.automaton.symbols.name(symbol))))?;
    if !deviation.is_zero() {
        out.rows("original", original, |units, text| units.over(original.scale()).append_to(text))?;
    }
    // A block with no entries has scale 1, and then its coefficients are not in units either.
    let unit = if matrix.units().is_empty() { matrix.scale() } else { &Rational::ONE };
    out.line(&format!("scale {}", matrix.scale().over(unit)))?;
    out.rows("row", matrix, Rational::append_to)?;

    let mut summary = Summary::new(matrix, plan.is_rectangular());
    let witness = plan.steps(symbol, budget, &mut |step| {
        summary.add(step, budget)?;
        match &summary.rows_by_position {
            Some(rows) => out.set_step(&step.coefficient.over(unit), step.changes, rows, matrix),
            None => out.map_step(step),
        }
    })?;
    if let Some(Witness { terms, lines: [first, second] }) = witness {
        out.line(&format!("bound {terms} {first} {second}"))?;
    }
    let (terms, total, kind) = (summary.terms, summary.total.over(matrix.scale()), summary.kind());
    out.line(&format!("done terms {terms} total {total} kind {kind} deviation {deviation}"))?;
    (out.outlet)(out.text)
}

struct Records<'a> {
    text: Vec<u8>,
    outlet: Outlet<'a>,
}

impl Records<'_> {
    fn line(&mut self, line: &str) -> Result<(), Error> {
        self.text.extend_from_slice(line.as_bytes());
        self.end_line()
    }

    fn end_line(&mut self) -> Result<(), Error> {
        self.text.push(b'\n');
        if self.text.len() < CHUNK {
            return Ok(());
        }
        (self.outlet)(std::mem::replace(&mut self.text, Vec::with_capacity(CHUNK + CHUNK / 8)))
    }

    #[inline]
    fn index(&mut self, before: u8, index: u32) {
        self.text.push(before);
        match index {
            NOWHERE => self.text.push(b'-'),
            _ => self.text.extend_from_slice(itoa::Buffer::new().format(index + 1).as_bytes()),
        }
    }

    fn entries(&mut self, entries: &[(u32, u32)]) {
        for &(row, column) in entries {
            self.index(b' ', row);
            self.index(b':', column);
        }
    }

    fn rows(
        &mut self,
        record: &str,
        matrix: &Matrix,
        append: impl Fn(&Rational, &mut Vec<u8>),
    ) -> Result<(), Error> {
        for row in (0..narrow(matrix.states())).filter(|&row| !matrix.span(row).is_empty()) {
            self.text.extend_from_slice(record.as_bytes());
            self.index(b' ', row);
            for position in matrix.span(row) {
                self.index(b' ', matrix.columns()[position]);
                self.text.push(b':');
                append(&matrix.units()[position], &mut self.text);
            }
            self.end_line()?;
        }
        Ok(())
    }

    fn set_step(
        &mut self,
        coefficient: &Rational,
        changes: &[(u32, u32)],
        rows: &[u32],
        matrix: &Matrix,
    ) -> Result<(), Error> {
        self.text.extend_from_slice(b"step ");
        coefficient.append_to(&mut self.text);
        for &(position, column) in changes {
            self.text.push(b' ');
            self.index(if column == NOWHERE { b'-' } else { b'+' }, rows[position as usize]);
            self.index(b':', matrix.columns()[position as usize]);
        }
        self.end_line()
    }

    fn map_step(&mut self, step: Step<'_>) -> Result<(), Error> {
        self.text.extend_from_slice(b"step ");
        step.coefficient.append_to(&mut self.text);
        self.entries(step.changes);
        if !step.emptied.is_empty() {
            self.text.extend_from_slice(b" empties");
            self.entries(step.emptied);
        }
        self.end_line()
    }
}
