//! What every format is read into: one table of literals for each symbol.

pub(super) mod builder;
pub(super) mod input;
pub(super) mod merge;
