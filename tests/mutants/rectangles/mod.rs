//! Certificates of version 2. They are built here from random terms, with no help from the producer.

pub mod base;
mod forgeries;
pub mod model;
pub mod oracle;
