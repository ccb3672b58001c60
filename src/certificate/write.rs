//! Spells the records of a certificate.

use std::collections::BTreeMap;

use crate::automaton::{Budget, Matrix, NOWHERE, Rational, narrow};
use crate::decompose::{Plan, Step, Watch, Witness};
use crate::error::Error;
use crate::escape::json_string;

/// Text is handed on in pieces of about this many bytes.
const CHUNK: usize = 1 << 16;

/// Receives a certificate piece by piece.
pub(crate) type Outlet<'a> = &'a mut dyn FnMut(Vec<u8>) -> Result<(), Error>;

pub(super) fn header(plan: &Plan<'_>) -> Vec<u8> {
    let mut text =
        format!("semidet-certificate 1\nrule {}\nstates {}\n", plan.rule(), plan.automaton.states());
    text.extend(
        plan.automaton.state_names.iter().flatten().map(|state| format!("state {}\n", json_string(state))),
    );
    text.into_bytes()
}

pub(super) fn end(plan: &Plan<'_>) -> Result<Vec<u8>, Error> {
    let (states, symbols) = (plan.automaton.states(), plan.automaton.matrices.len());
    Ok(format!("end states {states} symbols {symbols} class {}\n", plan.automaton.class()?).into_bytes())
}

/// Decomposes one symbol and writes its block.
pub(super) fn block(
    plan: &Plan<'_>,
    symbol: usize,
    budget: &Budget,
    watch: &Watch,
    outlet: Outlet<'_>,
) -> Result<(), Error> {
    let (original, matrix) = (&plan.original.matrices[symbol], &plan.automaton.matrices[symbol]);
    let mut out = Records { text: Vec::new(), outlet };
    out.line(&format!("symbol {}", json_string(plan.automaton.symbols.name(symbol))))?;
    let deviation = if std::ptr::eq(original, matrix) { Rational::ZERO } else { deviation(original, matrix) };
    if !deviation.is_zero() {
        out.rows("original", original, |units, text| units.over(original.scale()).append_to(text))?;
    }
    out.line(&format!("scale {}", if matrix.units().is_empty() { &Rational::ONE } else { matrix.scale() }))?;
    out.rows("row", matrix, Rational::append_to)?;

    let mut tally = Tally::new(matrix.states());
    let witness = plan.steps(symbol, budget, watch, &mut |step| {
        tally.add(step, budget, watch)?;
        out.step(step)
    })?;
    if let Some(Witness { terms, lines: [first, second] }) = witness {
        out.line(&format!("bound {terms} {first} {second}"))?;
    }
    let (terms, total, kind) = (tally.terms, tally.total.over(matrix.scale()), tally.kind());
    out.line(&format!("done terms {terms} total {total} kind {kind} deviation {deviation}"))?;
    (out.outlet)(out.text)
}

fn deviation(original: &Matrix, repaired: &Matrix) -> Rational {
    let mut moves: BTreeMap<_, _> =
        original.entries().map(|(row, column, value)| ((row, column), value)).collect();
    for (row, column, value) in repaired.entries() {
        *moves.entry((row, column)).or_insert(Rational::ZERO) -= &value;
    }
    moves.values().map(Rational::abs).max().unwrap_or(Rational::ZERO)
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

    fn step(&mut self, step: Step<'_>) -> Result<(), Error> {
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

/// What the `done` record says about the steps.
struct Tally {
    terms: u64,
    total: Rational,
    selected: Vec<u32>,
    /// How many rows select each column.
    takers: Vec<u32>,
    /// The rows and the columns that the current map uses, and the fewest that any did.
    used: [usize; 2],
    fewest: [usize; 2],
    unreported: u64,
}

impl Tally {
    fn new(states: usize) -> Self {
        let (selected, takers) = (vec![NOWHERE; states], vec![0; states]);
        Self {
            terms: 0,
            total: Rational::ZERO,
            selected,
            takers,
            used: [0; 2],
            fewest: [states; 2],
            unreported: 0,
        }
    }

    fn add(&mut self, step: Step<'_>, budget: &Budget, watch: &Watch) -> Result<(), Error> {
        for &(row, column) in step.changes {
            let before = std::mem::replace(&mut self.selected[row as usize], column);
            if let Some(takers) = self.takers.get_mut(before as usize) {
                *takers -= 1;
                self.used = [self.used[0] - 1, self.used[1] - usize::from(*takers == 0)];
            }
            if let Some(takers) = self.takers.get_mut(column as usize) {
                *takers += 1;
                self.used = [self.used[0] + 1, self.used[1] + usize::from(*takers == 1)];
            }
        }
        self.fewest = [0, 1].map(|side| self.fewest[side].min(self.used[side]));
        self.terms += 1;
        self.unreported += step.emptied.len() as u64;
        if self.unreported >= 1024 {
            watch
                .emptied
                .fetch_add(std::mem::take(&mut self.unreported), std::sync::atomic::Ordering::Relaxed);
        }
        budget.add(&mut self.total, step.coefficient)
    }

    fn kind(&self) -> &'static str {
        match self.fewest.map(|fewest| fewest == self.selected.len()) {
            [true, true] => "permutation",
            [true, false] => "deterministic",
            [false, _] => "semideterministic",
        }
    }
}
