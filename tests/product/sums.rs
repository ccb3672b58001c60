//! Advice on sums leads to the matrix that its owner meant, and never replaces it.

use num_traits::Zero;
use serde_json::{Value, json};

use crate::dense::{self, Dense, Dice, Number, ratio};
use crate::sandbox::{Run, Sandbox};

fn decompose(table: &str, flags: &str) -> Run {
    Sandbox::new().pipe(table, &format!("decompose - --json {flags}"))
}

/// The flags that a run's notes tell its user to add.
fn advised(run: &Run) -> String {
    let ways: Vec<&str> =
        run.err.lines().filter_map(|line| line.split_once("add --")).map(|(_, flags)| flags).collect();
    assert!(ways.len() <= 1, "more than one way out: {}", run.err);
    ways.first().map_or(String::new(), |flags| format!("--{}", flags.trim_end_matches('.')))
}

fn kind(run: Run) -> Value {
    run.exits(0).json()["symbols"][0]["kind"].clone()
}

#[test]
fn percents_and_counts_are_told_to_divide() {
    for table in [
        ",good,weak,lost\ngood,90.01,9.00,1.00\nweak,10.00,79.99,10.00\nlost,0,0,100\n",
        "8,2,0\n10,70,20\n0,1,3\n",
        "70,20,10\n20,50,30\n10,35,55\n",
    ] {
        assert_eq!(advised(&decompose(table, "")), "--normalize");
        let divided = decompose(table, "--normalize");
        assert_eq!(
            (&divided.json()["verdict"], &divided.json()["class"]),
            (&json!("valid"), &json!("stochastic"))
        );
        assert!(!divided.err.contains("tolerance"), "{}", divided.err);
    }
}

#[test]
fn a_normalized_certificate_is_about_its_input_only_with_the_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("counts.csv", "8,2\n1,3\n");
    sandbox.ok("decompose counts.csv --normalize -o a.cert");
    sandbox.ok("verify a.cert --input counts.csv --normalize");
    sandbox.run("verify a.cert --input counts.csv").exits(1).says("--normalize");
    assert_eq!(sandbox.json("product a.cert")["matrices"]["counts"], json!([["4/5", "1/5"], ["1/4", "3/4"]]));
}

#[test]
fn a_scaled_or_unfinished_sinkhorn_result_is_led_to_permutations() {
    for (table, flags) in [
        ("0.2,0.1,0.0333333\n0.1,0.0333333,0.2\n0.0333334,0.2,0.1\n", "--normalize --tolerance 1e-7"),
        ("0.700,0.200,0.103\n0.200,0.500,0.297\n0.100,0.300,0.600\n", "--tolerance 1e-3"),
        ("0.700,0.200,0.1000001\n0.200,0.500,0.300\n0.110,0.290,0.600\n", "--tolerance 1e-2"),
    ] {
        assert_eq!(advised(&decompose(table, "")), flags);
        assert_eq!(advised(&decompose(table, "--rule birkhoff").exits(2)), flags);
        assert_eq!(kind(decompose(table, flags)), "permutation");
    }
}

#[test]
fn a_zero_row_is_named_and_stays_zero_in_a_repair() {
    let (table, sandbox) = ("0.3333333,0.3333333,0.3333333\n0,0.5,0.5\n0,0,0\n", Sandbox::new());
    decompose(table, "").says("row 3 is zero");
    sandbox.pipe(table, "decompose - --tolerance 1e-6 -o a.cert").exits(0);
    let repaired = dense::from_json(&sandbox.json("product a.cert")["matrices"]["stdin"]);
    assert_eq!(dense::row_sums(&repaired), [1, 1, 0].map(|sum| ratio(sum, 1)));
}

#[test]
fn a_typo_a_missing_row_and_a_rectangle_are_called_by_their_names() {
    assert_eq!(
        advised(
            &decompose("0.5,0.5,0\n0.4,1.0,0.4\n0,0.5,0.5\n", "")
                .says("every row sums to 1 but row 2, which sums to 1.8")
        ),
        ""
    );
    decompose(",good,weak,lost\ngood,0.9,0.09,0.01\nweak,0.1,0.8,0.1\n", "")
        .refuses(&["the column \"lost\" has no row"]);
    decompose("0.5,0.5\n0.5,0.5\n0.5,0.5\n", "").refuses(&["--rule lottery", "--rule schedule"]);
    decompose("0,1,2\n1,0,2\n1,2,0\n", "--rule birkhoff").refuses(&["--rule schedule"]);
}

#[test]
fn a_tolerance_that_replaces_the_matrix_gets_a_warning_and_is_never_advised() {
    decompose("90,10\n20,80\n", "--tolerance 1e2").says("warning: ").says("was 90 and is now");
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "0.3,0.7\n0.7,0.3\n");
    for (weight, is_slight) in [("0.29", true), ("0.1", false)] {
        let claim = format!(r#"{{"weights": [{weight}, 0.7], "permutations": [[1, 2], [2, 1]]}}"#);
        assert_eq!(
            sandbox.pipe(&claim, "verify - --input a.csv").exits(1).err.contains("--tolerance"),
            is_slight
        );
    }
}

/// A stochastic matrix with no zero, whose columns are far from 1 unless it is doubly stochastic.
fn meant(dice: &mut Dice, states: usize, doubly: bool) -> Dense {
    let mixture = dense::sum(states, &dice.mixture(states, 3 * states));
    let base = |column| {
        if doubly {
            ratio(1, states as i64)
        } else {
            ratio(1 + i64::from(column == 0) * states as i64, 2 * states as i64)
        }
    };
    dense::tabulate(states, |row, column| (&mixture[row][column] + base(column)) / ratio(2, 1))
}

#[test]
fn following_the_notes_recovers_a_matrix_that_was_scaled_rounded_or_transposed() {
    for seed in 0..120_u64 {
        let mut dice = Dice::new(seed);
        let (states, doubly, places) = (3 + dice.below(5) as usize, seed % 2 == 0, 3 + dice.below(6) as u32);
        let (scale, transposed) = (ratio([1, 100, 7][seed as usize / 2 % 3], 1), seed % 4 == 3);
        let original = meant(&mut dice, states, doubly);
        let entry = |row: usize, column: usize| {
            dense::rounded(
                &(&scale * if transposed { &original[column][row] } else { &original[row][column] }),
                places,
            )
        };
        let line =
            |row: &Vec<Number>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(",") + "\n";
        let sandbox = Sandbox::new();
        sandbox.write("a.csv", dense::tabulate(states, entry).iter().map(line).collect::<String>());
        let mut flags = String::new();
        for round in 0.. {
            let more = advised(&sandbox.ok(&format!("decompose a.csv -o a.cert {flags}")));
            if more.is_empty() {
                break;
            }
            assert!(round < 3, "seed {seed}: {flags}, then {more}");
            flags = format!("{flags} {more}");
        }
        let found = dense::from_json(&sandbox.json("product a.cert")["matrices"]["a"]);
        let is_stochastic =
            |matrix: &Dense| dense::row_sums(matrix).iter().all(|sum| (sum - ratio(1, 1)).is_zero());
        assert!(
            is_stochastic(&found) && is_stochastic(&dense::transposed(&found)) == doubly,
            "seed {seed}: {flags}"
        );
        let allowed = dense::last_place(places) * ratio(2 * states as i64, 1) / &scale;
        assert!(dense::deviation(&found, &original) <= allowed, "seed {seed}: {flags}");
    }
}

#[test]
fn advice_keeps_the_rare_transitions_of_a_chain_and_a_repair_that_loses_them_says_so() {
    let (sandbox, rare) = (Sandbox::new(), "0.9999,0.0001,0\n0.0002,0.9997,0.0001\n0,0.0003,0.9996\n");
    sandbox.pipe(rare, "decompose -").exits(0).says("add --tolerance 1e-4.");
    sandbox.pipe(rare, "decompose - --tolerance 1e-4").exits(0).says(": stochastic");
    sandbox
        .pipe(rare, "decompose - --tolerance 1e-3")
        .says("row 3, column 2 was 0.0003 and became 0, and so did 3 more");
    let chances = "0.0005,0.0004\n0.4995,0.3\n0.499,0.3\n";
    sandbox
        .pipe(chances, "decompose - --rule lottery --tolerance 1e-3")
        .says("row 1, column 1 was 0.0005 and became 0");
}

#[test]
fn a_typo_among_columns_of_percents_is_named() {
    let run = Sandbox::new().pipe("70,20,50\n20,50,25\n10,3,25\n", "decompose -");
    run.exits(0).says("every column sums to 100 but column 2, which sums to 73");
}

#[test]
fn a_negative_entry_under_normalize_is_told_as_it_is() {
    let sandbox = Sandbox::new();
    let flags = "decompose - --normalize --tolerance 1e-16";
    sandbox
        .pipe("1,0\n0,-1e-17\n", flags)
        .exits(2)
        .says("its row has no positive sum to be divided by; if it is noise");
    sandbox
        .pipe("1,3\n2,-0.0001\n", flags)
        .exits(2)
        .says("-1/19999, the entry over its row's sum, is negative");
}
