//! A lottery or a schedule for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::allocation::Allocation;
use super::terms;
use super::wording::Listing;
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
        screen.original(section)?;
        screen.plain_matrix(nouns.entries, section.matrix, |units| excerpt.number(&units.over(scale)))?;
        terms::visit(section, &excerpt.window.rows, |term| {
            screen.blank_line()?;
            screen.prose(&allocation.title(&term, str::to_owned))?;
            let listings = allocation.listings(&term);
            let stub = listings.iter().map(|listing| listing.row.width()).max().unwrap_or(0);
            if listings.is_empty() {
                screen.hanging(&[" ", allocation.no_pairs()])?;
            }
            listings.iter().try_for_each(|listing| screen.hanging(&pieces(listing, stub)))
        })?;
        findings.push(format!("{symbol}: {}", allocation.summary(section)));
    }
    screen.list(ESTABLISHED, &findings)?;
    screen.list(LEFT_OUT, &excerpt.omissions(nouns.term))
}

/// Such as `p1 → r1, r3`, in pieces between which a line may break.
fn pieces(Listing { row, columns, has_others }: &Listing, stub: usize) -> Vec<String> {
    let mut pieces = vec![format!("  {row}{} →", " ".repeat(stub - row.width()))];
    pieces.extend(
        (1..)
            .zip(columns)
            .map(|(count, name)| if count < columns.len() { format!("{name},") } else { name.clone() }),
    );
    pieces.extend(has_others.then(|| "and others".into()));
    pieces
}
