//! How files were read, and what their matrices are.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::advice::Advice;
use crate::automaton::{Budget, GeneralizedSemiautomaton, LineSum, Rational};
use crate::decompose::{advise_on_sums, sum_phrase};
use crate::error::Error;
use crate::escape;
use crate::limits::Limits;
use crate::phrase::{counted, list};
use crate::read::Input;

/// How an input was read, with its class and its sums. It displays and serializes as `inspect` prints it.
///
/// ```
/// use semidet::{Input, Inspection, Limits, Options};
///
/// let input = Input::from_bytes("counts.csv", b"8,2\n1,3\n", &Options::default())?;
/// let inspection = Inspection::of(&input, Limits::default())?;
/// assert!(inspection.to_string().contains("class: general"));
/// assert_eq!(inspection.advice()[0].settings().next().unwrap().name, "normalize");
/// # Ok::<(), semidet::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Inspection {
    files: Vec<File>,
    states: usize,
    state_names: Option<Vec<String>>,
    #[serde(flatten)]
    rectangle: Option<Columns>,
    class: &'static str,
    symbols: Vec<Symbol>,
    #[serde(serialize_with = "worded")]
    notes: Vec<Advice>,
}

#[derive(Clone, Debug, Serialize)]
struct Columns {
    columns: usize,
    column_names: Option<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
struct File {
    name: String,
    format: &'static str,
    details: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Symbol {
    name: String,
    nonzeros: usize,
    /// `None` if the sums are past the limits, as are those of a column with thousands of denominators.
    worst_row: Option<Worst>,
    worst_column: Option<Worst>,
}

/// The line whose sum is furthest from 1.
#[derive(Clone, Debug, Serialize)]
struct Worst {
    index: usize,
    sum: String,
    #[serde(skip)]
    phrase: String,
}

fn worded<S: Serializer>(notes: &[Advice], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(notes.iter().map(Advice::to_string))
}

impl Inspection {
    /// Fails at a negative entry, or past a limit.
    pub fn of(input: &Input, limits: Limits) -> Result<Self, Error> {
        let (budget, one) = (Budget::new(limits), &Rational::ONE);
        let automaton = GeneralizedSemiautomaton::with_noise(input, &Rational::ZERO, &budget)?;
        let worst = |LineSum { line, sum, miss }, lines: &str| {
            let phrase = match Rational::is_zero(&miss) {
                true => format!("all {lines} sum to 1"),
                false => format!("{} {}", automaton.axes.describe(line), sum_phrase(&sum, one)),
            };
            Worst { index: line.index() + 1, sum: sum.to_string(), phrase }
        };
        // Each side has one allowance for all symbols.
        let side = |lines: &str, find: &dyn Fn(usize, &Budget) -> Result<LineSum, Error>| {
            let all = |budget: &Budget| {
                Ok((0..automaton.matrices.len())
                    .map(|symbol| Some(worst(find(symbol, budget).ok()?, lines)))
                    .collect())
            };
            budget.optional::<Vec<Option<Worst>>>(all).unwrap_or_default()
        };
        let rows = side("rows", &|symbol, budget| automaton.matrices[symbol].worst_row(one, budget));
        let columns = side("columns", &|symbol, budget| automaton.matrices[symbol].worst_column(one, budget));
        let symbols = automaton.matrices().zip(rows.into_iter().zip(columns)).map(
            |((name, matrix), (worst_row, worst_column))| Symbol {
                name: name.into(),
                nonzeros: matrix.units().len(),
                worst_row,
                worst_column,
            },
        );
        let files = input.readings.iter().map(|read| File {
            name: read.file.clone(),
            format: read.format,
            details: read.details.clone(),
        });
        Ok(Self {
            files: files.collect(),
            states: input.states,
            state_names: input.state_names.clone(),
            rectangle: input
                .rectangular
                .then(|| Columns { columns: input.columns, column_names: input.own_column_names.clone() }),
            class: automaton.class(&budget)?,
            symbols: symbols.collect(),
            notes: advise_on_sums(&automaton, input.transposed, &budget).into_iter().collect(),
        })
    }

    /// What the sums suggest.
    pub fn advice(&self) -> &[Advice] {
        &self.notes
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |text: String| writeln!(out, "{}", escape::text(&text));
        for File { name, format, details } in &self.files {
            line(
                details.iter().fold(format!("{name}: read as {format}"), |text, detail| text + ", " + detail),
            )?;
        }
        let named = |names: &Option<Vec<String>>| {
            names
                .as_ref()
                .map_or("unnamed".into(), |names| format!("named {}", list(names.iter().map(String::as_str))))
        };
        let rows = if self.rectangle.is_some() { "rows" } else { "states" };
        line(format!("{rows}: {}, {}", self.states, named(&self.state_names)))?;
        if let Some(Columns { columns, column_names }) = &self.rectangle {
            line(format!("columns: {columns}, {}", named(column_names)))?;
        }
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
