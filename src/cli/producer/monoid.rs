//! `monoid`: the distinct maps or matrices of all words.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use super::printing::Printer;
use super::word::read;
use crate::cli::failure::Failure;
use crate::cli::flags::Flags;
use crate::cli::progress;
use crate::render::monoid::Listing;

#[derive(Args)]
pub(in crate::cli) struct Monoid {
    /// Files that hold one matrix or map for each symbol
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Stop at this many elements [default: 1000000 maps, or 1000 matrices]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Show each element with a shortest word for it
    #[arg(long)]
    list: bool,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Flags,
}

impl Monoid {
    pub(super) fn run(self, printer: &mut Printer<'_>) -> Result<(), Failure> {
        let (automaton, notes) = &read(&self.input, &self.reading, printer)?;
        let (listing, limit) =
            (Listing { automaton, notes, elements: self.list, json: self.json }, self.limit.map(usize::from));
        let generate = || match automaton.semiautomaton() {
            Some(maps) => listing
                .printout(limit.map_or_else(|| maps.monoid_within_limits(), |limit| maps.monoid(limit))?),
            None => listing.printout(
                limit.map_or_else(|| automaton.monoid_within_limits(), |limit| automaton.monoid(limit))?,
            ),
        };
        printer.print(progress::during(|| "multiplying".into(), generate)?)
    }
}
