//! The search for a lower bound, for decompositions that name no lines themselves.
//!
//! It tries pairs among the longest lines until its work is spent. Each bound that it finds comes from
//! `core::bound`.

use std::cmp::Reverse;

use super::core::bound::{one_line, two_lines, values};
use super::core::matrix::Matrix;
use super::kinds::Kind;
use super::meter::Meter;
use super::shape::Line;
use crate::limits::Limits;

/// How many lines are paired up.
const LINES_TRIED: usize = 32;

/// The best bound that some work finds among pairs of the longest lines. The matrix is a sum of `terms` maps.
pub(super) fn search(matrix: &Matrix, kind: Kind, terms: u64, work: u64) -> u64 {
    let rows = matrix.rows.iter().zip(matrix.spans());
    let mut lines: Vec<_> = rows.map(|(&row, span)| (span.len(), Line::Row(row))).collect();
    if kind == Kind::Permutation && !matrix.has_zero_row() {
        lines.extend(matrix.column_counts().into_iter().zip((0..matrix.width).map(Line::Column)));
    }
    lines.sort_by_key(|line| Reverse(line.0));
    // A pair that is past a cap, or comes after the work is spent, gives no bound.
    let meter = Meter::new(Limits { work, ..Limits::default() });
    let lines: Vec<_> =
        lines.iter().take(LINES_TRIED).flat_map(|line| values(matrix, line.1, &meter)).collect();
    let mut best = one_line(matrix, kind);
    for (index, first) in lines.iter().enumerate() {
        for second in &lines[..index] {
            if best < terms.min((first.len() + second.len()) as u64) {
                best = best.max(two_lines(first, second, &meter).unwrap_or(0));
            }
        }
    }
    best
}
