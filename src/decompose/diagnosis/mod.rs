//! What the sums of a matrix's lines say about the matrix that its owner meant.
//!
//! `decompose`, `inspect` and the refusals share one [`Diagnosis`]. It is a value, and `wording` puts it into words.

mod findings;
mod near_whole;
mod survey;
mod tolerance;
mod wording;

pub(super) use self::findings::{Diagnosis, diagnose};
pub(super) use self::near_whole::near_whole;
pub(crate) use self::wording::sum_phrase;
pub(super) use self::wording::{large_move, lost_entries, unequal_sums, unrepaired};
use crate::advice::Advice;
use crate::automaton::{Budget, GeneralizedSemiautomaton};

/// The note on matrices that are taken as written. `transposed` says that the user has asked for their transpose.
pub(crate) fn advise_on_sums(
    automaton: &GeneralizedSemiautomaton,
    transposed: bool,
    budget: &Budget,
) -> Option<Advice> {
    match automaton.axes.is_rectangular() {
        true => near_whole(automaton, budget),
        false => diagnose(automaton, budget).note(automaton, transposed),
    }
}
