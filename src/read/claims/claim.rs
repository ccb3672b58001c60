//! A plain decomposition as it was read: letters, weights, and what else the file says about them.

use crate::advice::{Advice, advice, setting};
use crate::phrase::quote;
use crate::read::Input;

/// In a [`Shape::Map`], the target of a row that has none. The limit on states keeps it out of use.
pub(crate) const NO_TARGET: u32 = u32::MAX;

/// Somebody's word that each symbol's matrix is a weighted sum of letters.
///
/// Only its shape is known to be right: all letters have `states` rows, and every target is below `reach`. Weights
/// may be negative, and letters need not be maps. Numbers are literals in normal spelling, with zero as `0`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Claim {
    /// The id of a QOBLIB entry, or of a decomposition in a list.
    pub id: Option<String>,
    /// The matrix that a QOBLIB entry carries.
    pub carried: Option<Input>,
    /// The number of rows, at least 1. Unknown only if the file has no letter and does not say.
    pub states: Option<usize>,
    /// Equal to `states`, unless the claim was read as rectangular. Then it is known only if the file says.
    pub columns: Option<usize>,
    /// One name for each row, if the file gives any.
    pub state_names: Option<Vec<String>>,
    /// One name for each column, if the file has the key `columns`.
    pub column_names: Option<Vec<String>>,
    /// Where the file names or numbers its rows.
    pub naming: Naming,
    /// One more than the highest target in any map or relation, or 0 if there is none.
    pub reach: usize,
    /// The file's number for the first column. Absent if it spells no target.
    pub base: Option<u32>,
    /// Whether `base` is a guess: the other base would fit too, as far as the file shows.
    pub base_is_guess: bool,
    pub letters: Vec<Letter>,
    /// At least one, with distinct names. One without a name is the only one.
    pub symbols: Vec<Symbol>,
    /// A `scale` beside the terms, other than 1. The weights are not divided by it.
    pub scale: Option<String>,
    /// How far the file says that its matrices are from the ones that were repaired. It grants no tolerance.
    pub deviation: Option<String>,
    /// Whether the file calls its letters permutations.
    pub says_permutations: bool,
    /// Whether the file calls itself optimal.
    pub says_optimal: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Naming {
    /// Under `rows`, in a CSV's header, or not at all.
    #[default]
    Rows,
    /// Under `states`, which are the columns too.
    States,
    /// In a CSV's header, as 1 to n. `export` writes that for rows without names.
    Numbered,
}

#[derive(Clone, Debug)]
pub(crate) struct Letter {
    /// Absent where each term spells out its own letter.
    pub name: Option<String>,
    pub shape: Shape,
}

/// Rows and columns count from 0 here, however the file counts them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Each row's target, or [`NO_TARGET`].
    Map(Vec<u32>),
    /// The number of rows, and the ascending pairs of a row and a target. Some row has several.
    Relation(usize, Vec<(u32, u32)>),
    Matrix(Rows),
}

/// Each row's nonzero entries, as ascending columns with their literals.
pub(crate) type Rows = Vec<Vec<(u32, String)>>;

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub name: Option<String>,
    /// As written: a weight may be zero, and a letter may recur.
    pub terms: Vec<Term>,
    /// The matrix that the file gives beside the terms, under `matrix` or `matrices`.
    pub stated: Option<Rows>,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// An index into the claim's letters.
    pub letter: usize,
    pub weight: String,
}

impl Claim {
    /// Whether counting from 0 would fit this many columns, although 1 was guessed.
    pub fn may_count_from_zero(&self, columns: usize) -> bool {
        self.base_is_guess && self.base == Some(1) && self.reach < columns
    }

    /// Takes the file's targets as counted from 0, where they were taken as counted from 1.
    pub fn count_from_zero(&mut self) {
        self.letters.iter_mut().for_each(|letter| letter.shape.renumber(|target| target + 1));
        (self.base, self.reach) = (Some(0), self.reach + 1);
    }

    /// Says which base was taken, if that was a real guess for this many columns.
    pub fn note_on_base(&self, columns: usize) -> Option<Advice> {
        let other = |base| setting("base").to(base);
        match self.base {
            Some(0) if self.base_is_guess => Some(advice!(
                "its targets are counted from 0, as others in the file are; if they count from 1, add {}",
                other(1)
            )),
            _ if self.may_count_from_zero(columns) => Some(advice!(
                "its targets are counted from 1, because none is 0; if they count from 0, add {}",
                other(0)
            )),
            _ => None,
        }
    }
}

impl Shape {
    pub fn rows(&self) -> usize {
        match self {
            Self::Map(targets) => targets.len(),
            Self::Relation(rows, _) => *rows,
            Self::Matrix(rows) => rows.len(),
        }
    }

    /// A map if no row has several targets. The pairs ascend.
    pub(super) fn of_pairs(rows: usize, pairs: Vec<(u32, u32)>) -> Self {
        if pairs.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Self::Relation(rows, pairs);
        }
        let mut targets = vec![NO_TARGET; rows];
        pairs.into_iter().for_each(|(row, target)| targets[row as usize] = target);
        Self::Map(targets)
    }

    /// Visits the targets that the file spells. A matrix has none.
    pub(super) fn each_target(&self, visit: impl FnMut(u32)) {
        match self {
            Self::Map(targets) => targets.iter().copied().filter(|&to| to != NO_TARGET).for_each(visit),
            Self::Relation(_, pairs) => pairs.iter().map(|pair| pair.1).for_each(visit),
            Self::Matrix(_) => {}
        }
    }

    pub(super) fn renumber(&mut self, new: impl Fn(u32) -> u32) {
        match self {
            Self::Map(targets) => {
                targets.iter_mut().for_each(|to| *to = if *to == NO_TARGET { *to } else { new(*to) });
            }
            Self::Relation(_, pairs) => pairs.iter_mut().for_each(|pair| pair.1 = new(pair.1)),
            Self::Matrix(_) => {}
        }
    }
}

impl Letter {
    /// The row and the column of each nonzero entry, ascending.
    pub fn entries(&self) -> Vec<(u32, u32)> {
        match &self.shape {
            Shape::Map(targets) => {
                (0..).zip(targets.iter().copied()).filter(|pair| pair.1 != NO_TARGET).collect()
            }
            Shape::Relation(_, pairs) => pairs.clone(),
            Shape::Matrix(rows) => (0..)
                .zip(rows)
                .flat_map(|(row, entries)| entries.iter().map(move |entry| (row, entry.0)))
                .collect(),
        }
    }

    /// What a message calls the letter that has this index.
    pub fn place(&self, index: usize) -> String {
        place(self.name.as_deref(), index)
    }
}

pub(super) fn place(name: Option<&str>, index: usize) -> String {
    name.map_or_else(|| format!("term {}", index + 1), |name| format!("letter {}", quote(name)))
}

/// The way out for terms that are rectangular, or have several entries in a row.
pub(crate) fn note_on_relations() -> Advice {
    advice!(
        "terms may be rectangular, or have several entries in a row, only with {} or {}",
        setting("require").to("lottery"),
        setting("require").to("schedule")
    )
}
