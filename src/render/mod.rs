//! Decompositions and matrices as text, for people and for other programs.

mod csv;
pub(crate) mod draws;
mod explain;
mod export;
mod json;
pub(crate) mod monoid;
mod printout;
pub(crate) mod products;
mod qoblib;
pub(crate) mod text;

pub use self::explain::{Explaining, Medium};
pub use self::export::Export;
pub use self::printout::Printout;
