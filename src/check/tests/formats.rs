//! Each format of a plain decomposition means what its tool means by it.

use super::{attempt, input, summary, verdict, verdict_with, within};
use crate::check::{Demands, claim, pairing, plain, verify};
use crate::read::{self, Options};

const CYCLE: &str = "[[0.25, 0.75, 0], [0, 0.25, 0.75], [0.75, 0, 0.25]]";

const FORMS: [&str; 7] = [
    r#"{"letters": {"a": [1, 2, 3], "b": [2, 3, 1]}, "source": {"x": {"a": "1/4", "b": 0.75}}}"#,
    r#"{"terms": [{"weight": 0.25, "map": [0, 1, 2]}, {"weight": 0.75, "matrix": [[0,1,0], [0,0,1.0], ["2/2",0,0]]}]}"#,
    r#"{"weights": [0.25, 0.75], "permutations": [[0, 1, 2], [1, 2, 0]]}"#,
    "1/4*B[[1, 2, 3]] + 3/4*B[[3, 1, 2]]",
    "3 2\n\n0.25\n0 1 2 \n\n7.5e-01\n1 2 0",
    "symbol,letter,weight,1,2,3\nx,z1,1/4,1,2,3\nx,z2,3/4,2,3,1",
    r#"{"n": 3, "scale": 4, "scaled_doubly_stochastic_matrix": [1, 3, 0, 0, 1, 3, 3, 0, 1],
        "weights": [1, 3], "permutations": [1, 2, 3, 2, 3, 1]}"#,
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
    let read = &read::claims::read("file", text.as_bytes(), &Options::default()).unwrap()[0];
    let matrices = input(r#"{"maps": {"x": [1, 2], "y": [1, 1]}}"#);
    assert_eq!(pairing(read, &matrices), Some(vec![1, 0]));
    assert_eq!(summary(&claim(read, &matrices, &Demands::default()).unwrap()), "valid");
}

#[test]
fn a_transposed_qoblib_entry_is_not_told_to_add_a_flag_that_cannot_help() {
    let transposed = FORMS[6].replace("2, 3, 1]", "3, 1, 2]");
    assert_eq!(verdict(&transposed, "").notes, ["it would be valid for the transpose"]);
}

#[test]
fn a_qoblib_entry_of_any_id_may_be_about_an_unnamed_matrix() {
    let text = format!("{{{}}}", entry("a", "10, 30, 30, 10", "10, 30"));
    let read = &read::claims::read("file", text.as_bytes(), &Options::default()).unwrap()[0];
    let verdict = claim(read, &input("[[0.25, 0.75], [0.75, 0.25]]"), &Demands::default()).unwrap();
    assert_eq!((verdict.id.as_deref(), summary(&verdict)), (Some("a"), "valid"));
}
