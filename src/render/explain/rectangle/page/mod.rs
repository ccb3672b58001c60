//! A lottery or a schedule as one HTML file.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use serde::Serialize;

use super::allocation::Allocation;
use super::terms::{self, Pair};
use super::wording::Nouns;
use crate::automaton::Rational;
use crate::check::Outcome;
use crate::render::explain::capacity::{Allowance, Capacity};
use crate::render::explain::decimal;
use crate::render::explain::page::{self, Parts, nonzero};
use crate::render::explain::section::Section;

/// The grid is a table with names, which a browser lays out more slowly than a heat map. No residual is replayed, so
/// there is time for more steps.
pub(in crate::render::explain) const CAPACITY: Capacity = Capacity {
    states: Allowance { usual: 160, most: 200 },
    steps: Allowance { usual: 200_000, most: 200_000 },
    ..page::CAPACITY
};

const VIEWS: &str = include_str!("views.html");
const STYLE: &str = concat!(include_str!("../../page/page.css"), include_str!("page.css"));
const SCRIPT: &str = concat!(
    include_str!("../../page/fraction.js"),
    include_str!("../../page/elements.js"),
    include_str!("../../page/chart.js"),
    include_str!("terms.js"),
    include_str!("grid.js"),
    include_str!("gantt.js"),
    include_str!("main.js"),
);

/// Rows, columns and steps count from 0. Numbers are strings, so that none passes through a float.
#[derive(Serialize)]
struct Data {
    nouns: &'static Nouns,
    headline: &'static str,
    repaired: bool,
    decimal: bool,
    size: String,
    introduction: &'static str,
    findings: Vec<String>,
    /// The names of the window's rows.
    rows: Vec<String>,
    columns: Vec<u32>,
    /// Those of the window's columns, and of the others that a step uses.
    column_names: BTreeMap<u32, String>,
    /// Whether the steps have all pairs of these rows.
    has_all_pairs: bool,
    symbols: Vec<Symbol>,
    omissions: Vec<String>,
}

#[derive(Serialize)]
struct Symbol {
    name: String,
    terms: usize,
    summary: String,
    scale: String,
    /// The nonzero cells by their place in the window, in units of the scale.
    matrix: BTreeMap<usize, String>,
    /// Those before a repair, unscaled.
    original: Option<BTreeMap<usize, String>>,
    first: usize,
    /// The weights of the steps before the first shown one together, in units.
    start: String,
    /// The weight in units, and the pairs that enter or leave, with their rows counted within the window.
    steps: Vec<(String, Vec<Pair>)>,
}

pub(in crate::render::explain) fn write(out: &mut dyn Write, allocation: &Allocation<'_>) -> io::Result<()> {
    let (excerpt, window, nouns) = (&allocation.excerpt, &allocation.excerpt.window, allocation.nouns());
    let symbols: Vec<Symbol> = excerpt.sections.iter().map(|section| symbol(allocation, section)).collect();
    let pairs = symbols.iter().flat_map(|symbol| &symbol.steps).flat_map(|(_, pairs)| pairs);
    let named: BTreeSet<u32> = pairs.map(|pair| pair.1).chain(window.columns.iter().copied()).collect();
    let data = Data {
        nouns,
        headline: excerpt.headline(),
        repaired: excerpt.verdict.outcome != Outcome::Valid,
        decimal: excerpt.decimal,
        size: allocation.size(),
        introduction: allocation.introduction(),
        findings: allocation.findings(),
        rows: window.rows.clone().map(|row| excerpt.state(row)).collect(),
        columns: window.columns.clone(),
        column_names: named.into_iter().map(|column| (column, excerpt.column(column))).collect(),
        has_all_pairs: allocation.is_schedule || window.has_whole_rows,
        symbols,
        omissions: excerpt.omissions(nouns.term),
    };
    Parts { whole: nouns.whole, views: VIEWS, style: STYLE, script: SCRIPT }.write(out, &data)
}

fn symbol(allocation: &Allocation<'_>, section: &Section<'_>) -> Symbol {
    let window = &allocation.excerpt.window;
    let steps = section.shown_steps().zip(terms::changes(section, &window.rows)).map(|(step, pairs)| {
        let pairs = pairs.into_iter().filter(|&pair| allocation.is_on_page(pair));
        (step.coefficient.to_string(), pairs.map(|(row, column)| (row - window.rows.start, column)).collect())
    });
    Symbol {
        name: allocation.excerpt.symbol(section),
        terms: section.trace.len(),
        summary: allocation.summary(section),
        scale: section.matrix.scale().to_string(),
        matrix: nonzero(&section.start.units, Rational::to_string),
        original: section.original.map(|original| nonzero(&window.cut(original), decimal::or_fraction)),
        first: section.steps.start,
        start: terms::units_before(section, section.steps.start).to_string(),
        steps: steps.collect(),
    }
}
