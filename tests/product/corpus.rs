//! `corpus`, and the project's own corpus.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, files_below, repository};

/// A sandbox with the paper's cases in the folder `cases`.
fn paper() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("corpus/paper", "cases");
    sandbox
}

fn names(report: &Value) -> Vec<String> {
    report["cases"].as_array().unwrap().iter().map(|case| case["name"].as_str().unwrap().into()).collect()
}

/// The names of all test cases in a JUnit report, each followed by that of any element in it.
fn junit(xml: &str) -> Vec<String> {
    let (mut reader, mut found) = (quick_xml::Reader::from_str(xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag) => match tag
                .name()
                .as_ref()
            {
                "testcase" => found.push(tag.try_get_attribute("name").unwrap().unwrap().value.to_string()),
                inner @ ("failure" | "error") => found.push(format!("{} {inner}", found[found.len() - 1])),
                _ => {}
            },
            quick_xml::events::Event::Eof => return found,
            _ => {}
        }
    }
}

#[test]
fn our_corpus_passes_and_uses_all_its_files() {
    let sandbox = Sandbox::new();
    sandbox.copy("corpus", "corpus");
    assert_eq!(sandbox.ok("corpus corpus").err, "");
}

/// The word in quotes after each `opening` in the files below a folder.
fn quoted_after(folder: &str, ending: &str, opening: &str) -> BTreeSet<String> {
    let files =
        files_below(&repository(folder)).into_iter().filter(|file| file.to_string_lossy().ends_with(ending));
    let text: String = files.map(|file| fs::read_to_string(file).unwrap()).collect();
    let word = |rest: &str| Some(rest.trim_start().strip_prefix('"')?.split('"').next()?.to_owned());
    text.split(opening).skip(1).filter_map(word).collect()
}

#[test]
fn every_code_is_documented_and_has_a_case() {
    let mut codes = quoted_after("src/check", "flaw.rs", " = ");
    for opening in ["Error::new(", "refusal(", "Flaw { code:"] {
        codes.extend(quoted_after("src", ".rs", opening));
    }
    // This one only ends a loop inside a reader.
    codes.remove("unlabelled");
    assert!(
        ["overdrawn", "not_square", "no_input", "no_exact_weights"].iter().all(|code| codes.contains(*code))
    );
    let manual = ["docs/verify.md", "docs/commands.md"]
        .map(|page| fs::read_to_string(repository(page)).unwrap())
        .concat();
    let cases = quoted_after("corpus", ".toml", "\ncode =");
    // No files in a folder can cause these. The tests of faults and of broken cases cover the first three.
    let of_the_surroundings =
        ["unreadable", "unwritable", "bad_case", "system", "internal", "cancelled", "broken_pipe"];
    for code in &codes {
        assert!(manual.contains(&format!("| `{code}` |")), "the manual lacks {code}");
        assert!(
            cases.contains(code) || of_the_surroundings.contains(&code.as_str()),
            "no case expects {code}"
        );
    }
}

#[test]
fn a_changed_stored_value_fails_its_case_in_both_reports_until_an_update() {
    let sandbox = paper();
    let stored = sandbox.read("cases/example3.cert");
    sandbox.edit("cases/example3.cert", "step 6 ", "step 7 ");
    let run = sandbox.run("corpus cases --junit report.xml").exits(1);
    run.says("FAILED  example3\n").says("-step 7 ").says("+step 6 ").says("6 passed, 1 failed");
    let failures: Vec<_> =
        junit(&sandbox.read("report.xml")).into_iter().filter(|name| name.contains(' ')).collect();
    assert_eq!(failures, ["example3 failure"]);
    sandbox.ok("corpus cases --update").says("updated example3\n").says("1 updated");
    assert_eq!(sandbox.read("cases/example3.cert"), stored);
}

#[test]
fn each_expectation_can_fail() {
    let sandbox = paper();
    sandbox.write("cases/swap.csv", "0,1\n1,0\n");
    for (expect, difference) in [
        ("verdict = 'valid_within_tolerance'", "verdict: expected valid_within_tolerance, found valid"),
        ("verdict = 'invalid'\ncode = 'wrong_sum'", "verdict: expected invalid, found valid"),
        ("verdict = 'refused'\ncode = 'limit'", "verdict: expected refused, found valid"),
        ("class = 'general'", "class: expected general, found doubly_stochastic"),
        ("states = 3", "states: expected 3, found 2"),
        ("deviation = '0.5'", "deviation: expected 1/2, found 0"),
        ("terms = 2", "terms of swap: expected 2, found 1"),
        ("terms = [2]", "terms of swap: expected 2, found 1"),
        ("columns = 3", "columns: expected 3, found 2"),
        ("lottery = false", "lottery of swap: expected false, found true"),
        ("schedule = false", "schedule of swap: expected false, found true"),
        ("max_terms = 0", "expected at most 0, found 1"),
        ("kind = 'deterministic'", "expected deterministic, found permutation"),
        ("marcus_ree = false", "marcus_ree of swap: expected false, found true"),
        ("optimal = false", "optimal of swap: expected false, found true"),
        ("mentions = 'rain'", "no message mentions \"rain\""),
    ] {
        sandbox.write("cases/swap.toml", format!("input = 'swap.csv'\n[expect]\n{expect}\n"));
        sandbox.run("corpus cases").exits(1).says("FAILED  swap").says(difference);
    }
    for (word, difference) in
        [("swap", "expected refused, found valid"), ("x", "expected limit, found unknown_symbol")]
    {
        let expect = "expect = {verdict = 'refused', code = 'limit'}";
        sandbox.write(
            "cases/swap.toml",
            format!("command = 'word'\ninput = 'swap.csv'\nflags = '--word {word}'\n{expect}"),
        );
        sandbox.run("corpus cases").exits(1).says(difference);
    }
}

#[test]
fn shards_run_each_case_exactly_once_and_the_order_is_stable() {
    let sandbox = paper();
    let all = names(&sandbox.json("corpus cases --threads 1"));
    assert!(all.len() == 7 && all.is_sorted());
    assert_eq!(sandbox.ok("corpus cases --threads 4").out, sandbox.ok("corpus cases --threads 1").out);
    for parts in [2, 3, 8] {
        let shard = |part| junit(&sandbox.ok(&format!("corpus cases --shard {part}/{parts} --junit -")).out);
        let mut joined: Vec<String> = (1..=parts).flat_map(shard).collect();
        joined.sort();
        assert_eq!(joined, all);
    }
    for shard in ["0/2", "3/2", "1/0", "1"] {
        sandbox.run(&format!("corpus cases --shard {shard}")).refuses(&["I/N"]);
    }
}

#[test]
fn an_update_never_makes_a_wrong_result_the_expected_one() {
    let sandbox = paper();
    sandbox.edit("cases/example3.csv", "2,4,6", "2,4,7");
    sandbox.write("cases/false.json", r#"{"terms": [{"weight": 1, "map": [1, 2, 3]}]}"#);
    sandbox.write(
        "cases/false.toml",
        "command = 'certify'\nclaim = 'false.json'\ninput = 'example3.csv'\nstored = 'new.cert'",
    );
    let contents =
        || sandbox.files().into_iter().map(|file| (fs::read(&file).unwrap(), file)).collect::<Vec<_>>();
    let before = contents();
    sandbox.run("corpus cases --update").exits(1).says("FAILED  example3").says("FAILED  false");
    assert!(before == contents());
}

#[test]
fn an_update_never_replaces_a_case_or_any_cases_input() {
    let sandbox = paper();
    for file in ["example3.csv", "example4.json", "example1.toml"] {
        let before = sandbox.read(&format!("cases/{file}"));
        sandbox.write("cases/greedy.toml", format!("input = 'example3.csv'\nstored = '{file}'"));
        sandbox.run("corpus cases --update").exits(2).says("never overwritten");
        assert_eq!(sandbox.read(&format!("cases/{file}")), before);
    }
}

#[test]
fn a_stored_output_may_have_windows_line_ends() {
    let sandbox = paper();
    sandbox.write("cases/example3.cert", sandbox.read("cases/example3.cert").replace('\n', "\r\n"));
    sandbox.ok("corpus cases");
}

#[test]
fn an_empty_or_missing_folder_never_passes() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("empty")).unwrap();
    sandbox.run("corpus empty").refuses(&["no case"]);
    sandbox.run("corpus .").refuses(&["no case"]);
    sandbox.run("corpus missing").refuses(&["cannot be read"]);
}

#[test]
fn a_case_that_cannot_be_read_exits_2_and_is_an_error_in_junit() {
    let sandbox = paper();
    for (case, cause) in [
        ("", "names no input"),
        ("input = ", "line 1"),
        ("input = 'missing.csv'\nexpect = {verdict = 'refused', code = 'unreadable'}", "no such file"),
        ("input = 'example3.csv'\n[expect]\nterm = 5", "unknown field `term`"),
        ("input = 'example3.csv'\nflags = '--rul paper'", "--rul"),
        ("input = 'example3.csv'\nflags = '-o x'", "stored"),
        ("input = 'example3.csv'\nflags = '--rule birkhoff'", "[unequal_sums]"),
        ("input = 'example3.csv'\nstored = 'missing.cert'", "--update writes it"),
        ("input = 'example3.csv'\nexpect.verdict = 'invalid'", "needs its code"),
        ("input = 'example3.csv'\ncommand = 'corpus'", "expected decompose"),
        ("input = 'example1.json'\ncommand = 'monoid'\nexpect.terms = 4", "gives no verdict"),
    ] {
        sandbox.write("cases/broken.toml", case);
        sandbox.run("corpus cases --junit report.xml").exits(2).says("ERROR   broken").says(cause);
        assert!(junit(&sandbox.read("report.xml")).contains(&"broken error".into()));
    }
}

#[test]
fn files_that_no_case_uses_are_not_overlooked() {
    let sandbox = paper();
    sandbox.write("cases/stray.csv", "1\n");
    sandbox.ok("corpus cases").says("no case uses").says("stray.csv");
    sandbox.write("cases/forgotten/input.csv", "1\n");
    sandbox.run("corpus cases").exits(2).says("ERROR   forgotten");
}
