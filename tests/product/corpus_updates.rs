//! A corpus that could pass without testing anything, or lose a file to an update, is refused.

use crate::sandbox::Sandbox;

fn corpus(cases: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("c/m.csv", "0.3,0.7\n0.7,0.3\n");
    sandbox.write("c/n.csv", "1,2\n3,4\n");
    sandbox.write("c/two.json", r#"{"matrices": {"a": [[1]], "b": [[2]]}}"#);
    sandbox.ok("decompose c/m.csv --rule monotone -o c/m.cert");
    cases.iter().for_each(|(name, text)| sandbox.write(format!("c/{name}"), text));
    sandbox
}

#[test]
fn an_update_that_would_lose_a_file_or_could_not_pass_again_changes_nothing() {
    let sound = "input = 'm.csv'\nstored = 'new.cert'";
    for (first, second, cause) in [
        ("input = 'n.csv'\nexpect.term = 3", "input = 'm.csv'\nstored = 'n.csv'", "not updated"),
        ("input = 'n.csv'", "input = 'm.csv'\nstored = 'n.csv'", "never overwritten"),
        ("claim = 'm.cert'", "input = 'm.csv'\nstored = './m.cert'", "never overwritten"),
        ("input = 'n.csv'\nstored = '../c/new.cert'", sound, "stores another output"),
        ("command = 'sample'\nclaim = 'm.cert'\nstored = 'out.txt'", sound, "without --seed"),
        ("input = 'n.csv'\nflags = '--rule short --time 0'\nstored = 'out.txt'", sound, "with --time"),
    ] {
        let sandbox = corpus(&[("a.toml", first), ("b.toml", second)]);
        let contents = || {
            sandbox.files().into_iter().map(|file| (std::fs::read(&file).unwrap(), file)).collect::<Vec<_>>()
        };
        let before = contents();
        sandbox.run("corpus c --update").exits(2).says(cause);
        assert!(before == contents(), "{first}");
    }
}

#[test]
fn two_cases_may_store_the_same_output_in_one_file() {
    let case = "input = 'm.csv'\nstored = 'out.cert'";
    let sandbox = corpus(&[("a.toml", case), ("b.toml", case)]);
    sandbox.ok("corpus c --update").says("2 updated");
    sandbox.ok("corpus c").says("2 passed");
}

#[test]
fn a_case_that_expects_nothing_or_would_be_overlooked_is_an_error() {
    for (name, text, cause) in [
        ("b.toml", "input = 'm.csv'\nexpect.terms = []", "expects nothing"),
        ("b.toml", "input = 'm.csv'\nexpect.kind = []", "expects nothing"),
        ("b.toml", "input = 'm.csv'\nexpect.mentions = ''", "expects nothing"),
        ("b.toml", "input = 'two.json'\nexpect.terms = [1]", "1 value for 2 symbols"),
        ("b.tml", "claim = 'm.cert'", "does not end in .toml"),
        ("b.toml.txt", "claim = 'm.cert'", "does not end in .toml"),
    ] {
        corpus(&[("a.toml", "input = 'm.csv'"), (name, text)]).run("corpus c").exits(2).says(cause);
    }
    corpus(&[("a.toml", "input = 'two.json'\nexpect.terms = 1"), ("b.toml.disabled", "claim = 'm.cert'")])
        .ok("corpus c");
}

#[test]
fn an_output_that_was_stored_before_it_had_a_deviation_still_passes() {
    let sandbox =
        corpus(&[("a.toml", "command = 'product'\nclaim = 'r.cert'\nflags = '--json'\nstored = 'r.json'")]);
    sandbox.pipe("0.99\n", "decompose - --tolerance 0.01 -o c/r.cert").exits(0);
    for (stored, code) in [
        (r#"{"matrices": {"stdin": [["1"]]}}"#, 0),
        (r#"{"matrices": {"stdin": [["2"]]}}"#, 1),
        (r#"{"deviation": "1/10", "matrices": {"stdin": [["1"]]}}"#, 1),
    ] {
        sandbox.write("c/r.json", stored);
        sandbox.run("corpus c").exits(code);
    }
}
