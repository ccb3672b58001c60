//! A lottery or a schedule as bipartite graphs, for Graphviz.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use super::allocation::Allocation;
use super::terms::{self, Pair};
use crate::render::explain::capacity::{Allowance, Capacity};
use crate::render::explain::dot::{self, STYLE, quoted};
use crate::render::explain::section::Section;
use crate::render::explain::wording::{runs, words, wrap};

/// Each term may put its number on every edge, so more edges allow fewer terms.
pub(in crate::render::explain) const CAPACITY: Capacity =
    Capacity { cells: Allowance { usual: 100_000, most: 1_000_000 }, ..dot::CAPACITY };

/// The characters in a line of the caption, and in one of an edge's label.
const CAPTION_WIDTH: usize = 80;
const LABEL_WIDTH: usize = 30;

pub(in crate::render::explain) fn write(out: &mut dyn Write, allocation: &Allocation<'_>) -> io::Result<()> {
    let (excerpt, nouns) = (&allocation.excerpt, allocation.nouns());
    writeln!(
        out,
        "graph {} {{\n{STYLE}\n  graph [fontsize=11, labeljust=l, ranksep=1, nodesep=0.2];",
        nouns.whole
    )?;
    // Graphviz stacks clusters from the bottom up.
    excerpt.sections.iter().rev().try_for_each(|section| cluster(out, allocation, section))?;
    let mut sentences = vec![
        format!("{}: {}.", excerpt.headline(), allocation.size()),
        format!("The edges give {}, and the {}s shown that hold it.", nouns.entries, nouns.term),
    ];
    sentences.extend(allocation.findings());
    for section in &excerpt.sections {
        sentences.push(format!("{}: {}", excerpt.symbol(section), allocation.summary(section)));
    }
    sentences.extend(excerpt.omissions(nouns.term).iter().map(|omission| format!("Left out: {omission}")));
    let lines = sentences.iter().flat_map(|sentence| wrap(&words(sentence), CAPTION_WIDTH));
    writeln!(out, "  label={};\n}}", left_aligned([String::new()].into_iter().chain(lines).collect()))
}

/// The rows on the left and the columns on the right, under a list of the terms.
fn cluster(out: &mut dyn Write, allocation: &Allocation<'_>, section: &Section<'_>) -> io::Result<()> {
    let (excerpt, window, id) = (&allocation.excerpt, &allocation.excerpt.window, section.symbol + 1);
    let entries = || window.places().zip(&section.start.units).filter(|(_, units)| !units.is_zero());
    let mut holders: BTreeMap<Pair, Vec<usize>> = entries().map(|(pair, _)| (pair, Vec::new())).collect();
    let mut legend =
        vec![format!("Symbol {}: {}", excerpt.symbol(section), section.extent(allocation.nouns().term))];
    terms::visit(section, &window.rows, |term| {
        legend.push(allocation.title(&term, str::to_owned));
        let held = holders.iter_mut().filter(|(pair, _)| term.pairs.contains(pair));
        held.for_each(|(_, terms)| terms.push(term.number - 1));
        io::Result::Ok(())
    })?;

    writeln!(out, "  subgraph cluster_{id} {{\n    label={};", left_aligned(legend))?;
    writeln!(out, r##"    graph [style="rounded,filled", color="#f1f6fd", margin=24];"##)?;
    writeln!(out, r##"    edge [color="#1f5faea0", fontcolor="#1f5fae", tailport=e, headport=w];"##)?;
    let mut side = |name: &str, shape: &str, nodes: Vec<(u32, String)>| {
        writeln!(out, "    {{\n      rank=same;\n      node [shape={shape}, height=0.35];")?;
        for (index, label) in nodes {
            writeln!(out, "      {name}{id}_{} [label={}];", index + 1, quoted(&[label], ""))?;
        }
        writeln!(out, "    }}")
    };
    side("row", "box", window.rows.clone().map(|row| (row, excerpt.state(row))).collect())?;
    let reached: BTreeSet<u32> = holders.keys().map(|pair| pair.1).collect();
    let columns = window.columns.iter().filter(|it| excerpt.shows_whole_matrices() || reached.contains(it));
    side("column", "ellipse", columns.map(|&column| (column, excerpt.column(column))).collect())?;
    for (((row, column), units), terms) in entries().zip(holders.into_values()) {
        let mut label = excerpt.number(&units.over(section.matrix.scale()));
        if !terms.is_empty() {
            label += &format!(" (in {})", runs("", terms).join(", "));
        }
        let label = quoted(&wrap(&words(&label), LABEL_WIDTH), r"\n");
        writeln!(out, "    row{id}_{} -- column{id}_{} [label={label}];", row + 1, column + 1)?;
    }
    writeln!(out, "  }}")
}

/// Graphviz aligns a line by what ends it, so the last one needs an end too.
fn left_aligned(mut lines: Vec<String>) -> String {
    lines.push(String::new());
    quoted(&lines, r"\l")
}
