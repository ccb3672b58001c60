//! Adds terms up, exactly. The time is linear in the entries that they spell.
//!
//! The rows are taken in bands that fit the cache, and each term adds its weight to its entries in the band. A solver's
//! weights are decimals, so those are added as whole multiples of one power of ten, and the rest as fractions.
//!
//! Invariant: all whole multiples together fit a `u128`. A term adds to an entry at most once, so no entry overflows.

use super::terms::Term;
use crate::check::flaw::Result;
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Size;

/// The entries of a band, unless one row has more. Their sums take 1 MB.
const BAND: u32 = 1 << 16;
/// A `u128` has 38 digits, so this many places leave room for a total of 10⁸.
const MOST_PLACES: u32 = 30;

/// The sums of one band, row by row. All are zero between two bands.
pub(super) struct Adder {
    size: Size,
    band_rows: u32,
    wholes: Vec<u128>,
    /// Empty until a weight needs it.
    fractions: Vec<Number>,
    /// The places that may not be zero.
    touched: Vec<usize>,
}

impl Adder {
    pub fn new(size: Size) -> Self {
        let band_rows = (BAND / size.columns).clamp(1, size.rows);
        let wholes = vec![0; band_rows as usize * size.columns as usize];
        Self { size, band_rows, wholes, fractions: Vec::new(), touched: Vec::new() }
    }

    pub fn sum(&mut self, terms: &[Term], meter: &Meter) -> Result<Matrix> {
        let mut matrix = Matrix::new(self.size);
        if terms.is_empty() {
            return Ok(matrix);
        }
        let (places, multiples) = whole_multiples(terms);
        if multiples.contains(&None) {
            self.fractions.resize(self.wholes.len(), Number::ZERO);
        }
        for first in (0..self.size.rows).step_by(self.band_rows as usize) {
            for (term, multiple) in terms.iter().zip(&multiples) {
                self.add(term, *multiple, first, meter)?;
            }
            self.empty_into(&mut matrix, first, places, meter)?;
        }
        Ok(matrix)
    }

    /// `first` is the band's first row.
    fn add(&mut self, term: &Term, multiple: Option<u128>, first: u32, meter: &Meter) -> Result {
        let rows = first..self.size.rows.min(first.saturating_add(self.band_rows));
        let width = self.size.columns as usize;
        let place = |(row, column): (u32, u32)| (row - first) as usize * width + column as usize;
        if let Some(multiple) = multiple {
            term.ones.each(rows, |position| {
                let sum = &mut self.wholes[place(position)];
                if *sum == 0 {
                    self.touched.push(place(position));
                }
                *sum += multiple;
            });
            return Ok(());
        }
        let mut added = Ok(());
        term.ones.each(rows, |position| {
            let sum = &mut self.fractions[place(position)];
            if sum.is_zero() {
                self.touched.push(place(position));
            }
            if added.is_ok() {
                added = meter.add(sum, &term.weight).map(|more| *sum = more);
            }
        });
        added
    }

    fn empty_into(&mut self, matrix: &mut Matrix, first: u32, places: u32, meter: &Meter) -> Result {
        self.touched.sort_unstable();
        self.touched.dedup();
        let width = self.size.columns as usize;
        for place in self.touched.drain(..) {
            let mut sum = number(std::mem::take(&mut self.wholes[place]), places, meter)?;
            if let Some(fraction) = self.fractions.get_mut(place).map(std::mem::take) {
                sum = if sum.is_zero() { fraction } else { meter.add(&sum, &fraction)? };
            }
            let narrow = |index| u32::try_from(index).unwrap_or(u32::MAX);
            matrix.push((first + narrow(place / width), narrow(place % width)), sum);
        }
        Ok(())
    }
}

/// A number of places p, and each weight as a multiple of 10⁻ᵖ, if it is a decimal that fits.
fn whole_multiples(terms: &[Term]) -> (u32, Vec<Option<u128>>) {
    let decimals: Vec<_> = terms.iter().map(|term| decimal(term.literal)).collect();
    let places = decimals.iter().flatten().map(|decimal| decimal.1).max().unwrap_or(0);
    let mut total = 0_u128;
    let multiple = |decimal: &Option<(u128, u32)>| {
        let (digits, own_places) = (*decimal)?;
        let multiple = digits.checked_mul(10_u128.pow(places - own_places))?;
        total = total.checked_add(multiple)?;
        Some(multiple)
    };
    (places, decimals.iter().map(multiple).collect())
}

/// The digits d and the places p of a positive literal that is d · 10⁻ᵖ.
fn decimal(literal: &str) -> Option<(u128, u32)> {
    let (mantissa, shift) = literal.split_once("e-").unwrap_or((literal, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let append = |value: u128, digit: char| value.checked_mul(10)?.checked_add(digit.to_digit(10)?.into());
    let digits = whole.chars().chain(places.chars()).try_fold(0, append)?;
    let places = u32::try_from(places.len()).ok()?.checked_add(shift.parse().ok()?)?;
    (places <= MOST_PLACES).then_some((digits, places))
}

/// multiple · 10⁻ᵖ
fn number(multiple: u128, places: u32, meter: &Meter) -> Result<Number> {
    match Number::small(multiple, 10_u128.pow(places)) {
        _ if multiple == 0 => Ok(Number::ZERO),
        Some(small) => Ok(small),
        None => meter.literal(&format!("{multiple}e-{places}")),
    }
}
