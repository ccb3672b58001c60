//! The ways in which a check stops early, as values. `wording` gives each its code and its message.
//!
//! Every stop rules out a valid verdict, whatever it holds.

use std::fmt::Display;

use super::kinds::Kind;
use super::number::Number;
use super::shape::{Line, Position};
use crate::error::Error;

/// Under this name cargo-mutants knows to try each function as `Ok`.
pub(super) type Result<T = (), E = Stop> = std::result::Result<T, E>;

/// Stops unless the condition holds. Not a macro, because cargo-mutants does not look into those.
#[inline(always)]
pub(super) fn require<F: Into<Stop>>(holds: bool, fault: impl FnOnce() -> F) -> Result {
    if holds { Ok(()) } else { Err(fault().into()) }
}

/// A cause on its way up, with its places from the widest on. Boxed, because every addition returns a
/// `Result`.
#[derive(Debug)]
pub(super) struct Stop(pub Box<(Vec<String>, Cause)>);

#[derive(Debug)]
pub(super) enum Cause {
    Fault(Fault),
    /// A flaw that came with its words.
    Worded {
        code: &'static str,
        message: String,
    },
    /// The job could not be done, which is no verdict.
    Refusal(Error),
}

impl Stop {
    /// Adds a place that is wider than those named so far.
    #[cold]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.0.insert(0, place.to_string());
        self
    }

    pub fn cause(&self) -> &Cause {
        &self.0.1
    }

    /// Where an entry differs from the input's, records whether the normalized input would fit.
    pub fn with_normalized_fit(mut self, fits: impl FnOnce() -> bool) -> Self {
        if let Cause::Fault(Fault::EntryDiffers { normalized_fits, .. }) = &mut self.0.1 {
            *normalized_fits = fits();
        }
        self
    }
}

impl From<Cause> for Stop {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new((Vec::new(), cause)))
    }
}

impl From<Error> for Stop {
    #[cold]
    fn from(error: Error) -> Self {
        Cause::Refusal(error).into()
    }
}

impl From<Fault> for Stop {
    #[cold]
    fn from(fault: Fault) -> Self {
        Cause::Fault(fault).into()
    }
}

/// Where a certificate is wrong.
pub(super) enum Place<'a> {
    Symbol(&'a str),
    /// A line of the file, from 1.
    Record(u64),
    Step(u64),
    AfterStep(u64),
    Entry(Position),
}

/// What is wrong with a certificate. Numbers beside a `scale` are in units of 1/scale.
#[derive(Debug)]
#[rustfmt::skip]
pub(super) enum Fault {
    // Syntax.
    Truncated,
    /// `found` is the field, or `None` at the end of the line.
    Unexpected { expected: Token, found: Option<Vec<u8>> },
    WrongRecord { expected: &'static str, found: Vec<u8> },
    AfterTheEnd(Vec<u8>),
    VersionZero,
    NoLines { noun: &'static str },
    IndexDescends { last: u32, next: u32 },
    EntryDescends { last: Position, next: Position },
    ScaleOfNothing,
    RepeatedName { noun: &'static str, name: String },
    RepeatedSymbol,
    // Steps.
    NothingSelected,
    RepeatedSelection { row: u32 },
    EmptyStaysSelected,
    EmptySelected,
    ListedUnselected,
    /// An entry is listed though it is not empty, or is left though it ran out unlisted.
    Misjudged { had: Number, runs_out: Number, total: Number, scale: Number },
    ResidualLeft { residual: Number, scale: Number },
    AddedZero,
    AddedTwice,
    RemovedAbsent,
    Overdrawn { value: Number, residual: Number, scale: Number },
    // Rules.
    LeftTooEarly { row: u32 },
    OutOfOrder { by_value: bool, last: (Position, Number), next: (Position, Number), scale: Number },
    IdleRow { row: u32 },
    NoPermutation,
    TooManySteps { nonzeros: usize },
    NotTotal,
    NothingEmptied,
    /// The second part is the name of the breach's line.
    RuleBreached(Breach, Option<String>),
    // Repairs.
    RepairAdds { before: Number, after: Number },
    RepairChangesNothing,
    ToleranceExceeded(Repair),
    // Bounds.
    SameLineTwice,
    ColumnInBound(Kind),
    TooManyRemain(usize),
    TooManyBalanced,
    WrongBound { claimed: u64, derived: u64 },
    // Claims.
    WrongClaim { field: &'static str, claimed: String, derived: String },
    WrongAmount { field: &'static str, claimed: Number, derived: Number },
    // The user's input.
    CountDiffers { noun: &'static str, count: usize, expected: usize },
    NameDiffers { noun: &'static str, index: usize, name: String, expected: String },
    NotInTheInput,
    LeftOut,
    /// `normalized_fits` says that the input would be the same matrix if it were normalized.
    EntryDiffers { carried: Number, expected: Number, file: String, normalized_fits: bool },
}

impl Fault {
    #[cold]
    pub fn at(self, place: impl Display) -> Stop {
        Stop::from(self).at(place)
    }
}

/// What the syntax allows at some point.
#[derive(Debug)]
pub(super) enum Token {
    Words(Vec<&'static str>),
    Count,
    Index,
    IndexUpTo(u32),
    Pair,
    Change,
    Whole,
    Positive,
    Name,
    EndOfLine,
}

/// The entry that a repair moves furthest.
#[derive(Debug)]
pub(super) struct Repair {
    pub position: Position,
    pub before: Number,
    pub after: Number,
    pub deviation: Number,
}

/// The first reason why terms are no lottery, or no schedule. Its numbers are in real units.
#[derive(Clone, Debug)]
pub(super) enum Breach {
    /// The count is neither the floor nor the ceiling of the sum.
    Misrounded { term: u64, line: Line, count: i64, sum: Number },
    /// The count is above 1.
    Crowded { term: u64, line: Line, count: i64 },
    /// The coefficients add up to something other than 1.
    TotalNotOne { total: Number },
    /// The coefficients add up to something other than the largest line sum.
    TotalNotLargest { total: Number, largest: Number },
}

impl Breach {
    pub fn line(&self) -> Option<Line> {
        match self {
            Self::Misrounded { line, .. } | Self::Crowded { line, .. } => Some(*line),
            Self::TotalNotOne { .. } | Self::TotalNotLargest { .. } => None,
        }
    }
}
