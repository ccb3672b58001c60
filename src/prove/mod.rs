//! Where the producer meets the checker: no certificate is made or opened without being verified.

mod certify;
mod decompose;
mod factors;
mod open;
mod pipe;

pub use self::certify::Certifying;
pub use self::decompose::{decompose, decompose_input};
pub use self::factors::Factors;
