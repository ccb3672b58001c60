//! Draws as text, as JSON, or as a CSV file of pairs.

use std::io::{self, Write};

use super::printout::Printout;
use super::{csv, json, text};
use crate::automaton::{Axes, Line};
use crate::certificate::Decomposition;
use crate::draws::Draws;
use crate::error::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Text,
    Json,
    Csv,
}

pub(crate) fn printout<'a>(
    decomposition: &'a Decomposition,
    mut draws: Draws<'a>,
    form: Form,
) -> Result<Printout<'a>, Error> {
    let axes = decomposition.axes();
    if form != Form::Json {
        draws.budget.spend(text::naming_work(axes, draws.most_pairs()))?;
    }
    Ok(Printout::new(move |out| match form {
        Form::Text => draws.try_for_each(|draw| {
            let letters = if draw.letters.is_empty() { "ε".into() } else { draw.letters.join(",") };
            writeln!(out, "{letters}: {}", text::selection(&draw.selection, axes))
        }),
        Form::Json => write_json(out, decomposition, draws),
        Form::Csv => write_csv(out, axes, draws),
    }))
}

fn write_json(out: &mut dyn Write, decomposition: &Decomposition, draws: Draws<'_>) -> io::Result<()> {
    json::open(out, json::heading(decomposition.axes(), decomposition.deviation()))?;
    write!(out, "\"seed\": {}, \"word\": {}, \"samples\": [", draws.seed(), json::strings(draws.word()))?;
    json::separated(out, ",", draws, |out, draw| {
        write!(out, "\n  {{\"letters\": {}, \"map\": ", json::strings(draw.letters))?;
        json::selection(out, &draw.selection).and_then(|()| write!(out, "}}"))
    })?;
    writeln!(out, "\n]}}")
}

fn write_csv(out: &mut dyn Write, axes: &Axes, draws: Draws<'_>) -> io::Result<()> {
    let cell = |line| csv::filled_cell(&axes.name(line));
    writeln!(out, "draw,row,column")?;
    for (number, draw) in (1_u64..).zip(draws) {
        for (row, column) in draw.selection.entries {
            writeln!(out, "{number},{},{}", cell(Line::Row(row)), cell(Line::Column(column)))?;
        }
    }
    Ok(())
}
