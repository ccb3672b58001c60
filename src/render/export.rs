//! A decomposition in the plain forms that other programs and `verify` read.

use std::io::{self, Write};

use super::printout::Printout;
use super::{csv, json, qoblib};
use crate::automaton::{Line, Source, narrow};
use crate::certificate::{Decomposition, Letters};
use crate::error::Error;

/// The work of writing one target.
const WORK_PER_TARGET: u64 = 20;

/// A plain form of a decomposition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// The letters and the source.
    Json,
    /// One row for each term.
    Csv,
    /// A QOBLIB solution file, for permutations only.
    Qoblib,
}

impl Decomposition {
    /// All terms, written out. Fails past the limit on work, or where the form cannot hold them.
    ///
    /// ```
    /// use semidet::{Decomposition, Export, Input, Limits, Options, Settings};
    ///
    /// let input = Input::from_bytes("a.csv", b"0,1\n1,0\n", &Options::default())?;
    /// let (found, mut csv) = (Decomposition::new(&input, Limits::default(), &Settings::default())?, Vec::new());
    /// found.export(Export::Csv)?.write(&mut csv)?;
    /// assert_eq!(csv, b"symbol,letter,weight,1,2\na,z1,1,2,1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(&self, form: Export) -> Result<Printout<'_>, Error> {
        let budget = self.budget();
        let (letters, source) = (self.letters(&budget)?, self.source_within(&budget)?);
        let terms: usize = source.weights.iter().map(|weights| weights.len()).sum();
        budget.spend((terms as u64).saturating_mul(letters.size() as u64).saturating_mul(WORK_PER_TARGET))?;
        match form {
            Export::Json => Ok(Printout::new(move |out| write_json(out, self, letters, &source))),
            Export::Csv => Ok(Printout::new(move |out| write_csv(out, self, letters, &source))),
            Export::Qoblib => qoblib::solution(self, letters, source, &budget),
        }
    }
}

fn write_json(
    out: &mut dyn Write,
    decomposition: &Decomposition,
    letters: &Letters,
    source: &Source,
) -> io::Result<()> {
    writeln!(out, "{{")?;
    for member in json::heading(decomposition.axes(), decomposition.deviation()) {
        writeln!(out, "  {member},")?;
    }
    write!(out, "  \"letters\": {{")?;
    json::separated(out, ",", 0..letters.count(), |out, letter| {
        write!(out, "\n    \"{}\": ", Letters::name(letter))?;
        json::selection(out, &letters.selection(letter))
    })?;
    write!(out, "\n  }},\n  \"source\": {{")?;
    json::separated(out, ",", source.weights(), |out, (symbol, weights)| {
        write!(out, "\n    {}: {{", json::string(symbol))?;
        json::separated(out, ", ", weights, |out, (letter, weight)| {
            write!(out, "\"{letter}\": \"{weight}\"")
        })?;
        write!(out, "}}")
    })?;
    writeln!(out, "\n  }}\n}}")
}

fn write_csv(
    out: &mut dyn Write,
    decomposition: &Decomposition,
    letters: &Letters,
    source: &Source,
) -> io::Result<()> {
    let (axes, mut digits) = (decomposition.axes(), itoa::Buffer::new());
    write!(out, "symbol,letter,weight")?;
    (0..narrow(axes.size[0]))
        .try_for_each(|row| write!(out, ",{}", csv::filled_cell(&axes.name(Line::Row(row)))))?;
    writeln!(out)?;
    for (symbol, weights) in decomposition.symbols().names().map(csv::cell).zip(&source.weights) {
        if weights.is_empty() {
            writeln!(out, "{symbol},,0{}", ",".repeat(axes.size[0]))?;
        }
        for (&letter, weight) in weights {
            let mut line = format!("{symbol},{},{weight}", Letters::name(letter));
            for entries in letters.selection(letter).by_row() {
                line.push(',');
                for (place, &(_, column)) in entries.iter().enumerate() {
                    line.extend([if place == 0 { "" } else { " " }, digits.format(column + 1)]);
                }
            }
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}
