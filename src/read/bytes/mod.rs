//! The first stage of reading: files to bytes, and bytes to text.

pub(super) mod archive;
pub(crate) mod source;
pub(super) mod stream;
pub(crate) mod text;
