//! One or more files for each check, with the code that rejects them and a part of the message.

use std::collections::BTreeSet;

use super::{example, one_block, summary, verdict_with};
use crate::check::{CODES, Demands, Requirement};

struct Case {
    code: &'static str,
    message: &'static str,
    file: String,
    input: &'static str,
    require: Vec<Requirement>,
}

fn case(code: &'static str, message: &'static str, file: impl Into<String>, input: &'static str) -> Case {
    Case { code, message, file: file.into(), input, require: Vec::new() }
}

/// Code, message, and a replacement in the specification's example.
#[rustfmt::skip]
const EDITS: &[[&str; 4]] = &[
    ["truncated", "line 21", "end states 2 symbols 2 class general\n", ""],
    ["syntax", "version 0", "certificate 1", "certificate 0"],
    ["syntax", "end of the line", "certificate 1", "certificate 1 1"],
    ["syntax", "semidet-certificate", "semidet-", "\u{feff}semidet-"],
    ["syntax", "semidet-certificate", "semidet-", "sxmidet-"],
    ["syntax", "`paper` or", "rule paper", "rule auto"],
    ["syntax", "end of the line", "rule paper", "rule paper "],
    ["syntax", "at least one state", "states 2", "states 0"],
    ["syntax", "a count", "states 2", "states 02"],
    ["syntax", "end of the line", "states 2", "states 2 2"],
    ["syntax", "`state` record", "state \"s2\"\n", ""],
    ["syntax", "`symbol` record", "state \"s2\"\n", "state \"s2\"\nstate \"s3\"\n"],
    ["syntax", "JSON string", "\"s1\"", "s1"],
    ["syntax", "JSON string", "\"s1\"", " \"s1\""],
    ["syntax", "JSON string", "\"s1\"", "\"s1\" \"s\""],
    ["syntax", "JSON string", "\"s1\"", "\"\\ud800\""],
    ["syntax", "`scale` record", "scale 1\n", "\nscale 1\n"],
    ["syntax", "positive", "scale 1", "scale 0"],
    ["syntax", "positive", "scale 1", "scale 1/1"],
    ["syntax", "end of the line", "scale 1", "scale 1 1"],
    ["syntax", "ascend", "row 1 1:2 2:3", "row 1 1:2\nrow 1 2:3"],
    ["syntax", "a pair", "row 2 1:1", "row 2"],
    ["syntax", "stray space", "row 2 1:1", "row 2  1:1"],
    ["syntax", "positive", "row 2 1:1", "row 2 1:1 2:0"],
    ["syntax", "positive", "row 2 1:1", "row 2 1:-1"],
    ["syntax", "positive", "row 2 1:1", "row 2 1:1/0"],
    ["syntax", "positive", "row 2 1:1", "row 2 1:1.0"],
    ["syntax", "found `1:1x`", "row 2 1:1", "row 2 1:1x 2:1"],
    ["syntax", "found the end of the line", "scale 1", "scale"],
    ["syntax", "found `2x`", "states 2", "states 2x"],
    ["syntax", "1 follows 2", "row 1 1:2 2:3", "row 1 2:3 1:2"],
    ["syntax", "from 1 to 2", "row 2 1:1", "row 2 3:1"],
    ["syntax", "from 1 to 2", "row 2 1:1", "row 2 4294967297:1"],
    ["syntax", "from 1 to 2", "row 2 1:1", "row 18446744073709551618 1:1"],
    ["syntax", "positive", "step 1 1:1", "step 0 1:1"],
    ["syntax", "positive", "step 1 1:1", "step -1 1:1"],
    ["syntax", "ascend", "1:1 2:1 empties", "2:1 1:1 empties"],
    ["syntax", "ascend", "empties 1:2 2:2", "empties 1:2 1:2"],
    ["syntax", "a pair", "empties 2:1", "empties"],
    ["syntax", "a pair", "empties 2:1", "emptiesx 2:1"],
    ["syntax", "`step` record", "step 3", "stop 3"],
    ["syntax", "`total`", "total 5", "sum 5"],
    ["syntax", "end of the line", "deviation 0", "deviation 0 0"],
    ["syntax", "end of the line", "general\n", "general \n"],
    ["syntax", "`general\\r`", "general\n", "general\r\r\n"],
    ["syntax", "follows the end", "general\n", "general\n\n"],
    ["repeated_name", "two states", "\"s2\"", "\"\\u00731\""],
    ["repeated_name", "earlier block", "\"x2\"", "\"x1\""],
    ["bad_selection", "no row selects", "step 1 1:1 2:1 empties", "step 1 empties"],
    ["bad_selection", "repeats its last", "step 1 2:-", "step 1 1:1 2:-"],
    ["bad_selection", "repeats its last", "step 3 1:2", "step 3 1:2 2:-"],
    ["bad_selection", "entry (2, 1): it stays", "step 1 2:-", "step 1"],
    ["bad_selection", "entry (2, 2): it is selected", "step 1 2:-", "step 1 2:2"],
    ["bad_selection", "entry (2, 1): it is selected", "step 3 1:2", "step 3 1:2 2:1"],
    ["rule_broken", "no permutation", "rule paper", "rule birkhoff"],
    ["rule_broken", "selects nothing", "1:1 2:1 empties", "2:1 empties"],
    ["rule_broken", "not empty", "step 1 2:-", "step 1 1:2 2:-"],
    ["rule_broken", "empties no entry", " empties 2:1", ""],
    ["overdrawn", "symbol x1, line 12, step 3, entry (1, 2): it had 3", "step 3", "step 4"],
    ["overdrawn", "off by 18446744073709551616", "step 3", "step 18446744073709551619"],
    ["wrong_empties", "listed as emptied", "step 3", "step 2"],
    ["wrong_empties", "not selected", "empties 2:1", "empties 1:2 2:1"],
    ["wrong_empties", "no step lists it", "empties 1:2 2:2", "empties 1:2"],
    ["residual_left", "residual of 3", "step 3 1:2 empties 1:2\n", ""],
    ["bad_repair", "equal its matrix", "scale 1", "original 1 1:2 2:3\noriginal 2 1:1\nscale 1"],
    ["bad_repair", "original has 0", "scale 1", "original 1 1:2 2:3\nscale 1"],
    ["bad_repair", "original has -1", "scale 1", "original 1 1:2 2:3\noriginal 2 1:-1\nscale 1"],
    ["bad_bound", "give 3", "done", "bound 2 row 1 row 2\ndone"],
    ["bad_bound", "give 3", "done", "bound 4 row 1 row 2\ndone"],
    ["bad_bound", "twice", "done", "bound 2 row 1 row 1\ndone"],
    ["bad_bound", "column", "done", "bound 3 row 1 column 2\ndone"],
    ["syntax", "end of the line", "done", "bound 3 row 1 row 2 row\ndone"],
    ["wrong_summary", "terms 4", "terms 3", "terms 4"],
    ["wrong_summary", "terms", "terms 3", "terms 18446744073709551619"],
    ["wrong_summary", "total 6", "total 5", "total 6"],
    ["wrong_summary", "total", "scale 1", "scale 2"],
    ["wrong_summary", "kind", "kind semideterministic", "kind deterministic"],
    ["wrong_summary", "kind", "kind deterministic", "kind semideterministic"],
    ["wrong_summary", "deviation", "deviation 0", "deviation 1"],
    ["wrong_summary", "deviation", "scale 1", "original 1 1:2 2:3\noriginal 2 1:2\nscale 1"],
    ["wrong_summary", "states 3", "end states 2", "end states 3"],
    ["wrong_summary", "symbols 1", "symbols 2", "symbols 1"],
    ["wrong_summary", "class", "general", "stochastic"],
];

/// Code, message, rule, and a block on two states that fails before its `done`.
#[rustfmt::skip]
const BLOCKS: &[[&str; 4]] = &[
    ["syntax", "scale 1", "given", "scale 2"],
    ["rule_broken", "smallest", "paper", "scale 1; row 1 1:2 2:1; step 2 1:1 empties 1:1; step 1 1:2 empties 1:2"],
    ["rule_broken", "on a tie", "paper", "scale 1; row 1 1:1 2:1; step 1 1:2 empties 1:2; step 1 1:1 empties 1:1"],
    ["rule_broken", "leftmost", "monotone", "scale 1; row 1 1:2 2:1; step 1 1:2 empties 1:2; step 2 1:1 empties 1:1"],
    ["rule_broken", "selects nothing", "monotone", "scale 1; row 1 1:1 2:1; row 2 1:2; step 1 1:1 2:1 empties 1:1; step 1 1:- empties 2:1"],
    ["rule_broken", "empties no entry", "birkhoff", "scale 1; row 1 1:2; row 2 2:2; step 1 1:1 2:2"],
    ["rule_broken", "no permutation", "birkhoff", "scale 1; row 1 1:1; step 1 1:1 empties 1:1"],
    ["rule_broken", "more steps", "short", "scale 1; row 1 1:2; step 1 1:1; step 1 empties 1:1"],
    ["rule_broken", "not total", "short", "scale 1; row 1 1:1; row 2 2:1; step 1 1:1 empties 1:1"],
    ["overdrawn", "step 2", "given", "scale 1; row 1 1:1 2:1; step 2 1:1; step 1 1:2 empties 1:2"],
    ["overdrawn", "after step 1", "given", "scale 1; row 1 1:1; step 2 1:1"],
    ["overdrawn", "subtract 2", "given", "scale 1; row 1 1:1; step 1 1:1; step 1 empties 1:1"],
    ["wrong_empties", "no step lists it", "given", "scale 1; row 1 1:1 2:1; step 1 1:1; step 1 1:2 empties 1:2"],
    ["residual_left", "residual of 1/2", "given", "scale 2; row 1 1:2; step 1 1:1"],
];

/// Code, message, and an input that the example is not about.
#[rustfmt::skip]
const INPUTS: &[[&str; 3]] = &[
    ["states_differ", "has 1", "[[1]]"],
    ["states_differ", "state 1", r#"{"states": ["s2", "s1"], "matrices": {"x1": [[2,3],[1,0]], "x2": [[1,2],[0,3]]}}"#],
    ["symbols_differ", "no such symbol", r#"{"matrices": {"x1": [[2,3],[1,0]], "y": [[1,2],[0,3]]}}"#],
    ["symbols_differ", "no such symbol", "[[2,3],[1,0]]"],
    ["symbols_differ", "leaves it out", r#"{"matrices": {"x1": [[2,3],[1,0]], "x2": [[1,2],[0,3]], "y": [[0,0],[0,0]]}}"#],
    ["matrix_differs", "off by 1", r#"{"matrices": {"x1": [[2,3],[1,0]], "x2": [[1,2],[0,4]]}}"#],
    ["matrix_differs", "entry (2, 2)", r#"{"matrices": {"x1": [[2,3],[1,1e-200]], "x2": [[1,2],[0,3]]}}"#],
    ["matrix_differs", "entry (2, 1)", r#"{"matrices": {"x1": [[2,3],[0,0]], "x2": [[1,2],[0,3]]}}"#],
];

const IDENTITY: &str = r#"{"matrices": {"x": [[1, 0], [0, 1]]}}"#;

/// Code, message, and a claim about the identity.
#[rustfmt::skip]
const CLAIMS: &[[&str; 3]] = &[
    ["no_claim", "no decomposition", "{}"],
    ["no_claim", "no decomposition", ""],
    ["no_claim", "no decomposition", "[]"],
    ["no_claim", "no decomposition", "1,0\n0,1\n"],
    ["no_claim", "no decomposition", r#"{"letters": {}, "source": {}}"#],
    ["no_claim", "no decomposition", "symbol,letter,weight,1,2\n"],
    ["misshapen", "no \"weight\"", r#"{"terms": [{"map": [1, 2]}]}"#],
    ["misshapen", "either", r#"{"terms": [{"weight": 1, "map": [1, 2], "matrix": [[0, 1], [1, 0]]}]}"#],
    ["misshapen", "several forms", r#"{"terms": [{"weight": 1, "map": [1, 2]}], "weights": [5]}"#],
    ["misshapen", "a list", r#"{"terms": 1}"#],
    ["misshapen", "term 2", "1/2*B[[1, 2]] 1/2*B[[1, 2]]"],
    ["misshapen", "term 2", "B[[1, 2]] + 1/2*B[[1"],
    ["misshapen", "no name", "symbol,letter,weight,1,2\nx,z1,1,1,2\nx,,1\n"],
    ["bad_number", "zero denominator", r#"{"terms": [{"weight": "1/0", "map": [1, 2]}]}"#],
    ["bad_number", "NaN", r#"{"terms": [{"weight": NaN, "map": [1, 2]}]}"#],
    ["bad_number", "null", r#"{"terms": [{"weight": null, "map": [1, 2]}]}"#],
    ["bad_number", "date", "symbol,letter,weight,1,2\nx,z1,2-Jan,1,2\n"],
    ["repeated_key", "\"z\"", r#"{"letters": {"z": [1, 2]}, "source": {"x": {"z": 5, "z": 1}}}"#],
    ["repeated_key", "two different maps", "symbol,letter,weight,1,2\nx,z,1,1,\nx,z,1,,2\n"],
    ["unequal_lengths", "2 weights", r#"{"weights": [1, 1], "permutations": [[1, 2]]}"#],
    ["unequal_lengths", "2 permutations", r#"{"weights": [1], "permutations": [[1, 2], [2, 1]]}"#],
    ["unequal_lengths", "\"k\"", r#"{"k": 1, "weights": [0.5, 0.5], "permutations": [[1, 2], [1, 2]]}"#],
    ["unequal_lengths", "promises 2 terms", "2 2\n1\n0 1\n"],
    ["unequal_lengths", "but 6 follow", "2 1\n1\n0 1\n1\n1 0\n"],
    ["unknown_letter", "letter \"w\"", r#"{"letters": {"z": [1, 2]}, "source": {"x": {"z": 1, "w": 0}}}"#],
    ["wrong_length", "term 2", r#"{"terms": [{"weight": 1, "map": [1, 2]}, {"weight": 0, "map": [1]}]}"#],
    ["wrong_length", "a row has 3", r#"{"terms": [{"weight": 1, "matrix": [[1, 0, 0], [0, 1, 0]]}]}"#],
    ["wrong_length", "no states", r#"{"terms": [{"weight": 1, "map": []}]}"#],
    ["wrong_length", "3 states", "symbol,letter,weight,1,2\nx,z,1,1,2,1\n"],
    ["bad_target", "from 1 to 2", r#"{"terms": [{"weight": 1, "map": [1, 3]}]}"#],
    ["bad_target", "from 0 to 1", r#"{"terms": [{"weight": 1, "map": [0, 2]}]}"#],
    ["bad_target", "-1", r#"{"terms": [{"weight": 1, "map": [1, -1]}]}"#],
    ["bad_target", "1.5", r#"{"terms": [{"weight": 1, "map": [1, 1.5]}]}"#],
    ["bad_target", "4294967298", r#"{"terms": [{"weight": 1, "map": [1, 4294967298]}]}"#],
    ["not_a_permutation", "term 1", r#"{"weights": [1], "permutations": [[1, 1]]}"#],
    ["not_a_permutation", "term 1", r#"{"weights": [1, 1], "permutations": [[1, null], [null, 2]]}"#],
    ["not_a_permutation", "twice", "B[[2, 2]]"],
    ["not_a_map", "2 nonzero", r#"{"terms": [{"weight": 1, "matrix": [[1, 1], [0, 1]]}]}"#],
    ["not_a_map", "has 2, not 1", r#"{"terms": [{"weight": 0.5, "matrix": [[2, 0], [0, 2]]}]}"#],
    ["negative_weight", "term 2", r#"{"weights": [2, -1], "permutations": [[1, 2], [1, 2]]}"#],
    ["negative_weight", "term 2", "2*B[[1, 2]] - B[[1, 2]]"],
    ["no_terms", "not zero", r#"{"terms": []}"#],
    ["wrong_sum", "symbol x, entry (1, 1): the terms add up to 2, the matrix has 1 (off by 1)", r#"{"terms": [{"weight": 2, "map": [1, 2]}]}"#],
    ["wrong_sum", "about 1e-200", r#"{"weights": [1, 1e-200], "permutations": [[1, 2], [2, 1]]}"#],
    ["wrong_sum", "off by 18446744073709551616", r#"{"weights": [18446744073709551617], "permutations": [[1, 2]]}"#],
    ["states_differ", "has 3 states", r#"{"terms": [{"weight": 1, "map": [1, 2, 3]}]}"#],
    ["symbols_differ", "symbol y", r#"{"letters": {"z": [1, 2]}, "source": {"y": {"z": 1}}}"#],
    ["unknown_instance", "no instance y", r#"{"id": "y", "n": 2, "scale": 1, "scaled_doubly_stochastic_matrix": [1, 0, 0, 1], "weights": [1], "permutations": [1, 2]}"#],
    ["matrix_differs", "entry (1, 1)", r#"{"id": "x", "n": 2, "scale": 1, "scaled_doubly_stochastic_matrix": [0, 1, 1, 0], "weights": [1], "permutations": [1, 2]}"#],
    ["unequal_lengths", "\"k\"", r#"{"id": "x", "n": 2, "k": 0, "scale": 1, "scaled_doubly_stochastic_matrix": [1, 0, 0, 1], "weights": [1], "permutations": [1, 2]}"#],
    ["unequal_lengths", "3 targets", r#"{"id": "x", "n": 2, "scale": 1, "scaled_doubly_stochastic_matrix": [1, 0, 0, 1], "weights": [1], "permutations": [1, 2, 1]}"#],
];

fn damaged_certificates() -> Vec<Case> {
    let edits = EDITS
        .iter()
        .map(|[code, message, from, to]| case(code, message, example().replacen(from, to, 1), ""));
    let blocks = BLOCKS.iter().map(|[code, message, rule, block]| {
        case(code, message, one_block(rule, 2, &format!("{block}; done"), "general"), "")
    });
    let repaired = "original 1 1:9/10; scale 1; row 1 1:1; step 1 1:1 empties 1:1; \
                    done terms 1 total 1 kind permutation deviation 1/10";
    let repaired = one_block("paper", 1, repaired, "doubly_stochastic");
    let no_block =
        "semidet-certificate 1\nrule given\nstates 1\nend states 1 symbols 0 class doubly_stochastic\n";
    let idle =
        "scale 1; row 1 1:1; row 2 1:1 2:1; row 3 1:2; step 1 1:1 2:1 3:1 empties 1:1 2:1; step 1 1:- 2:-";
    let others = [
        case("rule_broken", "row 2 has a residual", one_block("paper", 3, idle, "general"), ""),
        case("tolerance_exceeded", "--tolerance 1e-1", repaired, ""),
        case("syntax", "`symbol`", no_block, ""),
    ];
    edits.chain(blocks).chain(others).collect()
}

fn other_inputs() -> Vec<Case> {
    INPUTS.iter().map(|[code, message, input]| case(code, message, example(), input)).collect()
}

fn false_claims() -> Vec<Case> {
    let two = r#"{"maps": {"x": [1, 2], "y": [1, 2]}}"#;
    let left_out = [r#"{"letters": {"z": [1, 2]}, "source": {"x": {"z": 1}}}"#, "B[[1, 2]]"];
    let claims = CLAIMS.iter().map(|[code, message, claim]| case(code, message, *claim, IDENTITY));
    claims
        .chain(left_out.map(|claim| case("symbols_differ", "symbol y: the input has it", claim, two)))
        .collect()
}

fn unmet_requirements() -> Vec<Case> {
    let long = r#"{"weights": [0.25, 0.25, 0.5], "permutations": [[1, 2], [1, 2], [1, 2]]}"#;
    let partial = r#"{"terms": [{"weight": 1, "map": [1, null]}, {"weight": 1, "map": [null, 2]}]}"#;
    let constant = r#"{"terms": [{"weight": 1, "map": [1, 1]}]}"#;
    let cases = [
        (Requirement::MarcusRee, case("unmet_marcus_ree", "3 terms exceed", long, IDENTITY)),
        (Requirement::MarcusRee, case("unmet_marcus_ree", "is for permutations", example(), "")),
        (Requirement::Optimal, case("unmet_optimal", "lower bound is 1", long, IDENTITY)),
        (
            Requirement::Permutation,
            case("unmet_permutation", "are deterministic", constant, "[[1, 0], [1, 0]]"),
        ),
        (
            Requirement::Lottery,
            case("unmet_lottery", "term 1 has 1 entry in row \"s1\", whose sum is 5", example(), ""),
        ),
        (
            Requirement::Schedule,
            case("unmet_schedule", "term 1 has 2 entries in column \"s1\"", example(), ""),
        ),
        (Requirement::Deterministic, case("unmet_deterministic", "total", partial, IDENTITY)),
    ];
    cases.into_iter().map(|(requirement, case)| Case { require: vec![requirement], ..case }).collect()
}

fn all() -> impl Iterator<Item = Case> {
    [damaged_certificates(), false_claims(), other_inputs(), unmet_requirements()].into_iter().flatten()
}

fn assert_rejected(cases: Vec<Case>) {
    let mut failures = Vec::new();
    for Case { code, message, file, input, require } in cases {
        let verdict = verdict_with(&file, input, &Demands { require, ..Demands::default() });
        if summary(&verdict) != code || !verdict.errors[0].message.contains(message) {
            failures.push(format!("expected {code} with `{message}`, got {:?}", verdict.errors));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn rejects_each_damaged_certificate_for_its_cause() {
    assert_rejected(damaged_certificates());
}

#[test]
fn rejects_a_certificate_about_another_input() {
    assert_rejected(other_inputs());
}

#[test]
fn rejects_each_false_claim_for_its_cause() {
    assert_rejected(false_claims());
}

#[test]
fn rejects_a_right_sum_that_misses_a_requirement() {
    assert_rejected(unmet_requirements());
}

#[test]
fn every_code_is_reached_and_documented() {
    let codes: BTreeSet<_> = CODES.iter().copied().collect();
    assert_eq!(all().map(|case| case.code).collect::<BTreeSet<_>>(), codes);
    for code in codes {
        assert!(include_str!("../../../docs/verify.md").contains(&format!("| `{code}` |")), "{code}");
    }
}
