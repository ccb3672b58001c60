//! A lottery or a schedule for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::allocation::Allocation;
use super::listing::Listing;
use super::terms;
use crate::automaton::{Matrix, Rational};
use crate::render::explain::excerpt::Excerpt;
use crate::render::explain::text::{Screen, Terminal};
use crate::render::explain::wording::{ESTABLISHED, LEFT_OUT};

pub(in crate::render::explain) fn write(
    out: &mut dyn Write,
    allocation: &Allocation<'_>,
    terminal: Terminal,
) -> io::Result<()> {
    let (excerpt, nouns) = (&allocation.excerpt, allocation.nouns());
    let (mut screen, mut findings) = (Screen::new(out, excerpt, terminal), allocation.findings());
    screen.title(&format!("{}: {}", excerpt.headline(), allocation.size()))?;
    screen.prose(allocation.introduction())?;
    for section in &excerpt.sections {
        let (symbol, scale) = (excerpt.symbol(section), section.matrix.scale());
        screen.heading(&format!("Symbol {symbol}: {}", section.extent(nouns.term)))?;
        if let Some(original) = section.original {
            matrix(&mut screen, allocation, "before the repair", original, |value| excerpt.original(value))?;
        }
        matrix(&mut screen, allocation, nouns.entries, section.matrix, |units| {
            excerpt.number(&units.over(scale))
        })?;
        terms::visit(section, &excerpt.window.rows, |term| {
            let title = allocation.title(&term, str::to_owned);
            list(&mut screen, allocation, &title, &allocation.term_listings(&term))
        })?;
        findings.push(format!("{symbol}: {}", allocation.summary(section)));
    }
    screen.list(ESTABLISHED, &findings)?;
    screen.list(LEFT_OUT, &allocation.omissions())
}

/// A table if all columns fit. A part of a wide table would be mostly zeros.
fn matrix(
    screen: &mut Screen<'_>,
    allocation: &Allocation<'_>,
    title: &str,
    matrix: &Matrix,
    spell: impl Fn(&Rational) -> String,
) -> io::Result<()> {
    match allocation.shows_all_columns() {
        true => screen.plain_matrix(title, matrix, spell),
        false => list(screen, allocation, title, &allocation.matrix_listings(matrix, spell)),
    }
}

fn list(
    screen: &mut Screen<'_>,
    allocation: &Allocation<'_>,
    title: &str,
    listings: &[Listing],
) -> io::Result<()> {
    let excerpt = &allocation.excerpt;
    screen.blank_line()?;
    screen.prose(title)?;
    if listings.is_empty() {
        screen.indented(&[allocation.no_pairs()])?;
    }
    let stub = listings.iter().map(|listing| excerpt.state(listing.row).width()).max().unwrap_or(0);
    listings.iter().try_for_each(|listing| screen.indented(&pieces(excerpt, listing, stub)))
}

/// Such as `p1 → r1, r3`, in pieces between which a line may break.
fn pieces(excerpt: &Excerpt<'_>, Listing { row, columns, has_others }: &Listing, stub: usize) -> Vec<String> {
    let row = excerpt.state(*row);
    let mut pieces = vec![format!("{row}{} →", " ".repeat(stub - row.width()))];
    for (count, (column, entry)) in (1..).zip(columns) {
        let entry = entry.as_ref().map(|entry| format!(" ({entry})")).unwrap_or_default();
        pieces.push(format!(
            "{}{entry}{}",
            excerpt.column(*column),
            if count < columns.len() { "," } else { "" }
        ));
    }
    pieces.extend(has_others.then(|| "and others".into()));
    pieces
}
