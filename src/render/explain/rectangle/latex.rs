//! A lottery or a schedule as a LaTeX document.

use std::io::{self, Write};

use super::allocation::Allocation;
use super::listing::Listing;
use super::terms;
use crate::automaton::{Matrix, Rational};
use crate::render::explain::latex::{Cell, Document, PREAMBLE, named, number};
use crate::render::explain::tex;

const PARAGRAPH: &str = "\n\\smallskip\\hangindent=1.5em ";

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
            matrix(&mut document, allocation, original, |value| excerpt.original(value))?;
        }
        writeln!(document.out, "The matrix gives {}.", nouns.entries)?;
        matrix(&mut document, allocation, section.matrix, |units| {
            excerpt.number(&units.over(section.matrix.scale()))
        })?;
        terms::visit(section, &excerpt.window.rows, |term| {
            let title = allocation.title(&term, |spelled| format!("${}$", tex::number(spelled)));
            let pairs = listed(allocation, &allocation.term_listings(&term)).join(";\\quad\n");
            writeln!(document.out, "{PARAGRAPH}\\textbf{{{title}:}}\n{pairs}.")
        })?;
        findings.push(format!("${symbol}$: {}", tex::sentence(&allocation.summary(section))));
    }
    document.close(&findings, &allocation.omissions())
}

/// A table if all columns fit, and otherwise a paragraph for each row. `spell` gets each entry in the matrix's units.
fn matrix(
    document: &mut Document<'_>,
    allocation: &Allocation<'_>,
    matrix: &Matrix,
    spell: impl Fn(&Rational) -> String,
) -> io::Result<()> {
    if !allocation.shows_all_columns() {
        let rows = listed(allocation, &allocation.matrix_listings(matrix, spell));
        return rows.iter().try_for_each(|row| writeln!(document.out, "{PARAGRAPH}{row}.\n"));
    }
    let (excerpt, window) = (document.excerpt, &document.excerpt.window);
    let heads: Vec<Cell> = window.columns.iter().map(|&column| named(&excerpt.column(column))).collect();
    let cells: Vec<Cell> = window.cut(matrix).iter().map(|units| number(&spell(units))).collect();
    let names = window.rows.clone().map(|row| named(&excerpt.state(row)));
    let rows: Vec<_> = names.zip(cells.chunks(heads.len()).map(<[Cell]>::to_vec)).collect();
    document.table("", &heads, &rows)
}

/// One piece for each row, or one that says that there is none.
fn listed(allocation: &Allocation<'_>, listings: &[Listing]) -> Vec<String> {
    let excerpt = &allocation.excerpt;
    let column = |(column, entry): &(u32, Option<String>)| {
        let entry = entry.as_ref().map(|entry| format!("~$({})$", tex::number(entry))).unwrap_or_default();
        format!("${}${entry}", tex::name(&excerpt.column(*column)))
    };
    let row = |Listing { row, columns, has_others }: &Listing| {
        // The penalties make a line break between rows, unless the names are too long for that.
        let columns = columns.iter().map(column).collect::<Vec<_>>().join(",\\penalty500\\ ");
        let others = if *has_others { " and others" } else { "" };
        format!("${}\\to{{}}$\\penalty500 {columns}{others}", tex::name(&excerpt.state(*row)))
    };
    if listings.is_empty() { vec![allocation.no_pairs().into()] } else { listings.iter().map(row).collect() }
}
