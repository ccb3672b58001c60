//! One step of a decomposition, as the rules hand it on.

use crate::automaton::Rational;
use crate::error::Error;

/// A coefficient, and a term given by how it differs from the step before.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    /// In units of the matrix's scale.
    pub coefficient: &'a Rational,
    /// Ascending. For maps: rows with their new targets, or `NOWHERE`. For lotteries and schedules: positions among
    /// the matrix's entries, with their column if they are added, and `NOWHERE` if they are removed.
    pub changes: &'a [(u32, u32)],
    /// The entries that become zero, ascending. Lotteries and schedules do not list them.
    pub emptied: &'a [(u32, u32)],
}

/// Receives steps as they are found, so that no rule has to hold its trace.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Step<'_>) -> Result<(), Error>;
