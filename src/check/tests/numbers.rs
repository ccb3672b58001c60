//! The checker's arithmetic against num-rational, on both sides of each machine boundary.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};

use super::{one_block, summary, verdict};
use crate::check::digits::leading_digits;
use crate::check::flaw::Result;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::show;
use crate::limits::Limits;

fn boundaries() -> Vec<BigInt> {
    let powers = [32, 63, 64, 127].map(|bits| BigInt::from(1) << bits);
    let near = powers
        .into_iter()
        .chain([18_u8, 36, 72].map(|digits| Pow::pow(BigInt::from(10), digits)))
        .flat_map(|at| [&at - 1, &at + 1, at]);
    near.chain([1, 6].map(BigInt::from)).collect()
}

fn value(number: &Number) -> BigRational {
    number.ratio().reduced()
}

#[test]
fn arithmetic_agrees_with_num_rational() {
    let meter = Meter::new(Limits::default());
    let (wholes, mut numbers) = (boundaries(), vec![(Number::ZERO, BigRational::default())]);
    for (index, whole) in wholes.iter().enumerate() {
        let other = &wholes[(index * 5 + 3) % wholes.len()];
        let fraction = if index % 2 == 0 { format!("{whole}/{other}") } else { format!("-6/{whole}") };
        for spelled in [format!("{whole}"), format!("-{whole}"), fraction] {
            numbers.push((meter.literal(&spelled).unwrap(), spelled.parse().unwrap()));
        }
    }
    // Cross-multiplied, because reducing would take most of the time.
    let assert_is = |found: Result<Number>, above: BigInt, below: BigInt| {
        let found = found.unwrap();
        assert_eq!((found.is_zero(), found.is_negative()), (above.is_zero(), above.is_negative()));
        if below.is_one() {
            assert!(meter.equal(&found, &meter.literal(&above.to_string()).unwrap()).unwrap());
        }
        assert!(found.ratio().denom().is_positive());
        assert_eq!(found.ratio().numer() * below, above * found.ratio().denom());
    };
    for (left, a) in &numbers {
        for (right, b) in &numbers {
            let (p, q, r, s) = (a.numer(), a.denom(), b.numer(), b.denom());
            assert_is(meter.add(left, right), p * s + r * q, q * s);
            assert_is(meter.subtract(left, right), p * s - r * q, q * s);
            assert_is(meter.multiply(left, right), p * r, q * s);
            assert_eq!(meter.compare(left, right).unwrap(), (p * s).cmp(&(r * q)));
            if b.is_positive() {
                assert_is(meter.divide(left, right), p * s, q * r);
            }
        }
    }
}

#[test]
fn digits_of_any_length_end_at_any_other_byte() {
    for digits in ["98765432101234567890", "99999999999999999999", "10000000000000000001"] {
        for (length, byte) in (0..=20).flat_map(|length| (0..=u8::MAX).map(move |byte| (length, byte))) {
            let value = (length <= 18).then(|| digits[..length].parse().unwrap_or(0));
            for after in [&b""[..], b"99999999", &[0xff; 8]] {
                let text = [&digits.as_bytes()[..length], &[byte], after].concat();
                assert!(byte.is_ascii_digit() || leading_digits(&text) == (length, value), "{text:?}");
            }
        }
    }
}

#[test]
fn floors_and_ceilings_agree_with_num_rational_or_are_out_of_reach() {
    let meter = Meter::new(Limits::default());
    for (above, below) in boundaries().iter().flat_map(|a| boundaries().into_iter().map(move |b| (a, b))) {
        for spelled in [format!("{above}/{below}"), format!("-{above}/{below}")] {
            let exact: BigRational = spelled.parse().unwrap();
            let narrow = |whole: BigRational| whole.to_integer().try_into().unwrap_or(i64::MAX);
            let found = meter.floor_and_ceiling(&meter.literal(&spelled).unwrap()).unwrap();
            assert_eq!(found, (narrow(exact.floor()), narrow(exact.ceil())), "{spelled}");
        }
    }
}

#[test]
fn sums_pile_up_no_needless_factors() {
    let meter = Meter::new(Limits::default());
    for bits in [20, 40, 100] {
        let unit = BigInt::from(7) << bits;
        let over = |factor: u8| meter.literal(&format!("1/{}", &unit * factor)).unwrap();
        for (left, right, below) in [(6, 10, 15), (2, 6, 6), (6, 2, 6), (6, 6, 6)] {
            let sum = meter.add(&over(left), &over(right)).unwrap();
            assert!(*sum.ratio().denom() <= &unit * below, "{bits} bits, {left} and {right}");
        }
    }
}

#[test]
fn decimals_mean_what_they_spell() {
    let meter = Meter::new(Limits::default());
    let cases = [
        ("0.125", "1/8"),
        ("-12.5e-2", "-1/8"),
        ("0.0005e2", "1/20"),
        ("999999999.9999999999", "9999999999999999999/10000000000"),
        ("1.5e19", "15000000000000000000"),
        ("9.999999999999999999", "9999999999999999999/1000000000000000000"),
        ("0000000000000000000000007e-19", "7/10000000000000000000"),
    ];
    for (spelled, expected) in cases {
        assert_eq!(value(&meter.literal(spelled).unwrap()), expected.parse().unwrap());
    }
}

#[test]
fn a_tolerance_is_rounded_up_to_three_digits() {
    let meter = Meter::new(Limits::default());
    for (exact, rounded) in
        [("1/3", "3.34e-1"), ("1", "1"), ("0.9991", "1"), ("1001", "1.01e3"), ("1e-200", "1e-200")]
    {
        assert_eq!(show::rounded_up(&meter.literal(exact).unwrap()), rounded);
    }
}

#[test]
fn a_running_total_crosses_each_boundary_exactly() {
    for half in boundaries() {
        let file = |entry: &BigInt| {
            let steps = format!("step {half} 1:1; step {half} empties 1:1; done terms 2 total {entry}");
            let block = format!("scale 1; row 1 1:{entry}; {steps} kind permutation deviation 0");
            summary(&verdict(&one_block("given", 1, &block, "general"), ""))
        };
        let whole = &half * 2;
        assert_eq!(file(&whole), "valid");
        assert_eq!(file(&(&whole - 1)), "overdrawn");
        assert_eq!(file(&(&whole + (BigInt::from(1) << 64))), "wrong_empties");
    }
}

#[test]
fn a_step_that_is_off_by_1e_minus_200_is_rejected() {
    let power = Pow::pow(BigInt::from(10), 200_u8);
    let block = format!("scale 1; row 1 1:1; step {}/{power} 1:1 empties 1:1", &power + 1);
    assert_eq!(summary(&verdict(&one_block("paper", 1, &block, "general"), "")), "overdrawn");
}

#[test]
fn messages_shorten_long_numbers_and_long_text() {
    let meter = Meter::new(Limits::default());
    let number = |spelled: &str| meter.literal(spelled).unwrap();
    let long = show::number(&number(&format!("1{}7/3", "0".repeat(79))), &meter).unwrap();
    assert_eq!(long, "100000000000…000000000007 (81 digits)/3");
    let off_by = |spelled| show::off_by(&number(spelled), &Number::ZERO, &meter).unwrap();
    assert_eq!(
        [off_by("1/600000"), off_by("1/6000000")],
        ["off by 1/600000", "off by 1/6000000, about 1.67e-7"]
    );
    assert_eq!([show::text(""), show::text(&"é".repeat(81))], ["\"\"".into(), "é".repeat(80) + "…"]);
}
