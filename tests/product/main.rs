//! Tests of the whole product, through the binary and the public API. They are one binary, which links once.
#![cfg(feature = "producer")]

mod bad_input;
mod certify;
mod corpus;
mod dense;
mod export;
#[cfg(target_os = "linux")]
mod faults;
mod frozen;
mod hostile_names;
mod limits;
#[cfg(unix)]
mod manual;
mod notes;
mod paper;
mod properties;
mod referee;
mod repair;
mod sample;
mod sandbox;
mod short;
