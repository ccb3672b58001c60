//! Files of each released format, which every later release must read. Never change a file in tests/frozen or
//! tests/frozen-2.

use serde_json::json;

use crate::sandbox::Sandbox;

fn frozen() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/frozen", ".");
    sandbox
}

#[test]
fn a_certificate_of_each_rule_is_still_valid() {
    let sandbox = frozen();
    for (rule, input, flags) in [
        ("paper", "example4.json", ""),
        ("monotone", "example2.json", ""),
        ("birkhoff", "thirds.csv", "--tolerance 1e-4 --require marcus-ree"),
        ("short", "two_lines.csv", "--require optimal"),
        ("given", "tenths.csv", "--require permutation"),
    ] {
        assert!(
            sandbox
                .read(&format!("{rule}.cert"))
                .starts_with(&format!("semidet-certificate 1\nrule {rule}\n"))
        );
        sandbox.ok(&format!("verify {rule}.cert --input {input} {flags}"));
        sandbox.write("terms", sandbox.ok(&format!("export {rule}.cert")).out);
        sandbox.ok(&format!("verify terms --input {input} --tolerance 1e-4"));
    }
}

#[test]
fn a_repair_and_a_bound_still_mean_the_same() {
    let sandbox = frozen();
    assert_eq!(sandbox.json("verify birkhoff.cert --tolerance 1e-4")["deviation"], "1/30000");
    sandbox.run("verify birkhoff.cert").exits(1);
    // Rows (1, 4) and (2, 3) have no equal part, so they need 2 + 2 − 1 terms.
    assert_eq!(sandbox.json("verify short.cert")["symbols"][0]["lower_bound"], json!(3));
}

#[test]
fn a_corpus_with_every_key_still_passes() {
    frozen().ok("corpus .").says("14 cases: 14 passed");
}

#[test]
fn lotteries_and_schedules_of_format_2_are_still_valid_and_give_the_same_draws() {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/frozen-2", ".");
    assert!(sandbox.read("lottery.cert").starts_with("semidet-certificate 2\nrule lottery\n"));
    sandbox.ok("corpus .").says("5 cases: 5 passed");
}
