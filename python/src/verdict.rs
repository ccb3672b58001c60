//! A verdict of the checker.

use pyo3::prelude::*;

use crate::refusal::{Result, worded};

#[pyclass(frozen, module = "semidet._native")]
pub struct Verdict(pub semidet::Verdict);

#[pymethods]
impl Verdict {
    /// What `--json` prints.
    fn json(&self) -> Result<String> {
        Ok(serde_json::to_string(&self.0)?)
    }

    fn notes(&self) -> Vec<String> {
        self.0.advice.iter().map(worded).collect()
    }

    /// The notes that must not be overlooked.
    fn warnings(&self) -> Vec<String> {
        self.0.advice.iter().filter(|advice| advice.is_warning()).map(worded).collect()
    }
}
