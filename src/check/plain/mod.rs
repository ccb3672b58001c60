//! Checks plain decompositions, which are only weights and letters, by adding them up.
//!
//! `referee` has the check of one decomposition. `verdicts` runs it on each one that a file holds.

mod compare;
mod gap;
mod hints;
mod instances;
mod keys;
mod names;
mod referee;
#[cfg(feature = "producer")]
mod screen;
#[cfg(feature = "producer")]
mod sole;
mod sum;
mod terms;
mod verdicts;

#[cfg(feature = "producer")]
pub(crate) use self::sole::{Confirmed, screened, sole};
pub(crate) use self::verdicts::plain;
