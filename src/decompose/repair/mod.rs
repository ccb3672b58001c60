//! Finds matrices with exact sums near rounded ones. Zeros stay zero, and negative noise becomes zero.

mod doubly;
mod moves;
mod rows;
mod simplest;
mod whole;

pub(super) use self::doubly::doubly_stochastic;
pub(super) use self::moves::least_move;
pub(super) use self::rows::stochastic;
pub(super) use self::whole::whole_sums;
