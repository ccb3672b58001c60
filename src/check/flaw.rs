//! A flaw as the user gets it, and the stable code of each.

use serde::Serialize;

use super::fault::Cause;
pub(super) use super::fault::{Result, Stop};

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

impl Stop {
    #[cold]
    pub fn flaw(code: &'static str, message: impl Into<String>) -> Self {
        Cause::Worded { code, message: message.into() }.into()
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
