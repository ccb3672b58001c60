//! `certify`: exact weights for another tool's maps, and fewer of them.

use num_traits::{Signed, Zero};
use serde_json::{Value, json};

use crate::dense::{self, Dense, Dice, Term, ratio};
use crate::sandbox::Sandbox;

/// Writes the matrix to a.json and the terms to claim.json.
pub fn submit(sandbox: &Sandbox, matrix: &Dense, terms: &[Term]) {
    let term = |(weight, targets): &Term| {
        let map: Vec<_> = targets.iter().map(|target| target.map(|target| target + 1)).collect();
        json!({"weight": weight.to_string(), "map": map})
    };
    sandbox.write("a.json", dense::to_json(matrix).to_string());
    sandbox.write("claim.json", json!({"terms": terms.iter().map(term).collect::<Value>()}).to_string());
}

/// The certified terms, after checking that they are exact and use only the given maps.
#[track_caller]
fn certified(matrix: &Dense, given: &[Term], flags: &str) -> Vec<Term> {
    let sandbox = Sandbox::new();
    submit(&sandbox, matrix, given);
    sandbox.ok(&format!("certify claim.json --input a.json -o a.cert {flags}"));
    assert_eq!(sandbox.json("verify a.cert --input a.json")["verdict"], "valid");
    let terms = dense::terms(&sandbox.ok("export a.cert").json(), "a");
    assert_eq!(&dense::sum(matrix.len(), &terms), matrix);
    assert!(
        terms.iter().all(|(weight, map)| weight.is_positive() && given.iter().any(|term| term.1 == *map))
    );
    terms
}

pub fn rounded(terms: &[Term], places: u32) -> Vec<Term> {
    terms.iter().map(|(weight, map)| (dense::rounded(weight, places), map.clone())).collect()
}

#[test]
fn exact_terms_keep_their_weights_and_their_order() {
    let terms = [(ratio(2, 7), vec![Some(1), None]), (ratio(3, 1), vec![Some(0), Some(0)])];
    assert_eq!(certified(&dense::sum(2, &terms), &terms, ""), terms);
}

#[test]
fn twice_n_squared_rounded_terms_at_nine_states_become_exact() {
    let exact = Dice::new(9).mixture(9, 162);
    let (matrix, given, sandbox) = (dense::sum(9, &exact), rounded(&exact, 12), Sandbox::new());
    submit(&sandbox, &matrix, &given);
    sandbox.run("verify claim.json --input a.json").exits(1).says("[wrong_sum]");
    sandbox.run("certify claim.json --input a.json -o a.cert").exits(1).says("[wrong_sum]");
    assert!(!sandbox.path("a.cert").exists());
    for (found, given) in certified(&matrix, &given, "--tolerance 1e-9").iter().zip(&given) {
        assert!(found.1 == given.1 && (&found.0 - &given.0).abs() < dense::last_place(8));
    }
}

#[test]
fn dependent_maps_get_nonnegative_weights_even_where_the_true_ones_are_zero() {
    for seed in 0..30 {
        let mut dice = Dice::new(seed);
        let states = 3 + seed as usize % 3;
        let mut terms = dice.mixture(states, 2 + seed as usize % 9);
        let matrix = dense::sum(states, &terms);
        // A solver's noise, on maps that the matrix may have no room for.
        terms.extend((0..12).map(|_| (ratio(dice.below(3), 1000), dice.permutation(states))));
        certified(
            &matrix,
            &rounded(&terms, 3),
            if seed % 2 == 0 { "--tolerance 0.1" } else { "--tolerance 0.1 --reduce" },
        );
    }
}

#[test]
fn weights_that_change_the_scale_leave_the_class_as_it_is() {
    let terms = Dice::new(8).mixture(9, 162);
    let matrix = dense::sum(9, &terms);
    assert!(certified(&matrix, &rounded(&terms, 10), "--tolerance 1e-8 --reduce").len() <= 65);
}

#[test]
fn says_so_where_no_exact_weights_exist() {
    let (small, large) = (ratio(1, 1000), ratio(999, 1000));
    let term = |weight: &dense::Number, map: [usize; 2]| (weight.clone(), map.map(Some).to_vec());
    let uncovered = (vec![term(&large, [0, 1]), term(&small, [1, 0])], vec![term(&ratio(1, 1), [0, 1])]);
    let unequal_sums =
        (vec![term(&large, [0, 1]), (small.clone(), vec![Some(0), None])], vec![term(&large, [0, 1])]);
    // The three maps are independent, and the one solution is negative.
    let mut negative = vec![term(&large, [0, 0]), term(&large, [1, 1]), term(&-&small, [0, 1])];
    let only_negative = (negative.clone(), {
        negative[2].0 = small;
        negative
    });
    for (truth, given) in [uncovered, unequal_sums, only_negative] {
        let sandbox = Sandbox::new();
        submit(&sandbox, &dense::sum(2, &truth), &given);
        sandbox.write("a.cert", "old");
        sandbox.ok("verify claim.json --input a.json --tolerance 0.01");
        let run = sandbox.run("certify claim.json --input a.json --tolerance 0.01 -o a.cert --json").exits(1);
        assert_eq!(run.json()["errors"][0]["code"], "no_exact_weights");
        assert_eq!(sandbox.read("a.cert"), "old");
    }
}

/// By Gaussian elimination on the maps' matrices.
fn are_independent(terms: &[Term]) -> bool {
    let flat = |term: &Term| dense::sum(term.1.len(), std::slice::from_ref(term)).concat();
    let mut rows: Vec<_> = terms.iter().map(flat).collect();
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|value| !value.is_zero()) else { return false };
        for other in &mut rows {
            let factor = &other[pivot] / &row[pivot];
            other.iter_mut().zip(&row).for_each(|(value, along)| *value -= &factor * along);
        }
    }
    true
}

#[test]
fn reduce_leaves_independent_permutations_within_marcus_ree() {
    for states in 1..7 {
        let given = Dice::new(states as u64).mixture(states, 2 * states * states);
        let terms = certified(&dense::sum(states, &given), &given, "--reduce");
        assert!(terms.len() + 2 * states <= states * states + 2 && are_independent(&terms));
    }
}

#[test]
fn reduce_leaves_independent_partial_maps() {
    for seed in 0..6 {
        let mut dice = Dice::new(seed);
        let mut term =
            |_| (ratio(dice.below(9), 7), (0..3).map(|_| (dice.below(4) as usize).checked_sub(1)).collect());
        let given: Vec<Term> = (0..25).map(&mut term).collect();
        assert!(are_independent(&certified(&dense::sum(3, &given), &given, "--reduce")));
    }
}

#[test]
fn symbols_are_certified_by_name_in_the_inputs_order() {
    let claim = r#"{"letters": {"a": [1, 2], "b": [2, 2], "c": [1, 1], "d": [1, null], "e": [2, null]},
                    "source": {"x2": {"a": 1.0001, "b": 2}, "x1": {"c": 1, "d": 1, "e": 3}}}"#;
    let sandbox = Sandbox::new();
    sandbox.pipe(claim, "certify - --input example4.json --tolerance 1e-3 -o a.cert").exits(0);
    let by_the_papers_rule = sandbox.ok("decompose example4.json -o -").out;
    assert_eq!(sandbox.ok("export a.cert").out, sandbox.pipe(&by_the_papers_rule, "export -").out);
}
