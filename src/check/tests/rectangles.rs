//! Certificates of version 2, and lotteries and schedules in those of version 1.

use serde_json::json;

use super::{example, input, one_block, rectangle_example, summary, verdict, verdict_with, within};
use crate::check::{Class, Demands, Kind, Requirement, Verdict, certificate, is_rectangular};
use crate::limits::Limits;
use crate::read::Input;

/// A certificate of version 2 with one symbol, x. In `block`, `;` ends a record.
fn rectangle(rule: &str, [rows, columns]: [u32; 2], block: &str, class: &str) -> String {
    format!(
        "semidet-certificate 2\nrule {rule}\nrows {rows}\ncolumns {columns}\nsymbol \"x\"\n{}\n\
         end rows {rows} columns {columns} symbols 1 class {class}\n",
        block.replace("; ", "\n")
    )
}

/// The first columns of a square input, with the given names.
fn narrowed(square: &str, columns: usize, rows: &[&str], column_names: &[&str]) -> Input {
    let names = |names: &[&str]| (!names.is_empty()).then(|| names.iter().map(|&name| name.into()).collect());
    let (state_names, own_column_names) = (names(rows), names(column_names));
    Input { columns, rectangular: true, state_names, own_column_names, ..input(square) }
}

fn against(file: &str, input: &Input) -> Verdict {
    certificate(file.as_bytes(), Some(input), &Demands::default()).unwrap()
}

fn requiring(requirement: Requirement) -> Demands {
    Demands { require: vec![requirement], ..Demands::default() }
}

#[track_caller]
fn assert_flaw(verdict: &Verdict, code: &str, message: &str) {
    assert!(summary(verdict) == code && verdict.errors[0].message.contains(message), "{:?}", verdict.errors);
}

const ROOMS: &str = "[[0.3, 0], [0.3, 0]]";

#[test]
fn the_example_has_the_verdict_of_the_interface() {
    let symbol = json!({"name": "rooms", "terms": 3, "kind": "semideterministic", "marcus_ree": null,
        "lower_bound": 1, "optimal": false, "lottery": true, "schedule": false});
    let expected = json!({"verdict": "valid", "class": "general", "states": 2, "columns": 1, "deviation": "0",
        "symbols": [symbol], "errors": [], "notes": []});
    assert_eq!(
        json!(against(rectangle_example(), &narrowed(ROOMS, 1, &["Ann", "Bob"], &["attic"]))),
        expected
    );
    assert_eq!(json!(verdict(&rectangle_example().replace('\n', "\r\n"), "")), expected);
}

/// Code, message, and a replacement in the specification's example.
#[rustfmt::skip]
const EDITS: &[[&str; 4]] = &[
    ["syntax", "`lottery` or `schedule`", "rule lottery", "rule given"],
    ["syntax", "`paper` or", "certificate 2", "certificate 1"],
    ["syntax", "end of the line", "certificate 2", "certificate 2 2"],
    ["syntax", "`rows` record", "rows 2\ncolumns 1", "states 2"],
    ["syntax", "at least one row", "rows 2", "rows 0"],
    ["syntax", "at least one column", "columns 1", "columns 0"],
    ["syntax", "`row-name` record", "row-name \"Bob\"\n", ""],
    ["syntax", "`symbol` record", "symbol", "column-name \"cellar\"\nsymbol"],
    ["syntax", "from 1 to 1", "row 2 1:3", "row 2 2:3"],
    ["syntax", "from 1 to 2", "row 2 1:3", "row 3 1:3"],
    ["syntax", "from 1 to 1", "+1:1", "+1:2"],
    ["syntax", "from 1 to 2", "+1:1", "+3:1"],
    ["syntax", "a change such as", "+1:1", "1:1"],
    ["syntax", "a change such as", "+1:1", "+1:1 empties 1:1"],
    ["syntax", "a stray space", "+1:1", "+1:1 "],
    ["syntax", "a pair", "+1:1", "+-1:1"],
    ["syntax", "found `+1:-`", "+1:1", "+1:-"],
    ["syntax", "changes must ascend", "-1:1 +2:1", "+2:1 -1:1"],
    ["syntax", "changes must ascend", "-1:1 +2:1", "-1:1 +1:1"],
    ["syntax", "positive", "step 4", "step 0"],
    ["syntax", "`step` record", "done", "bound 1 row 1 row 2\ndone"],
    ["syntax", "`rows`", "end rows 2 columns 1", "end states 2"],
    ["syntax", "follows the end", "general\n", "general\nx"],
    ["repeated_name", "two rows are named Ann", "Bob", "Ann"],
    ["bad_selection", "line 13, step 2, entry (1, 1): it is added, but the set already", "-1:1", "+1:1"],
    ["bad_selection", "entry (2, 1): it is removed, but", "+2:1", "-2:1"],
    ["bad_selection", "entry (2, 1): it is added, but the matrix has 0", "row 2 1:3\n", ""],
    ["overdrawn", "step 2, entry (1, 1): the terms so far add up to 2/5, the matrix has 3/10", "step 3", "step 4"],
    ["overdrawn", "after step 3, entry (2, 1)", "step 4 -2:1", "step 4"],
    ["overdrawn", "off by 9223372036854775808/5", "step 3", "step 18446744073709551619"],
    ["residual_left", "entry (1, 1): the steps leave a residual of 1/10", "step 3", "step 2"],
    ["rule_broken", "no lottery: the weights add up to 3/5, not 1", "step 4 -2:1\n", ""],
    ["rule_broken", "no lottery: the weights add up to 11/10", "step 4", "step 5"],
    ["rule_broken", "term 1 has 2 entries in column \"attic\", whose sum is 3/5", "+1:1\nstep 3 -1:1 +2:1\nstep 4", "+1:1 +2:1\nstep 7 -1:1"],
    ["rule_broken", "no schedule: the weights add up to 1, and the largest line sum is 3/5", "lottery", "schedule"],
    ["bad_repair", "original has 0", "scale", "original 1 1:3/10\nscale"],
    ["wrong_summary", "terms 2", "terms 3", "terms 2"],
    ["wrong_summary", "total 10", "total 1", "total 10"],
    ["wrong_summary", "kind relation", "semideterministic", "relation"],
    ["wrong_summary", "deviation", "scale", "original 1 1:3/10\noriginal 2 1:1/3\nscale"],
    ["wrong_summary", "rows 1", "end rows 2", "end rows 1"],
    ["wrong_summary", "columns 2", "columns 1 symbols", "columns 2 symbols"],
    ["wrong_summary", "class", "general", "stochastic"],
];

#[test]
fn rejects_each_damaged_certificate_for_its_cause() {
    for [code, message, from, to] in EDITS {
        assert_flaw(&verdict(&rectangle_example().replacen(from, to, 1), ""), code, message);
    }
    assert_flaw(&verdict(&example().replace("semideterministic", "relation"), ""), "syntax", "`relation`");
}

#[test]
fn a_certificate_cut_at_any_byte_is_truncated() {
    for length in 1..rectangle_example().len() {
        assert_eq!(summary(&verdict(&rectangle_example()[..length], "")), "truncated", "{length}");
    }
}

/// Rule, message, and a block of 2 rows and 3 columns whose sum is right.
#[rustfmt::skip]
const BROKEN_RULES: &[[&str; 3]] = &[
    ["lottery", "term 1 has 2 entries in row 1, whose sum is 1", "scale 2; row 1 1:1 2:1; step 1 +1:1 +1:2; step 1 -1:1 -1:2"],
    ["lottery", "term 1 has 0 entries in row 2, whose sum is 1", "scale 2; row 2 1:1 2:1; step 1; step 1 +2:1 +2:2"],
    ["lottery", "term 3 has 1 entry in row 1, whose sum is 9/4", "scale 4; row 1 1:4 2:3 3:2; step 2 +1:1 +1:2 +1:3; step 1 -1:3; step 1 -1:2"],
    ["lottery", "term 1 has 1 entry in row 1, whose sum is 2", "scale 1; row 1 1:2; step 2 +1:1"],
    ["lottery", "whose sum is 18446744073709551617", "scale 1; row 1 1:18446744073709551617; step 18446744073709551617 +1:1"],
    ["lottery", "add up to 0, not 1", "scale 1"],
    ["schedule", "term 1 has 2 entries in row 1", "scale 1; row 1 1:1 2:1; step 1 +1:1 +1:2; step 1 -1:1 -1:2"],
    ["schedule", "term 2 has 2 entries in column 3", "scale 1; row 1 3:2; row 2 3:1; step 1 +1:3; step 1 +2:3; step 1 -1:3 -2:3"],
    ["schedule", "add up to 2, and the largest line sum is 1", "scale 1; row 1 1:1; row 2 2:1; step 1 +1:1; step 1 -1:1 +2:2"],
    ["schedule", "add up to 1, and the largest line sum is 0", "scale 1; step 1"],
];

#[test]
fn rejects_a_right_sum_that_breaks_its_rule() {
    for [rule, message, block] in BROKEN_RULES {
        let file = rectangle(rule, [2, 3], &format!("{block}; done"), "general");
        assert_flaw(&verdict(&file, ""), "rule_broken", message);
    }
}

#[test]
fn derives_each_kind_class_and_bound() {
    #[rustfmt::skip]
    let cases = [
        ("lottery", [1, 2], "scale 1; row 1 1:1 2:1; step 1 +1:1 +1:2", "1 total 1", Kind::Relation, Class::General, None, [true, false]),
        ("lottery", [2, 1], "scale 1; row 1 1:1; row 2 1:1; step 1 +1:1 +2:1", "1 total 1", Kind::Deterministic, Class::Stochastic, Some(1), [true, false]),
        ("lottery", [1, 2], "scale 1; row 1 1:1/3 2:2/3; step 1/3 +1:1; step 2/3 -1:1 +1:2", "2 total 1", Kind::Deterministic, Class::Stochastic, Some(2), [true, true]),
        ("lottery", [2, 2], "scale 1; row 1 2:1; row 2 1:1; step 1/2 +1:2 +2:1; step 1/2", "2 total 1", Kind::Permutation, Class::DoublyStochastic, Some(1), [true, true]),
        ("lottery", [2, 2], "scale 1; step 1", "1 total 1", Kind::Semideterministic, Class::General, Some(0), [true, false]),
        ("schedule", [2, 2], "scale 1", "0 total 0", Kind::Permutation, Class::General, Some(0), [false, true]),
        ("schedule", [2, 3], "scale 1", "0 total 0", Kind::Deterministic, Class::General, Some(0), [false, true]),
        ("schedule", [2, 1], "scale 1; row 1 1:2; row 2 1:3; step 2 +1:1; step 3 -1:1 +2:1", "2 total 5", Kind::Semideterministic, Class::General, Some(1), [false, true]),
    ];
    for (rule, size, steps, terms, kind, class, lower_bound, properties) in cases {
        let block = format!("{steps}; done terms {terms} kind {kind} deviation 0");
        let verdict = verdict(&rectangle(rule, size, &block, class.as_str()), "");
        assert_eq!(summary(&verdict), "valid", "{block}");
        let symbol = &verdict.symbols[0];
        assert_eq!(
            (symbol.lower_bound, [symbol.lottery, symbol.schedule]),
            (lower_bound, properties),
            "{block}"
        );
    }
}

#[test]
fn a_relation_meets_no_requirement_on_maps() {
    let block = "scale 1; row 1 1:1 2:1; step 1 +1:1 +1:2; done terms 1 total 1 kind relation deviation 0";
    let file = rectangle("lottery", [1, 2], block, "general");
    for (requirement, code) in [
        (Requirement::Deterministic, "unmet_deterministic"),
        (Requirement::Permutation, "unmet_permutation"),
        (Requirement::MarcusRee, "unmet_marcus_ree"),
        (Requirement::Optimal, "unmet_optimal"),
        (Requirement::Schedule, "unmet_schedule"),
        (Requirement::Lottery, "valid"),
    ] {
        assert_eq!(summary(&verdict_with(&file, "", &requiring(requirement))), code);
    }
}

#[test]
fn the_line_sums_are_those_of_the_repaired_matrix_and_the_tolerance_excuses_no_total() {
    let repaired = |last: &str| {
        let block = format!(
            "original 1 1:499/1000; scale 1000; row 1 1:500; step 500 +1:1; step {last} -1:1; \
             done terms 2 total 1 kind semideterministic deviation 1/1000"
        );
        rectangle("lottery", [1, 1], &block, "general")
    };
    assert_eq!(
        summary(&verdict_with(&repaired("500"), "[[0.499]]", &within("0.1"))),
        "valid_within_tolerance"
    );
    assert_eq!(summary(&verdict(&repaired("500"), "")), "tolerance_exceeded");
    assert_eq!(summary(&verdict_with(&repaired("501"), "", &within("0.1"))), "rule_broken");
}

/// A vector for so many lines would take a hundred gigabytes.
#[test]
fn memory_follows_the_file_and_not_the_declared_size() {
    let most = 4_000_000_000;
    let block = format!(
        "scale 1; row {most} {most}:1; step 1 +{most}:{most}; done terms 1 total 1 kind semideterministic deviation 0"
    );
    let file = rectangle("schedule", [most; 2], &block, "general");
    let demands =
        Demands { limits: Limits { states: most.into(), ..Limits::default() }, ..Demands::default() };
    assert!(verdict_with(&file, "", &demands).symbols[0].lottery);
    for size in [[most, 1], [1, most]] {
        let file = rectangle("schedule", size, "scale 1", "general");
        assert_eq!(certificate(file.as_bytes(), None, &Demands::default()).unwrap_err().code(), "limit");
    }
}

#[test]
fn rejects_a_certificate_about_another_rectangle() {
    let cases = [
        (narrowed(ROOMS, 2, &[], &[]), "states_differ", "has 1 columns, the input has 2"),
        (narrowed("[[0.3]]", 1, &[], &[]), "states_differ", "has 2 rows, the input has 1"),
        (narrowed(ROOMS, 1, &["Bob", "Ann"], &[]), "states_differ", "row 1 is Ann"),
        (narrowed(ROOMS, 1, &[], &["cellar"]), "states_differ", "column 1 is attic"),
        (narrowed("[[0.3, 0], [0.4, 0]]", 1, &[], &[]), "matrix_differs", "entry (2, 1)"),
    ];
    for (input, code, message) in cases {
        assert_flaw(&against(rectangle_example(), &input), code, message);
    }
}

#[test]
fn the_states_of_version_1_are_both_the_rows_and_the_columns_of_the_input() {
    let matrices = r#"{"matrices": {"x1": [[2, 3], [1, 0]], "x2": [[1, 2], [0, 3]]}}"#;
    assert_eq!(summary(&against(example(), &narrowed(matrices, 2, &[], &["s1", "s2"]))), "valid");
    assert_flaw(&against(example(), &narrowed(matrices, 2, &[], &["s2", "s1"])), "states_differ", "column 1");
    assert_flaw(&against(example(), &narrowed(matrices, 3, &[], &[])), "states_differ", "the input has 3");
}

#[test]
fn version_1_reports_the_two_properties_for_permutations_or_when_one_is_required() {
    let swap = "row 1 2:2; row 2 1:2; step 2 1:2 2:1 empties 1:2 2:1; done terms 1";
    let split = "scale 2; row 1 1:1 2:1; row 2 1:1 2:1";
    #[rustfmt::skip]
    let cases = [
        (format!("scale 2; {swap} total 1 kind permutation"), "doubly_stochastic", [true, true], ["valid", "valid"]),
        (format!("scale 1; {swap} total 2 kind permutation"), "general", [false, true], ["unmet_lottery", "valid"]),
        (format!("{split}; step 1 1:1 2:1 empties 1:1 2:1; step 1 1:2 2:2 empties 1:2 2:2; done terms 2 total 1 kind deterministic"),
            "doubly_stochastic", [false, false], ["unmet_lottery", "unmet_schedule"]),
        ("scale 1; row 1 1:1; row 2 1:1; step 1 1:1 2:1 empties 1:1 2:1; done terms 1 total 1 kind deterministic".into(),
            "stochastic", [false, false], ["valid", "unmet_schedule"]),
        ("scale 2; row 1 1:1; row 2 1:1; step 1 1:1 empties 1:1; step 1 1:- 2:1 empties 2:1; done terms 2 total 1 kind semideterministic".into(),
            "general", [false, false], ["valid", "valid"]),
    ];
    for (block, class, unasked, required) in cases {
        let file = one_block("given", 2, &format!("{block} deviation 0"), class);
        let symbol = &verdict(&file, "").symbols[0];
        assert_eq!([symbol.lottery, symbol.schedule], unasked, "{block}");
        let found = [Requirement::Lottery, Requirement::Schedule]
            .map(|it| summary(&verdict_with(&file, "", &requiring(it))));
        assert_eq!(found, required, "{block}");
    }
}

#[test]
fn only_version_2_is_rectangular() {
    assert!(is_rectangular(rectangle_example().as_bytes()) && is_rectangular(b"semidet-certificate 2\r\n"));
    for start in [example(), "semidet-certificate 21\n", "semidet-certificate ", ""] {
        assert!(!is_rectangular(start.as_bytes()), "{start}");
    }
}
