//! Each format of a plain decomposition means what its tool means by it.

use super::{attempt, input, summary, verdict, verdict_with, within};
use crate::check::{Demands, plain, verify};
use crate::read::Options;

const CYCLE: &str = "[[0.25, 0.75, 0], [0, 0.25, 0.75], [0.75, 0, 0.25]]";

const FORMS: [&str; 18] = [
    r#"{"letters": {"a": [1, 2, 3], "b": [2, 3, 1]}, "source": {"x": {"a": "1/4", "b": 0.75}}}"#,
    r#"{"terms": [{"weight": 0.25, "map": [0, 1, 2]}, {"weight": 0.75, "matrix": [[0,1,0], [0,0,1.0], ["2/2",0,0]]}]}"#,
    r#"{"weights": [0.25, 0.75], "permutations": [[0, 1, 2], [1, 2, 0]]}"#,
    "1/4*B[[1, 2, 3]] + 3/4*B[[3, 1, 2]]",
    "3 2\n\n0.25\n0 1 2 \n\n7.5e-01\n1 2 0",
    "symbol,letter,weight,1,2,3\nx,z1,1/4,1,2,3\nx,z2,3/4,2,3,1",
    r#"{"n": 3, "scale": 4, "scaled_doubly_stochastic_matrix": [1, 3, 0, 0, 1, 3, 3, 0, 1],
        "weights": [1, 3], "permutations": [1, 2, 3, 2, 3, 1]}"#,
    r#"{"scaled_doubly_stochastic_matrix": [1, 3, 0, 0, 1, 3, 3, 0, 1],
        "weights": [1, 3], "permutations": [1, 2, 3, 2, 3, 1]}"#,
    r#"[{"weight": 0.25, "map": [[1], [2], [3]]}, {"weight": 0.75, "map": [2, [3], 1]}]"#,
    "[[0.25, [[1,0,0], [0,1,0], [0,0,1]]], [0.75, [[0,1,0], [0,0,1], [1,0,0]]]]",
    "[(0.25, [0, 1, 2]), (Fraction(3, 4), [1, 2, 0])]",
    "[(np.float64(0.25), array([[1., 0., 0.],\n [0., 1., 0.],\n [0., 0., 1.]])),\n \
      (np.float32(0.75), array([[0., 1., 0.],\n [0., 0., 1.],\n [1., 0., 0.]], dtype=float32))]",
    "((0.25, 0.75), (array([0, 1, 2]), array([1, 2, 0])))",
    r#"{"weights": [0.25, 0.75], "permutations": [[1,0,0, 0,1,0, 0,0,1], [0,0,1, 1,0,0, 0,1,0]]}"#,
    r#"{"w": [0.25, 0.75], "P": [[1,0], [0,0], [0,1], [0,1], [1,0], [0,0], [0,0], [0,1], [1,0]]}"#,
    "[[[1,0,0, 0,1,0, 0,0,1], [0,0,1, 1,0,0, 0,1,0]], [0.25, 0.75]]",
    "(Int16[1 0; 0 0; 0 1; 0 1; 1 0; 0 0; 0 0; 0 1; 1 0], [0.25, 0.75])",
    "(Any[[1 0 0; 0 1 0; 0 0 1], [0 1 0; 0 0 1; 1 0 0]], [1//4, 3//4])",
];

fn entry(id: &str, matrix: &str, weights: &str) -> String {
    format!(
        r#""{id}": {{"id": "{id}", "n": 2, "scale": 40, "scaled_doubly_stochastic_matrix": [{matrix}],
            "weights": [{weights}], "permutations": [1, 2, 2, 1]}}"#
    )
}

#[test]
fn every_form_of_one_decomposition_is_valid() {
    for form in FORMS {
        assert_eq!(summary(&verdict(form, CYCLE)), "valid", "{form}");
    }
}

#[test]
fn no_form_is_valid_when_cut_short() {
    for form in FORMS {
        for length in 0..form.len() {
            let result = attempt(&form[..length], CYCLE, &Demands::default());
            assert!(!result.is_ok_and(|verdicts| verdicts[0].is_valid()), "{}", &form[..length]);
        }
    }
}

#[test]
fn sages_permutations_send_columns_to_rows() {
    let matrix =
        r#"[["1/2","1/3","1/6",0], ["1/4","1/4","1/4","1/4"], ["1/4","5/12",0,"1/3"], [0,0,"7/12","5/12"]]"#;
    let sum = "1/4*B[[1, 2, 4, 3]] + 1/4*B[[1, 3, 4, 2]] + 1/12*B[[2, 1, 4, 3]] + 1/6*B[[2, 3, 1, 4]] + 1/4*B[[3, 1, 2, 4]]\n";
    assert_eq!(summary(&verdict(sum, matrix)), "valid");
}

#[test]
fn a_solvers_six_digits_hold_within_the_tolerance_that_is_named() {
    let (text, matrix) = ("2 2\n0.333333\n0 1\n0.666667\n1 0\n", r#"[["1/3", "2/3"], ["2/3", "1/3"]]"#);
    assert_eq!(verdict(text, matrix).notes, ["it would be valid with --tolerance 3.34e-7"]);
    assert_eq!(summary(&verdict_with(text, matrix, &within("3.34e-7"))), "valid_within_tolerance");
}

#[test]
fn the_csv_survives_a_spreadsheet() {
    let matrices = input(
        r#"{"states": ["-a", "b\\\u001b"], "matrices": {"=x": [[0.5, 0], [0, 0]], "'y": [[0, 0], [0, 0]]}}"#,
    );
    let written = "symbol,letter,weight,'-a,b\\\\\\u{1b}\n'=x,z1,1/2,1,\n''y,,0,,\n";
    let saved = "\u{feff}sep=;\r\n\"symbol\";\"letter\";\"weight\";\"'-a\";b\\\\\\u{1b};\r\n=x;z1;0,5;1\r\n;;;;\r\n''y;;0\r\n";
    let tabs = format!("\u{feff}{}", written.replace(',', "\t"));
    let utf16: Vec<u8> = tabs.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [written.as_bytes(), saved.as_bytes(), &utf16] {
        assert_eq!(
            summary(&verify("file", bytes, Some(&matrices), &Demands::default()).unwrap()[0]),
            "valid"
        );
    }
    let renamed = written.replace("'-a", "a");
    let verdicts = verify("file", renamed.as_bytes(), Some(&matrices), &Demands::default()).unwrap();
    assert_eq!(summary(&verdicts[0]), "states_differ");
}

#[test]
fn each_qoblib_entry_has_its_own_verdict() {
    let entries = [
        entry("a", "10, 30, 30, 10", "1e1, 300.0e-1"),
        entry("b", "10, 30, 30, 10", "10, 31"),
        entry("c", "10, 30, 30, 10", "10"),
    ];
    let verdicts = attempt(&format!("{{{}}}", entries.join(",")), "", &Demands::default()).unwrap();
    let results: Vec<_> =
        verdicts.iter().map(|verdict| (verdict.id.as_deref().unwrap(), summary(verdict))).collect();
    assert_eq!(results, [("a", "valid"), ("b", "wrong_sum"), ("c", "unequal_lengths")]);
}

#[test]
fn a_qoblib_solution_must_be_about_the_instance_of_its_id() {
    let (a, b) = (entry("a", "10, 30, 30, 10", "10, 30"), entry("b", "20, 20, 20, 20", "20, 20"));
    let instances = [&a, &b].map(|entry| input(&format!("{{{entry}}}")));
    let check = |entry: &str, inputs| {
        plain("file", format!("{{{entry}}}").as_bytes(), inputs, &Options::default(), &Demands::default())
            .unwrap()
    };
    let partial = check(&b, &instances);
    assert!(partial[0].is_valid() && partial[0].notes[0].contains("leaves out 1"));
    assert_eq!(summary(&check(&b.replace("\"b\"", "\"a\""), &instances)[0]), "matrix_differs");
    assert_eq!(summary(&check(&b.replace("\"b\"", "\"c\""), &instances)[0]), "unknown_instance");
    let symbols =
        [input(r#"{"matrices": {"a": [[0.25, 0.75], [0.75, 0.25]], "b": [[0.5, 0.5], [0.5, 0.5]]}}"#)];
    assert_eq!(check(&format!("{a}, {b}"), &symbols).iter().map(summary).collect::<Vec<_>>(), ["valid"; 2]);
    assert_eq!(check(&b, &symbols).iter().map(summary).collect::<Vec<_>>(), ["valid", "symbols_differ"]);
    assert_eq!(check(&b, &symbols)[1].id.as_deref(), Some("a"));
}

#[test]
fn symbols_pair_by_name_in_any_order() {
    let text = r#"{"letters": {"a": [1, 2], "b": [1, 1]}, "source": {"y": {"b": 1}, "x": {"a": 1}}}"#;
    let matrices = r#"{"maps": {"x": [1, 2], "y": [1, 1]}}"#;
    let verdict = verdict(text, matrices);
    assert_eq!((summary(&verdict), &*verdict.symbols[0].name, verdict.notes.len()), ("valid", "y", 0));
}

#[test]
fn a_transposed_qoblib_entry_is_not_told_to_add_a_flag_that_cannot_help() {
    let transposed = FORMS[6].replace("2, 3, 1]", "3, 1, 2]");
    assert_eq!(verdict(&transposed, "").notes, ["it would be valid for the transpose"]);
}

#[test]
fn a_qoblib_entry_of_any_id_may_be_about_an_unnamed_matrix() {
    let text = format!("{{{}}}", entry("a", "10, 30, 30, 10", "10, 30"));
    let verdict = verdict(&text, "[[0.25, 0.75], [0.75, 0.25]]");
    assert_eq!((verdict.id.as_deref(), summary(&verdict)), (Some("a"), "valid"));
}

#[test]
fn flattened_matrices_run_by_columns_and_a_note_says_so() {
    assert!(verdict(FORMS[13], CYCLE).notes[0].contains("column by column"));
    let by_rows = FORMS[13].replace("0,0,1, 1,0,0, 0,1,0", "0,1,0, 0,0,1, 1,0,0");
    assert!(verdict(&by_rows, CYCLE).notes.iter().any(|note| note.ends_with("add --columns")));
    assert_eq!(summary(&verdict("(Int16[0; 1; 1; 0;;], [1.0])", "[[0, 1], [1, 0]]")), "valid");
    let flat = r#"{"terms": [{"weight": 1, "matrix": [1, 0, 0, 1]}]}"#;
    assert_eq!(summary(&verdict(flat, r#"{"maps": {"x": [2, 1, 1, 2]}}"#)), "misshapen");
}

#[test]
fn a_printout_that_leaves_entries_out_is_refused() {
    for text in ["[(0.5, array([[1., ..., 0.]]))]", "(Int16[1 0; … ; 1 0], [0.25, 0.75])"] {
        assert_eq!(attempt(text, CYCLE, &Demands::default()).unwrap_err().code(), "elided");
    }
}

#[test]
fn a_list_of_decompositions_has_a_verdict_for_each() {
    let wrong = FORMS[2].replace("0.75", "0.5");
    let list = format!("[{}, {wrong}, {}, {}, 7]", FORMS[0], FORMS[6], FORMS[9]);
    let verdicts = attempt(&list, CYCLE, &Demands::default()).unwrap();
    let results: Vec<_> =
        verdicts.iter().map(|verdict| (verdict.id.as_deref().unwrap(), summary(verdict))).collect();
    assert_eq!(
        results,
        [("1", "valid"), ("2", "wrong_sum"), ("3", "valid"), ("4", "valid"), ("5", "no_claim")]
    );
}

#[test]
fn an_id_in_a_list_never_hides_a_symbol() {
    let list = r#"[{"id": "x", "letters": {"z": [1, 2]}, "source": {"x": {"z": 1}, "y": {"z": 5}}}]"#;
    assert_eq!(summary(&verdict(list, r#"{"maps": {"x": [1, 2]}}"#)), "symbols_differ");
}

#[test]
fn a_list_counts_from_zero_if_any_of_its_targets_is_zero() {
    let list = r#"[{"id": "x", "terms": [[1, [0, 1]]]}, {"id": "y", "terms": [[1, [1, 1]]]}]"#;
    let verdicts = attempt(list, r#"{"maps": {"x": [1, 2], "y": [2, 2]}}"#, &Demands::default()).unwrap();
    assert_eq!(verdicts.iter().map(summary).collect::<Vec<_>>(), ["valid"; 2]);
    assert!(verdicts[1].notes[0].contains("counted from 0"));
}

#[test]
fn a_solvers_words_may_stand_apart_by_any_white_space() {
    for text in
        ["2 1\r\n1\r\n1\t0\r\n\r\n\r\n\r\n\r\n", "2 1\n1\u{a0}1.0  0000000000", "2 1\n1 1\u{2003}0          "]
    {
        assert_eq!(summary(&verdict(text, "[[0, 1], [1, 0]]")), "valid", "{text}");
    }
    for target in ["1x", "4294967297", "4294967295", "1e0", "１"] {
        let text = format!("2 1\n1 {target} 0          ");
        assert_eq!(summary(&verdict(&text, "[[0, 1], [1, 0]]")), "bad_target", "{text}");
    }
}

#[test]
fn a_doubtful_weight_takes_the_decimal_mark_of_the_others() {
    let check = |first: &str, second: &str, matrix| {
        let text = format!("symbol;letter;weight;1\nx;a;{first};1\nx;b;{second};1\n");
        let checked = attempt(&text, matrix, &Demands::default());
        checked.map_or_else(|error| error.code().into(), |verdicts| summary(&verdicts[0]).to_string())
    };
    assert_eq!(check("1,250", "0,5", "[[1.75]]"), "valid");
    assert_eq!(check("1,250", "0.5", "[[1250.5]]"), "valid");
    assert_eq!(check("1.250", "1/2", "[[1.75]]"), "ambiguous");
    assert_eq!(check("1 100/200", "0", "[[5.5]]"), "bad_number");
}
