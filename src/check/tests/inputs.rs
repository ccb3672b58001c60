//! Normalized inputs, and the notes on how a certificate was compared with its input.

use super::{example, input, one_block, summary};
use crate::check::{Demands, Verdict, certificate, verify};
use crate::error::Error;
use crate::read::Input;

/// About [[1/4, 3/4], [0, 0]].
fn quarters() -> String {
    let block = "scale 4; row 1 1:1 2:3; step 1 1:1 empties 1:1; step 3 1:2 empties 1:2; \
                 done terms 2 total 1 kind semideterministic deviation 0";
    one_block("paper", 2, block, "general")
}

fn check(file: &str, matrices: &str, normalize: bool) -> Result<Verdict, Error> {
    let input = Input { normalize, ..input(matrices) };
    Ok(verify("file", file.as_bytes(), Some(&input), &Demands::default())?.remove(0))
}

#[test]
fn the_checker_divides_each_row_by_its_sum_and_says_so() {
    let verdict = check(&quarters(), "[[25, 75], [0, 0]]", true).unwrap();
    assert_eq!(summary(&verdict), "valid");
    assert_eq!(verdict.notes, ["each row of the input was divided by its sum"]);
    assert_eq!(summary(&check(&quarters(), "[[25, 76], [0, 0]]", true).unwrap()), "matrix_differs");
    assert_eq!(summary(&check(&quarters(), "[[25, 75], [0, 1]]", true).unwrap()), "matrix_differs");
}

#[test]
fn each_row_has_its_own_divisor_for_a_plain_decomposition_too() {
    let claim = r#"{"weights": [0.25, 0.75], "permutations": [[1, 2], [2, 1]]}"#;
    assert_eq!(summary(&check(claim, "[[1, 3], [30, 10]]", true).unwrap()), "valid");
    assert_eq!(summary(&check(claim, "[[1, 3], [30, 10]]", false).unwrap()), "wrong_sum");
}

#[test]
fn a_row_without_a_positive_sum_is_refused_unless_it_is_zero() {
    for matrices in ["[[1, 3], [1, -1]]", "[[-1, -3], [0, 0]]"] {
        assert_eq!(check(&quarters(), matrices, true).unwrap_err().code(), "negative_entry");
    }
    let cancelling = "%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 1\n1 2 3\n2 1 5\n2 1 -5\n";
    let input = Input::from_bytes("a.mtx", cancelling.as_bytes(), &Default::default()).unwrap();
    let input = Input { normalize: true, ..input };
    assert!(certificate(quarters().as_bytes(), Some(&input), &Demands::default()).unwrap().is_valid());
}

#[test]
fn a_note_names_normalize_only_where_that_would_make_the_matrices_equal() {
    let named = r#"{"matrices": {"x": [[1, 3], [0, 0]]}}"#;
    let cases = [
        ("[[1, 3], [0, 0]]", true),
        (named, true),
        ("[[1, 4], [0, 0]]", false),
        ("[[1, 3], [1, -1]]", false),
    ];
    for (matrices, helps) in cases {
        let verdict = check(&quarters(), matrices, false).unwrap();
        let settings: Vec<_> =
            verdict.advice.iter().flat_map(|advice| advice.settings()).map(|it| it.name).collect();
        assert_eq!((summary(&verdict), settings == ["normalize"]), ("matrix_differs", helps), "{matrices}");
    }
}

#[test]
fn a_note_says_which_files_were_paired_by_position() {
    let notes = |names: [&str; 2]| {
        let mut both = input("[[2, 3], [1, 0]]");
        both.tables.extend(input("[[1, 2], [0, 3]]").tables);
        for (table, name) in both.tables.iter_mut().zip(names) {
            (table.name, table.file) = (name.into(), format!("{name}.csv"));
        }
        certificate(example().as_bytes(), Some(&both), &Demands::default()).unwrap().notes
    };
    let start = "symbols and files were paired by position";
    assert_eq!(notes(["a", "b"]), [format!("{start}: symbol x1 with a.csv, symbol x2 with b.csv")]);
    assert_eq!(notes(["b", "x2"]), [format!("{start}: symbol x1 with b.csv")]);
    assert!(notes(["x1", "x2"]).is_empty());
    assert!(check(&quarters(), "[[0.25, 0.75], [0, 0]]", false).unwrap().notes.is_empty());
}
