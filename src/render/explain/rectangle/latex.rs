//! A lottery or a schedule as a LaTeX document.

use std::io::{self, Write};

use super::allocation::Allocation;
use super::terms;
use super::wording::Listing;
use crate::automaton::{Matrix, Rational};
use crate::render::explain::latex::{Cell, Document, PREAMBLE, named, number};
use crate::render::explain::tex;

pub(in crate::render::explain) fn write(out: &mut dyn Write, allocation: &Allocation<'_>) -> io::Result<()> {
    let (excerpt, nouns) = (&allocation.excerpt, allocation.nouns());
    writeln!(out, "{PREAMBLE}\n\n\\section*{{A verified {}}}", nouns.whole)?;
    writeln!(out, "{}: {}.\n{}", excerpt.headline(), allocation.size(), allocation.introduction())?;
    let mut document = Document { out, excerpt };
    let mut findings: Vec<String> = allocation.findings().iter().map(|it| tex::sentence(it)).collect();
    for section in &excerpt.sections {
        let (symbol, extent) = (document.symbol(section).0, tex::sentence(&section.extent(nouns.term)));
        writeln!(document.out, "\n\\subsection*{{Symbol ${symbol}$: {extent}}}")?;
        if let Some(original) = section.original {
            writeln!(document.out, "Before the repair, the matrix was")?;
            table(&mut document, original, |value| excerpt.original(value))?;
        }
        writeln!(document.out, "The matrix gives {}.", nouns.entries)?;
        table(&mut document, section.matrix, |units| excerpt.number(&units.over(section.matrix.scale())))?;
        terms::visit(section, &excerpt.window.rows, |term| {
            let title = allocation.title(&term, |spelled| format!("${}$", tex::number(spelled)));
            let listings: Vec<String> = allocation.listings(&term).iter().map(listed).collect();
            let pairs =
                if listings.is_empty() { allocation.no_pairs().into() } else { listings.join(";\\quad\n") };
            writeln!(document.out, "\n\\smallskip\\hangindent=1.5em \\textbf{{{title}:}}\n{pairs}.")
        })?;
        findings.push(format!("${symbol}$: {}", tex::sentence(&allocation.summary(section))));
    }
    document.close(&findings, nouns.term)
}

/// A matrix with the names of its rows and columns. `spell` gets each entry in the matrix's units.
fn table(
    document: &mut Document<'_>,
    matrix: &Matrix,
    spell: impl Fn(&Rational) -> String,
) -> io::Result<()> {
    let (excerpt, window) = (document.excerpt, &document.excerpt.window);
    let heads: Vec<Cell> = window.columns.iter().map(|&column| named(&excerpt.column(column))).collect();
    let cells: Vec<Cell> = window.cut(matrix).iter().map(|units| number(&spell(units))).collect();
    let names = window.rows.clone().map(|row| named(&excerpt.state(row)));
    let rows: Vec<_> = names.zip(cells.chunks(heads.len()).map(<[Cell]>::to_vec)).collect();
    document.table("", &heads, &rows)
}

fn listed(Listing { row, columns, has_others }: &Listing) -> String {
    let columns: Vec<String> = columns.iter().map(|column| format!("${}$", tex::name(column))).collect();
    // The penalty makes a line break between rows, unless the names are too long for that.
    let others = if *has_others { " and others" } else { "" };
    format!("${}\\to{{}}$\\penalty500 {}{others}", tex::name(row), columns.join(",\\penalty500\\ "))
}
