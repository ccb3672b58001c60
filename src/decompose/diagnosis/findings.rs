//! Tells the ways apart in which sums can fail to be 1.

use super::survey::{self, Sum, median, worst};
use super::tolerance::{self, Tolerance, harmless_move};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Matrix, Rational};
use crate::error::Error;

/// A typo misses by at least this many times as much as any row that is right.
const TYPO_RATIO: i64 = 10;
/// At most one row in this many is a typo, but one may always be.
const TYPO_SHARE: usize = 4;
/// Entries with no larger denominator were typed or rounded, and are no solver's raw output.
const TYPED_DENOMINATOR: i64 = 1000;
/// Their columns count as near 1 if they miss it by this much at most, or by what rounding explains.
const TYPED_MISS: (i64, i64) = (1, 200);

pub(in crate::decompose) enum Diagnosis {
    /// The sums are exact, or show no pattern.
    AsMeant,
    /// All rows have the target's sum but a few, or else all columns.
    Typos { target: Rational, rows: Vec<Sum> },
    /// The lines are near 1, and this tolerance makes them exact. It gives permutations, or else total maps.
    Rounded { worst: Sum, tolerance: Tolerance, permutations: bool },
    /// The columns have a common sum, and the rows do not.
    Transposed { row: Sum, target: Rational, exact: bool },
    /// The rows are counts, or have a common sum other than 1. After dividing, the tolerance gives permutations.
    Scaled { common: Option<Rational>, exact: bool, tolerance: Option<Tolerance> },
}

/// A diagnosis that is too costly to work out is left out.
pub(in crate::decompose) fn diagnose(automaton: &GeneralizedSemiautomaton, budget: &Budget) -> Diagnosis {
    budget.optional(|budget| examine(automaton, budget)).unwrap_or(Diagnosis::AsMeant)
}

fn examine(automaton: &GeneralizedSemiautomaton, budget: &Budget) -> Result<Diagnosis, Error> {
    let (one, hundred) = (Rational::ONE, Rational::from(100));
    if automaton.rows_sum_to_one(budget)? {
        return Ok(if automaton.is_balanced(budget)? {
            None
        } else {
            near_permutations(automaton, &[], budget)?
        }
        .unwrap_or(Diagnosis::AsMeant));
    }
    let rows = survey::rows(automaton, budget)?;
    let Some(usual) = median(&rows) else { return Ok(Diagnosis::AsMeant) };
    let counts = automaton
        .matrices
        .iter()
        .all(|matrix| *matrix.scale() == one && matrix.units().iter().all(Rational::is_whole));
    let target =
        [&one, &hundred].into_iter().find(|target| survey::is_near(&usual, target)).unwrap_or(&usual);
    let common = rows.iter().all(|row| row.is_near(target));
    if rows.iter().all(|row| row.value == one) {
        return Ok(Diagnosis::AsMeant);
    }
    if common
        && *target == one
        && typos(&rows, target, counts).is_none()
        && let Some(found) = near_permutations(automaton, &rows, budget)?
    {
        return Ok(found);
    }
    if common
        && *target != one
        && let Some(tolerance) = permutations_after_dividing(automaton, &rows, target, budget)?
    {
        return Ok(Diagnosis::Scaled {
            common: Some(target.clone()),
            exact: rows.iter().all(|row| row.value == *target),
            tolerance,
        });
    }
    if let Some(found) = transposed(automaton, &rows, counts, budget)? {
        let near = if common && *target == one { near_permutations(automaton, &rows, budget)? } else { None };
        return Ok(near.unwrap_or(found));
    }
    if let Some(rows) = typos(&rows, target, counts).filter(|_| *target == one || *target == hundred) {
        return Ok(Diagnosis::Typos { target: target.clone(), rows });
    }
    if common && *target == one {
        let found = tolerance::for_rows(automaton, budget)?.zip(worst(&rows, &one).cloned());
        return Ok(found.map_or(Diagnosis::AsMeant, |(tolerance, worst)| Diagnosis::Rounded {
            worst,
            tolerance,
            permutations: false,
        }));
    }
    // Columns are costly to add unless the entries have one scale.
    if !common && automaton.matrices.iter().flat_map(Matrix::units).all(Rational::is_whole) {
        let columns = survey::columns(automaton, budget)?;
        for target in [&one, &hundred].into_iter().filter(|_| columns.len() > 2) {
            if let Some(rows) = typos(&columns, target, counts) {
                return Ok(Diagnosis::Typos { target: target.clone(), rows });
            }
        }
    }
    let exact = rows.iter().all(|row| row.value == *target);
    Ok(if common || counts {
        Diagnosis::Scaled { common: common.then(|| target.clone()), exact, tolerance: None }
    } else {
        Diagnosis::AsMeant
    })
}

/// The few rows that rounding does not explain, if there are any and they stand out.
fn typos(rows: &[Sum], target: &Rational, counts: bool) -> Option<Vec<Sum>> {
    let (right, off): (Vec<Sum>, Vec<Sum>) = rows.iter().cloned().partition(|row| row.is_rounded(target));
    let few = (1..=(rows.len() / TYPO_SHARE).max(1)).contains(&off.len())
        && right.len() >= off.len() + usize::from(counts);
    let floor = &worst(&right, target)?.miss(target) * &TYPO_RATIO.into();
    (few && off.iter().all(|row| row.miss(target) >= floor || !row.is_near(target))).then_some(off)
}

/// For rows that are near 1, or exactly 1 if none is given.
fn near_permutations(
    automaton: &GeneralizedSemiautomaton,
    rows: &[Sum],
    budget: &Budget,
) -> Result<Option<Diagnosis>, Error> {
    let one = &Rational::ONE;
    let Some(columns) = survey::columns_near(automaton, one, budget)? else { return Ok(None) };
    let Some(column) = worst(&columns, one) else { return Ok(None) };
    let row = worst(rows, one).filter(|row| row.value != *one);
    let miss = row.map_or(Rational::ZERO, |row| row.miss(one)).max(column.miss(one));
    // The columns of a large stochastic matrix are near 1 by chance. They then miss by about the square root of
    // the mean entry, and a solver's or rounded ones by much less.
    let by_chance = &(&miss * &miss) * &5.into() > &harmless_move(automaton) * &2.into();
    let rounded = columns.iter().all(|column| &column.miss(one) * &2.into() <= column.rounding);
    let is_typed =
        |matrix: &Matrix| matrix.entries().all(|(.., entry)| entry.denominator() <= TYPED_DENOMINATOR.into());
    let as_typed = miss > Rational::ratio(TYPED_MISS.0, TYPED_MISS.1)
        && (row.is_none() || !rounded)
        && automaton.matrices.iter().all(is_typed);
    if miss.is_zero() || as_typed || (by_chance && !rounded) {
        return Ok(None);
    }
    let tolerance = tolerance::for_permutations(automaton, &miss, budget)?;
    Ok(tolerance.map(|tolerance| Diagnosis::Rounded {
        worst: row.unwrap_or(column).clone(),
        tolerance,
        permutations: true,
    }))
}

/// `Some` if dividing the rows gives permutations, with the tolerance that this still needs.
fn permutations_after_dividing(
    automaton: &GeneralizedSemiautomaton,
    rows: &[Sum],
    target: &Rational,
    budget: &Budget,
) -> Result<Option<Option<Tolerance>>, Error> {
    if automaton.is_balanced(budget)? {
        return Ok(Some(None));
    }
    if rows.len() < automaton.states() * automaton.matrices.len()
        || survey::columns_near(automaton, target, budget)?.is_none()
    {
        return Ok(None);
    }
    let divided = automaton
        .matrices
        .iter()
        .map(|matrix| matrix.normalized(budget).map(Result::ok))
        .collect::<Result<Option<Vec<Matrix>>, _>>()?;
    let Some(matrices) = divided else { return Ok(None) };
    let divided = GeneralizedSemiautomaton {
        matrices,
        axes: automaton.axes.clone(),
        symbols: automaton.symbols.clone(),
        ..*automaton
    };
    Ok(match near_permutations(&divided, &[], budget)? {
        Some(Diagnosis::Rounded { tolerance, .. }) => Some(Some(tolerance)),
        _ => divided.is_balanced(budget)?.then_some(None),
    })
}

/// Whether the columns have a common sum, and keep to it better than the rows keep to theirs.
fn transposed(
    automaton: &GeneralizedSemiautomaton,
    rows: &[Sum],
    counts: bool,
    budget: &Budget,
) -> Result<Option<Diagnosis>, Error> {
    let first = &automaton.matrices[0];
    let shortest = first.shortest_column_sum(budget)?.over(first.scale());
    let round = [Rational::ONE, 100.into()].into_iter().find(|target| survey::is_near(&shortest, target));
    let Some(columns) = survey::columns_near(automaton, round.as_ref().unwrap_or(&shortest), budget)? else {
        return Ok(None);
    };
    let Some(target) = round.clone().or_else(|| median(&columns)) else { return Ok(None) };
    let (Some(row), Some(column)) = (worst(rows, &target), worst(&columns, &target)) else { return Ok(None) };
    // Two columns of counts can agree by chance.
    let telling = target == Rational::ONE
        || (columns.iter().all(|column| column.is_rounded(&target))
            && (round.is_some() || !counts || columns.len() > 2));
    let exact = column.value == target;
    Ok((telling && column.miss(&target) < row.miss(&target)).then(|| Diagnosis::Transposed {
        row: row.clone(),
        target,
        exact,
    }))
}
