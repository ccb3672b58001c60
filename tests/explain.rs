//! `explain`, through the binary. The checks that need TeX, Graphviz or a browser are in tests/render.
#![cfg(feature = "producer")]

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

const FORMS: [&str; 4] = ["text", "latex", "dot", "html"];

/// A folder that holds one certificate.
struct Certificate(TempDir);

impl Certificate {
    fn of(input: &Value, flags: &[&str]) -> Self {
        let certificate = Self(TempDir::new().unwrap());
        fs::write(certificate.0.path().join("A.json"), input.to_string()).unwrap();
        let made = certificate.run(&["decompose", "A.json", "-o", "cert"], flags);
        assert!(made.status.success(), "{made:?}");
        certificate
    }

    fn written(text: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("cert"), text).unwrap();
        Self(folder)
    }

    fn run(&self, command: &[&str], flags: &[&str]) -> Output {
        let mut semidet = Command::new(env!("CARGO_BIN_EXE_semidet"));
        semidet.current_dir(&self.0).args(command).args(flags).output().unwrap()
    }

    fn explain(&self, form: &str, flags: &[&str]) -> String {
        let output = self.run(&["explain", "cert", "--to", form], flags);
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The text, with each run of white space as one space.
    fn words(&self, flags: &[&str]) -> String {
        self.explain("text", flags).split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

fn example_3() -> Certificate {
    Certificate::of(&json!([[2, 4, 6], [2, 2, 8], [3, 3, 6]]), &[])
}

fn example_4() -> Certificate {
    let matrices = json!({"x1": [[2, 3], [1, 0]], "x2": [[1, 2], [0, 3]]});
    Certificate::of(&json!({"states": ["s1", "s2"], "matrices": matrices}), &[])
}

/// For m = 3.
fn example_5() -> Certificate {
    let thirds = |x: i32| json!([[3 - x, x], [2 - x, x + 1]].map(|row| row.map(|top| format!("{top}/3"))));
    let matrices = json!({"0": thirds(0), "1": thirds(1), "2": thirds(2)});
    Certificate::of(&json!({"states": ["s1", "s2"], "matrices": matrices}), &["--rule", "monotone"])
}

/// Pseudorandom positive entries of about this many digits.
fn dense(states: usize, digits: u32) -> Certificate {
    let mut seed = 1_u64;
    let mut entry = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        1 + (seed >> 4) % 10_u64.pow(digits)
    };
    let rows: Vec<Vec<u64>> = (0..states).map(|_| (0..states).map(|_| entry()).collect()).collect();
    Certificate::of(&json!(rows), &[])
}

fn page_data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}

#[test]
fn the_papers_examples_keep_their_text_and_latex() {
    insta::with_settings!({snapshot_path => "../snapshots", omit_expression => true}, {
        for (number, example) in [(3, example_3()), (4, example_4()), (5, example_5())] {
            for form in ["text", "latex"] {
                insta::assert_snapshot!(format!("example_{number}_{form}"), example.explain(form, &[]));
            }
        }
    });
}

#[test]
fn the_diagrams_of_example_4_have_exactly_its_arrows() {
    let dot = example_4().explain("dot", &[]);
    let arrows: Vec<String> =
        dot.lines().filter(|line| line.contains("->")).map(|line| line.trim().replace(r" \n", "")).collect();
    let expected = [
        r#"factor1 -> factor1 [label="z1, z2, z4"];"#,
        r#"factor1 -> factor2 [label="z3, z5"];"#,
        r#"factor2 -> factor1 [label="z1"];"#,
        r#"factor2 -> factor2 [label="z4, z5"];"#,
        r#"input1 -> input1 [label="x1: 2\nx2: 1"];"#,
        r#"input1 -> input2 [label="x1: 3\nx2: 2"];"#,
        r#"input2 -> input1 [label="x1: 1"];"#,
        r#"input2 -> input2 [label="x2: 3"];"#,
    ];
    assert_eq!(arrows, expected);
}

#[test]
fn a_false_certificate_is_not_shown() {
    let text = fs::read_to_string(example_3().0.path().join("cert")).unwrap();
    let damaged = Certificate::written(&text.replace("step 6", "step 5"));
    for form in FORMS {
        let output = damaged.run(&["explain", "cert", "--to", form], &[]);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{form}");
    }
}

#[test]
fn a_range_of_steps_starts_from_the_residual_that_the_earlier_ones_leave() {
    let text = example_3().words(&["--steps", "3"]);
    let rows = ["1 │ 0 [3] 6 1 │ 0 2 6", "2 │ 0 [1] 8 2 │ 0 0 8", "3 │ 0 [3] 6 3 │ 0 2 6"];
    assert_has(&text, &rows);
    assert_has(
        &text,
        &["step 3: 1·z3 after step 3", "Q(A) = … + 1·z3 + …", "4 of 5 steps", "4 of 5 letters"],
    );
}

#[test]
fn a_chosen_symbol_keeps_the_letters_that_it_has_in_the_whole() {
    let text = example_4().words(&["--symbol", "x2"]);
    assert_has(&text, &["Q(x2) = 1·z4 + 2·z5", "1 of 2 symbols"]);
    assert!(!text.contains("x1"));
}

#[test]
fn chosen_states_show_only_their_rows() {
    let latex = example_3().explain("latex", &["--states", "2"]);
    assert_has(&latex, &[r"\begin{pmatrix} 0 & 0 & \underline{8} \end{pmatrix}", "2 of 3 rows"]);
}

#[test]
fn a_choice_that_does_not_exist_is_refused_with_its_cause() {
    let example = example_4();
    for (flag, value, cause) in [
        ("--symbol", "y", r#"unknown symbol "y"; the symbols are "x1", "x2""#),
        ("--steps", "4-", "step 4 is past the end, which comes after 3 steps"),
        ("--states", "3", "state 3 is past the end"),
        ("--steps", "0", "counting from 1"),
        ("--steps", "3-2", "ends before it starts"),
    ] {
        let output = example.run(&["explain", "cert"], &[flag, value]);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert_has(&String::from_utf8_lossy(&output.stderr), &[cause]);
    }
}

#[test]
fn a_letters_weight_counts_its_hidden_steps_too() {
    let repeated = Certificate::written(
        "semidet-certificate 1\nrule given\nstates 1\nsymbol \"x\"\nscale 7\nrow 1 1:5\nstep 2 1:1\n\
         step 3 empties 1:1\ndone terms 2 total 5/7 kind permutation deviation 0\n\
         end states 1 symbols 1 class general\n",
    );
    assert_has(&repeated.words(&["--steps", "1"]), &["step 1: 2/7·z1", "x │ 5/7", "exceeds the Marcus–Ree"]);
}

#[test]
fn a_repair_is_shown_with_its_original() {
    let repaired = Certificate::of(&json!([["1.001", "-0.001"], [0, 1]]), &["--tolerance", "0.01"]);
    assert_has(&repaired.words(&[]), &["Valid after a repair", "1 │ 1.001 -0.001", "more than 1/1000 from"]);
    assert_eq!(page_data(&repaired.explain("html", &[]))["symbols"][0]["original"]["1"], "-0.001");
}

#[test]
fn decimals_are_written_only_where_all_are_exact() {
    let sum = |row: [&str; 2]| Certificate::of(&json!([row, [0, 0]]), &[]).words(&[]);
    assert_has(&sum(["0.05", "12.5"]), &["= 0.05·z1 + 12.5·z2"]);
    assert_has(&sum(["0.1", "1/3"]), &["= 1/10·z1 + 1/3·z2"]);
}

#[test]
fn a_zero_matrix_has_no_steps() {
    let zero = Certificate::of(&json!([[0, 0], [0, 0]]), &[]);
    FORMS.iter().for_each(|form| assert_has(&zero.explain(form, &[]), &["2 states, 1 symbol, 0 letters"]));
}

#[test]
fn text_keeps_to_its_width() {
    let certificate = dense(16, 7);
    for width in [40, 80, 132] {
        let text = certificate.explain("text", &["--width", &width.to_string()]);
        assert_eq!(text.lines().find(|line| line.width() > width), None);
    }
}

#[test]
fn a_dense_certificate_of_200_states_gives_summaries_and_a_page_below_5_mb() {
    let certificate = dense(200, 17);
    let text = certificate.words(&[]);
    assert_has(&text, &["of 40000 steps. Choose with --steps", "192 of 200 rows and 188 of 200 columns"]);
    assert!(text.len() < 50_000);
    let page = certificate.explain("html", &[]);
    assert!(page.len() < 5_000_000);
    assert_eq!(page_data(&page)["symbols"][0]["steps"].as_array().unwrap().len(), 40_000);
}

#[test]
fn a_large_sparse_matrix_shows_fewer_rows_but_all_their_entries() {
    let spread = |step: usize| (0..1000).map(|state| 1 + (state * 7 + step * 300) % 1000).collect::<Vec<_>>();
    let maps = json!({"maps": {"a": spread(0), "b": spread(1), "c": spread(2)}});
    let text = Certificate::of(&maps, &[]).words(&[]);
    assert_has(
        &text,
        &["│ 1 8 15 22 301 308 315 322 601 608 615 622", "996 of 1000 rows", "zero in the rows shown"],
    );
}

#[test]
fn long_names_and_numbers_are_cut_and_stay_distinct() {
    let states = ["a", "b"].map(|end| "n".repeat(100) + end);
    let matrix = json!([[format!("1{}7", "0".repeat(48)), 0], [0, 0]]);
    let text = Certificate::of(&json!({"states": states, "matrices": {"x": matrix}}), &[]).words(&[]);
    assert_has(&text, &["nnn…#1", "nnn…#2", "100000…(38)…000007", "Parts of long names or numbers"]);
}

#[test]
fn names_are_escaped_for_each_form() {
    let states = ["</script><b>", r"\input{x}", "\u{1b}[2J", "\"&lt;/*script*/"];
    let certificate = Certificate::of(&json!({"states": states, "maps": {"é世": [2, 3, 4, 1]}}), &[]);
    let [text, latex, dot, page] = FORMS.map(|form| certificate.explain(form, &[]));
    assert!([&text, &latex, &dot, &page].iter().all(|output| !output.contains('\u{1b}')));
    assert_has(&text, &[r"\u{1b}[2J", "é世"]);
    assert!(latex.is_ascii() && !latex.contains(r"\input"));
    assert_has(&latex, &[r"\symbol{92}input\symbol{123}x\symbol{125}", r"\'{e}<U+4E16>"]);
    assert_has(&dot, &[r#""\\input{x}""#, r#""\"&amp;lt;/*script*/""#]);
    let names = &page_data(&page)["names"];
    assert_eq!([&names["0"], &names["1"], &names["3"]], [states[0], states[1], states[3]]);
}

/// Two people share one room: the example of docs/certificate-2.md.
const ATTIC: &str = "semidet-certificate 2\nrule lottery\nrows 2\ncolumns 1\nrow-name \"Ann\"\nrow-name \"Bob\"\n\
    column-name \"attic\"\nsymbol \"rooms\"\nscale 10\nrow 1 1:3\nrow 2 1:3\n\
    step 3 +1:1\nstep 3 -1:1 +2:1\nstep 4 -2:1\n\
    done terms 3 total 1 kind semideterministic deviation 0\nend rows 2 columns 1 symbols 1 class general\n";

/// [[3, 1, 0], [0, 2, 1]], in which the second row is idle at the end.
const SHOP: &str = "semidet-certificate 2\nrule schedule\nrows 2\ncolumns 3\nsymbol \"shop\"\nscale 1\n\
    row 1 1:3 2:1\nrow 2 2:2 3:1\nstep 2 +1:1 +2:2\nstep 1 -2:2 +2:3\nstep 1 -1:1 +1:2 -2:3\n\
    done terms 3 total 4 kind semideterministic deviation 0\nend rows 2 columns 3 symbols 1 class general\n";

#[test]
fn a_lottery_is_its_named_table_and_its_assignments() {
    assert_has(
        &Certificate::written(ATTIC).words(&[]),
        &[
            "Valid: a lottery for 2 rows and 1 column",
            "Ann │ 0.3 Bob │ 0.3",
            "Assignment 1, probability 0.3 Ann → attic Assignment 2, probability 0.3 Bob → attic \
             Assignment 3, probability 0.4 no pairs",
            "The probabilities of the assignments add up to 1.",
        ],
    );
}

#[test]
fn a_range_of_matchings_starts_at_its_own_time_with_the_pairs_that_earlier_ones_began() {
    assert_has(
        &Certificate::written(SHOP).words(&["--steps", "2"]),
        &[
            "Matching 2, duration 1, from 2 to 3 1 → 1 2 → 3 What",
            "3 matchings, with a total duration of 4",
            "2 of 3 matchings. Choose with --steps.",
        ],
    );
}

#[test]
fn chosen_rows_of_a_schedule_show_only_their_pairs() {
    let shop = Certificate::written(SHOP);
    let parts = ["from 0 to 2 2 → 2 Matching", "from 3 to 4 no pairs in the rows shown", "1 of 2 rows"];
    assert_has(&shop.words(&["--states", "2"]), &parts);
    let refused = shop.run(&["explain", "cert"], &["--states", "3"]);
    assert_eq!(refused.status.code(), Some(2));
    assert_has(
        &String::from_utf8_lossy(&refused.stderr),
        &["row 3 is past the end, which comes after 2 rows"],
    );
}

#[test]
fn the_graphs_of_a_schedule_have_exactly_its_pairs() {
    let dot = Certificate::written(SHOP).explain("dot", &[]);
    let edges: Vec<&str> = dot.lines().filter(|line| line.contains(":e -- ")).map(str::trim).collect();
    let expected = [(1, 1, 1), (1, 2, 2), (2, 1, 1), (2, 2, 3), (3, 1, 2)]
        .map(|(term, row, column)| format!("rows1_{term}:{row}:e -- columns1_{term}:{column}:w;"));
    assert_eq!(edges, expected);
}

#[test]
fn a_symbol_may_have_none_of_the_chosen_matchings() {
    let input = json!({"matrices": {"idle": [[0, 0]], "busy": [[1, 2]]}});
    let certificate = Certificate::of(&input, &["--rule", "schedule"]);
    for form in FORMS {
        let parts = ["0 matchings, with a total", "2 matchings, with a total", "1 of 2 matchings"];
        assert_has(&certificate.explain(form, &["--steps", "2"]), &parts);
    }
}

#[test]
fn every_form_gives_the_deviation_of_a_repaired_lottery() {
    let repaired =
        Certificate::of(&json!([["1.001", "-0.001", 0]]), &["--rule", "lottery", "--tolerance", "0.01"]);
    for form in FORMS {
        assert_has(&repaired.explain(form, &[]), &["Valid after a repair", "more than 1/1000 from"]);
    }
    assert_has(&repaired.words(&[]), &["1 │ 1.001 -0.001 0"]);
}

#[test]
fn a_wide_row_is_listed_and_its_cut_is_marked() {
    let wide = Certificate::of(&json!([vec![1; 30]]), &["--rule", "lottery"]);
    let parts = ["1 → 1 (1), 2 (1),", "11, 12 and others", "The pairs of a row after its first 12."];
    assert_has(&wide.words(&[]), &parts);
    assert_has(&wide.explain("dot", &[]), &["some pairs are left out"]);
    let whole = wide.words(&["--states", "1"]);
    assert!(whole.contains("29, 30 What") && !whole.contains("Left out"), "{whole}");
}

#[test]
fn assignments_of_many_pairs_are_listed_only_up_to_20000_pairs() {
    // The first row needs 50 assignments at least, and each of them has the 4950 ones of the other rows.
    let mut rows = vec![vec!["1"; 50]; 100];
    rows[0].fill("1/50");
    let text =
        Certificate::of(&json!(rows), &["--rule", "lottery"]).words(&["--states", "1-", "--steps", "1-"]);
    assert_has(&text, &["assignments 1–5 of 50", "45 of 50 assignments. Choose with --steps."]);
}

#[test]
fn a_schedule_of_100000_matchings_is_excerpted_in_every_form() {
    // Row 1 takes turns between two columns, while each other row keeps a column of its own.
    let (rows, steps) = (16_000, 100_000);
    let (columns, half, others) = (rows + 1, steps / 2, 2..=rows);
    let mut text = format!("semidet-certificate 2\nrule schedule\nrows {rows}\ncolumns {columns}\n");
    text += &format!("symbol \"x\"\nscale 1\nrow 1 1:{half} 2:{half}\n");
    text.extend(others.clone().map(|row| format!("row {row} {}:{steps}\n", row + 1)));
    text += "step 1 +1:1";
    text.extend(others.map(|row| format!(" +{row}:{}", row + 1)));
    text.extend(["\nstep 1 -1:1 +1:2", "\nstep 1 +1:1 -1:2"].into_iter().cycle().take(steps - 1));
    text += &format!("\ndone terms {steps} total {steps} kind deterministic deviation 0\n");
    text += &format!("end rows {rows} columns {columns} symbols 1 class general\n");

    let certificate = Certificate::written(&text);
    for (form, most) in FORMS.into_iter().zip([20_000, 20_000, 50_000, 5_000_000]) {
        let output = certificate.explain(form, &[]);
        assert!(output.len() < most && output.contains("of 16000 rows"), "{form}: {} bytes", output.len());
    }
    let last = certificate.words(&["--steps", "100000", "--states", "16000"]);
    assert_has(&last, &["Matching 100000, duration 1, from 99999 to 100000 16000 → 16001"]);
}
