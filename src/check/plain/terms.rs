//! Confirms that letters are 0/1 matrices of an allowed kind, and that no weight is negative.

use std::borrow::Cow;
use std::ops::Range;

use crate::check::flaw::{Result, Stop, code, ensure, flaw};
use crate::check::matrix::{Matrix, Position};
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Size;
use crate::check::tally::Tally;
use crate::check::verdict::Properties;
use crate::check::{Kind, show};
use crate::read::claims::{self, Claim, Letter, NO_TARGET, Shape};

/// The work of one row of one term. A letter is spelled once, but any number of symbols may use it.
const WORK_PER_TARGET: u64 = 30;

/// A letter that is known to hold only zeros and ones.
pub(super) struct Ones<'a> {
    positions: Positions<'a>,
    count: usize,
    kind: Kind,
}

enum Positions<'a> {
    Targets(&'a [u32]),
    /// Ascending.
    Listed(Cow<'a, [Position]>),
}

/// A term whose weight is positive.
pub(super) struct Term<'a> {
    /// Its place as written, from 1.
    pub number: u64,
    pub literal: &'a str,
    pub weight: Number,
    pub ones: &'a Ones<'a>,
}

/// All letters, also those that no term uses. Every target is within the size.
pub(super) fn letters<'a>(
    claim: &'a Claim,
    size: Size,
    relations: bool,
    meter: &Meter,
) -> Result<Vec<Ones<'a>>> {
    // The last letter that reached each column, from 1.
    let mut reached = vec![0; size.columns as usize];
    let read = |(index, letter): (usize, &'a Letter)| {
        let ones = Ones::of(letter, meter)
            .and_then(|ones| ones.classify(size, &mut reached, index + 1, claim, relations));
        ones.map_err(|stop| stop.at(letter.place(index)))
    };
    claim.letters.iter().enumerate().map(read).collect()
}

/// Whether a letter has two entries in a row.
pub(super) fn is_relation(letter: &Letter) -> bool {
    match &letter.shape {
        Shape::Map(_) => false,
        Shape::Relation(..) => true,
        Shape::Matrix(rows) => rows.iter().any(|row| row.len() > 1),
    }
}

impl<'a> Ones<'a> {
    fn of(letter: &'a Letter, meter: &Meter) -> Result<Self> {
        let positions = match &letter.shape {
            Shape::Map(targets) => Positions::Targets(targets),
            Shape::Relation(_, pairs) => Positions::Listed(pairs.into()),
            Shape::Matrix(rows) => {
                for (row, entries) in (1_u64..).zip(rows) {
                    for (_, value) in entries {
                        ensure(
                            meter.equal(&meter.literal(value)?, &Number::ONE)?,
                            flaw!(NOT_A_MAP, "it is no map: row {row} has {}, not 1", show::text(value)),
                        )?;
                    }
                }
                Positions::Listed(letter.entries().into())
            }
        };
        Ok(Self { positions, count: 0, kind: Kind::Relation })
    }

    fn classify(
        self,
        size: Size,
        reached: &mut [usize],
        mark: usize,
        claim: &Claim,
        relations: bool,
    ) -> Result<Self> {
        let (mut count, mut columns) = (0, 0);
        self.each(0..size.rows, |(_, column)| {
            count += 1;
            columns += usize::from(std::mem::replace(&mut reached[column as usize], mark) != mark);
        });
        if let Some((row, entries)) = self.crowded_row() {
            let cause = format!("it is no map: row {} has {entries} nonzero entries", row + 1);
            let allowed = relations && !claim.says_permutations;
            return if allowed {
                Ok(Self { count, ..self })
            } else {
                Err(Stop::flaw(code::NOT_A_MAP, cause))
            };
        }
        let kind = narrowest(size).with_map(count, columns, size.rows as usize);
        ensure(
            !claim.says_permutations || kind == Kind::Permutation,
            flaw!(
                NOT_A_PERMUTATION,
                "it is no permutation: it reaches only {columns} of the {} states",
                size.rows.max(size.columns)
            ),
        )?;
        Ok(Self { count, kind, ..self })
    }

    /// The first row with several entries, and their number.
    fn crowded_row(&self) -> Option<(u32, usize)> {
        let Positions::Listed(positions) = &self.positions else { return None };
        positions.chunk_by(|a, b| a.0 == b.0).find(|row| row.len() > 1).map(|row| (row[0].0, row.len()))
    }

    /// Visits the ones in some of the letter's rows.
    #[inline]
    pub fn each(&self, rows: Range<u32>, mut visit: impl FnMut(Position)) {
        match &self.positions {
            Positions::Targets(targets) => {
                let targets = &targets[rows.start as usize..rows.end as usize];
                for (row, &target) in rows.zip(targets).filter(|(_, target)| **target != NO_TARGET) {
                    visit((row, target));
                }
            }
            Positions::Listed(positions) => {
                let start = positions.partition_point(|position| position.0 < rows.start);
                positions[start..]
                    .iter()
                    .copied()
                    .take_while(|position| position.0 < rows.end)
                    .for_each(visit);
            }
        }
    }
}

/// The weight of the term that is written at this place, from 1.
pub(super) fn weight(term: &claims::Term, number: u64, meter: &Meter) -> Result<Number> {
    let weight = meter.literal(&term.weight)?;
    ensure(
        !weight.is_negative(),
        flaw!(
            NEGATIVE_WEIGHT,
            "term {number} has the weight {}; weights must be 0 or more",
            show::text(&term.weight)
        ),
    )?;
    Ok(weight)
}

/// The terms of one symbol, without those of weight 0.
pub(super) fn positive<'a>(
    written: &'a [claims::Term],
    letters: &'a [Ones<'a>],
    size: Size,
    meter: &Meter,
) -> Result<Vec<Term<'a>>> {
    let mut terms = Vec::new();
    for (number, term) in (1_u64..).zip(written) {
        let (weight, ones) = (weight(term, number, meter)?, &letters[term.letter]);
        if !weight.is_zero() {
            meter.charge(WORK_PER_TARGET * u64::from(size.rows).max(ones.count as u64))?;
            terms.push(Term { number, literal: &term.weight, weight, ones });
        }
    }
    Ok(terms)
}

/// The narrowest kind that holds all of the terms.
pub(super) fn kind(terms: &[Term], size: Size) -> Kind {
    let wider = [Kind::Relation, Kind::Semideterministic, Kind::Deterministic];
    wider.into_iter().find(|&kind| terms.iter().any(|term| term.ones.kind == kind)).unwrap_or(narrowest(size))
}

fn narrowest(size: Size) -> Kind {
    if size.rows == size.columns { Kind::Permutation } else { Kind::Deterministic }
}

/// Whether terms that add up to the matrix are a lottery, and a schedule. Their total may be off by `slack`.
pub(super) fn properties(
    terms: &[Term],
    matrix: &Matrix,
    slack: &Number,
    meter: &Meter,
) -> Result<Properties> {
    let one = Number::ONE;
    let mut tally = Tally::start(matrix, &one, meter)?;
    for term in terms {
        term.ones.each(0..matrix.states, |position| tally.add(position));
        tally.term(term.number, &term.weight)?;
        term.ones.each(0..matrix.states, |position| tally.remove(position));
    }
    tally.finish(slack)
}
