//! Pairs listed by row, which need no room for the columns that a row does not have.

use super::allocation::Allocation;
use super::terms::Term;
use crate::automaton::{Matrix, Rational};

/// What one row has in a term or in a matrix.
pub(super) struct Listing {
    pub row: u32,
    /// Each column, in a matrix with its entry. Never empty.
    pub columns: Vec<(u32, Option<String>)>,
    pub has_others: bool,
}

impl Allocation<'_> {
    /// A listing is as long as a row of the window at most, so the window bounds the output.
    pub(super) fn most_listed(&self) -> usize {
        self.excerpt.window.columns.len()
    }

    pub(super) fn term_listings(&self, term: &Term<'_>) -> Vec<Listing> {
        self.listings(|row| term.pairs.range((row, 0)..=(row, u32::MAX)).map(|pair| (pair.1, None)))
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
