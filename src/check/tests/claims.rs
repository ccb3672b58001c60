//! Plain decompositions that hold, and the hints for those that nearly do.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::{attempt, input, summary, verdict, verdict_with, within};
use crate::check::{Class, Demands, Kind, Requirement, Verdict, plain, verify};
use crate::read::Options;

const TENTHS: &str = "[[0.1, 0.2, 0.7], [0.7, 0.1, 0.2], [0.2, 0.7, 0.1]]";

/// A claim on the three rotations, which each weight names by its index.
fn rotations(terms: &[(&str, usize)]) -> String {
    let maps = ["[1, 2, 3]", "[2, 3, 1]", "[3, 1, 2]"];
    let term = |&(weight, map): &(&str, usize)| format!(r#"{{"weight": "{weight}", "map": {}}}"#, maps[map]);
    format!(r#"{{"terms": [{}]}}"#, terms.iter().map(term).collect::<Vec<_>>().join(", "))
}

fn tenths(terms: &[(&str, usize)]) -> Verdict {
    verdict(&rotations(terms), TENTHS)
}

#[test]
fn zero_weights_and_unreduced_fractions_are_valid() {
    let verdict = tenths(&[("2/20", 0), ("0", 1), ("-0.0", 1), ("20%", 1), ("7e-1", 2)]);
    assert_eq!((summary(&verdict), verdict.class), ("valid", Some(Class::DoublyStochastic)));
    assert_eq!((verdict.symbols[0].terms, verdict.symbols[0].optimal), (3, true));
}

#[test]
fn a_map_of_weight_zero_does_not_widen_the_kind() {
    let claim = r#"{"terms": [{"weight": 1, "map": [2, 1]}, {"weight": 0, "map": [1, null]}]}"#;
    assert_eq!(verdict(claim, "[[0, 1], [1, 0]]").symbols[0].kind, Kind::Permutation);
}

#[test]
fn repeated_maps_are_valid_but_longer_than_marcus_ree() {
    let verdict = tenths(&[("1/20", 0), ("1/20", 0), ("1/10", 1), ("1/10", 1), ("1/5", 2), ("1/2", 2)]);
    let symbol = &verdict.symbols[0];
    assert_eq!((summary(&verdict), symbol.terms, symbol.marcus_ree.unwrap().holds), ("valid", 6, false));
}

#[test]
fn float_weights_hold_only_within_a_tolerance_and_get_no_lower_bound() {
    let claim = rotations(&[("0.10000000000000003", 0), ("0.19999999999999998", 1), ("0.7", 2)]);
    let rejected = verdict(&claim, TENTHS);
    assert_eq!(summary(&rejected), "wrong_sum");
    assert_eq!(rejected.notes, ["it would be valid with --tolerance 3e-17"]);
    assert_eq!(summary(&verdict_with(&claim, TENTHS, &within("2.99e-17"))), "wrong_sum");
    let accepted = verdict_with(&claim, TENTHS, &within("3e-17"));
    assert_eq!((summary(&accepted), accepted.symbols[0].lower_bound), ("valid_within_tolerance", None));
    assert_eq!(accepted.deviation.unwrap(), "3/100000000000000000");
}

#[test]
fn a_tiny_error_a_missing_term_and_a_negative_weight_are_invalid() {
    assert_eq!(
        summary(&tenths(&[("0.100000000000000000000000000001", 0), ("1/5", 1), ("7/10", 2)])),
        "wrong_sum"
    );
    assert_eq!(summary(&tenths(&[("1/5", 1), ("7/10", 2)])), "wrong_sum");
    let negative = tenths(&[("3/5", 0), ("-1/2", 0), ("1/5", 1), ("7/10", 2)]);
    assert!(summary(&negative) == "negative_weight" && negative.errors[0].message.contains("term 2"));
}

#[test]
fn no_terms_are_valid_only_for_a_zero_matrix_whatever_the_tolerance() {
    assert_eq!(summary(&verdict(&rotations(&[]), "[[0, 0], [0, 0]]")), "valid");
    assert_eq!(summary(&verdict_with(&rotations(&[]), TENTHS, &within("1"))), "no_terms");
}

#[test]
fn hints_name_the_transpose_and_the_factor() {
    let hints = |terms: &[(&str, usize)]| tenths(terms).notes.join("\n");
    assert!(hints(&[("0.1", 0), ("0.2", 2), ("0.7", 1)]).ends_with("send columns to rows, add --columns"));
    assert_eq!(
        hints(&[("1", 0), ("2", 1), ("7", 2)]),
        "it would be valid after scaling every weight by the factor 1/10"
    );
    assert_eq!(hints(&[("1", 0), ("2", 1), ("8", 2)]), "");
    assert!(hints(&[("0.1", 0), ("0.2", 1), ("0.71", 2)]).starts_with("it would be valid with --tolerance"));
}

#[test]
fn a_negative_entry_of_the_input_counts_towards_the_deviation() {
    let (claim, matrix) =
        (r#"{"terms": [{"weight": 1, "map": [1, 2]}]}"#, "[[1.001, -0.001], [-0.001, 1.001]]");
    assert_eq!(summary(&verdict(claim, matrix)), "wrong_sum");
    assert_eq!(verdict_with(claim, matrix, &within("1e-3")).class, Some(Class::General));
}

#[test]
fn an_optimal_label_is_unconfirmed_unless_a_bound_proves_it() {
    let labelled = |terms: &[(&str, usize)]| {
        verdict(&rotations(terms).replacen('{', r#"{"optimal": true, "#, 1), TENTHS)
    };
    assert!(labelled(&[("0.1", 0), ("0.2", 1), ("0.7", 2)]).notes.is_empty());
    let longer = labelled(&[("0.1", 0), ("0.1", 1), ("0.1", 1), ("0.7", 2)]);
    assert!(longer.is_valid() && !longer.symbols[0].optimal && longer.notes[0].contains("unconfirmed"));
}

#[test]
fn a_missing_input_and_broken_json_get_no_verdict() {
    let code = |file, matrices| attempt(file, matrices, &Demands::default()).unwrap_err().code().to_string();
    assert_eq!(code("B[[1]]", ""), "no_input");
    assert_eq!(code("{\"terms\": [", "[[1]]"), "malformed");
}

#[test]
fn the_class_needs_every_line_of_every_matrix() {
    let class = |rows: &[Vec<&str>]| {
        let states = rows.len();
        let term = |(row, column, weight): (usize, usize, &str)| {
            let map: Vec<_> = (0..states).map(|state| (state == row).then_some(column + 1)).collect();
            json!({"weight": weight, "map": map})
        };
        let cells =
            (0..states).flat_map(|row| (0..states).map(move |column| (row, column, rows[row][column])));
        let claim = json!({"terms": cells.map(term).collect::<Vec<_>>()});
        verdict(&claim.to_string(), &json!(rows).to_string()).class.unwrap()
    };
    let identity = vec![vec!["1", "0", "0"], vec!["0", "1", "0"], vec!["0", "0", "1"]];
    let with_row = |row: usize, values: [&'static str; 3]| {
        let mut rows = identity.clone();
        rows[row] = values.into();
        class(&rows)
    };
    assert_eq!(class(&identity), Class::DoublyStochastic);
    assert_eq!(with_row(2, ["0", "1/2", "1/2"]), Class::Stochastic);
    assert_eq!(with_row(2, ["0", "0", "2"]), Class::General);
    assert_eq!(with_row(2, ["0", "0", "0"]), Class::General);
    let short_columns_first =
        [["1", "0", "0", "0"], ["0", "1", "0", "0"], ["0", "0", "1/2", "1/2"], ["0", "0", "1/4", "3/4"]];
    assert_eq!(class(&short_columns_first.map(Vec::from)), Class::Stochastic);
    let claim = r#"{"letters": {"a": [1, 1], "b": [1, 2]}, "source": {"x": {"a": 1}, "y": {"b": 1}}}"#;
    assert_eq!(verdict(claim, r#"{"maps": {"x": [1, 1], "y": [1, 2]}}"#).class, Some(Class::Stochastic));
}

#[test]
fn a_wrong_sum_is_reported_at_the_first_entry_that_is_furthest_off() {
    let claim = r#"{"letters": {"z": [1, 2]}, "source": {"x": {"z": 1}, "y": {"z": 1}, "w": {"z": 1}}}"#;
    let matrices = r#"{"matrices": {"x": [[2, 0], [0, 1]], "y": [[2, 0], [3, 4]], "w": [[4, 0], [0, 1]]}}"#;
    assert!(verdict(claim, matrices).errors[0].message.starts_with("symbol y, entry (2, 1): "));
}

#[test]
fn the_inputs_entries_at_one_position_add_up() {
    let mut halves = input("[[0.5]]");
    halves.tables[0].entries.extend_from_within(..);
    let verdicts = verify("file", &b"B[[1]]"[..], Some(&halves), &Demands::default()).unwrap();
    assert_eq!(summary(&verdicts[0]), "valid");
}

const SWAP: &str = "[[0, 1], [1, 0]]";

/// A true claim about `SWAP`, with more keys.
fn swap_with(keys: &str) -> String {
    format!(r#"{{"terms": [{{"weight": 1, "map": [2, 1]}}], {keys}}}"#)
}

#[test]
fn keys_that_agree_with_the_terms_need_no_note() {
    let keys = r#""n": 2, "k": 1, "scale": 1, "states": 2, "rows": ["a", "b"], "columns": ["a", "b"], "base": 1,
        "matrix": [[0, 1], [1, 0]], "deviation": "0", "optimal": false"#;
    let verdict = verdict(&swap_with(keys), SWAP);
    assert_eq!((summary(&verdict), verdict.notes.len()), ("valid", 0));
}

#[test]
fn each_key_that_contradicts_the_terms_makes_them_invalid() {
    for (keys, code) in [
        (r#""n": 3"#, "wrong_length"),
        (r#""n": "two""#, "misshapen"),
        (r#""k": 2"#, "unequal_lengths"),
        (r#""scale": 10"#, "misshapen"),
        (r#""rows": 3"#, "wrong_length"),
        (r#""columns": ["a"]"#, "wrong_length"),
        (r#""columns": ["b", "a"]"#, "states_differ"),
        (r#""rows": ["b", "a"]"#, "states_differ"),
        (r#""rows": ["b", "a"], "states": ["a", "b"]"#, "misshapen"),
        (r#""base": 0"#, "bad_target"),
        (r#""matrix": [[1, 0], [0, 1]]"#, "matrix_differs"),
        (r#""matrix": [[1]]"#, "wrong_length"),
        (r#""matrices": {"x": [[1, 0], [0, 1]]}"#, "matrix_differs"),
        (r#""matrices": {"x": [[0, 1], [1, 0]], "y": [[0, 1], [1, 0]]}"#, "misshapen"),
        (r#""weight": 1, "map": [1, 2]"#, "misshapen"),
        (r#""optimal": {"runs": [{"weights": [1], "permutations": [[1, 2]]}]}"#, "misshapen"),
    ] {
        let named = r#"{"states": ["a", "b"], "maps": {"x": [2, 1]}}"#;
        assert_eq!(summary(&verdict(&swap_with(keys), named)), code, "{keys}");
    }
}

#[test]
fn any_other_key_is_named_as_unread() {
    let claim =
        r#"{"terms": [{"weight": 1, "map": [2, 1], "cost": 3}], "matrix": "m.csv", "stats": {"terms": 1}}"#;
    let verdict = verdict(claim, SWAP);
    assert!(verdict.is_valid() && verdict.notes[0].starts_with(r#"the keys "matrix", "stats" are not read"#));
    assert!(verdict.notes[1].starts_with(r#"the key "cost" in its terms is not read"#));
}

#[test]
fn a_deviation_in_the_file_gets_a_note_and_grants_nothing() {
    let claim = swap_with(r#""deviation": "1/2""#);
    assert!(verdict(&claim, SWAP).notes[0].contains("up to 1/2 away"));
    assert_eq!(summary(&verdict(&claim, "[[0.1, 0.9], [1, 0]]")), "wrong_sum");
}

#[test]
fn a_scale_that_is_the_total_of_the_weights_does_not_divide_them() {
    let claim = r#"{"scale": 10, "weights": [3, 7], "permutations": [[1, 2], [2, 1]]}"#;
    assert!(verdict(claim, "[[3, 7], [7, 3]]").notes[0].contains("not divided"));
    assert_eq!(summary(&verdict(claim, "[[0.3, 0.7], [0.7, 0.3]]")), "wrong_sum");
}

#[test]
fn a_base_is_noted_only_where_both_would_fit() {
    let notes = |map, matrix| verdict(&format!("[[1, {map}]]"), matrix).notes.join("\n");
    assert!(notes("[1, 1]", "[[1, 0], [1, 0]]").ends_with("if they count from 0, add --base 0"));
    assert_eq!(notes("[2, 2]", "[[0, 1], [0, 1]]") + &notes("[0, 0]", "[[1, 0], [1, 0]]"), "");
    assert!(notes("[1, 1]", "[[0, 0.999], [0, 1]]").ends_with("valid with --base 0 --tolerance 1e-3"));
}

#[test]
fn states_that_are_named_by_numbers_never_change_a_target_silently() {
    let (first, second) = ("[[1, 0], [1, 0]]", "[[0, 1], [0, 1]]");
    let terms = |states| format!(r#"{{"states": {states}, "terms": [{{"weight": 1, "map": [1, 1]}}]}}"#);
    assert_eq!(summary(&verdict(&terms("[0, 1]"), second)), "valid");
    assert!(verdict(&terms("[1, 2]"), first).notes.is_empty());
    for states in ["[2, 1]", r#"["0", "1"]"#] {
        assert_eq!(attempt(&terms(states), first, &Demands::default()).unwrap_err().code(), "ambiguous");
        let (options, inputs) = (Options { base: Some(1), ..Options::default() }, [input(first)]);
        assert!(
            plain("file", terms(states).as_bytes(), &inputs, &options, &Demands::default()).unwrap()[0]
                .is_valid()
        );
    }
    let exported = r#"{"states": ["0", "1"], "letters": {"z": [1, 1]}, "source": {"x": {"z": "1"}}}"#;
    for claim in [exported, "symbol,letter,weight,0,1\nx,z,1,1,1\n"] {
        let verdict = verdict(claim, first);
        assert!(verdict.is_valid() && verdict.notes[0].contains("places from 1"));
    }
}

#[test]
fn decimals_fractions_and_huge_weights_add_up_in_one_entry() {
    let weights = ["0.5", "1/3", "1.5e-29", "1e-40", "3e8", "300000000", "100000000"];
    let claim = json!({"weights": weights, "permutations": vec![[1]; 7]}).to_string();
    // Three times the sum is 2,100,000,002.5 + 4.5e-29 + 3e-40.
    let thrice = format!("21000000025{}45{}3", "0".repeat(27), "0".repeat(9));
    let matrix = format!(r#"[["{thrice}/3{}"]]"#, "0".repeat(40));
    assert_eq!(summary(&verdict(&claim, &matrix)), "valid");
}

#[test]
fn a_matrix_of_several_bands_adds_up() {
    let shifted = |by: usize| (0..700).map(|state| (state + by) % 700 + 1).collect::<Vec<_>>();
    let claim = json!({"weights": ["0.25", "3/4"], "permutations": [shifted(3), shifted(3)]}).to_string();
    let against = |by| summary(&verdict(&claim, &json!({"maps": {"x": shifted(by)}}).to_string()));
    assert_eq!([against(3), against(4)], ["valid", "wrong_sum"]);
}

/// The verdict on a claim about a rectangle. The input is read as a square with zeros around it, and then cut.
fn rectangle(claim: &str, rows: &[Vec<String>], requirement: Requirement) -> Verdict {
    let size = rows.len().max(rows[0].len());
    let cell = |row: usize, column| rows.get(row).and_then(|row| row.get(column)).map_or("0", String::as_str);
    let square: Vec<Vec<_>> =
        (0..size).map(|row| (0..size).map(|column| cell(row, column)).collect()).collect();
    let mut matrix = input(&json!(square).to_string());
    (matrix.states, matrix.columns, matrix.rectangular) = (rows.len(), rows[0].len(), true);
    let demands = Demands { require: vec![requirement], ..Demands::default() };
    verify("file", claim.as_bytes(), Some(&matrix), &demands).unwrap().remove(0)
}

fn lottery(claim: &str, rows: &str) -> Verdict {
    let rows: Vec<_> = rows.split("; ").map(|row| row.split(' ').map(String::from).collect()).collect();
    rectangle(claim, &rows, Requirement::Lottery)
}

#[test]
fn a_right_sum_that_overfills_a_column_is_no_lottery() {
    let halves = "0.5 0.5; 0.5 0.5; 0.5 0.5; 0.5 0.5";
    let fair = lottery("[[0.5, [1, 1, 2, 2]], [0.5, [2, 2, 1, 1]]]", halves);
    assert!(fair.is_valid() && fair.symbols[0].lottery && !fair.symbols[0].schedule);
    let crowded = lottery("[[0, [1, 1, 2, 2]], [0.5, [1, 1, 1, 1]], [0.5, [2, 2, 2, 2]]]", halves);
    assert_eq!(summary(&crowded), "unmet_lottery");
    assert!(crowded.errors[0].message.contains("term 2 has 4 entries in column 1"));
    assert_eq!(summary(&lottery("[[0.5, [1, 1, 2, 3]], [0.5, [2, 2, 1, 1]]]", halves)), "bad_target");
}

#[test]
fn the_empty_term_counts_in_a_lottery_and_no_tolerance_stands_in_for_it() {
    for empty in ["[null]", "[[]]"] {
        assert_eq!(lottery(&format!("[[0.3, [1]], [0.7, {empty}]]"), "0.3").symbols[0].terms, 2);
    }
    assert_eq!(summary(&lottery("symbol,letter,weight,1\nx,a,3/10,1\nx,b,7/10,\n", "0.3")), "valid");
    let demands = Demands { require: vec![Requirement::Lottery], ..within("1") };
    assert_eq!(summary(&verdict_with("[[0.3, [1]]]", "[[0.3]]", &demands)), "unmet_lottery");
}

#[test]
fn a_relation_needs_a_requirement_and_a_note_names_both() {
    for letter in ["[[1, 2], null]", "[[1, 1], [0, 0]]"] {
        let verdict = verdict(&format!("[[1, {letter}]]"), "[[1, 1], [0, 0]]");
        assert_eq!(summary(&verdict), "not_a_map");
        assert!(verdict.notes[0].ends_with("--require lottery or --require schedule"));
    }
    assert!(!verdict(&swap_with(r#""k": 1"#), SWAP).symbols[0].lottery);
}

#[test]
fn lists_of_targets_and_matrices_are_told_apart_or_noted() {
    for (claim, rows, noted) in [
        ("[[1, [[1, 2], [1, 2]]]]", "1 1; 1 1", false),
        ("[[1, [[1, 1], [1, 1]]]]", "1 1; 1 1", false),
        ("[[1, [[0, 1], [1, 0]]]]", "0 1; 1 0", true),
        ("[[0.5, [[0, 1], [0, 1]]], [0.5, [[0, 2], [0, 2]]]]", "1 0.5 0.5; 1 0.5 0.5", false),
        ("[[0.5, [[1], [1]]], [0.5, [[2], [2]]]]", "0.5 0.5; 0.5 0.5", false),
        ("[[0.5, [[1], [0]]], [0.5, [[0], [1]]]]", "0.5; 0.5", true),
        (r#"[{"weight": 1, "map": [[1], [0]]}]"#, "0 1; 1 0", false),
    ] {
        let verdict = lottery(claim, rows);
        assert_eq!(verdict.deviation.as_deref(), Some("0"), "{claim}");
        assert_eq!(verdict.notes.iter().any(|note| note.contains("0/1 matrix")), noted, "{claim}");
    }
}

/// True claims about `SWAP`. Each `@` is a place for one more key.
const TRUE_CLAIMS: [&str; 7] = [
    r#"{@"terms": [{@"weight": 0.5, "map": [2, 1]}, {"weight": 0.5, @"matrix": [[0, 1], [1, 0]]}]}"#,
    r#"{"weights": [1], @"permutations": [[1, 0]]}"#,
    r#"{@"letters": {@"z": [2, 1]}, "source": {@"x": {@"z": 1}}}"#,
    r#"{@"scaled_doubly_stochastic_matrix": [0, 5, 5, 0], "weights": [5], "permutations": [2, 1]}"#,
    r#"{@"1": {@"n": 2, "scale": 1, "scaled_doubly_stochastic_matrix": [0, 1, 1, 0], "weights": [1], "permutations": [2, 1]}}"#,
    r#"[{@"P": [[0, 1, 1, 0]], "w": [1]}, {@"terms": [[1, [2, 1]]]}]"#,
    r#"[{@"weight": 1, "map": [2, 1]}]"#,
];

/// Members that are false beside any of those.
const FALSE_MEMBERS: [&str; 17] = [
    r#""terms": [{"weight": 1, "map": [1, 2]}]"#,
    r#""terms": [[1, [1, 2]]]"#,
    r#""weights": [9], "permutations": [[1, 2]]"#,
    r#""w": [9], "P": [[1, 0, 0, 1]]"#,
    r#""letters": {"i": [1, 2]}, "source": {"x": {"i": 1}}"#,
    r#""n": 2, "scale": 1, "scaled_doubly_stochastic_matrix": [0, 1, 1, 0], "weights": [1], "permutations": [1, 2]"#,
    r#""weight": 9, "map": [1, 2]"#,
    r#""matrix": [[1, 0], [0, 1]]"#,
    r#""matrices": {"x": [[1, 0], [0, 1]]}"#,
    r#""scale": 7"#,
    r#""n": 7"#,
    r#""k": 7"#,
    r#""states": ["a", "b", "c"]"#,
    r#""rows": 7"#,
    r#""columns": 7"#,
    r#""base": 7"#,
    r#""deviation": "1/2""#,
];

/// Keys to nest them under, known ones too.
const OUTER_KEYS: [&str; 14] = [
    "meta",
    "_x",
    "_license",
    "",
    "2",
    "id",
    "optimal",
    "deviation",
    "base",
    "rows",
    "n",
    "k",
    "matrix",
    "matrices",
];

fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..Default::default()
    }
}

/// A term of a small rectangle: its weight in units, and its entries as bits, four to a row.
type BitTerm = (u128, u16);

/// The two definitions, word for word. `units` make 1.
fn naive(terms: &[BitTerm], (rows, columns): (usize, usize), units: u128) -> [bool; 2] {
    let row_lines = (0..rows).map(|row| 0xf_u16 << (4 * row));
    let lines: Vec<u16> = row_lines.chain((0..columns).map(|column| 0x1111 << column)).collect();
    let terms: Vec<_> = terms.iter().filter(|term| term.0 != 0).collect();
    let count = |ones: u16, line: u16| u128::from((ones & line).count_ones());
    let sum = |line| terms.iter().map(|(weight, ones)| weight * count(*ones, line)).sum::<u128>();
    let all = |holds: &dyn Fn(u128, u128) -> bool| {
        terms.iter().all(|term| lines.iter().all(|&line| holds(count(term.1, line), sum(line))))
    };
    let total: u128 = terms.iter().map(|term| term.0).sum();
    [
        total == units && all(&|count, sum| count == sum / units || count == sum.div_ceil(units)),
        Some(total) == lines.iter().map(|&line| sum(line)).max() && all(&|count, _| count <= 1),
    ]
}

/// The terms as lists of targets, as matrices, or as CSV.
fn spell(terms: &[BitTerm], (rows, columns): (usize, usize), units: u128, form: u8) -> String {
    let targets =
        |ones: u16, row| (1..=columns).filter(move |column| ones >> (4 * row + column - 1) & 1 == 1);
    let term = |(index, &(weight, ones)): (usize, &BitTerm)| {
        let weight = format!("{weight}/{units}");
        let lists: Vec<Vec<_>> = (0..rows).map(|row| targets(ones, row).collect()).collect();
        let bits =
            |list: &Vec<_>| (1..=columns).map(|column| u8::from(list.contains(&column))).collect::<Vec<_>>();
        let cell = |list: &Vec<usize>| list.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
        match form {
            0 => json!({"weight": weight, "map": lists}).to_string(),
            1 => json!({"weight": weight, "matrix": lists.iter().map(bits).collect::<Vec<_>>()}).to_string(),
            _ => format!("x,z{index},{weight},{}", lists.iter().map(cell).collect::<Vec<_>>().join(",")),
        }
    };
    let terms: Vec<_> = terms.iter().enumerate().map(term).collect();
    let header: String = (1..=rows).map(|row| format!(",{row}")).collect();
    match form {
        0 | 1 => format!("[{}]", terms.join(",")),
        _ => format!("symbol,letter,weight{header}\n{}", terms.join("\n")),
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_false_claim_or_a_contradicting_key_at_any_depth_is_never_a_bare_valid(
        claim in prop::sample::select(&TRUE_CLAIMS[..]),
        place in any::<prop::sample::Index>(),
        member in prop::sample::select(&FALSE_MEMBERS[..]),
        nesting in prop::collection::vec((prop::sample::select(&OUTER_KEYS[..]), any::<bool>()), 0..4),
    ) {
        let notes = |text: &str| {
            let verdicts = attempt(text, SWAP, &Demands::default()).ok()?;
            let notes = verdicts.iter().map(|verdict| verdict.is_valid().then_some(verdict.notes.len()));
            notes.sum::<Option<usize>>()
        };
        let before = notes(&claim.replace('@', "")).unwrap();
        let nest = |inner, (key, listed): &(&str, bool)| match listed {
            true => format!(r#""{key}": [{{{inner}}}]"#),
            false => format!(r#""{key}": {{{inner}}}"#),
        };
        let added = nesting.iter().fold(member.to_string(), nest);
        let (at, _) = claim.match_indices('@').nth(place.index(claim.matches('@').count())).unwrap();
        let text = format!("{}{added}, {}", &claim[..at], &claim[at..]).replace('@', "");
        let is_claim = FALSE_MEMBERS[..7].contains(&member);
        prop_assert!(notes(&text).is_none_or(|after| after > before && !is_claim), "{text}");
    }

    #[test]
    fn both_requirements_agree_with_their_definitions(
        size in (1_usize..=4, 1_usize..=4),
        drawn in prop::collection::vec((0_u128..4, any::<u16>(), any::<u16>()), 1..5),
        (sparse, huge, short) in any::<(bool, bool, bool)>(),
        form in 0_u8..3,
    ) {
        let inside = (0..size.0).map(|row| ((1_u16 << size.1) - 1) << (4 * row)).sum::<u16>();
        let widen = |weight: u128| if huge && weight != 0 { (weight << 70) + 1 } else { weight };
        let term = |&(weight, a, b): &(u128, u16, u16)| (widen(weight), a & inside & if sparse { b } else { a });
        let terms: Vec<BitTerm> = drawn.iter().map(term).collect();
        let units = (terms.iter().map(|term| term.0).sum::<u128>() + u128::from(short && form == 0)).max(1);
        let entry = |bit: usize| terms.iter().filter(|term| term.1 >> bit & 1 == 1).map(|term| term.0).sum::<u128>();
        let row = |row| (0..size.1).map(|column| format!("{}/{units}", entry(4 * row + column))).collect();
        let rows: Vec<Vec<String>> = (0..size.0).map(row).collect();
        let (claim, expected) = (spell(&terms, size, units, form), naive(&terms, size, units));
        let requirements = [(Requirement::Lottery, "unmet_lottery"), (Requirement::Schedule, "unmet_schedule")];
        for ((requirement, code), holds) in requirements.into_iter().zip(expected) {
            let verdict = rectangle(&claim, &rows, requirement);
            prop_assert_eq!(summary(&verdict), if holds { "valid" } else { code }, "{}", claim);
            prop_assert_eq!([verdict.symbols[0].lottery, verdict.symbols[0].schedule], expected);
        }
    }
}
