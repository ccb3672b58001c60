//! What every format is read into: one table of literals for each symbol.

pub(super) mod account;
pub(super) mod builder;
pub(super) mod input;
pub(super) mod labels;
pub(super) mod merge;
