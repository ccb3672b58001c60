//! `semidet._native`: the library's jobs, with arguments and results as plain as Python can pass them.
//!
//! The package in `python/semidet` turns the user's objects into these, and `_native.pyi` has their types.

mod algebra;
mod claim;
mod decomposition;
mod job;
mod matrices;
mod number;
mod options;
mod refusal;
mod terms;
mod verdict;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::process::ExitCode;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        algebra::{Monoid, inspect, monoid, word},
        claim::{certify, load, verify},
        decomposition::{Decomposition, decompose},
        number::ratio,
        terms::Terms,
        verdict::Verdict,
    };

    /// Runs the command line, and returns its exit code.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let exit = py.detach(|| semidet::cli::run(&arguments));
        (0..2).find(|&code| ExitCode::from(code) == exit).unwrap_or(2)
    }

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }
}
