//! A monoid's size and elements, as text or JSON.

use std::io::{self, Write};

use super::printout::Printout;
use super::{json, text};
use crate::advice::{Advice, advice, setting};
use crate::automaton::{Axes, Budget, GeneralizedSemiautomaton, Map, Matrix, Monoid};
use crate::error::Error;
use crate::escape;
use crate::phrase::counted;

pub(crate) trait Element {
    /// Its JSON key, and the plural.
    const NOUNS: [&str; 2];
    /// Whether its JSON has a cell for each pair of states.
    const IS_DENSE: bool;
    fn json(&self, out: &mut dyn Write) -> io::Result<()>;
    fn text(&self, out: &mut dyn Write, axes: &Axes) -> io::Result<()>;
}

impl Element for Map {
    const NOUNS: [&str; 2] = ["map", "maps"];
    const IS_DENSE: bool = false;

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::selection(out, &self.into())
    }

    fn text(&self, out: &mut dyn Write, axes: &Axes) -> io::Result<()> {
        writeln!(out, " {}", text::selection(&self.into(), axes))
    }
}

impl Element for Matrix {
    const NOUNS: [&str; 2] = ["matrix", "matrices"];
    const IS_DENSE: bool = true;

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::matrix(out, self)
    }

    fn text(&self, out: &mut dyn Write, axes: &Axes) -> io::Result<()> {
        writeln!(out).and_then(|()| text::matrix(out, self, axes))
    }
}

/// How the monoid of an automaton is shown.
pub(crate) struct Listing<'a> {
    pub automaton: &'a GeneralizedSemiautomaton,
    /// What was guessed in reading it.
    pub notes: &'a [Advice],
    /// Whether each element is shown, with a shortest word for it.
    pub elements: bool,
    pub json: bool,
}

impl<'a> Listing<'a> {
    pub fn printout<T: Element + 'a>(self, monoid: Monoid<T>) -> Result<Printout<'a>, Error> {
        if self.elements {
            self.admit(&monoid)?;
        }
        let stopped =
            advice!("stopped at the limit of {}; {} raises it", monoid.size().to_string(), setting("limit"));
        let advice = if monoid.is_complete() { Vec::new() } else { vec![stopped] };
        Ok(Printout::new(move |out| {
            if self.json { self.write_json(out, &monoid) } else { self.write_text(out, &monoid) }
        })
        .advised(advice))
    }

    /// One permutation of 58 states has half a million powers, whose words fill a disk.
    fn admit<T: Element>(&self, monoid: &Monoid<T>) -> Result<(), Error> {
        let GeneralizedSemiautomaton { axes, symbols, limits, .. } = self.automaton;
        let (budget, name) = (Budget::new(*limits), symbols.names().map(str::len).max().unwrap_or(0));
        json::admit_matrices(axes, if self.json && T::IS_DENSE { monoid.size() } else { 0 }, &budget)?;
        let pairs = if self.json { 0 } else { (monoid.size() as u64).saturating_mul(axes.size[0] as u64) };
        let paid = monoid.elements().try_for_each(|(word, _)| budget.reserve(word.len(), 8 + name));
        let paid = paid.and(budget.spend(text::naming_work(axes, pairs)));
        paid.map_err(|error| {
            error.of_setting("list").advise(advice!("a lower {} stops earlier", setting("limit")))
        })
    }

    fn spell(&self, word: Vec<usize>) -> Vec<&str> {
        word.into_iter().map(|symbol| self.automaton.symbols.name(symbol)).collect()
    }

    fn write_json<T: Element>(&self, out: &mut dyn Write, monoid: &Monoid<T>) -> io::Result<()> {
        json::open(out, json::notes(self.notes))?;
        write!(out, "\"size\": {}, \"complete\": {}", monoid.size(), monoid.is_complete())?;
        if self.elements {
            write!(out, ", \"elements\": [")?;
            json::separated(out, ",", monoid.elements(), |out, (word, element)| {
                write!(out, "\n  {{\"word\": {}, \"{}\": ", json::strings(self.spell(word)), T::NOUNS[0])?;
                element.json(out).and_then(|()| write!(out, "}}"))
            })?;
            write!(out, "\n]")?;
        }
        writeln!(out, "}}")
    }

    fn write_text<T: Element>(&self, out: &mut dyn Write, monoid: &Monoid<T>) -> io::Result<()> {
        for (word, element) in monoid.elements().take(if self.elements { monoid.size() } else { 0 }) {
            let word = if word.is_empty() { "ε".into() } else { self.spell(word).join(",") };
            write!(out, "{}:", escape::text(&word))?;
            element.text(out, self.automaton.axes())?;
        }
        let more = if monoid.is_complete() { "" } else { "more than " };
        writeln!(out, "a monoid of {} with {more}{}", T::NOUNS[1], counted(monoid.size(), "element"))
    }
}
