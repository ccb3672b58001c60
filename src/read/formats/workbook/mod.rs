//! Spreadsheets. Each sheet with anything on it is a table.

pub(super) mod ods;
pub(super) mod xlsx;
mod xml;

use super::table::{self, Grid};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::matrices::builder::{Builder, admit_size, empty, no_such_part};
use crate::read::matrices::merge::merge;
use crate::read::tokens::place::Placing;
use crate::read::{Input, Options};

/// The sheets of a workbook, as its reader finds them.
pub(super) struct Sheets<'a> {
    options: &'a Options,
    names: Vec<String>,
    grids: Vec<(String, Grid)>,
    work: u64,
    bytes: u64,
}

impl<'a> Sheets<'a> {
    fn new(options: &'a Options) -> Self {
        Self { options, names: Vec::new(), grids: Vec::new(), work: 0, bytes: 0 }
    }

    /// Records a sheet's name, and returns a grid for it if it is to be read.
    fn open(&mut self, name: &str, hidden: bool) -> Result<Option<Grid>, Error> {
        self.names.push(name.into());
        admit_size(&self.options.limits, 0, self.names.len() as u64)?;
        // The limits hold for all sheets together.
        let limits = self.options.limits;
        let wanted = self.options.select.as_ref().map_or(!hidden, |select| select == name);
        Ok(wanted.then(|| Grid::new(Placing::Cell(name.into()), &limits).after(self.work, self.bytes)))
    }

    fn keep(&mut self, grid: Grid) {
        (self.work, self.bytes) = (grid.work(), grid.bytes());
        if let Some(name) = self.names.last().filter(|_| !grid.is_empty()) {
            self.grids.push((name.clone(), grid));
        }
    }

    /// One symbol for each sheet. The only sheet of a workbook is called after the file.
    pub fn read(self, file: &str) -> Result<Input, Error> {
        let Self { options, names, grids, .. } = self;
        if let Some(select) = options.select.as_ref().filter(|select| !names.contains(select)) {
            return Err(no_such_part("sheet", select, names.iter().map(String::as_str)));
        }
        if grids.is_empty() {
            return Err(empty());
        }
        let (mut grids, mut notes): (Vec<_>, Vec<_>) =
            grids.into_iter().partition(|(_, grid)| table::has_content(grid));
        if grids.is_empty() {
            grids = std::mem::take(&mut notes);
        }
        let several = grids.len() > 1;
        let named = several || (options.select.is_some() && names.len() > 1);
        let choices = list(grids.iter().map(|(name, _)| name.as_str()));
        let parts = grids.into_iter().map(|(name, grid)| {
            let sheet = format!("sheet {}", quote(&name));
            let mut builder = Builder::with(file, options);
            builder.note(&sheet);
            match table::read(&grid, named.then_some(name.as_str()), builder, options) {
                Ok((input, _)) => Ok(input),
                Err(error) if error.to_string().starts_with(&sheet) => Err(error),
                Err(error) => Err(error.at(sheet)),
            }
        });
        let mut input = merge(parts, &options.limits).map_err(|error| {
            if several {
                error.advise(advice!(
                    "each sheet is read as a symbol, unless {} picks one of {}",
                    setting("select"),
                    choices
                ))
            } else {
                error
            }
        })?;
        input = input.of_one_file();
        input.readings[0].guessed |= !notes.is_empty();
        input.readings[0]
            .details
            .extend(notes.iter().map(|(name, _)| format!("sheet {} has no numbers", quote(name))));
        Ok(input)
    }
}
