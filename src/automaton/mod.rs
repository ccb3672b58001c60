//! The paper's objects: numbers, maps, matrices, semiautomata, sources and monoids.

mod alphabet;
mod axes;
mod budget;
mod generalized;
mod input;
mod literal;
mod map;
mod matrix;
mod monoid;
mod progress;
mod rational;
mod selection;
mod semiautomaton;
mod source;
mod sums;

pub(crate) use alphabet::Alphabet;
pub use axes::Axes;
pub(crate) use axes::Line;
pub(crate) use budget::Budget;
pub use generalized::GeneralizedSemiautomaton;
pub use map::Map;
pub(crate) use map::{NOWHERE, narrow};
pub use matrix::Matrix;
pub use monoid::Monoid;
pub use progress::Progress;
pub use rational::Rational;
pub use selection::Selection;
pub use semiautomaton::Semiautomaton;
pub use source::Source;
pub(crate) use sums::LineSum;
