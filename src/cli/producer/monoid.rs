//! `monoid`: the distinct maps or matrices of all words.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use crate::automaton::{self, GeneralizedSemiautomaton, Map, Matrix};
use crate::cli::flags::Flags;
use crate::cli::{Failure, console, progress};
use crate::error::Error;
use crate::escape;
use crate::phrase::counted;
use crate::read::Input;
use crate::render::{json, text};

/// A monoid of maps is finite. One of matrices seldom is, and its entries grow with each word.
const MOST_MAPS: usize = 1_000_000;
const MOST_MATRICES: usize = 1000;
const FEWEST: usize = 100;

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

trait Element {
    /// Its JSON key, and the plural.
    const NOUNS: [&str; 2];
    fn json(&self, out: &mut dyn Write) -> io::Result<()>;
    fn text(&self, out: &mut dyn Write, automaton: &GeneralizedSemiautomaton) -> io::Result<()>;
}

impl Element for Map {
    const NOUNS: [&str; 2] = ["map", "maps"];

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::map(out, self)
    }

    fn text(&self, out: &mut dyn Write, automaton: &GeneralizedSemiautomaton) -> io::Result<()> {
        writeln!(out, " {}", text::map(self, automaton))
    }
}

impl Element for Matrix {
    const NOUNS: [&str; 2] = ["matrix", "matrices"];

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::matrix(out, self)
    }

    fn text(&self, out: &mut dyn Write, automaton: &GeneralizedSemiautomaton) -> io::Result<()> {
        writeln!(out).and_then(|()| text::matrix(out, self, automaton))
    }
}

impl Monoid {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let options = self.reading.options();
        let automaton =
            GeneralizedSemiautomaton::from_input(&Input::from_paths(&self.input, &options)?, options.limits)?;
        match automaton.semiautomaton() {
            Some(maps) => self.print(out, &self.generate(MOST_MAPS, |limit| maps.monoid(limit))?, &automaton),
            None => {
                let monoid = self.generate(MOST_MATRICES, |limit| automaton.monoid(limit))?;
                if self.list && self.json {
                    super::word::admit_json_matrices(&automaton, monoid.size())?;
                }
                self.print(out, &monoid, &automaton)
            }
        }
    }

    /// Nobody asked for the default limit, so it shrinks until the elements are within the other limits.
    fn generate<T>(&self, default: usize, up_to: impl Fn(usize) -> Result<T, Error>) -> Result<T, Error> {
        let mut limit = self.limit.map_or(default, usize::from);
        loop {
            match progress::during(|| "multiplying".into(), || up_to(limit)) {
                Err(_) if self.limit.is_none() && limit > FEWEST => limit /= 10,
                found => return found.map_err(|error| error.advise("a lower --limit stops earlier")),
            }
        }
    }

    fn print<T: Element>(
        &self,
        out: &mut dyn Write,
        monoid: &automaton::Monoid<T>,
        automaton: &GeneralizedSemiautomaton,
    ) -> Result<(), Failure> {
        let (size, complete, [noun, nouns]) = (monoid.size(), monoid.is_complete(), T::NOUNS);
        let spell = |word: Vec<usize>| word.into_iter().map(|symbol| automaton.symbols.name(symbol));
        if self.list {
            // One permutation of 58 states has half a million powers, whose words fill a disk.
            let (budget, name) =
                (automaton.budget(), automaton.symbols.names().map(str::len).max().unwrap_or(0));
            let paid = monoid.elements().try_for_each(|(word, _)| budget.reserve(word.len(), 8 + name));
            let pairs = if self.json { 0 } else { (size as u64).saturating_mul(automaton.states() as u64) };
            let paid = paid.and(budget.spend(text::naming_work(automaton, pairs)));
            paid.map_err(|error| error.at("--list").advise("a lower --limit stops earlier"))?;
        }
        if self.json {
            write!(out, "{{\"size\": {size}, \"complete\": {complete}")?;
            if self.list {
                write!(out, ", \"elements\": [")?;
                json::separated(out, ",", monoid.elements(), |out, (word, element)| {
                    write!(out, "\n  {{\"word\": {}, \"{noun}\": ", json::strings(spell(word)))?;
                    element.json(out).and_then(|()| write!(out, "}}"))
                })?;
                write!(out, "\n]")?;
            }
            writeln!(out, "}}")?;
        } else {
            for (word, element) in monoid.elements().take(if self.list { size } else { 0 }) {
                let word =
                    if word.is_empty() { "ε".into() } else { spell(word).collect::<Vec<_>>().join(",") };
                write!(out, "{}:", escape::text(&word))?;
                element.text(out, automaton)?;
            }
            let more = if complete { "" } else { "more than " };
            writeln!(out, "a monoid of {nouns} with {more}{}", counted(size, "element"))?;
        }
        out.flush()?;
        if !complete {
            console::say("note", &format!("stopped at the limit of {size}; --limit raises it"));
        }
        Ok(())
    }
}
