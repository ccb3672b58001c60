//! Lower bounds against brute force. A bound above a length that exists would be a false "optimal".

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::{example, one_block, summary, verdict};
use crate::check::Kind;
use crate::check::bound::search;
use crate::check::core::bound::{two_lines, values};
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Line;
use crate::limits::Limits;

/// The bound of two lines, each value divided by `denominator`, or the code of its flaw.
fn bound(first: &[i64], second: &[i64], denominator: i64) -> Result<u64, &'static str> {
    let meter = Meter::new(Limits::default());
    let line = |values: &[i64]| {
        let mut values = values.to_vec();
        values.sort_unstable();
        let number = |value| meter.reduce(&Number::small(value, denominator).unwrap()).unwrap();
        values.into_iter().map(number).collect::<Vec<_>>()
    };
    two_lines(&line(first), &line(second), &meter).map_err(|stop| stop.settle().unwrap().code)
}

/// The most disjoint sets with a sum of zero among the values that `free` selects.
fn most_balanced(values: &[i64], free: u32) -> u64 {
    let sum =
        |set: u32| (0..values.len()).filter(|bit| set >> bit & 1 == 1).map(|bit| values[bit]).sum::<i64>();
    let sets = (1..=free).filter(|&set| set & free == set && sum(set) == 0);
    sets.map(|set| 1 + most_balanced(values, free - set)).max().unwrap_or(0)
}

/// Whether two rows of integers are a sum of at most so many partial maps with integer weights. A term takes its
/// weight from the first nonzero entry, and perhaps from an entry of the second row.
fn splits_into(rows: &mut [Vec<i64>; 2], terms: u64) -> bool {
    let Some(at) = rows[0].iter().position(|&value| value != 0) else {
        return rows[1].iter().filter(|&&value| value != 0).count() as u64 <= terms;
    };
    let partners = (0..rows[1].len()).map(Some).chain([None]);
    let choices: Vec<_> =
        partners.flat_map(|partner| (1..=rows[0][at]).map(move |weight| (partner, weight))).collect();
    terms != 0
        && choices.into_iter().any(|(partner, weight)| {
            let mut rest = rows.clone();
            rest[0][at] -= weight;
            partner.iter().for_each(|&partner| rest[1][partner] -= weight);
            rest[1].iter().all(|&value| value >= 0) && splits_into(&mut rest, terms - 1)
        })
}

fn maps() -> impl Strategy<Value = Vec<Vec<Option<usize>>>> {
    let permutation = Just((1..=4).map(Some).collect::<Vec<_>>()).prop_shuffle();
    let (total, partial) = ((1..=4_usize).prop_map(Some), proptest::option::of(1..=4_usize));
    prop_oneof![vec(permutation, 1..7), vec(vec(total, 4), 1..7), vec(vec(partial, 4), 1..7)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn two_lines_counts_the_most_balanced_sets(first in vec(1..7_i64, 0..5), second in vec(1..7_i64, 0..5)) {
        let values: Vec<_> = first.iter().copied().chain(second.iter().map(|value| -value)).collect();
        let expected = values.len() as u64 - most_balanced(&values, (1 << values.len()) - 1);
        prop_assert_eq!(bound(&first, &second, 1), Ok(expected));
        prop_assert_eq!(bound(&first, &second, 60), Ok(expected));
    }

    #[test]
    fn two_rows_need_exactly_their_bound(first in vec(1..5_i64, 1..4), second in vec(1..5_i64, 1..4)) {
        let terms = bound(&first, &second, 1).unwrap();
        let mut rows = [first, second];
        prop_assert!(splits_into(&mut rows, terms) && !splits_into(&mut rows, terms - 1));
    }

    /// The claim repeats each term, so that its own length does not stop the search.
    #[test]
    fn no_bound_exceeds_a_length_that_exists(maps in maps(), weights in vec(1..9_i64, 6)) {
        let (mut matrix, mut terms) = ([[0; 4]; 4], Vec::new());
        for (map, weight) in maps.iter().zip(weights) {
            for (row, target) in map.iter().enumerate() {
                target.iter().for_each(|target| matrix[row][target - 1] += 2 * weight);
            }
            terms.extend(vec![json!({"weight": weight, "map": map}); 2]);
        }
        let verdict = verdict(&json!({"terms": terms}).to_string(), &json!(matrix).to_string());
        prop_assert!(verdict.symbols[0].lower_bound.unwrap() <= maps.len() as u64);
    }
}

#[test]
fn a_bound_record_makes_the_example_optimal() {
    let verdict = verdict(&example().replacen("done", "bound 3 row 1 row 2\ndone", 1), "");
    assert_eq!((summary(&verdict), verdict.symbols[0].optimal), ("valid", true));
}

#[test]
fn a_plain_claim_gets_a_bound_from_two_lines() {
    let claim = r#"{"terms": [{"weight": 1, "map": [1, 1]}, {"weight": 1, "map": [2, 1]}, {"weight": 3, "map": [2, 2]}]}"#;
    assert_eq!(verdict(claim, "[[1, 4], [2, 3]]").symbols[0].lower_bound, Some(3));
}

#[test]
fn at_most_32_entries_may_remain_after_cancelling() {
    let line: Vec<i64> = (1..=33).collect();
    assert_eq!(bound(&line, &[], 1), Err("bad_bound"));
    assert_eq!(bound(&line, &[7], 1), Ok(33));
}

/// Against 13 ones, an entry k from 7 to 13 is in C(13, k) balanced subsets, and no two entries share one.
#[test]
fn at_most_4096_subsets_may_be_balanced() {
    // 1716 + 1287 + 715 + 286 + 78 + 13 + 1 = 4096.
    assert_eq!(bound(&[1; 13], &[7, 8, 9, 10, 11, 12, 13], 1), Ok(19));
    assert_eq!(bound(&[1; 13], &[7, 8, 9, 10, 11, 12, 13, 13], 1), Err("bad_bound"));
}

#[test]
fn columns_count_only_for_permutations() {
    let rows = "scale 1; row 1 1:1 2:2; row 2 1:1 3:2; row 3 1:1 4:2; row 4 2:1 3:1 4:1";
    let steps = "step 1 1:1 2:3 3:4 4:2 empties 1:1 4:2; step 1 1:2 2:1 4:3 empties 2:1 3:4 4:3; \
                 step 1 2:3 3:1 4:4 empties 1:2 2:3 3:1 4:4; bound 3 row 1 column 1";
    let block = format!("{rows}; {steps}; done terms 3 total 3 kind permutation deviation 0");
    assert!(verdict(&one_block("birkhoff", 4, &block, "general"), "").symbols[0].optimal);
    let constant = verdict(r#"{"terms": [{"weight": 1, "map": [1, 1]}]}"#, "[[1, 0], [1, 0]]");
    assert_eq!(constant.symbols[0].lower_bound, Some(1));
}

/// The bound that a search finds for a sum of four permutations.
fn searched(rows: [[i64; 5]; 5], work: u64) -> u64 {
    let cells = (0..5).flat_map(|row| (0..5).map(move |column| (row, column)));
    let values =
        cells.map(|(row, column)| Ok(((row, column), Number::whole(rows[row as usize][column as usize]))));
    search(&Matrix::collect(5, values).unwrap(), Kind::Permutation, 4, work)
}

#[test]
fn a_column_may_be_longer_than_every_row() {
    let rows = [[0, 3, 4, 3, 0], [4, 1, 0, 0, 5], [0, 0, 2, 7, 1], [3, 0, 3, 0, 4], [3, 6, 1, 0, 0]];
    assert_eq!(searched(rows, 0), 4);
}

#[test]
fn the_search_pairs_columns_too_and_stops_when_its_work_is_spent() {
    let rows = [[0, 0, 0, 4, 8], [0, 6, 0, 4, 2], [6, 2, 4, 0, 0], [6, 0, 2, 4, 0], [0, 4, 6, 0, 2]];
    assert_eq!((searched(rows, 0), searched(rows, 1_000_000)), (3, 4));
}

#[test]
fn two_rows_with_different_single_entries_need_two_terms() {
    let claim = r#"{"terms": [{"weight": 1, "map": [1, 2]}, {"weight": 1, "map": [null, 2]}]}"#;
    assert!(verdict(claim, "[[1, 0], [0, 2]]").symbols[0].optimal);
}

#[test]
fn equal_values_cancel_wherever_they_stand_in_their_lines() {
    let entries = (0..2).flat_map(|row| (0..18).map(move |column| (row, column)));
    let value =
        |(row, column): (u32, u32)| Number::whole(i64::from(if row == 0 { 1 + column } else { 18 - column }));
    let matrix = Matrix::collect(18, entries.map(|position| Ok((position, value(position))))).unwrap();
    let meter = Meter::new(Limits { work: 10_000, ..Limits::default() });
    let [first, second] = [0, 1].map(|row| values(&matrix, Line::Row(row), &meter).unwrap());
    assert_eq!(two_lines(&first, &second, &meter).unwrap(), 18);
}
