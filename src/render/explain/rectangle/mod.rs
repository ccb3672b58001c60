//! Lotteries and schedules, whose rows and columns are different things. Their readers want the assignments or the
//! matchings themselves, so no residual and no letter is shown.

pub(super) mod allocation;
pub(super) mod dot;
pub(super) mod latex;
mod listing;
pub(super) mod page;
mod terms;
pub(super) mod text;
mod wording;
