//! A job that could not be done, on its way to `semidet.Error`, and advice in the words of Python.

use pyo3::prelude::*;
use semidet::{Advice, Setting};

pub type Result<T> = std::result::Result<T, Refusal>;

/// Unlike an exception, it can be made and extended without the interpreter.
pub struct Refusal {
    pub code: String,
    pub message: String,
}

impl Refusal {
    pub fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.into(), message: message.into() }
    }

    /// Puts a place before the message.
    pub fn at(self, place: &str) -> Self {
        Self { message: format!("{place}{}", self.message), ..self }
    }

    /// Adds the way out for a matrix that is not square. `keyword` takes `lottery` and `schedule`.
    pub fn or_as_rectangle(mut self, keyword: &str) -> Self {
        if self.code == "not_square" && !self.message.contains("; ") {
            self.message += &format!(
                "; if its rows and columns are different things, use {keyword}=\"lottery\" or {keyword}=\"schedule\""
            );
        }
        self
    }
}

impl From<semidet::Error> for Refusal {
    fn from(error: semidet::Error) -> Self {
        Self::new(error.code(), worded(error.advice()))
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Self::new("unwritable", error.to_string())
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self::new("internal", error.to_string())
    }
}

impl From<Refusal> for PyErr {
    fn from(Refusal { code, message }: Refusal) -> Self {
        Python::attach(|py| {
            let error = py.import("semidet._error")?.getattr("Error")?.call1((message, code))?;
            Ok(Self::from_value(error))
        })
        .unwrap_or_else(|failure| failure)
    }
}

pub fn worded(advice: &Advice) -> String {
    // The library puts a command and its flag into one pair of backticks.
    advice
        .worded(keyword)
        .replace("`decompose tol", "`decompose` with `tol")
        .replace("`export to", "`export` with `to")
}

fn keyword(setting: &Setting) -> String {
    match (setting.name, setting.value.as_deref()) {
        (name @ ("normalize" | "columns" | "complete"), None) => format!("{name}=True"),
        ("input", None) => "matrix=...".into(),
        ("symbol", None) => "symbols=...".into(),
        (name, None) => format!("{name}=..."),
        // A float keeps the value of a decimal only if that is short, and within its range.
        (name, Some(value)) if value.len() <= 15 && is_literal(value) => format!("{name}={value}"),
        (name, Some(value)) => format!("{name}={value:?}"),
    }
}

fn is_literal(value: &str) -> bool {
    value == "0" || value.parse().is_ok_and(f64::is_normal)
}
