//! One symbol's terms, each made when it is asked for.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pyo3::prelude::*;
use semidet::{Axes, Selection, Term};

use crate::decomposition::Decomposition;
use crate::number::{Ratio, split};
use crate::refusal::{Refusal, Result};

#[pyclass(frozen, module = "semidet._native")]
pub struct Terms {
    found: Decomposition,
    symbol: String,
    count: u64,
    /// Whether the library has read the certificate's steps, after which a term costs only its rows.
    is_indexed: AtomicBool,
}

impl Terms {
    pub fn of(found: semidet::Decomposition, symbol: String) -> Result<Self> {
        let Some(count) =
            found.verdict().symbols.iter().find(|known| known.name == symbol).map(|known| known.terms)
        else {
            let cause = format!("there is no symbol {symbol:?}; the result's `symbols` lists them");
            return Err(Refusal::new("unknown_symbol", cause));
        };
        Ok(Self { found: Decomposition(found), symbol, count, is_indexed: AtomicBool::new(false) })
    }

    fn from(&self, py: Python<'_>, start: usize) -> PyResult<impl Iterator<Item = Term>> {
        if !self.is_indexed.load(Relaxed) {
            let symbol = self.symbol.clone();
            self.found.run(py, 0, move |found| Ok(found.terms(&symbol).map(drop)?))?;
            self.is_indexed.store(true, Relaxed);
        }
        Ok(self.found.0.terms(&self.symbol).map_err(Refusal::from)?.skip(start))
    }
}

#[pymethods]
impl Terms {
    fn count(&self) -> u64 {
        self.count
    }

    fn weights(&self, py: Python<'_>) -> PyResult<Vec<Ratio>> {
        let symbol = self.symbol.clone();
        self.found.run(py, 0, move |found| Ok(found.weights(&symbol)?.map(|weight| split(&weight)).collect()))
    }

    /// The weight and the ones of so many terms.
    fn terms(&self, py: Python<'_>, start: usize, count: usize) -> PyResult<Vec<(Ratio, Vec<u8>)>> {
        let spell = |term: Term| (split(&term.weight), ones(&term.selection, self.found.0.axes()));
        Ok(self.from(py, start)?.take(count).map(spell).collect())
    }

    /// The targets of so many terms as `i64`, one for each row.
    fn maps(&self, py: Python<'_>, start: usize, count: usize) -> PyResult<Vec<u8>> {
        let (rows, mut bytes) = (self.found.0.axes().size()[0], Vec::new());
        for (index, term) in (start..).zip(self.from(py, start)?.take(count)) {
            let mut targets = vec![-1; rows];
            for (row, column) in term.selection.entries() {
                if std::mem::replace(&mut targets[row], column as i64) >= 0 {
                    let cause = format!(
                        "term {index} has two entries in the row at index {row}, so it is no map; \
                         iterate over the result for its 0/1 matrices"
                    );
                    return Err(Refusal::new("not_a_map", cause).into());
                }
            }
            bytes.extend(targets.into_iter().flat_map(i64::to_ne_bytes));
        }
        Ok(bytes)
    }
}

/// The places of the ones as `u64`, counted row by row.
pub fn ones(selection: &Selection, axes: &Axes) -> Vec<u8> {
    let columns = axes.size()[1] as u64;
    selection
        .entries()
        .flat_map(|(row, column)| (row as u64 * columns + column as u64).to_ne_bytes())
        .collect()
}
