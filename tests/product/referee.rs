//! `verify`, `certify` and `product` say which decomposition they read, and about which matrices.

use crate::sandbox::Sandbox;

fn referee() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("corpus/referee", ".");
    sandbox
}

fn entry(id: &str) -> String {
    format!(
        r#""{id}": {{"n": 2, "scale": 1, "scaled_doubly_stochastic_matrix": [1, 0, 0, 1],
            "weights": [1], "permutations": [1, 2]}}"#
    )
}

#[test]
fn a_wrong_guess_of_the_base_names_that_flag_and_no_tolerance() {
    let sandbox = referee();
    let run = sandbox.run("verify start.json --input start.tra").exits(1).says("valid with --base 0");
    assert!(!run.err.contains("tolerance"), "{}", run.err);
    assert_eq!(sandbox.json("verify start.json --input start.tra --base 0")["notes"].to_string(), "[]");
    sandbox.ok("product start.json").says("counted from 1");
}

#[test]
fn a_fixed_base_cannot_be_changed() {
    let sandbox = referee();
    sandbox.run("verify qoblib_instance.json --base 0").refuses(&["QOBLIB always counts from 1"]);
    sandbox.ok("verify qoblib_instance.json --base 1");
    sandbox.write("zero.csv", "symbol,letter,weight,1,2\nx,z,1,1,0\n");
    sandbox.run("verify zero.csv --input b.csv").exits(1).says("[bad_target]").says("--base 0");
    sandbox.ok("verify zero.csv --input b.csv --base 0");
    sandbox.ok("verify pairs.json --input quarters.csv --base 0").says("--base has no effect");
}

#[test]
fn symbols_that_pair_by_position_are_named_with_their_files() {
    let sandbox = referee();
    sandbox.ok("verify other_names.json --input a.csv b.csv").says(r#""B" with a.csv, "A" with b.csv"#);
    sandbox.ok("certify other_names.json --input a.csv b.csv").says("by position");
}

#[test]
fn every_input_file_is_compared() {
    let sandbox = referee();
    sandbox.write("ab.json", format!("{{{}, {}}}", entry("a"), entry("b")));
    sandbox.write("cd.json", format!("{{{}, {}}}", entry("c"), entry("d")));
    sandbox.write("ac.json", format!("{{{}, {}}}", entry("a"), entry("c")));
    sandbox.ok("verify ac.json --input ab.json cd.json").says("leaves out 2");
    sandbox.run("verify ab.json --input ab.json cd.json").exits(1).says("cd.json");
    sandbox.run("certify two_entries.json --input two_entries.json b.csv --select a").exits(1).says("b.csv");
}

#[test]
fn select_picks_from_a_list_or_from_the_input_and_is_never_ignored() {
    let sandbox = referee();
    sandbox.write("list.json", format!("[{}, [[1, [1, 2]]]]", sandbox.read("pairs.json")));
    sandbox.run("verify list.json --input quarters.csv").exits(1).says("invalid: 1 of 2");
    sandbox.run("certify list.json --input quarters.csv").refuses(&["--select", r#""1", "2""#]);
    sandbox.ok("certify list.json --input quarters.csv --select 1").says("other 1 in its list");
    sandbox.run("verify list.json --input quarters.csv --select 3").refuses(&["does not apply"]);
    sandbox.run("verify pairs.json --input quarters.csv --select 1").refuses(&["does not apply"]);
}

#[test]
fn a_claims_csv_takes_the_flags_for_tables_without_losing_what_it_shows_itself() {
    let sandbox = referee();
    sandbox.write("named.json", r#"{"states": ["ж", "b"], "maps": {"x": [2, 1]}}"#);
    sandbox.write("coded.csv", b"symbol,letter,weight,\xe6,b\nx,z,1,2,1\n");
    sandbox.run("verify coded.csv --input named.json").exits(1).says("[states_differ]");
    sandbox.write("input.csv", b";\xe6;b\n\xe6;0;0,5\nb;0,5;0\n");
    sandbox.write("plain.csv", "symbol,letter,weight,ж,b\nx,z,0.5,2,1\n");
    sandbox.write("coded.csv", b"symbol,letter,weight,\xe6,b\nx,z,1/2,2,1\n");
    for claim in ["coded.csv", "plain.csv"] {
        let flags = "--encoding windows-1251 --separator semicolon --decimal comma";
        sandbox.ok(&format!("verify {claim} --input input.csv {flags}"));
    }
    sandbox.write("spaced.txt", "symbol letter weight 1 2\nx z 1 2 1\n");
    sandbox.ok("verify spaced.txt --input named.json --separator space");
}

#[test]
fn product_refuses_what_verify_would_reject_but_takes_any_matrix_as_a_letter() {
    let sandbox = referee();
    for (claim, cause) in [
        (r#"{"weights": [2, -1], "permutations": [[1, 2], [2, 1]]}"#, "term 2 has the weight -1"),
        (r#"{"weights": [1], "permutations": [[1, 1]]}"#, "no permutation"),
        (r#"{"weights": [1], "permutations": [[[2, 0], [0, 2]]]}"#, "not 1"),
        (r#"{"terms": [{"weight": 1, "map": [[1, 2], null]}]}"#, "several targets"),
        (r#"{"terms": [{"weight": 1, "map": [2, 1]}], "matrix": [[1, 0], [0, 1]]}"#, "beside the terms"),
        (r#"{"terms": [{"weight": 1, "map": [2, 1]}], "scale": 10}"#, "scale"),
        (&sandbox.read("unread_keys.json"), "\"k\""),
        (&sandbox.read("two_claims.json"), "second decomposition"),
    ] {
        sandbox.pipe(claim, "product -").refuses(&[cause]);
    }
    let general = r#"{"terms": [{"weight": 2, "matrix": [[1, 3], [0, 0.5]]}]}"#;
    let product = sandbox.pipe(general, "product - --json").exits(0).json();
    assert_eq!(product["matrices"]["stdin"].to_string(), r#"[["2","6"],["0","1"]]"#);
    sandbox.ok("product one_inexact.json --select a").says("the entry's matrix has 7/10");
}

#[test]
fn an_empty_symbol_name_survives_every_export() {
    let sandbox = Sandbox::new();
    sandbox.write("a.json", r#"{"maps": {"b": [1, 2], "": [2, 1]}}"#);
    sandbox.ok("decompose a.json -o a.cert");
    for form in ["json", "csv", "qoblib"] {
        sandbox.write("terms", sandbox.ok(&format!("export a.cert --to {form}")).out);
        sandbox.ok("verify terms --input a.json");
    }
    assert_eq!(sandbox.json("inspect terms --select ''")["symbols"][0]["name"], "");
}

#[test]
fn a_lotterys_rows_and_columns_have_names_of_their_own() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", ",attic,loft,shed\nAda,1,0.5,0.5\nBen,0,0.5,0.5\n");
    let check = |keys: &str| {
        let claim = format!(r#"{{{keys}, "terms": [[0.5, [[1, 2], 3]], [0.5, [[1, 3], 2]]]}}"#);
        sandbox.pipe(&claim, "verify - --input a.csv --require lottery --json")
    };
    let verdict = check(r#""rows": ["Ada", "Ben"], "columns": ["attic", "loft", "shed"]"#).exits(0).json();
    assert_eq!([&verdict["states"], &verdict["columns"]], [2, 3]);
    assert_eq!(verdict["symbols"][0]["kind"], "relation");
    for keys in [r#""rows": ["Ben", "Ada"]"#, r#""columns": ["attic", "shed", "loft"]"#, r#""columns": 4"#] {
        check(keys).exits(1).says("states_differ");
    }
    let table = "symbol,letter,weight,Ada,Ben\na,z1,1/2,1 2,3\na,z2,1/2,1 3,2\n";
    sandbox.pipe(table, "verify - --input a.csv --require lottery").exits(0);
    sandbox
        .pipe(table, "verify - --input a.csv --require schedule")
        .exits(1)
        .says(r#"2 entries in row "Ada""#);
}

#[test]
fn states_are_not_taken_for_columns_that_stand_in_another_order() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", ",b,a\na,1,0\nb,0,1\n");
    let check = |claim| sandbox.pipe(claim, "verify - --input a.csv --require schedule");
    check(r#"{"states": ["a", "b"], "terms": [[1, [1, 2]]]}"#).exits(1).says("[states_differ]");
    check("[[1, [1, 2]]]").exits(0).says("in another order");
}

#[test]
fn whatever_is_made_from_a_repair_carries_its_deviation() {
    let sandbox = Sandbox::new();
    sandbox.pipe("0.3,0.69\n0.7,0.3\n", "decompose - --tolerance 0.01 -o a.cert").exits(0);
    for command in [
        "export a.cert",
        "sample a.cert --json",
        "product a.cert --json",
        "product a.cert --word stdin --json",
    ] {
        assert_eq!(sandbox.ok(command).json()["deviation"], "1/100", "{command}");
    }
    assert_eq!(sandbox.ok("export a.cert --to qoblib").json()["1"]["deviation"], "1/100");
    sandbox.write("a.json", sandbox.ok("export a.cert").out);
    assert_eq!(sandbox.json("product a.json")["deviation"], "1/100");
}

#[test]
fn product_says_which_base_it_took() {
    let sandbox = Sandbox::new();
    sandbox.write("a.json", r#"{"terms": [{"weight": 1, "map": [1, 1]}]}"#);
    let guessed = sandbox.ok("product a.json --json").says("--base 0").json();
    assert_eq!(guessed["matrices"]["a"].to_string(), r#"[["1","0"],["1","0"]]"#);
    assert_eq!(
        sandbox.json("product a.json --base 0")["matrices"]["a"].to_string(),
        r#"[["0","1"],["0","1"]]"#
    );
}

#[test]
fn a_summary_counts_exact_and_inexact_entries_apart() {
    let entry = |id, last| {
        format!(
            r#""{id}": {{"id": "{id}", "n": 2, "scale": 10, "permutations": [1, 2, 2, 1], "scaled_doubly_stochastic_matrix": [3, 7, 7, 3], "weights": [3, {last}]}}"#
        )
    };
    let claims = format!("{{{}, {}}}", entry("1", 6), entry("2", 7));
    Sandbox::new()
        .pipe(&claims, "verify - --tolerance 0.1")
        .exits(0)
        .says("1 exactly, and 1 only within tolerance");
}

#[test]
fn the_states_of_a_claim_are_compared_with_a_header_alone() {
    let sandbox = referee();
    sandbox.write("headed.csv", "a,b\n1,0\n1,0\n");
    for (states, code) in [(r#"["a", "b"]"#, 0), (r#"["b", "a"]"#, 1)] {
        sandbox.write(
            "claim.json",
            format!(r#"{{"states": {states}, "terms": [{{"weight": 1, "map": [1, 1]}}]}}"#),
        );
        sandbox.run("verify claim.json --input headed.csv").exits(code);
        sandbox.run("verify claim.json --input headed.csv --require lottery").exits(code);
    }
}

#[test]
fn an_order_of_states_that_no_file_shows_is_named_or_refused() {
    let sandbox = referee();
    sandbox.write("x.csv", ",a,b\na,1,0\nb,1,0\n");
    sandbox.write("y.csv", ",b,a\nb,1,0\na,1,0\n");
    let term = r#""terms": [{"weight": 1, "map": [1, 1]}]"#;
    sandbox.write("list.json", format!(r#"[{{"id": "x", {term}}}, {{"id": "y", {term}}}]"#));
    for files in ["x.csv y.csv", "y.csv x.csv"] {
        sandbox.run(&format!("verify list.json --input {files}")).exits(2).says("two orders");
    }
    sandbox.write(
        "both.json",
        r#"{"letters": {"p": [1, 1], "q": [2, 2]}, "source": {"x": {"p": 1}, "y": {"q": 1}}}"#,
    );
    sandbox.ok("verify both.json --input x.csv y.csv").says(r#"in the order "a", "b""#);
    sandbox.run("verify both.json --input y.csv x.csv").exits(1).says(r#"in the order "b", "a""#);

    sandbox.write("pairs.csv", "paper,reviewer,probability\np1,Zoe,1\np2,Ann,1\n");
    sandbox.write("bare.json", r#"{"terms": [{"weight": 1, "map": [1, 2]}]}"#);
    sandbox.ok("verify bare.json --input pairs.csv --require lottery").says(r#"in the order "Zoe", "Ann""#);
}
