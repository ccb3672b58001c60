//! Matrices as mathematical programs print or save them.

pub(super) mod brackets;
pub(super) mod display;
pub(super) mod latex;
pub(super) mod octave;
pub(super) mod pretty;
mod prompt;
pub(super) mod r;
mod r_syntax;
mod session;
mod stack;
