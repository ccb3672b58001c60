//! What was read, as exact matrices.

use super::{Alphabet, Axes, Budget, GeneralizedSemiautomaton, Matrix, Rational, narrow};
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limits;
use crate::read::{Entries, Input, Labels, Options, Table};

impl GeneralizedSemiautomaton {
    /// The exact values of what was read. Fails at the first negative entry, naming its place.
    pub fn from_input(input: &Input, limits: Limits) -> Result<Self, Error> {
        Self::with_noise(input, &Rational::ZERO, &Budget::new(limits))
    }

    /// Like `from_input`, but keeps negative entries of a size up to `noise` for a repair to remove.
    pub(crate) fn with_noise(input: &Input, noise: &Rational, budget: &Budget) -> Result<Self, Error> {
        let size = [input.states, input.columns];
        let convert = |table: &Table| {
            let matrix = Matrix::from_table(size, table, budget)?;
            if !input.normalize {
                return refuse_negative(&matrix, table, noise, "").map(|()| matrix);
            }
            let normalized = matrix.normalized(budget)?.map_err(|row| indivisible(&matrix, table, row))?;
            refuse_negative(&normalized, table, noise, ", the entry over its row's sum,").map(|()| normalized)
        };
        let (row_names, own_column_names) = (input.state_names.clone(), input.own_column_names.clone());
        Ok(Self {
            axes: Axes { size, row_names, own_column_names, rectangular: input.rectangular },
            symbols: Alphabet::new(input.tables.iter().map(|table| table.name.as_str()))?,
            matrices: input.tables.iter().map(convert).collect::<Result<_, _>>()?,
            limits: budget.limits,
        })
    }

    /// The matrices as literals, which the checker can compare with a certificate.
    pub(crate) fn to_input(&self) -> Result<Input, Error> {
        let options = Options {
            rectangular: self.axes.rectangular,
            limits: self.limits,
            labels: Some(Labels::Both),
            ..Options::default()
        };
        let spell = |(name, matrix): (&str, &Matrix)| {
            let mut entries = Entries::new(Some(name), self.axes.size, &options)?;
            matrix
                .entries()
                .try_for_each(|(row, column, value)| entries.push(row, column, value.to_string().as_str()))?;
            entries.finish(self.axes.row_names.clone(), self.axes.own_column_names.clone())
        };
        Input::join(self.matrices().map(spell).collect::<Result<Vec<_>, _>>()?, &options)
    }

    /// Fails at the first entry that is above 1 by more than `noise`, naming its place.
    pub(crate) fn refuse_above_one(&self, input: &Input, noise: &Rational) -> Result<(), Error> {
        for (matrix, table) in self.matrices.iter().zip(&input.tables) {
            let ceiling = &(noise + &Rational::ONE) * matrix.scale();
            let Some(cell) = matrix.cells().find(|cell| *cell.2 > ceiling) else { continue };
            let (shown, place) = locate(matrix, table, cell);
            let highest = matrix.units().iter().max().unwrap_or(cell.2).over(matrix.scale());
            let way_out = match noise_power(&(&highest - &Rational::ONE), matrix) {
                Some(power) => advice!(
                    "if it is rounding noise, {} makes it 1",
                    setting("tolerance").to(format!("1e{power}"))
                ),
                None => advice!("{} takes any amounts", setting("rule").to("schedule")),
            };
            let cause = format!("{shown} is above 1, but a lottery's entries are probabilities");
            return Err(Error::new("above_one", cause).advise(way_out).at(place));
        }
        Ok(())
    }
}

impl Matrix {
    /// Each row divided by its sum. The inner error is the first row with entries whose sum is not positive.
    pub(crate) fn normalized(&self, budget: &Budget) -> Result<Result<Self, u32>, Error> {
        let mut values = Vec::with_capacity(self.units().len());
        for row in (0..narrow(self.states())).filter(|&row| !self.span(row).is_empty()) {
            let sum = self.row_sum(row, budget)?;
            if !sum.is_positive() {
                return Ok(Err(row));
            }
            for units in &self.units()[self.span(row)] {
                let value = units.over(&sum);
                budget.admit(&value)?;
                values.push(value);
            }
        }
        Ok(Ok(self.with_values(values)))
    }
}

/// An entry as its file spells it, and its place there.
fn locate(matrix: &Matrix, table: &Table, (row, column, units): (u32, u32, &Rational)) -> (String, String) {
    let value = units.over(matrix.scale());
    let entry = table.entries.iter().find(|entry| (entry.row, entry.column) == (row, column));
    let spelled =
        entry.map(|entry| table.literal(entry)).filter(|text| Rational::from_literal(text) == value);
    (
        spelled.map_or_else(|| value.readable(), str::to_owned),
        entry.map_or_else(|| table.file.clone(), |entry| table.place(entry)),
    )
}

/// The power of ten above a positive excess, if that is small enough to be noise in this matrix.
fn noise_power(excess: &Rational, matrix: &Matrix) -> Option<i64> {
    Some(excess.magnitude() + 1)
        .filter(|&power| power <= -3 && Rational::power_of_ten(power) <= matrix.harmless_move())
}

fn indivisible(matrix: &Matrix, table: &Table, row: u32) -> Error {
    let negative = matrix.cells().find(|cell| cell.0 == row && cell.2.is_negative());
    let (shown, place) = negative.map(|cell| locate(matrix, table, cell)).unwrap_or_default();
    let cause = format!("{shown} is negative, and its row has no positive sum to be divided by");
    Error::new("negative_entry", cause).advise("if it is noise, write 0").at(place)
}

/// `apposition` follows the value in the message.
fn refuse_negative(matrix: &Matrix, table: &Table, noise: &Rational, apposition: &str) -> Result<(), Error> {
    let floor = -&(noise * matrix.scale());
    if !matrix.units().iter().any(|units| units.is_negative() && *units < floor) {
        return Ok(());
    }
    let Some(cell) = matrix.cells().find(|cell| *cell.2 < floor) else { return Ok(()) };
    let (shown, place) = locate(matrix, table, cell);
    let mut cause =
        advice!("{}{} is negative; a semiautomaton's entries must be 0 or more", shown, apposition);
    let lowest = matrix.units().iter().min().unwrap_or(cell.2).over(matrix.scale());
    if let Some(power) = noise_power(&lowest.abs(), matrix) {
        let tolerance = setting("tolerance").to(format!("1e{power}"));
        cause = advice!("{}. If it is rounding noise, `decompose {}` makes it 0", cause, tolerance);
    }
    Err(Error::new("negative_entry", cause).at(place))
}
