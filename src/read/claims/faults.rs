//! The errors that several forms share. The checker turns each into an invalid verdict with the same code.

use crate::advice::Advice;
use crate::error::Error;
use crate::phrase::quote;

pub(super) fn no_claim() -> Error {
    let example = r#"{"terms": [{"weight": "1/2", "map": [2, 1]}, …]}"#;
    Error::new("no_claim", format!("it holds no certificate and no decomposition, such as {example}"))
}

pub(super) fn misshapen(cause: impl Into<Advice>) -> Error {
    Error::new("misshapen", cause)
}

pub(super) fn unequal_lengths(cause: String) -> Error {
    Error::new("unequal_lengths", cause)
}

pub(super) fn wrong_length(cause: impl Into<Advice>) -> Error {
    Error::new("wrong_length", cause)
}

pub(super) fn bad_target(spelled: &str) -> Error {
    Error::new("bad_target", format!("the target {} is no state's number", quote(spelled)))
}
