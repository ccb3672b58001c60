//! Matrices as mathematical programs print or save them.

pub(super) mod brackets;
pub(super) mod display;
pub(super) mod octave;
mod stack;
