//! Files to tables of number literals with their positions. No literal is changed here.
//!
//! The stages are `bytes`, `tokens`, `matrices`, `formats` and `claims`, and each uses only those before it.
//! A new format gets a file in `formats`.

pub(crate) mod bytes;
pub(crate) mod claims;
mod files;
mod formats;
mod matrices;
pub(crate) mod options;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;

pub(crate) use bytes::stream::Stream;
pub(crate) use files::collection;
pub use formats::entries::{Entries, Value};
pub use matrices::input::Input;
pub(crate) use matrices::input::{Entry, Table};
pub use options::{Decimal, Labels, Options, Separator};
