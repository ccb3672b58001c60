//! Past a limit there is an error and no verdict, and ordinary files stay far from one.

use std::fmt::Write;

use serde_json::json;

use super::{attempt, example, one_block, summary, verdict_with};
use crate::check::Demands;
use crate::limits::Limits;

fn under(limits: Limits) -> Demands {
    Demands { limits, ..Demands::default() }
}

fn assert_refused(file: &str, matrices: &str, limits: Limits, flag: &str) {
    let error = attempt(file, matrices, &under(limits)).unwrap_err();
    assert!(error.code() == "limit" && error.to_string().contains(flag), "{error}");
}

#[test]
fn each_limit_on_a_certificate_names_its_flag() {
    let default = Limits::default();
    assert_refused(&example().replace("states 2", "states 1000000000000"), "", default, "--max-states");
    assert_refused(example(), "", Limits { nonzeros: 5, ..default }, "--max-nonzeros");
    assert_eq!(summary(&verdict_with(example(), "", &under(Limits { nonzeros: 6, ..default }))), "valid");
    assert_refused(
        &example().replace("step 3", "step 300/100"),
        "",
        Limits { digits: 2, ..default },
        "--max-digits",
    );
    assert_refused(example(), "", Limits { unpacked: 20, ..default }, "--max-unpacked");
}

#[test]
fn denominators_that_grow_without_end_reach_a_limit() {
    let weights: Vec<_> = (1_000_000..1_002_000).map(|denominator| format!("1/{denominator}")).collect();
    let steps = format!("scale 1; row 1 1:1; step 1/2 1:1; step {}", weights.join("; step "));
    let claim = format!("{}*B[[1]]", weights.join("*B[[1]] + "));
    for file in [one_block("given", 1, &steps, "general"), claim] {
        assert_refused(&file, "[[1]]", Limits { work: 1_000_000, ..Limits::default() }, "--max-work");
        assert_refused(&file, "[[1]]", Limits { digits: 200, ..Limits::default() }, "--max-digits");
    }
}

#[test]
fn a_claims_header_and_exponent_are_not_believed() {
    let huge = r#"{"terms": [{"weight": 1e999999999, "map": [1]}]}"#;
    assert_refused(huge, "[[1]]", Limits::default(), "--max-exponent");
    assert_refused("1000000000000 1\n", "[[1]]", Limits::default(), "--max-states");
    assert_refused(
        r#"{"terms": []}"#,
        "[[0, 0], [0, 0]]",
        Limits { states: 1, ..Limits::default() },
        "--max-states",
    );
    assert_eq!(summary(&verdict_with("1 1000000000000\n", "[[1]]", &Demands::default())), "unequal_lengths");
}

#[test]
fn a_claims_letters_count_against_the_limit_on_nonzeros() {
    let limits = Limits { nonzeros: 40, ..Limits::default() };
    let ones = r#"{"terms": [{"weight": 1, "matrix": [[1, 1, 1], [1, 1, 1], [1, 1, 1]]}]}"#;
    assert_refused(ones, "[[1]]", limits, "--max-nonzeros");
    let short_rows = format!("symbol,letter,weight,1,2,3,4,5,6,7,8,9\n{}", "x,z,1\n".repeat(3));
    assert_refused(&short_rows, "[[1]]", limits, "--max-nonzeros");
}

/// Every row has its own denominator and an entry in column 1, whose sum has hundreds of digits.
#[test]
fn the_class_of_a_chain_needs_no_common_denominator() {
    let (states, mut block) = (1000_u32, String::from("scale 1"));
    for row in 2..=states {
        write!(block, "; row {row} 1:1/{row} {row}:{}/{row}", row - 1).unwrap();
    }
    let block = block.replacen("; row", "; row 1 1:1; row", 1);
    let file = one_block("given", states, &format!("{block}; done"), "stochastic");
    let verdict = verdict_with(&file, "", &under(Limits { digits: 20, ..Limits::default() }));
    assert_eq!(summary(&verdict), "residual_left");
}

/// Each entry is within the limit, but its numbers are many times as long as the file spells them.
#[test]
fn the_spelled_out_numbers_of_all_qoblib_entries_share_one_limit() {
    let limits = Limits { unpacked: 2500, ..Limits::default() };
    let entry = r#"{"n": 1, "scale": 1, "scaled_doubly_stochastic_matrix": [1], "weights": [1e1000], "permutations": [2]}"#;
    assert_eq!(attempt(&format!(r#"{{"a": {entry}, "b": {entry}}}"#), "", &under(limits)).unwrap().len(), 2);
    assert_refused(&format!(r#"{{"a": {entry}, "b": {entry}, "c": {entry}}}"#), "", limits, "--max-unpacked");
}

#[test]
fn the_sums_of_all_symbols_share_the_limit_on_nonzeros() {
    let map = (1..=20).collect::<Vec<_>>();
    let file =
        json!({"letters": {"z": map}, "source": {"a": {"z": 1}, "b": {"z": 1}, "c": {"z": 1}}}).to_string();
    let maps = json!({"maps": {"a": map, "b": map, "c": map}}).to_string();
    assert_refused(&file, &maps, Limits { nonzeros: 59, ..Limits::default() }, "--max-nonzeros");
    assert!(verdict_with(&file, &maps, &under(Limits { nonzeros: 60, ..Limits::default() })).is_valid());
}
