//! Rules that turn a matrix into steps, the repair of rounded input, and the search for few terms.

mod amount;
mod birkhoff;
mod bound;
mod complete;
mod deadlines;
mod diagnosis;
mod flow;
mod merge;
mod plan;
mod repair;
mod rounding;
mod schedule;
mod settings;
mod short;
mod step;
mod term;
mod trace;
mod weights;

pub(crate) use bound::Witness;
pub(crate) use complete::{Completion, complete};
pub(crate) use diagnosis::{advise_on_sums, sum_phrase};
pub(crate) use plan::Plan;
pub use settings::{Rule, Settings};
pub(crate) use step::Step;
pub(crate) use term::{Kind, Term};
pub(crate) use trace::Trace;
pub(crate) use weights::{Goal, exact_weights, reduce};
