//! `explain`: a certificate's steps, letters and source, for people.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::ops::Range;

use clap::{Args, ValueEnum};

use super::certificate_file::CertificateFile;
use super::printing::Printer;
use crate::cli::failure::Failure;
use crate::{Explaining, Medium};

#[derive(Args)]
pub(in crate::cli) struct Explain {
    /// The form to write
    #[arg(long, value_name = "FORM", default_value = "text")]
    to: Form,
    /// Show only this symbol; may be repeated
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    symbol: Vec<String>,
    /// Show only these steps of each symbol: 7, 7-12 or 7-
    #[arg(long, value_name = "RANGE", value_parser = range)]
    steps: Option<Range<usize>>,
    /// Show only these rows, by number: 7, 7-12 or 7-
    #[arg(long, value_name = "RANGE", value_parser = range)]
    states: Option<Range<usize>>,
    /// The columns that text may fill [default: the terminal's, or 110]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(40..))]
    width: Option<u16>,
    #[command(flatten)]
    certificate: CertificateFile,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// For a terminal
    Text,
    /// A document for pdflatex
    Latex,
    /// Diagrams for Graphviz
    Dot,
    /// One interactive page that needs no network
    Html,
}

impl Explain {
    pub(super) fn run(self, printer: &mut Printer<'_>) -> Result<(), Failure> {
        let to = match self.to {
            Form::Text => Medium::Text,
            Form::Latex => Medium::Latex,
            Form::Dot => Medium::Dot,
            Form::Html => Medium::Html,
        };
        let measured = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0);
        let width = self.width.or_else(measured).map_or(Explaining::default().width, usize::from);
        let how = Explaining {
            to,
            symbols: self.symbol,
            steps: self.steps,
            states: self.states,
            width,
            colour: wants_colour(),
        };
        printer.print(self.certificate.open(printer)?.explain(&how)?)
    }
}

fn wants_colour() -> bool {
    let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_none_or(|term| term == "dumb");
    io::stdout().is_terminal() && !plain
}

/// From numbers that count from 1 and include both ends.
fn range(text: &str) -> Result<Range<usize>, &'static str> {
    let number = |digits: &str| {
        digits.parse().map(NonZeroUsize::get).map_err(|_| "expected 7, 7-12 or 7-, counting from 1")
    };
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (number(first)?, if last.is_empty() { usize::MAX } else { number(last)? });
    if first <= last { Ok(first - 1..last) } else { Err("the range ends before it starts") }
}
