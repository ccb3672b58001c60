//! Steps to the certificate file, and a verified file back to a decomposition. docs/certificate.md and
//! docs/certificate-2.md are the formats.

mod decomposition;
mod letters;
mod parallel;
mod parse;
mod summary;
mod write;

pub use decomposition::{Decomposition, Term};
pub(crate) use letters::Letters;
pub(crate) use parallel::write;
