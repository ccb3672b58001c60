//! Confirms that letters are maps and weights are not negative, and adds the terms up.

use std::borrow::Cow;

use crate::check::flaw::{Result, ensure, flaw};
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::{Kind, show};
use crate::read::claims::{Claim, Letter, Shape, Term};

/// The work of one row of one term. A letter is spelled once, but any number of symbols may use it.
const WORK_PER_TARGET: u64 = 30;

pub(super) struct Map<'a> {
    targets: Cow<'a, [Option<u32>]>,
    /// How many states have a target, and how many are one.
    rows: usize,
    columns: usize,
}

/// All letters as maps, also those that no term uses.
pub(super) fn maps<'a>(claim: &'a Claim, meter: &Meter) -> Result<Vec<Map<'a>>> {
    let map = |(index, letter): (usize, &'a Letter)| {
        Map::of(letter, claim.says_permutations, meter).map_err(|stop| stop.at(letter.place(index)))
    };
    claim.letters.iter().enumerate().map(map).collect()
}

impl<'a> Map<'a> {
    fn of(letter: &'a Letter, says_permutation: bool, meter: &Meter) -> Result<Self> {
        if let Shape::Matrix(rows) = &letter.shape {
            for (row, entries) in (1_u64..).zip(rows) {
                let count = entries.len();
                ensure(count <= 1, flaw!(NOT_A_MAP, "it is no map: row {row} has {count} nonzero entries"))?;
                for (_, value) in entries {
                    let is_one = meter.equal(&meter.literal(value)?, &Number::ONE)?;
                    ensure(
                        is_one,
                        flaw!(NOT_A_MAP, "it is no map: row {row} has {}, not 1", show::text(value)),
                    )?;
                }
            }
        }
        let targets = letter.targets();
        let mut reached = vec![false; targets.len()];
        for &target in targets.iter().flatten() {
            reached[target as usize] = true;
        }
        let (rows, columns) = (targets.iter().flatten().count(), reached.iter().filter(|hit| **hit).count());
        ensure(
            !says_permutation || columns == targets.len(),
            flaw!(
                NOT_A_PERMUTATION,
                "it is no permutation: it reaches only {columns} of the {} states",
                targets.len()
            ),
        )?;
        Ok(Self { targets, rows, columns })
    }
}

pub(super) struct Sum {
    pub matrix: Matrix,
    /// The number and the kind of the terms whose weight is not zero.
    pub terms: u64,
    pub kind: Kind,
}

impl Sum {
    pub fn of(written: &[Term], maps: &[Map], states: u32, meter: &Meter) -> Result<Self> {
        let mut terms = Vec::new();
        let mut kind = Kind::Permutation;
        for (number, term) in (1_u64..).zip(written) {
            let (weight, map) = (meter.literal(&term.weight)?, &maps[term.letter]);
            ensure(
                !weight.is_negative(),
                flaw!(
                    NEGATIVE_WEIGHT,
                    "term {number} has the weight {}; weights must be 0 or more",
                    show::text(&term.weight)
                ),
            )?;
            if !weight.is_zero() {
                meter.charge(WORK_PER_TARGET * u64::from(states))?;
                kind = kind.with_map(map.rows, map.columns, states as usize);
                terms.push((weight, &*map.targets));
            }
        }
        let matrix = if terms.is_empty() { Matrix::new(states) } else { add(&terms, states, meter)? };
        Ok(Self { matrix, terms: terms.len() as u64, kind })
    }
}

/// Adds maps with positive weights, one row at a time.
fn add(terms: &[(Number, &[Option<u32>])], states: u32, meter: &Meter) -> Result<Matrix> {
    let mut matrix = Matrix::new(states);
    let (mut sums, mut columns) = (vec![Number::ZERO; states as usize], Vec::new());
    for row in 0..states {
        for (weight, targets) in terms {
            let Some(column) = targets[row as usize] else { continue };
            let sum = &mut sums[column as usize];
            if sum.is_zero() {
                columns.push(column);
            }
            *sum = meter.add(sum, weight)?;
        }
        columns.sort_unstable();
        for column in columns.drain(..) {
            matrix.push((row, column), std::mem::replace(&mut sums[column as usize], Number::ZERO));
        }
    }
    Ok(matrix)
}
