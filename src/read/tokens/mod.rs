//! The second stage of reading: text to words, numbers and JSON values, each with its place.

pub(crate) mod decimal;
pub(super) mod float;
pub(crate) mod json;
pub(crate) mod literal;
pub(crate) mod place;
pub(super) mod scanner;
