//! Exact numbers as Python's integers.

use pyo3::prelude::*;
use semidet::Rational;

use crate::refusal::Refusal;

/// A numerator and a denominator, in lowest terms.
pub type Ratio = (Whole, Whole);

pub enum Whole {
    Short(i128),
    Digits(String),
}

impl<'py> IntoPyObject<'py> for Whole {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Short(whole) => Ok(match i64::try_from(whole) {
                Ok(word) => word.into_pyobject(py)?.into_any(),
                Err(_) => whole.into_pyobject(py)?.into_any(),
            }),
            // `int` refuses a string of more than 4,300 digits.
            Self::Digits(digits) => {
                py.import("decimal")?.call_method1("Decimal", (digits,))?.call_method0("__int__")
            }
        }
    }
}

pub fn split(number: &Rational) -> Ratio {
    let spelled = number.to_string();
    let (numerator, denominator) = spelled.split_once('/').unwrap_or((&spelled, "1"));
    let whole = |digits: &str| digits.parse().map_or_else(|_| Whole::Digits(digits.into()), Whole::Short);
    (whole(numerator), whole(denominator))
}

/// The value of a number in any spelling.
#[pyfunction]
pub fn ratio(text: &str) -> PyResult<Ratio> {
    Ok(split(&text.parse().map_err(Refusal::from)?))
}
