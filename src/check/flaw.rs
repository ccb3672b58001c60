//! The ways in which a check stops early, and the stable code of each flaw.

use std::fmt::Display;

use serde::Serialize;

use crate::error::Error;

macro_rules! codes {
    ($($constant:ident = $code:literal,)*) => {
        pub(super) mod code {
            $(pub const $constant: &str = $code;)*
        }
        /// Every code that a [`Flaw`] can have. docs/verify.md says what each means.
        pub(crate) const CODES: &[&str] = &[$(code::$constant),*];
    };
}

codes! {
    // Certificates.
    TRUNCATED = "truncated",
    SYNTAX = "syntax",
    REPEATED_NAME = "repeated_name",
    BAD_SELECTION = "bad_selection",
    RULE_BROKEN = "rule_broken",
    OVERDRAWN = "overdrawn",
    WRONG_EMPTIES = "wrong_empties",
    RESIDUAL_LEFT = "residual_left",
    BAD_REPAIR = "bad_repair",
    TOLERANCE_EXCEEDED = "tolerance_exceeded",
    BAD_BOUND = "bad_bound",
    WRONG_SUMMARY = "wrong_summary",
    // Plain decompositions. Those up to NOT_A_PERMUTATION are also the codes of their reader's errors.
    NO_CLAIM = "no_claim",
    MISSHAPEN = "misshapen",
    BAD_NUMBER = "bad_number",
    REPEATED_KEY = "repeated_key",
    UNEQUAL_LENGTHS = "unequal_lengths",
    UNKNOWN_LETTER = "unknown_letter",
    WRONG_LENGTH = "wrong_length",
    BAD_TARGET = "bad_target",
    NOT_A_PERMUTATION = "not_a_permutation",
    NOT_A_MAP = "not_a_map",
    NEGATIVE_WEIGHT = "negative_weight",
    NO_TERMS = "no_terms",
    WRONG_SUM = "wrong_sum",
    // The user's input.
    UNKNOWN_INSTANCE = "unknown_instance",
    STATES_DIFFER = "states_differ",
    SYMBOLS_DIFFER = "symbols_differ",
    MATRIX_DIFFERS = "matrix_differs",
    // The user's requirements.
    UNMET_MARCUS_REE = "unmet_marcus_ree",
    UNMET_OPTIMAL = "unmet_optimal",
    UNMET_PERMUTATION = "unmet_permutation",
    UNMET_DETERMINISTIC = "unmet_deterministic",
    UNMET_LOTTERY = "unmet_lottery",
    UNMET_SCHEDULE = "unmet_schedule",
}

/// One reason why a decomposition is invalid.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Flaw {
    /// A stable name for the cause, such as `overdrawn`. Later releases may add names.
    pub code: &'static str,
    /// The place and the numbers, for people.
    pub message: String,
}

/// Under this name cargo-mutants knows to try each function as `Ok`.
pub(super) type Result<T = (), E = Stop> = std::result::Result<T, E>;

/// A flaw or a refusal on its way up. Boxed, because every addition returns a `Result`.
#[derive(Debug)]
pub(super) struct Stop(Box<(Vec<String>, Result<Flaw, Error>)>);

impl Stop {
    #[cold]
    pub fn flaw(code: &'static str, message: impl Into<String>) -> Self {
        Self(Box::new((Vec::new(), Ok(Flaw { code, message: message.into() }))))
    }

    /// Adds a place that is wider than those named so far.
    #[cold]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.0.insert(0, place.to_string());
        self
    }

    /// The flaw if the decomposition is wrong, or the error if the job could not be done.
    pub fn settle(self) -> Result<Flaw, Error> {
        let (places, cause) = *self.0;
        if places.is_empty() {
            return cause;
        }
        let place = places.join(", ");
        let flaw = cause.map_err(|error| error.at(&place))?;
        Ok(Flaw { code: flaw.code, message: format!("{place}: {}", flaw.message) })
    }
}

impl From<Error> for Stop {
    #[cold]
    fn from(error: Error) -> Self {
        Self(Box::new((Vec::new(), Err(error))))
    }
}

/// Stops with the flaw unless the condition holds. Not a macro, because cargo-mutants does not look into those.
#[inline(always)]
pub(super) fn ensure(holds: bool, flaw: impl FnOnce() -> Result<Stop>) -> Result {
    if holds { Ok(()) } else { Err(flaw()?) }
}

/// A flaw's code and message, perhaps `at` an entry. The message is only written if it is needed.
macro_rules! flaw {
    (at($position:expr), $($rest:tt)+) => {
        || flaw!($($rest)+)().map(|stop| stop.at($crate::check::show::entry($position)))
    };
    ($code:ident, $($message:tt)+) => {
        || -> Result<_> { Ok($crate::check::flaw::Stop::flaw($crate::check::flaw::code::$code, format!($($message)+))) }
    };
}
pub(super) use flaw;
