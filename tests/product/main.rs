//! Tests of the whole product, through the binary and the public API. They are one binary, which links once.
#![cfg(feature = "producer")]

mod assignments;
mod bad_input;
mod certify;
mod complete;
mod corpus;
mod corpus_updates;
mod dense;
mod export;
#[cfg(target_os = "linux")]
mod faults;
mod frozen;
mod hostile_names;
mod layers;
mod library;
mod limits;
mod lotteries;
#[cfg(unix)]
mod manual;
mod notes;
mod paper;
mod properties;
mod referee;
mod released_api;
mod repair;
mod sample;
mod sandbox;
mod short;
mod sums;
