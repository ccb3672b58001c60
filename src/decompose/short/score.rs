//! How far a residual is from zero, in bits. Every search takes the steps that leave the lowest score.
//!
//! A step can only remove about as many bits as it takes to name its weight and its map, so the bits of the entries
//! say how many steps remain. Alone they would favour steps that polish small entries and leave the large ones, which
//! later steps pay for. Two charges correct that: one for entries far above the mean ([`bits_beside`]), and one for the
//! sum that is left ([`mass`]). The constants were fitted on generated matrices.

use crate::decompose::amount::{Amount, BIT};

/// What a nonzero entry costs beyond its bits.
const PRESENCE: i64 = 2 * BIT;
/// A permutation seldom empties two entries at once, so the search is paid more for finding one that does.
const PRESENCE_FOR_PERMUTATIONS: i64 = 7 * BIT;

/// A fifth of a bit times the square of a ratio, for ratios from 2⁸ down to 2⁻⁸ in steps of 1/64 of a bit.
const SQUARES: [i64; 1024] = {
    let (mut squares, mut square, mut index) = ([0; 1024], (BIT / 5) << 32, 0);
    while index < squares.len() {
        squares[index] = square >> 16;
        // 2^(-1/32).
        square = (square * 64132) >> 16;
        index += 1;
    }
    squares
};

#[inline]
pub(super) fn bits(value: &impl Amount) -> i64 {
    if value.is_zero() { 0 } else { value.log() + PRESENCE }
}

/// The bits of an entry, plus a charge for standing out above the mean entry, whose logarithm is given.
#[inline]
pub(super) fn bits_beside(value: &impl Amount, mean: i64) -> i64 {
    if value.is_zero() {
        return 0;
    }
    let log = value.log();
    let index = usize::try_from((mean + 8 * BIT - log) / (BIT / 64)).unwrap_or(0);
    log + PRESENCE_FOR_PERMUTATIONS + SQUARES.get(index).copied().unwrap_or(0)
}

/// The charge for the sum that is left, in a matrix that began with so many entries.
pub(super) fn mass(sum: &impl Amount, entries: usize) -> i64 {
    sum.log() * i64::try_from(entries).unwrap_or(0) * 4 / 5
}
