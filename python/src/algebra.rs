//! The jobs on matrices that decompose nothing: `inspect`, `word` and `monoid`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use semidet::{GeneralizedSemiautomaton, Inspection, Map, Matrix, Options};

use crate::job::{self, UNBOUNDED};
use crate::matrices::{self, Part};
use crate::number::{Ratio, split};
use crate::options::{self, Keyword};
use crate::refusal::{Result, worded};

/// The row, the column and the value of each nonzero entry.
type Nonzeros = Vec<(usize, usize, Ratio)>;

fn nonzeros(matrix: &Matrix) -> Nonzeros {
    matrix.entries().map(|(row, column, value)| (row, column, split(&value))).collect()
}

fn automaton(parts: Vec<Part>, options: &Options) -> Result<GeneralizedSemiautomaton> {
    Ok(GeneralizedSemiautomaton::from_input(&matrices::read(parts, options)?, options.limits)?)
}

/// What `--json` prints, and its notes in the words of Python.
#[pyfunction]
pub fn inspect(
    parts: Vec<Part>,
    choices: &Bound<'_, PyDict>,
    reading: &Bound<'_, PyDict>,
) -> PyResult<(String, Vec<String>)> {
    let mut options = options::options(reading)?;
    options.rectangular = options::settings(choices)?.rule.is_rectangular();
    job::run(reading.py(), matrices::size(&parts), move |_| {
        let input = matrices::read(parts, &options).map_err(|refusal| refusal.or_as_rectangle("rule"))?;
        let inspection = Inspection::of(&input, options.limits)?;
        Ok((serde_json::to_string(&inspection)?, inspection.advice().iter().map(worded).collect()))
    })
}

/// The number of states, and the word's matrix.
#[pyfunction]
pub fn word(parts: Vec<Part>, word: Vec<String>, reading: &Bound<'_, PyDict>) -> PyResult<(usize, Nonzeros)> {
    let options = options::options(reading)?;
    job::run(reading.py(), matrices::size(&parts).saturating_mul(word.len().max(1)), move |_| {
        let matrix = automaton(parts, &options)?.word(&word)?;
        Ok((matrix.states(), nonzeros(&matrix)))
    })
}

#[pyfunction]
pub fn monoid(
    parts: Vec<Part>,
    limit: Option<&Bound<'_, PyAny>>,
    reading: &Bound<'_, PyDict>,
) -> PyResult<Monoid> {
    let options = options::options(reading)?;
    let limit = limit.map(|limit| Keyword("limit", limit).positive().map(usize::from)).transpose()?;
    job::run(reading.py(), matrices::size(&parts).saturating_mul(limit.unwrap_or(UNBOUNDED)), move |_| {
        let automaton = automaton(parts, &options)?;
        let elements = match (automaton.semiautomaton(), limit) {
            (Some(maps), Some(limit)) => Elements::Maps(maps.monoid(limit)?),
            (Some(maps), None) => Elements::Maps(maps.monoid_within_limits()?),
            (None, Some(limit)) => Elements::Matrices(automaton.monoid(limit)?),
            (None, None) => Elements::Matrices(automaton.monoid_within_limits()?),
        };
        let (size, complete) = match &elements {
            Elements::Maps(monoid) => (monoid.size(), monoid.is_complete()),
            Elements::Matrices(monoid) => (monoid.size(), monoid.is_complete()),
        };
        let symbols = automaton.matrices().map(|(symbol, _)| symbol.into()).collect();
        Ok(Monoid { size, complete, states: automaton.states(), symbols, elements: Arc::new(elements) })
    })
}

enum Elements {
    Maps(semidet::Monoid<Map>),
    Matrices(semidet::Monoid<Matrix>),
}

#[derive(IntoPyObject)]
enum Element {
    /// The targets as `i64`.
    Map(Vec<u8>),
    Matrix(Nonzeros),
}

#[pyclass(frozen, module = "semidet._native")]
pub struct Monoid {
    #[pyo3(get)]
    size: usize,
    #[pyo3(get)]
    complete: bool,
    #[pyo3(get)]
    states: usize,
    #[pyo3(get)]
    symbols: Vec<String>,
    elements: Arc<Elements>,
}

#[pymethods]
impl Monoid {
    /// So many elements, each after a shortest word for it as positions among the symbols.
    fn elements(&self, py: Python<'_>, start: usize, count: usize) -> PyResult<Vec<(Vec<usize>, Element)>> {
        let elements = self.elements.clone();
        job::run(py, self.size.saturating_mul(self.states), move |_| {
            Ok(match &*elements {
                Elements::Maps(monoid) => {
                    let chosen = monoid.elements().skip(start).take(count);
                    chosen.map(|(word, map)| (word, Element::Map(targets(map)))).collect()
                }
                Elements::Matrices(monoid) => {
                    let chosen = monoid.elements().skip(start).take(count);
                    chosen.map(|(word, matrix)| (word, Element::Matrix(nonzeros(matrix)))).collect()
                }
            })
        })
    }
}

fn targets(map: &Map) -> Vec<u8> {
    map.targets().flat_map(|target| target.map_or(-1, |target| target as i64).to_ne_bytes()).collect()
}
