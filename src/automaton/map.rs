//! Partial maps on the states.

use std::fmt;

use crate::error::Error;
use crate::limits::{Limit, Limits};

/// The target of a state on which a map is undefined.
pub(crate) const NOWHERE: u32 = u32::MAX;

/// A state or a position among the entries, in the width in which it is stored. The limits keep both in range.
pub(crate) fn narrow(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(NOWHERE)
}

/// The one size that all of `sizes` have.
pub(super) fn same_size(sizes: impl IntoIterator<Item = usize>) -> Result<usize, Error> {
    let mut sizes = sizes.into_iter();
    let first =
        sizes.next().ok_or_else(|| Error::new("empty", "a semiautomaton needs at least one symbol"))?;
    match sizes.find(|&size| size != first) {
        Some(other) => {
            Err(Error::new("size_mismatch", format!("the sizes differ: {first} and {other} states")))
        }
        None => Ok(first),
    }
}

/// A partial map on the states: the rows of a semideterministic matrix. States count from 0.
///
/// ```
/// use semidet::Map;
/// let swap = Map::new([Some(1), Some(0)])?;
/// let partial = Map::new([Some(0), None])?;
/// assert_eq!(swap.then(&partial)?.to_string(), "(-,1)");
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Map {
    targets: Box<[u32]>,
}

impl Map {
    /// The map that sends state i to the i-th target. Fails if there is no state or a target is not one.
    pub fn new(targets: impl IntoIterator<Item = Option<usize>>) -> Result<Self, Error> {
        let targets: Vec<Option<usize>> = targets.into_iter().collect();
        let states = targets.len();
        Limits::default().admit(Limit::States, states as u64)?;
        if states == 0 {
            return Err(Error::new("empty", "a map needs at least one state"));
        }
        if let Some(state) = targets.iter().position(|target| target.is_some_and(|target| target >= states)) {
            let cause = format!("the target of state {} is not one of the {states} states", state + 1);
            return Err(Error::new("size_mismatch", cause));
        }
        Ok(Self::from_targets(targets.into_iter().map(|target| target.map_or(NOWHERE, narrow))))
    }

    pub(crate) fn from_targets(targets: impl IntoIterator<Item = u32>) -> Self {
        Self { targets: targets.into_iter().collect() }
    }

    pub(crate) fn identity(states: usize) -> Self {
        Self::from_targets(0..narrow(states))
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.targets.len()
    }

    /// Each state's target, in order.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = Option<usize>> {
        self.targets.iter().map(|&target| (target != NOWHERE).then_some(target as usize))
    }

    /// The targets as stored, with `NOWHERE` for none.
    pub(crate) fn raw(&self) -> &[u32] {
        &self.targets
    }

    /// The nonzero entries of the map's matrix, by row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(self.targets.iter().copied()).filter(|&(_, target)| target != NOWHERE)
    }

    /// The map that applies `self`, then `next`: the matrix product `self · next`. Fails on unequal sizes.
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        same_size([self.states(), next.states()])?;
        Ok(self.followed_by(next))
    }

    pub(crate) fn followed_by(&self, next: &Self) -> Self {
        let through = |&middle: &u32| next.targets.get(middle as usize).copied().unwrap_or(NOWHERE);
        Self::from_targets(self.targets.iter().map(through))
    }
}

/// As the paper's examples are read: targets from 1, and `-` for none.
impl fmt::Display for Map {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (state, target) in self.targets().enumerate() {
            out.write_str(if state == 0 { "(" } else { "," })?;
            match target {
                Some(target) => write!(out, "{}", target + 1)?,
                None => out.write_str("-")?,
            }
        }
        out.write_str(")")
    }
}
