//! What a user chooses about a decomposition.

use std::num::NonZeroUsize;
use std::time::Duration;

use crate::automaton::{Progress, Rational};

/// How the terms are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// `Birkhoff` when in each matrix all rows and columns have the same sum, and `Paper` otherwise.
    #[default]
    Auto,
    /// Each row selects its smallest nonzero entry, the leftmost on a tie.
    Paper,
    /// Each row selects its leftmost nonzero entry.
    Monotone,
    /// Each step is a permutation. All rows and columns of a matrix must have the same sum.
    Birkhoff,
    /// A search for few terms, never more than `Auto` gives.
    Short,
    /// 0/1 matrices whose weights add up to 1, and in which each line has the floor or the ceiling of its sum. The
    /// matrix may be a rectangle, and its entries are at most 1.
    Lottery,
    /// Matchings whose weights add up to the largest line sum. The matrix may be a rectangle.
    Schedule,
}

impl Rule {
    /// Whether the rule takes rows and columns as different things, so that its input is read as a rectangle.
    pub fn is_rectangular(self) -> bool {
        matches!(self, Self::Lottery | Self::Schedule)
    }
}

/// The choices for [`decompose`](crate::decompose()). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// How the terms are chosen.
    pub rule: Rule,
    /// The most by which a repair may move an entry. Without it nothing is repaired.
    pub tolerance: Option<Rational>,
    /// The work that [`Rule::Short`] does: 0 is one greedy pass, and above that the work is in proportion.
    pub effort: u32,
    /// How long [`Rule::Short`] searches, in place of `effort`. Only this makes the result vary between runs.
    pub time: Option<Duration>,
    /// Seeds the search of [`Rule::Short`].
    pub seed: u64,
    /// How many threads decompose; by default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// Makes [`Rule::Schedule`] search for few terms, as [`Rule::Short`] does.
    pub search: bool,
    /// Shows how far the job is, and ends it early.
    pub progress: Progress,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            rule: Rule::Auto,
            tolerance: None,
            effort: 1,
            time: None,
            seed: 0,
            threads: None,
            search: false,
            progress: Progress::default(),
        }
    }
}

impl Settings {
    /// Whether the rule searches, and so heeds `effort`, `time` and `seed`.
    pub fn searches(&self) -> bool {
        self.rule == Rule::Short || (self.rule == Rule::Schedule && self.search)
    }
}
