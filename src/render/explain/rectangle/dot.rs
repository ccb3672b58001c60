//! A lottery or a schedule for Graphviz, as a bipartite graph for each term.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::allocation::Allocation;
use super::terms::{self, Term};
use crate::render::explain::capacity::{Allowance, Capacity};
use crate::render::explain::dot::{self, STYLE, escaped, quoted};
use crate::render::explain::section::Section;
use crate::render::explain::wording::{words, wrap};

/// Each term repeats the names, so there is room for fewer of them than in a state diagram.
pub(in crate::render::explain) const CAPACITY: Capacity = Capacity {
    states: Allowance { usual: 16, most: 60 },
    steps: Allowance { usual: 24, most: 200 },
    cells: Allowance { usual: 4000, most: 20_000 },
    marks: None,
    ..dot::CAPACITY
};

/// The characters in a line of the caption.
const CAPTION_WIDTH: usize = 90;
/// The terms that stand side by side.
const ABREAST: usize = 4;

pub(in crate::render::explain) fn write(out: &mut dyn Write, allocation: &Allocation<'_>) -> io::Result<()> {
    let (excerpt, nouns) = (&allocation.excerpt, allocation.nouns());
    writeln!(out, "graph {} {{\n{STYLE}", nouns.whole)?;
    writeln!(out, "  graph [fontsize=11, labeljust=l, ranksep=0.9, splines=line];")?;
    writeln!(out, "  node [shape=record, fontsize=11, width=0.4, height=0.1];")?;
    writeln!(out, r##"  edge [color="#1f5fae", penwidth=1.5];"##)?;
    // Graphviz stacks clusters from the bottom up.
    for section in excerpt.sections.iter().rev() {
        lines(allocation, section)?.iter().rev().try_for_each(|line| out.write_all(line))?;
    }
    let mut sentences = vec![
        format!("{}: {}.", excerpt.headline(), allocation.size()),
        format!("{} The rows are on the left, and the columns on the right.", allocation.introduction()),
    ];
    sentences.extend(allocation.findings());
    for section in &excerpt.sections {
        sentences.push(format!("{}: {}", excerpt.symbol(section), allocation.summary(section)));
    }
    sentences.extend(allocation.omissions().iter().map(|omission| format!("Left out: {omission}")));
    let lines = sentences.iter().flat_map(|sentence| wrap(&words(sentence), CAPTION_WIDTH));
    writeln!(out, "  label={};\n}}", left_aligned([String::new()].into_iter().chain(lines).collect()))
}

/// The source of each line of terms. An unseen edge puts a term to the right of the one before it.
fn lines(allocation: &Allocation<'_>, section: &Section<'_>) -> io::Result<Vec<Vec<u8>>> {
    let mut lines = vec![Vec::new(); section.steps.len().div_ceil(ABREAST)];
    let id = |number: usize| format!("{}_{number}", section.symbol + 1);
    terms::visit(section, &allocation.excerpt.window.rows, |term| {
        let place = term.number - 1 - section.steps.start;
        let line = &mut lines[place / ABREAST];
        cluster(line, allocation, section, &term, &id(term.number))?;
        if !place.is_multiple_of(ABREAST) {
            writeln!(line, "  columns{} -- rows{} [style=invis];", id(term.number - 1), id(term.number))?;
        }
        io::Result::Ok(())
    })?;
    Ok(lines)
}

/// Each side is one node with a field for each name, which keeps the names in their order.
fn cluster(
    out: &mut dyn Write,
    allocation: &Allocation<'_>,
    section: &Section<'_>,
    term: &Term<'_>,
    id: &str,
) -> io::Result<()> {
    let (excerpt, window) = (&allocation.excerpt, &allocation.excerpt.window);
    let listings = allocation.term_listings(term);
    let pairs = || listings.iter().flat_map(|it| it.columns.iter().map(|&(column, _)| (it.row, column)));
    let mut columns: BTreeSet<u32> = pairs().map(|pair| pair.1).collect();
    if columns.is_empty() || allocation.shows_all_columns() {
        columns.extend(&window.columns);
    }
    let mut title = vec![excerpt.symbol(section)];
    title.extend(allocation.title(term, str::to_owned).split(", ").map(String::from));
    if listings.iter().any(|listing| listing.has_others) {
        title.push("some pairs are left out".into());
    }

    writeln!(out, "  subgraph cluster_{id} {{\n    label={};", left_aligned(title))?;
    writeln!(out, r##"    graph [style="rounded,filled", color="#f1f6fd", margin=14];"##)?;
    let rows = record(window.rows.clone().map(|row| (row, excerpt.state(row))));
    let columns = record(columns.into_iter().map(|column| (column, excerpt.column(column))));
    writeln!(out, "    rows{id} [label={rows}];\n    columns{id} [label={columns}];")?;
    writeln!(out, "    rows{id} -- columns{id} [style=invis, weight=1000];")?;
    for (row, column) in pairs() {
        writeln!(out, "    rows{id}:{}:e -- columns{id}:{}:w;", row + 1, column + 1)?;
    }
    writeln!(out, "  }}")
}

/// A field for each name, with its number as the port. A record gives a meaning to six more characters.
fn record(names: impl Iterator<Item = (u32, String)>) -> String {
    let field = |(index, name): (u32, String)| {
        let literal = |text: String, special: char| text.replace(special, &format!(r"\{special}"));
        format!("<{}>{}", index + 1, "{}|<> ".chars().fold(escaped(&name), literal))
    };
    format!("\"{}\"", names.map(field).collect::<Vec<_>>().join("|\" +\n      \""))
}

/// Graphviz aligns a line by what ends it, so the last one needs an end too.
fn left_aligned(mut lines: Vec<String>) -> String {
    lines.push(String::new());
    quoted(&lines, r"\l")
}
