//! What the checker has established.

use serde::Serialize;

use super::fault::{Breach, Result};
use super::flaw::Flaw;
use super::kinds::{Class, Kind, Outcome};
use super::meter::Meter;
use super::shape::Names;
use super::show;
use crate::advice::Advice;
use crate::error::Error;

/// The result of checking one decomposition. It serializes to what `--json` prints.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The id of a QOBLIB entry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Whether the decomposition is right and meets the requirements.
    #[serde(rename = "verdict")]
    pub outcome: Outcome,
    /// The class of the matrices. Absent, like the next three, if the decomposition is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<Class>,
    /// The number of states, or of the rows of a rectangle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<u64>,
    /// The number of columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<u64>,
    /// The most by which an entry is off, as a reduced fraction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deviation: Option<String>,
    /// One for each symbol, in the decomposition's order. Empty if the decomposition is wrong.
    pub symbols: Vec<SymbolVerdict>,
    /// Why the outcome is invalid, if it is.
    pub errors: Vec<Flaw>,
    /// Remarks that do not affect the outcome.
    pub notes: Vec<String>,
    /// The same remarks, with the settings that they name as values.
    #[serde(skip)]
    pub advice: Vec<Advice>,
    /// Whether rows and columns were taken as different things.
    #[serde(skip)]
    pub(crate) rectangular: bool,
}

impl Verdict {
    /// True for `valid` and for `valid_within_tolerance`.
    pub fn is_valid(&self) -> bool {
        self.outcome != Outcome::Invalid
    }

    pub(crate) fn note(&mut self, advice: impl Into<Advice>) {
        let advice = advice.into();
        self.notes.push(advice.to_string());
        self.advice.push(advice);
    }

    /// A check that stopped at a flaw has a verdict too.
    pub(super) fn settle(checked: Result<Self>) -> Result<Self, Error> {
        checked.or_else(|stop| stop.settle().map(Self::invalid))
    }

    pub(super) fn invalid(flaw: Flaw) -> Self {
        Self {
            id: None,
            outcome: Outcome::Invalid,
            class: None,
            states: None,
            columns: None,
            deviation: None,
            symbols: Vec::new(),
            errors: vec![flaw],
            notes: Vec::new(),
            advice: Vec::new(),
            rectangular: false,
        }
    }
}

/// What holds for the terms of one symbol.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SymbolVerdict {
    /// The symbol's name.
    pub name: String,
    /// The number of terms of nonzero weight.
    pub terms: u64,
    /// The kind of those terms.
    pub kind: Kind,
    /// Present where the kind is permutation.
    pub marcus_ree: Option<MarcusRee>,
    /// No decomposition into maps of this kind has fewer terms.
    pub lower_bound: Option<u64>,
    /// Whether `terms` equals `lower_bound`.
    pub optimal: bool,
    /// Whether the checker has established that the weights add up to 1, and that in every term each row and
    /// each column has the floor or the ceiling of its sum.
    pub lottery: bool,
    /// Whether the checker has established that no term uses a row or a column twice, and that the weights
    /// add up to the largest line sum.
    pub schedule: bool,
    /// Why the terms are no lottery, and why no schedule, if the checker has looked.
    #[serde(skip)]
    pub(crate) why_no_lottery: Option<String>,
    #[serde(skip)]
    pub(crate) why_no_schedule: Option<String>,
}

/// How a sum of permutations compares with the Marcus–Ree bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MarcusRee {
    /// n² − 2n + 2.
    pub bound: u64,
    /// Whether there are at most that many terms.
    pub holds: bool,
}

impl SymbolVerdict {
    /// Neither a lottery nor a schedule so far. Relations have no lower bound.
    pub(super) fn of(name: String, states: u32, terms: u64, kind: Kind, lower_bound: Option<u64>) -> Self {
        let bound = (u64::from(states) - 1).pow(2) + 1;
        let marcus_ree = (kind == Kind::Permutation).then_some(MarcusRee { bound, holds: terms <= bound });
        let lower_bound = lower_bound.filter(|_| kind != Kind::Relation);
        Self {
            name,
            terms,
            kind,
            marcus_ree,
            lower_bound,
            optimal: lower_bound == Some(terms),
            lottery: false,
            schedule: false,
            why_no_lottery: None,
            why_no_schedule: None,
        }
    }

    /// What one of its terms is called.
    pub(crate) fn noun(&self) -> &'static str {
        match self.kind {
            _ if self.terms == 0 => "term",
            Kind::Permutation => "permutation",
            Kind::Deterministic => "total map",
            Kind::Semideterministic => "partial map",
            Kind::Relation => "relation",
        }
    }

    /// Records what a tally has found.
    pub(super) fn with(self, found: &Properties, names: Names, meter: &Meter) -> Result<Self> {
        let why = |found: &Result<(), Breach>| -> Result<Option<String>> {
            let Err(breach) = found else { return Ok(None) };
            let why = show::breach(breach, names.get(breach.line()), meter)?;
            meter.hold(why.len()).map(|()| Some(why))
        };
        let (lottery, schedule) = (found.lottery.is_ok(), found.schedule.is_ok());
        let (why_no_lottery, why_no_schedule) = (why(&found.lottery)?, why(&found.schedule)?);
        Ok(Self { lottery, schedule, why_no_lottery, why_no_schedule, ..self })
    }
}

/// Whether some terms are a lottery and whether they are a schedule, or else why not.
pub(super) struct Properties {
    pub lottery: Result<(), Breach>,
    pub schedule: Result<(), Breach>,
}
