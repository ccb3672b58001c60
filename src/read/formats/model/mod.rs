//! The files of model checkers and planners.

mod choices;
pub(crate) mod drn;
pub(crate) mod pomdp;
pub(crate) mod tra;
