//! A decomposition in the plain forms that other programs and `verify` read.

use std::io::{self, Write};

use super::json;
use crate::automaton::{Rational, Source, narrow};
use crate::certificate::{Decomposition, Letters};
use crate::check::{Kind, Verdict};
use crate::error::Error;
use crate::escape;
use crate::phrase::quote;

/// A decomposition whose whole maps are few and small enough to write out.
pub(crate) struct Export<'a> {
    decomposition: &'a Decomposition,
    letters: &'a Letters,
    source: Source,
}

/// The whole numbers in which QOBLIB spells one symbol.
pub(crate) struct Scaling {
    /// What the entries and weights are multiplied by.
    factor: Rational,
    /// The sum of each line after that.
    pub scale: Rational,
    optimal: bool,
}

impl<'a> Export<'a> {
    pub fn new(decomposition: &'a Decomposition) -> Result<Self, Error> {
        let (letters, source) = (decomposition.letters()?, decomposition.source()?);
        let terms: usize = source.weights.iter().map(|weights| weights.len()).sum();
        let targets = (terms as u64).saturating_mul(decomposition.automaton.states() as u64);
        decomposition.automaton.budget().spend(targets.saturating_mul(20))?;
        Ok(Self { decomposition, letters, source })
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{{")?;
        if let Some(names) = &self.decomposition.automaton.state_names {
            writeln!(out, "  \"states\": {},", json::strings(names))?;
        }
        write!(out, "  \"letters\": {{")?;
        json::separated(out, ",", 0..self.letters.count(), |out, letter| {
            write!(out, "\n    \"{}\": ", Letters::name(letter))?;
            json::map(out, &self.letters.map(letter))
        })?;
        write!(out, "\n  }},\n  \"source\": {{")?;
        json::separated(out, ",", self.source.weights(), |out, (symbol, weights)| {
            write!(out, "\n    {}: {{", json::string(symbol))?;
            json::separated(out, ", ", weights, |out, (letter, weight)| {
                write!(out, "\"{letter}\": \"{weight}\"")
            })?;
            write!(out, "}}")
        })?;
        writeln!(out, "\n  }}\n}}")
    }

    pub fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let automaton = &self.decomposition.automaton;
        let mut digits = itoa::Buffer::new();
        write!(out, "symbol,letter,weight")?;
        (0..automaton.states())
            .try_for_each(|state| write!(out, ",{}", cell(&automaton.state_name(state))))?;
        writeln!(out)?;
        for (symbol, weights) in automaton.symbols.names().map(cell).zip(&self.source.weights) {
            if weights.is_empty() {
                writeln!(out, "{symbol},,0{}", ",".repeat(automaton.states()))?;
            }
            for (&letter, weight) in weights {
                let mut row = format!("{symbol},{},{weight}", Letters::name(letter));
                for target in self.letters.map(letter).targets() {
                    row.push(',');
                    row.push_str(target.map_or("", |target| digits.format(target + 1)));
                }
                writeln!(out, "{row}")?;
            }
        }
        Ok(())
    }

    /// Fails unless each symbol is a sum of permutations.
    pub fn scalings(&self, verdict: &Verdict) -> Result<Vec<Scaling>, Error> {
        let automaton = &self.decomposition.automaton;
        let (budget, states) = (automaton.budget(), automaton.states() as u64);
        let symbols = automaton.matrices.iter().zip(&self.source.weights).zip(&verdict.symbols);
        let scalings = symbols.map(|((matrix, weights), symbol)| {
            if symbol.kind != Kind::Permutation || weights.is_empty() {
                let has = if weights.is_empty() { "no".into() } else { symbol.kind.to_string() };
                let cause = format!(
                    "symbol {} has {has} terms, and QOBLIB holds only permutations",
                    quote(&symbol.name)
                );
                return Err(Error::new("not_permutations", cause).advise("use --to json or --to csv"));
            }
            budget.spend(states.saturating_mul(states).saturating_mul(20))?;
            // Whole weights make the entries whole too.
            let factor = budget.clearing(matrix.scale().clone(), weights.values())?;
            Ok(Scaling { scale: &budget.sum(weights.values())? * &factor, factor, optimal: symbol.optimal })
        });
        scalings.collect()
    }

    pub fn qoblib(&self, out: &mut dyn Write, scalings: &[Scaling]) -> io::Result<()> {
        write!(out, "{{")?;
        json::separated(
            out,
            ",",
            self.decomposition.automaton.matrices().enumerate(),
            |out, (index, (name, matrix))| {
                let (Scaling { factor, scale, optimal }, weights) =
                    (&scalings[index], &self.source.weights[index]);
                let scaled = |out: &mut dyn Write, value: &Rational| write!(out, "{}", value * factor);
                write!(out, "\n  \"{}\": {{\n    \"id\": {},", index + 1, json::string(name))?;
                write!(
                    out,
                    "\n    \"n\": {},\n    \"scale\": {scale},\n    \"k\": {},",
                    matrix.states(),
                    weights.len()
                )?;
                write!(out, "\n    \"optimal\": {optimal},\n    \"scaled_doubly_stochastic_matrix\": [")?;
                let values = (0..narrow(matrix.states())).flat_map(|row| matrix.dense_row(row));
                json::separated(out, ", ", values, |out, value| scaled(out, &value))?;
                write!(out, "],\n    \"weights\": [")?;
                json::separated(out, ", ", weights.values(), scaled)?;
                write!(out, "],\n    \"permutations\": [")?;
                let targets = weights.keys().flat_map(|&letter| self.letters.map(letter).raw().to_vec());
                json::separated(out, ", ", targets, |out, target| write!(out, "{}", target + 1))?;
                write!(out, "]\n  }}")
            },
        )?;
        writeln!(out, "\n}}")
    }
}

impl Scaling {
    /// Whether the file's matrix, which is doubly stochastic, is the symbol's own.
    pub fn keeps_the_matrix(&self) -> bool {
        self.scale == self.factor
    }
}

/// A name that no spreadsheet takes for a formula, and that `verify` can restore.
fn cell(name: &str) -> String {
    let shown = escape::text(&name.replace('\\', "\\\\"));
    let shown =
        if shown.trim_start().starts_with(['=', '+', '-', '@', '\'']) { format!("'{shown}") } else { shown };
    // In many countries a spreadsheet splits at semicolons, and a formula could follow one.
    if shown.contains([',', ';', '"']) { format!("\"{}\"", shown.replace('"', "\"\"")) } else { shown }
}
