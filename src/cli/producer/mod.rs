//! The commands that need the producer, one file each.

mod certificate_file;
mod certify;
mod corpus;
mod decompose;
mod explain;
mod export;
mod inspect;
mod job;
mod monoid;
mod printing;
mod product;
mod sample;
mod word;

use std::io::Write;

use clap::Subcommand;

use self::printing::Printer;
use super::console;
use super::failure::Failure;

#[derive(Subcommand)]
pub(super) enum Command {
    /// Decompose matrices exactly, and have the checker verify the certificate
    #[command(display_order = 0)]
    Decompose(decompose::Decompose),
    /// Turn another tool's decomposition into a certificate
    #[command(display_order = 2)]
    Certify(certify::Certify),
    /// Write a certificate's terms as JSON, CSV or a QOBLIB solution
    #[command(display_order = 3)]
    Export(export::Export),
    /// Show a certificate step by step, as text, LaTeX, a diagram or a web page
    #[command(display_order = 4)]
    Explain(explain::Explain),
    /// Show how files are read, and the class of their matrices
    #[command(display_order = 5)]
    Inspect(inspect::Inspect),
    /// Multiply the matrices of a word
    #[command(display_order = 6)]
    Word(word::Word),
    /// Count or list the maps or matrices of all words
    #[command(display_order = 7)]
    Monoid(monoid::Monoid),
    /// Multiply a decomposition out: the sequential product of its source and its letters
    #[command(display_order = 8)]
    Product(product::Product),
    /// Draw letters with exactly their probabilities
    #[command(display_order = 9)]
    Sample(sample::Sample),
    /// Run a folder of regression cases
    #[command(display_order = 10)]
    Corpus(corpus::Corpus),
}

impl Command {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        match self {
            Self::Decompose(command) => command.run(out),
            Self::Certify(command) => command.run(out),
            Self::Export(command) => command.run(&mut Printer { out, note: console::note }),
            Self::Explain(command) => command.run(&mut Printer { out, note: console::note }),
            Self::Inspect(command) => command.run(out),
            Self::Word(command) => command.run(&mut Printer { out, note: console::note }),
            Self::Monoid(command) => command.run(&mut Printer { out, note: console::note }),
            Self::Product(command) => command.run(&mut Printer { out, note: console::note }),
            Self::Sample(command) => command.run(&mut Printer { out, note: console::note }),
            Self::Corpus(command) => command.run(out),
        }
    }
}
