//! The entries that one term selects.

use super::map::{Map, NOWHERE};

/// A 0/1 matrix, given by its ones. In a lottery a row may have several; otherwise it is a map's matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    pub(crate) rows: usize,
    /// Ascending.
    pub(crate) entries: Vec<(u32, u32)>,
}

impl Selection {
    /// The row and the column of each one, from 0 and ascending.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.entries.iter().map(|&(row, column)| (row as usize, column as usize))
    }

    /// The entries of each row, empty rows too.
    pub(crate) fn by_row(&self) -> impl Iterator<Item = &[(u32, u32)]> {
        let mut rest = self.entries.as_slice();
        (0..self.rows).map(move |row| {
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|entry| entry.0 as usize == row).count());
            own
        })
    }

    /// Each row's last target, which is its only one in a map.
    pub(crate) fn map(&self) -> Map {
        Map::from_targets(self.by_row().map(|entries| entries.last().map_or(NOWHERE, |entry| entry.1)))
    }
}

impl From<&Map> for Selection {
    fn from(map: &Map) -> Self {
        Self { rows: map.states(), entries: map.entries().collect() }
    }
}
