//! A sum of permutations as a solution file of QOBLIB.

use std::io::{self, Write};

use super::json;
use super::printout::Printout;
use crate::advice::{advice, setting};
use crate::automaton::{Budget, Rational, Source, narrow};
use crate::certificate::{Decomposition, Letters};
use crate::check::Kind;
use crate::error::Error;
use crate::phrase::quote;

/// The work of writing one entry of a matrix.
const WORK_PER_ENTRY: u64 = 20;

/// The whole numbers in which QOBLIB spells one symbol.
struct Scaling {
    /// What the entries and weights are multiplied by.
    factor: Rational,
    /// The sum of each line after that.
    scale: Rational,
}

/// Fails unless each symbol is a sum of permutations.
pub(super) fn solution<'a>(
    decomposition: &'a Decomposition,
    letters: &'a Letters,
    source: Source,
    budget: &Budget,
) -> Result<Printout<'a>, Error> {
    let states = decomposition.axes().size[0] as u64;
    let mut scalings = Vec::new();
    for (index, (weights, symbol)) in source.weights.iter().zip(&decomposition.verdict().symbols).enumerate()
    {
        if symbol.kind != Kind::Permutation || weights.is_empty() {
            let has = if weights.is_empty() { "no".into() } else { symbol.kind.to_string() };
            let cause =
                format!("symbol {} has {has} terms, and QOBLIB holds only permutations", quote(&symbol.name));
            let way_out = advice!("use {} or {}", setting("to").to("json"), setting("to").to("csv"));
            return Err(Error::new("not_permutations", cause).advise(way_out));
        }
        budget.spend(states.saturating_mul(states).saturating_mul(WORK_PER_ENTRY))?;
        // Whole weights make the entries whole too.
        let factor = budget.clearing(decomposition.scale(index).clone(), weights.values())?;
        scalings.push(Scaling { scale: &budget.sum(weights.values())? * &factor, factor });
    }
    let mut advice = Vec::new();
    if scalings.iter().any(|scaling| scaling.scale != scaling.factor) {
        advice.push("QOBLIB's matrices are doubly stochastic, so each is divided by its row sum".into());
    }
    if scalings.iter().any(|scaling| scaling.scale > Rational::from(i64::from(i32::MAX))) {
        advice.push("the scale is past the 32 bits that QOBLIB's own checker reads".into());
    }
    Ok(Printout::new(move |out| write(out, decomposition, letters, &source, &scalings)).advised(advice))
}

fn write(
    out: &mut dyn Write,
    decomposition: &Decomposition,
    letters: &Letters,
    source: &Source,
    scalings: &[Scaling],
) -> io::Result<()> {
    write!(out, "{{")?;
    json::separated(
        out,
        ",",
        decomposition.automaton().matrices().enumerate(),
        |out, (index, (name, matrix))| {
            let (Scaling { factor, scale }, weights) = (&scalings[index], &source.weights[index]);
            let (states, optimal) = (matrix.states(), decomposition.verdict().symbols[index].optimal);
            let scaled = |out: &mut dyn Write, value: &Rational| write!(out, "{}", value * factor);
            write!(out, "\n  \"{}\": {{\n    \"id\": {},", index + 1, json::string(name))?;
            decomposition
                .deviation()
                .map(|deviation| write!(out, "\n    \"deviation\": \"{deviation}\","))
                .transpose()?;
            write!(out, "\n    \"n\": {states},\n    \"scale\": {scale},\n    \"k\": {},", weights.len())?;
            write!(out, "\n    \"optimal\": {optimal},\n    \"scaled_doubly_stochastic_matrix\": [")?;
            let values = (0..narrow(states)).flat_map(|row| matrix.dense_row(row));
            json::separated(out, ", ", values, |out, value| scaled(out, &value))?;
            write!(out, "],\n    \"weights\": [")?;
            json::separated(out, ", ", weights.values(), scaled)?;
            write!(out, "],\n    \"permutations\": [")?;
            let entries = weights.keys().flat_map(|&letter| letters.selection(letter).entries);
            json::separated(out, ", ", entries, |out, (_, column)| write!(out, "{}", column + 1))?;
            write!(out, "]\n  }}")
        },
    )?;
    writeln!(out, "\n}}")
}
