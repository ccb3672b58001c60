//! `inspect`: how files were read, and what their matrices are.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use crate::automaton::{GeneralizedSemiautomaton, LineSum, Rational};
use crate::cli::flags::Flags;
use crate::cli::{Failure, console, progress};
use crate::decompose::{advice, sum_phrase};
use crate::error::Error;
use crate::escape;
use crate::phrase::{counted, list};
use crate::read::Input;

#[derive(Args)]
pub(in crate::cli) struct Inspect {
    /// Files that hold one matrix for each symbol
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Flags,
}

#[derive(Serialize)]
struct Findings {
    files: Vec<File>,
    states: usize,
    state_names: Option<Vec<String>>,
    class: &'static str,
    symbols: Vec<Symbol>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct File {
    name: String,
    format: &'static str,
    details: Vec<String>,
}

#[derive(Serialize)]
struct Symbol {
    name: String,
    nonzeros: usize,
    /// `None` if the sums are past the limits, as are those of a column with thousands of denominators.
    worst_row: Option<Worst>,
    worst_column: Option<Worst>,
}

/// The line whose sum is furthest from 1.
#[derive(Serialize)]
struct Worst {
    index: usize,
    sum: String,
    #[serde(skip)]
    phrase: String,
}

impl Inspect {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let findings = progress::during(|| "reading".into(), || self.findings())?;
        if self.json { console::json(out, &findings) } else { findings.print(out) }?;
        out.flush()?;
        findings.notes.iter().for_each(|note| console::say("note", note));
        Ok(())
    }

    fn findings(&self) -> Result<Findings, Error> {
        let options = self.reading.options();
        let input = Input::from_paths(&self.input, &options)?;
        let automaton = GeneralizedSemiautomaton::from_input(&input, options.limits)?;
        let (row_budget, column_budget) = (automaton.budget(), automaton.budget());
        let worst = |found: Result<LineSum, Error>, lines: &str| {
            let found = found.ok()?;
            let LineSum { line, sum, miss } = &found;
            let name = automaton.state_names.as_ref().map(|names| format!(" ({})", names[line.index()]));
            let phrase = match miss.is_zero() {
                true => format!("all {lines} sum to 1"),
                false => format!("{line}{} {}", name.unwrap_or_default(), sum_phrase(&found)),
            };
            Some(Worst { index: line.index() + 1, sum: sum.to_string(), phrase })
        };
        let symbols = automaton.matrices().map(|(name, matrix)| Symbol {
            name: name.into(),
            nonzeros: matrix.units().len(),
            worst_row: worst(matrix.worst_row(&Rational::ONE, &row_budget), "rows"),
            worst_column: worst(matrix.worst_column(&Rational::ONE, &column_budget), "columns"),
        });
        let files = input.readings.into_iter().map(|read| File {
            name: read.file,
            format: read.format,
            details: read.details,
        });
        Ok(Findings {
            files: files.collect(),
            states: automaton.states(),
            state_names: input.state_names,
            class: automaton.class()?,
            symbols: symbols.collect(),
            notes: advice(&automaton),
        })
    }
}

impl Findings {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut line = |text: String| writeln!(out, "{}", escape::text(&text));
        for File { name, format, details } in &self.files {
            line(
                details.iter().fold(format!("{name}: read as {format}"), |text, detail| text + ", " + detail),
            )?;
        }
        let names = self.state_names.as_ref().map(|names| list(names.iter().map(String::as_str)));
        line(format!(
            "states: {}, {}",
            self.states,
            names.map_or("unnamed".into(), |names| format!("named {names}"))
        ))?;
        line(format!("class: {}", self.class.replace('_', " ")))?;
        line(format!(
            "{}, each with the lines whose sums are furthest from 1:",
            counted(self.symbols.len(), "symbol")
        ))?;
        for Symbol { name, nonzeros, worst_row, worst_column } in &self.symbols {
            let start = format!("  {name}: {}", counted(*nonzeros, "nonzero"));
            line(
                worst_row.iter().chain(worst_column).fold(start, |text, worst| text + "; " + &worst.phrase),
            )?;
        }
        Ok(())
    }
}
