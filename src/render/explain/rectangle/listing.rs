//! Pairs listed by row, which need no room for the columns that a row does not have.

use super::allocation::Allocation;
use super::terms::{self, Term};
use crate::automaton::{Matrix, Rational};

/// The pairs after which no further term is listed, since each of them repeats a name.
const MOST_PAIRS: usize = 20_000;

/// What one row has in a term or in a matrix.
pub(super) struct Listing {
    pub row: u32,
    /// Each column, in a matrix with its entry. Never empty.
    pub columns: Vec<(u32, Option<String>)>,
    pub has_others: bool,
}

impl Allocation<'_> {
    /// Keeps the steps that fit in a form that lists all pairs of each, but at least the first.
    pub fn fit_listings(&mut self) {
        let (most_listed, share) = (self.most_listed(), MOST_PAIRS / self.excerpt.sections.len());
        let rows = &self.excerpt.window.rows;
        for section in &mut self.excerpt.sections {
            let mut listed = 0;
            let last = terms::visit(section, rows, |term| {
                listed += rows.clone().map(|row| term.columns(row).take(most_listed).count()).sum::<usize>();
                if listed < share { Ok(()) } else { Err(term.number) }
            });
            section.steps.end = last.err().unwrap_or(section.steps.end);
        }
    }

    /// A listing is as long as a row of the window at most, so the window bounds the output.
    pub(super) fn most_listed(&self) -> usize {
        self.excerpt.window.columns.len()
    }

    pub(super) fn term_listings(&self, term: &Term<'_>) -> Vec<Listing> {
        self.listings(|row| term.columns(row).map(|column| (column, None)))
    }

    /// `spell` gets each entry in the matrix's units.
    pub(super) fn matrix_listings(
        &self,
        matrix: &Matrix,
        spell: impl Fn(&Rational) -> String,
    ) -> Vec<Listing> {
        let entry = |at: usize| (matrix.columns()[at], Some(spell(&matrix.units()[at])));
        self.listings(|row| matrix.span(row).map(entry))
    }

    /// Of the shown rows that have a column.
    fn listings<Columns>(&self, of_row: impl Fn(u32) -> Columns) -> Vec<Listing>
    where
        Columns: Iterator<Item = (u32, Option<String>)>,
    {
        let listing = |row| {
            let mut all = of_row(row);
            let columns: Vec<_> = all.by_ref().take(self.most_listed()).collect();
            let has_others = all.next().is_some();
            self.has_cut_a_row.set(self.has_cut_a_row.get() || has_others);
            (!columns.is_empty()).then_some(Listing { row, columns, has_others })
        };
        self.excerpt.window.rows.clone().filter_map(listing).collect()
    }
}
