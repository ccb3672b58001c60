//! Certificates that hold, and what the checker derives from them.

use std::io::{self, BufReader, ErrorKind, Read};

use serde_json::json;

use super::{attempt, example, input, one_block, summary, verdict, verdict_with, within};
use crate::check::{Class, Demands, Kind, Requirement, certificate, is_certificate, verify};

const REPAIRED: &str = "original 1 1:9999/10000 2:-1/30000; original 2 2:1; scale 1; row 1 1:1; row 2 2:1; \
    step 1 1:1 2:2 empties 1:1 2:2; done terms 1 total 1 kind permutation deviation 2/20000";

#[test]
fn the_example_has_the_verdict_of_the_interface() {
    let symbol = |name, terms, kind, optimal| json!({"name": name, "terms": terms, "kind": kind, "marcus_ree": null, "lower_bound": 2, "optimal": optimal, "lottery": false, "schedule": false});
    let symbols = [symbol("x1", 3, "semideterministic", false), symbol("x2", 2, "deterministic", true)];
    let expected = json!({"verdict": "valid", "class": "general", "states": 2, "columns": 2, "deviation": "0",
        "symbols": symbols, "errors": [], "notes": []});
    let matrices = r#"{"matrices": {"x2": [[1, 2], [0, "6/2"]], "x1": [[2.0, "300%"], [1, 0]]}}"#;
    assert_eq!(serde_json::to_value(verdict(example(), matrices)).unwrap(), expected);
}

#[test]
fn the_example_holds_under_other_rules_line_ends_and_spellings() {
    let edits = [
        ("paper", "monotone"),
        ("paper", "short"),
        ("paper", "given"),
        ("\n", "\r\n"),
        ("step 3", "step 6/2"),
    ];
    for (from, to) in edits {
        assert_eq!(summary(&verdict(&example().replace(from, to), "")), "valid", "{to}");
    }
}

#[test]
fn a_certificate_cut_at_any_byte_is_truncated() {
    for length in 1..example().len() {
        assert_eq!(summary(&verdict(&example()[..length], "")), "truncated", "{length}");
    }
    assert_eq!(summary(&certificate(&b""[..], None, &Demands::default()).unwrap()), "truncated");
}

#[test]
fn a_changed_bit_passes_only_in_a_name() {
    for (at, bit) in (0..example().len()).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        let mut bytes = example().as_bytes().to_vec();
        bytes[at] ^= 1 << bit;
        let in_name = example()[..at].matches('"').count() % 2 == 1;
        let result = verify("file", &bytes[..], None, &Demands::default());
        assert!(in_name || !result.is_ok_and(|verdicts| verdicts[0].is_valid()), "byte {at}, bit {bit}");
    }
}

#[test]
fn a_certificate_may_arrive_one_byte_at_a_time() {
    let verdicts =
        verify("file", BufReader::with_capacity(1, example().as_bytes()), None, &Demands::default());
    assert_eq!(summary(&verdicts.unwrap()[0]), "valid");
}

/// Steps are read ahead in batches, and lines in larger ones.
#[test]
fn the_first_flaw_among_many_steps_is_reported_with_its_line() {
    let steps = 10_000;
    let file = |faults: &[(usize, &str)]| {
        let mut lines = vec!["step 1"; steps];
        (lines[0], lines[steps - 1]) = ("step 1 1:1", "step 1 empties 1:1");
        faults.iter().for_each(|&(step, line)| lines[step - 1] = line);
        let done = format!("done terms {steps} total {steps} kind permutation deviation 0");
        one_block("given", 1, &format!("scale 1; row 1 1:{steps}; {}; {done}", lines.join("; ")), "general")
    };
    assert_eq!(summary(&verdict(&file(&[]), "")), "valid");
    for step in [2, 127, 128, 129, 130, 9000] {
        for (first, code, second) in
            [("step 1 1:1 x", "bad_selection", "step x"), ("step x", "syntax", "step 1 1:1")]
        {
            let flaw = verdict(&file(&[(step, first), (step + 1, second)]), "").errors.remove(0);
            let place = format!("symbol x, line {}, step {step}: ", step + 6);
            assert!(flaw.code == code && flaw.message.starts_with(&place), "{flaw:?}");
        }
    }
}

#[test]
fn a_failed_read_is_no_verdict_and_an_interrupted_one_is_repeated() {
    struct FailsOnce(Option<ErrorKind>);
    impl Read for FailsOnce {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.take().map_or(Ok(0), |kind| Err(kind.into()))
        }
    }
    for at in 0..=example().len() {
        let (start, rest) = example().as_bytes().split_at(at);
        let check = |kind| {
            certificate(
                BufReader::new(start.chain(FailsOnce(Some(kind))).chain(rest)),
                None,
                &Demands::default(),
            )
        };
        assert_eq!(check(ErrorKind::Other).unwrap_err().code(), "unreadable");
        assert!(check(ErrorKind::Interrupted).unwrap().is_valid());
    }
}

#[test]
fn plain_decompositions_are_not_taken_for_certificates() {
    for start in ["", "{\"terms\": []}", "symbol,letter,weight,1\n", "2 1\n1\n0 1\n", "B[[1]]"] {
        assert!(!is_certificate(start.as_bytes()), "{start}");
    }
}

#[test]
fn a_newer_version_gets_no_verdict() {
    let error = attempt("semidet-certificate 3 and more\n", "", &Demands::default()).unwrap_err();
    assert_eq!(error.code(), "newer_version");
    assert_eq!(summary(&verdict("semidet-certificate 3", "")), "truncated");
}

#[test]
fn a_zero_matrix_is_an_optimal_sum_of_no_permutations() {
    let file =
        one_block("birkhoff", 3, "scale 1; done terms 0 total 0 kind permutation deviation 0", "general");
    let require = vec![
        Requirement::MarcusRee,
        Requirement::Optimal,
        Requirement::Permutation,
        Requirement::Deterministic,
    ];
    let verdict =
        verdict_with(&file, "[[0,0,0],[0,0,0],[0,0,0]]", &Demands { require, ..Demands::default() });
    assert_eq!((summary(&verdict), verdict.symbols[0].marcus_ree.unwrap().bound), ("valid", 5));
}

#[test]
fn a_row_may_return_to_an_entry_that_it_left() {
    let block = "scale 4; row 1 1:3 2:1; row 2 1:1 2:3; step 1 1:1 2:2; step 1 1:2 2:1 empties 1:2 2:1; \
                 step 2 1:1 2:2 empties 1:1 2:2; done terms 3 total 1 kind permutation deviation 0";
    let verdict = verdict(&one_block("short", 2, block, "doubly_stochastic"), "[[0.75, 0.25], [0.25, 0.75]]");
    assert_eq!((summary(&verdict), verdict.symbols[0].kind), ("valid", Kind::Permutation));
    assert!(!verdict.symbols[0].marcus_ree.unwrap().holds);
}

#[test]
fn rows_that_sum_to_one_do_not_make_columns_do_so() {
    let block = "scale 1; row 1 1:1; row 2 1:1; step 1 1:1 2:1 empties 1:1 2:1; \
                 done terms 1 total 1 kind deterministic deviation 0";
    assert_eq!(verdict(&one_block("paper", 2, block, "stochastic"), "").class, Some(Class::Stochastic));
    assert_eq!(summary(&verdict(&one_block("paper", 2, block, "doubly_stochastic"), "")), "wrong_summary");
}

#[test]
fn the_verifier_chooses_the_tolerance() {
    let file = one_block("birkhoff", 2, REPAIRED, "doubly_stochastic");
    let accepted = verdict_with(&file, "[[0.9999, \"-1/30000\"], [0, 1]]", &within("0.01%"));
    assert_eq!(
        (summary(&accepted), accepted.deviation.as_deref()),
        ("valid_within_tolerance", Some("1/10000"))
    );
    assert_eq!(summary(&verdict_with(&file, "", &within("0.99999e-4"))), "tolerance_exceeded");
    assert_eq!(summary(&verdict_with(&file, "[[1, 0], [0, 1]]", &within("1"))), "matrix_differs");
    let lenient = |demands| summary(&verdict_with(&file, "", &Demands { any_deviation: true, ..demands }));
    assert_eq!(lenient(Demands::default()), "valid_within_tolerance");
    assert_eq!(lenient(within("0")), "tolerance_exceeded");
    assert_eq!(attempt(&file, "", &within("-1")).unwrap_err().code(), "bad_option");
}

#[test]
fn unnamed_matrices_pair_by_name_first_and_then_in_order() {
    let (first, second) = ("[[2, 3], [1, 0]]", "[[1, 2], [0, 3]]");
    let check = |files: [(&str, &str); 2]| {
        let mut both = input(first);
        both.tables = files.iter().flat_map(|(_, matrix)| input(matrix).tables).collect();
        both.tables.iter_mut().zip(files).for_each(|(table, (name, _))| table.name = name.into());
        summary(&certificate(example().as_bytes(), Some(&both), &Demands::default()).unwrap())
    };
    assert_eq!(check([("a", first), ("b", second)]), "valid");
    assert_eq!(check([("a", second), ("b", first)]), "matrix_differs");
    assert_eq!(check([("x2", second), ("b", first)]), "valid");
    assert_eq!(check([("x2", first), ("b", second)]), "matrix_differs");
}

#[test]
fn control_characters_in_names_are_escaped() {
    let file = example().replace("\"x1\"", "\"\\u001b[2J\"").replace("step 3", "step 4");
    assert!(verdict(&file, "").errors[0].message.starts_with("symbol \\u{1b}[2J, "));
}

#[test]
fn a_short_block_may_have_partial_maps_unless_all_row_sums_are_equal() {
    let block =
        "scale 1; row 1 1:1; step 1 1:1 empties 1:1; done terms 1 total 1 kind semideterministic deviation 0";
    assert_eq!(summary(&verdict(&one_block("short", 2, block, "general"), "")), "valid");
}

#[test]
fn a_damaged_certificate_is_known_by_any_of_its_first_records() {
    for start in ["x\nrule short\n", "x\nstates 2\n", "x\nscale 1\n", "\u{feff}semidet-certificate 1", "semi"]
    {
        assert!(is_certificate(start.as_bytes()), "{start}");
    }
    assert!(!is_certificate(b"rule of thumb\nstates vary\n"));
}

#[test]
fn rows_and_columns_are_found_wherever_the_zeros_are() {
    let pairs = "5:5 6:6 7:7 8:8";
    let block = format!(
        "scale 1; row 5 5:1; row 6 6:1; row 7 7:1; row 8 8:1; step 1 {pairs} empties {pairs}; \
         done terms 1 total 1 kind semideterministic deviation 0"
    );
    assert_eq!(summary(&verdict(&one_block("paper", 8, &block, "general"), "")), "valid");
}

#[test]
fn a_flaw_after_the_last_block_names_no_symbol() {
    let file = example().replace("symbols 2", "symbols 3");
    assert!(verdict(&file, "").errors[0].message.starts_with("line 21: "));
}
