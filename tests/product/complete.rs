//! `certify --complete`, and exact weights for many dependent maps.

use num_traits::Signed;

use crate::certify::{rounded, submit};
use crate::dense::{self, Dice, ratio};
use crate::sandbox::Sandbox;

#[test]
fn a_solver_that_stopped_early_is_completed_with_its_own_maps_kept() {
    for seed in 0..8 {
        let (states, sandbox) = (4 + seed as usize, Sandbox::new());
        let mut terms = Dice::new(seed).mixture(states, 2 * states);
        terms.iter_mut().take(states).for_each(|term| term.0 /= ratio(10_000, 1));
        let (matrix, given) = (dense::sum(states, &terms), rounded(&terms[states..], 8));
        submit(&sandbox, &matrix, &given);
        let command = "certify claim.json --input a.json -o a.cert --tolerance 1e-3";
        sandbox.run(command).exits(1).says("[no_exact_weights]").says("--complete");
        sandbox.ok(&format!("{command} --complete")).says("of total weight");
        sandbox.ok("verify a.cert --input a.json --require permutation");
        let found = dense::terms(&sandbox.ok("export a.cert").json(), "a");
        assert_eq!(dense::sum(states, &found), matrix);
        let weight = |terms: &[dense::Term], map| {
            terms.iter().filter(|term| term.1 == map).map(|term| &term.0).sum::<dense::Number>()
        };
        assert!(given.iter().all(
            |(_, map)| (weight(&found, map.clone()) - weight(&given, map.clone())).abs() < ratio(1, 1000)
        ));
    }
}

#[test]
fn permutations_cannot_be_completed_to_a_matrix_with_unequal_sums() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "0.5,0.5\n0.5,0.5001\n");
    let claim = r#"{"weights": [0.5, 0.5], "permutations": [[1, 2], [2, 1]]}"#;
    sandbox
        .pipe(claim, "certify - --input a.csv --tolerance 1e-3 --complete")
        .exits(1)
        .says("decompose --tolerance");
    // The rows have one sum here, and the first answer must not send the user to a flag that fails.
    sandbox.write("a.csv", "0.98,0.02\n0.01,0.99\n");
    sandbox
        .pipe(r#"[{"weight": 0.98, "map": [1, 2]}]"#, "certify - --input a.csv --tolerance 0.05")
        .exits(1)
        .says("They are permutations, but the matrix's rows and columns differ in their sums, so --complete cannot");
}

#[test]
fn many_dependent_rounded_permutations_are_reduced_to_the_bound() {
    let (exact, sandbox) = (Dice::new(1).mixture(12, 288), Sandbox::new());
    submit(&sandbox, &dense::sum(12, &exact), &rounded(&exact, 10));
    sandbox.ok("certify claim.json --input a.json --tolerance 1e-8 --reduce --require marcus-ree -o a.cert");
    assert_eq!(sandbox.json("verify a.cert --input a.json")["symbols"][0]["terms"], 122);
}
