//! A folder of regression cases. docs/corpus.md is the format.

mod case;
mod expect;
mod folder;
mod junit;
mod report;
mod run;
mod stored;

pub(crate) use self::case::Job;
pub use self::folder::Corpus;
pub use self::report::CorpusReport;
pub use self::run::Running;
