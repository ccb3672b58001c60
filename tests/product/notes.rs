//! What `inspect` and `decompose` say about input that is almost stochastic.

use serde_json::json;

use crate::sandbox::Sandbox;

/// The notes on a table, which both commands must agree on.
fn notes(table: &str) -> String {
    let sandbox = Sandbox::new();
    let [inspect, decompose] =
        ["inspect -", "decompose -"].map(|command| sandbox.pipe(table, command).exits(0).err);
    assert_eq!(inspect, decompose);
    inspect
}

#[test]
fn the_tolerance_that_a_note_names_does_repair_the_input() {
    for (table, place, class) in [
        ("0.3333,0.3333,0.3333\n0.5,0.25,0.25\n0,0.6667,0.3333\n", "row 1 sums to 0.9999", "stochastic"),
        ("0.33,0.33,0.33\n0.33,0.33,0.33\n0.33,0.33,0.33\n", "row 1 sums to 0.99", "doubly_stochastic"),
        ("0.333,0.667,0\n0.333,0.167,0.5\n0.333,0.167,0.5\n", "not doubly stochastic", "doubly_stochastic"),
        ("0.5,0.5\n0.30000000000000004,0.7\n", "row 2 sums to 1.00000000000000004", "stochastic"),
        ("1,1e-200\n0,1\n", "row 1 misses 1 by at least 1e-200", "doubly_stochastic"),
    ] {
        let notes = notes(table);
        assert!(notes.contains(place), "{notes}");
        let tolerance = notes.split("--tolerance ").nth(1).unwrap().trim_end().trim_end_matches('.');
        let run = Sandbox::new().pipe(table, &format!("decompose - --json --tolerance {tolerance}")).exits(0);
        assert_eq!(run.json()["class"], class);
    }
}

#[test]
fn columns_that_sum_to_one_suggest_the_flag() {
    for table in ["0.9,0.5\n0.1,0.5\n", "0.333,1,0.5\n0.333,0,0.5\n0.333,0,0\n"] {
        assert!(notes(table).contains("add --columns"));
        Sandbox::new().pipe(table, "decompose - --tolerance 1e-3").exits(0).says("add --columns");
        let run = Sandbox::new().pipe(table, "decompose - --columns --tolerance 1e-3 --json").exits(0);
        assert_eq!(run.json()["class"], "stochastic");
    }
}

#[test]
fn exact_input_gets_no_note() {
    for table in [
        "0.1,0.9\n0.9,0.1\n",
        "0.9,0.1\n0.5,0.5\n",
        "0.51,0.49\n0.5,0.5\n",
        "0.7,0.2,0.1\n0.2,0.5,0.3\n0.1,0.35,0.55\n",
    ] {
        assert_eq!(notes(table), "", "{table}");
    }
}

#[test]
fn a_repair_that_cannot_be_made_says_why() {
    let sandbox = Sandbox::new();
    sandbox.ok("decompose rounded.csv --tolerance 1e-6").says("valid: general").says("--tolerance 1e-4");
    sandbox.pipe("0.5,0.5\n0,0\n", "decompose - --tolerance 0.1").exits(0).says("row 2 is zero");
}

#[test]
fn inspect_shows_the_format_the_labels_the_class_and_the_worst_lines() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("inspect weather.csv");
    assert_eq!((&found["states"], &found["class"]), (&json!(3), &json!("stochastic")));
    assert_eq!(found["state_names"], json!(["sun", "cloud", "rain"]));
    assert_eq!(
        (&found["symbols"][0]["name"], &found["symbols"][0]["nonzeros"]),
        (&json!("weather"), &json!(8))
    );
    assert_eq!(
        sandbox.json("inspect rounded.csv")["symbols"][0]["worst_row"],
        json!({"index": 1, "sum": "9999/10000"})
    );
    sandbox.ok("inspect weather.csv").says("read as table").says("all rows sum to 1");
}
