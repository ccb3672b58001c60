//! Exact decomposition of nonnegative matrices into maps, with certificates and an independent checker.
//!
//! [`verify`] checks a certificate or another tool's decomposition. It is all that the crate offers without its
//! default feature, `producer`.
#![cfg_attr(
    feature = "producer",
    doc = "
With that feature, [`Decomposition::new`] decomposes an [`Input`], which comes from files or from [`Entries`], and has
the checker verify the result. A [`Decomposition`] gives its terms, its certificate, exports, explanations and draws.
[`ClaimFile`] verifies and certifies the results of other tools. docs/library.md lists the entry point for each job."
)]

#[cfg(all(doctest, feature = "producer"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

mod advice;
mod check;
mod claim_file;
#[doc(hidden)]
pub mod cli;
mod error;
mod escape;
mod limits;
mod phrase;
mod read;

pub use advice::{Advice, Setting};
pub use check::{
    Class, Demands, Flaw, Kind, MarcusRee, Outcome, Requirement, SymbolVerdict, Verdict, verify,
};
pub use claim_file::ClaimFile;
pub use error::Error;
pub use limits::Limits;
pub use read::{Decimal, Entries, Input, Labels, Options, Separator, Value};

#[cfg(feature = "producer")]
mod automaton;
#[cfg(feature = "producer")]
mod certificate;
#[cfg(feature = "producer")]
mod corpus;
#[cfg(feature = "producer")]
mod decompose;
#[cfg(feature = "producer")]
mod draws;
#[cfg(feature = "producer")]
mod inspection;
#[cfg(feature = "producer")]
mod output;
#[cfg(feature = "producer")]
mod parallel;
#[cfg(feature = "producer")]
mod prove;
#[cfg(feature = "producer")]
mod render;

#[cfg(feature = "producer")]
pub use {
    automaton::{
        Axes, GeneralizedSemiautomaton, Map, Matrix, Monoid, Progress, Rational, Selection, Semiautomaton,
        Source,
    },
    certificate::{Decomposition, Term},
    corpus::{Corpus, CorpusReport, Running},
    decompose::{Rule, Settings},
    draws::{Draw, Draws},
    inspection::Inspection,
    output::OutputFile,
    prove::{Certifying, Factors, decompose, decompose_input},
    render::{Explaining, Export, Medium, Printout},
};
