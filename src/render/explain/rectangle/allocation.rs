//! The part of a lottery or a schedule that is shown.

use std::cell::Cell;

use super::terms::{self, Pair};
use crate::render::explain::excerpt::Excerpt;

/// What a pair takes in a page's data.
const PAIR_BYTES: usize = 16;
/// What a character of a name may take there, once it is escaped.
const CHARACTER_BYTES: usize = 6;

pub(in crate::render::explain) struct Allocation<'a> {
    pub(super) excerpt: Excerpt<'a>,
    /// Otherwise it is a lottery.
    pub(super) is_schedule: bool,
    /// Whether some row was listed with only its first pairs.
    pub(super) has_cut_a_row: Cell<bool>,
}

impl<'a> Allocation<'a> {
    /// With steps that may still be too many.
    pub fn new(excerpt: Excerpt<'a>) -> Self {
        let is_schedule = excerpt.decomposition.rule() == "schedule";
        Self { excerpt, is_schedule, has_cut_a_row: Cell::new(false) }
    }

    /// Keeps the steps that fit on a page, which holds only the changes of each.
    pub fn fit_page(&mut self) {
        for index in 0..self.excerpt.sections.len() {
            let Excerpt { sections, window, share, .. } = &self.excerpt;
            let changes = terms::changes(&sections[index], &window.rows);
            let bytes = changes.map(|pairs| pairs.into_iter().map(|pair| self.bytes(pair)).sum());
            self.excerpt.sections[index].steps = sections[index].steps_within(*share, bytes);
        }
    }

    pub(super) fn shows_all_columns(&self) -> bool {
        self.excerpt.window.columns.len() == self.excerpt.decomposition.axes().size()[1]
    }

    /// Whether a page has this pair. A lane needs all its bars, or it would look idle.
    pub(super) fn is_on_page(&self, (_, column): Pair) -> bool {
        self.is_schedule || self.has_column(column)
    }

    fn has_column(&self, column: u32) -> bool {
        self.excerpt.window.columns.binary_search(&column).is_ok()
    }

    fn bytes(&self, pair @ (_, column): Pair) -> usize {
        if self.has_column(column) {
            PAIR_BYTES
        } else if self.is_on_page(pair) {
            // It may bring a new name with it.
            let name =
                self.excerpt.decomposition.axes().column_names().and_then(|names| names.get(column as usize));
            2 * PAIR_BYTES + CHARACTER_BYTES * name.map_or(2, String::len).min(self.excerpt.capacity.name)
        } else {
            0
        }
    }
}
