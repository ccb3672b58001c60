//! What each operation costs. The charges decide which files are refused, and must not drift unnoticed.

use num_bigint::BigInt;

use super::{attempt, example, one_block};
use crate::check::Demands;
use crate::check::core::bound::{two_lines, values};
use crate::check::flaw::Result;
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Line;
use crate::limits::Limits;

#[track_caller]
fn assert_least(limit: u64, passes: impl Fn(u64) -> bool) {
    assert!(passes(limit) && !passes(limit - 1));
}

#[track_caller]
fn assert_work<T>(work: u64, operation: impl Fn(&Meter) -> Result<T>) {
    assert_least(work, |work| operation(&Meter::new(Limits { work, ..Limits::default() })).is_ok());
}

fn with_work(work: u64) -> Demands {
    Demands { limits: Limits { work, ..Limits::default() }, ..Demands::default() }
}

/// A fraction whose parts fill so many machine words.
fn fraction(above: u32, below: u32) -> Number {
    let [above, below] = [above, below].map(|words| (BigInt::from(1) << (64 * words)) - 1);
    Meter::new(Limits::default()).literal(&format!("{above}/{below}")).unwrap()
}

#[test]
fn big_arithmetic_costs_its_word_products() {
    let (a, b, c) = (fraction(3, 5), fraction(7, 11), fraction(7, 5));
    assert_work(100 + 3 * 11 + 7 * 5, |meter| meter.compare(&a, &b));
    assert_work(100 + (3 + 5) * (7 + 11), |meter| meter.multiply(&a, &b));
    assert_work(100 + (3 + 5) * (7 + 11), |meter| meter.divide(&a, &b));
    assert_work(100 + 3 * 5 + 7 * 5 + 2 * 5 * 5, |meter| meter.add(&a, &c));
    assert_work(100 + 3 * 5 + 192 * (3 + 16), |meter| meter.reduce(&a));
    assert_work(8 * 3 * 4 * 7 * 11, |meter| meter.sort(&mut [&b; 8], |number| number));
}

#[test]
fn small_arithmetic_is_free() {
    let meter = Meter::new(Limits { work: 0, unpacked: 0, ..Limits::default() });
    let [a, b] = ["0.33333333333333333", "1e18"].map(|spelled| meter.literal(spelled).unwrap());
    assert!(meter.add(&a, &a).is_ok() && meter.compare(&a, &b).is_ok());
}

#[test]
fn a_long_literal_costs_the_square_of_its_length_and_a_power_of_ten_is_reused() {
    assert_work(100 + 10 * 10, |meter| meter.literal(&"7".repeat(180)));
    assert_work(200 + 2 * (100 + 2 * 11), |meter| meter.literal("2e180").and(meter.literal("3e180")));
}

#[test]
fn a_bound_costs_its_lines_subsets_and_chains() {
    let (first, second) = ([1, 2, 3, 9].map(Number::whole), [4, 5, 9].map(Number::whole));
    let halves = (50 * 4 + 4 * 2 * 4) + (50 * 8 + 8 * 3 * 4);
    assert_work(20 * 7 + halves + 3 * 3, |meter| two_lines(&first, &second, meter));
    let identity = Matrix::collect(3, (0..3).map(|state| Ok(((state, state), Number::ONE)))).unwrap();
    assert_work(20 * 3, |meter| values(&identity, Line::Column(0), meter));
}

#[test]
fn a_term_costs_its_targets() {
    let (claim, twice) = ("B[[1, 2, 3]] + B[[1, 2, 3]]", "[[2, 0, 0], [0, 2, 0], [0, 0, 2]]");
    assert_least(2 * 3 * 30, |work| attempt(claim, twice, &with_work(work)).is_ok());
}

#[test]
fn a_big_number_is_held_only_while_it_lives() {
    let (a, wide) = (fraction(3, 5), "7".repeat(50));
    let meter = |unpacked| Meter::new(Limits { unpacked, ..Limits::default() });
    assert_least(128 + 8 * (3 + 5), |bytes| {
        let meter = meter(bytes);
        (0..3).all(|_| meter.multiply(&a, &Number::ONE).is_ok())
    });
    for operation in [Meter::add, Meter::subtract] {
        assert_least(2 * (128 + 8 * (4 + 1)), |bytes| {
            let meter = meter(bytes);
            meter.literal(&wide).and_then(|wide| operation(&meter, &wide, &Number::ONE)).is_ok()
        });
    }
}

#[test]
fn names_and_blocks_are_held_to_the_end() {
    let demands =
        |unpacked| Demands { limits: Limits { unpacked, ..Limits::default() }, ..Demands::default() };
    assert_least(4 * (4 + 32) + 2 * (200 + 2), |bytes| attempt(example(), "", &demands(bytes)).is_ok());
}

#[test]
fn a_computed_number_is_refused_by_its_digits() {
    let large = Meter::new(Limits::default()).literal("5e200").unwrap();
    let meter = |digits| Meter::new(Limits { digits, ..Limits::default() });
    assert_least(201, |digits| meter(digits).multiply(&large, &Number::ONE).is_ok());
    let nines = Meter::new(Limits::default()).literal(&"9".repeat(199)).unwrap();
    assert!(meter(199).multiply(&nines, &Number::ONE).is_ok());
}

#[test]
fn a_block_pays_for_each_unnamed_matrix_that_it_is_tried_against() {
    let file = one_block("given", 1, "scale 1; done terms 0 total 0 kind permutation deviation 0", "general");
    assert_least(10_000, |work| attempt(&file, "[[0]]", &with_work(work)).is_ok());
}
