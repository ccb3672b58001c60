//! One step of a decomposition, as the rules hand it on.

use crate::automaton::Rational;
use crate::error::Error;

/// A coefficient, and a map given by how it differs from the step before.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    /// In units of the matrix's scale.
    pub coefficient: &'a Rational,
    /// Rows with their new targets, or `NOWHERE`, ascending.
    pub changes: &'a [(u32, u32)],
    /// The entries that become zero, ascending.
    pub emptied: &'a [(u32, u32)],
}

/// Receives steps as they are found, so that no rule has to hold its trace.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Step<'_>) -> Result<(), Error>;
