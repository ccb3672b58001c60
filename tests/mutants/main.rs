//! Mutated certificates, and the comparison of the two checkers. docs/soundness.md has the method.
#![cfg(feature = "producer")]

mod base;
mod checkers;
mod edits;
mod forgeries;
mod minimum;
mod model;
mod oracle;
mod rectangles;
mod rng;
mod subject;
mod trial;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use semidet::{Demands, Requirement};

use base::{Base, ROUND};
use checkers::{Answer, Second, first};
use minimum::Search;
use model::{Block, CLASSES, Certificate, KINDS, RULES, whole};
use rectangles::model::Term;
use rectangles::oracle::{count, is_lottery, is_schedule, lines};
use rng::Rng;
use subject::Subject;
use trial::Trial;

static BASES: LazyLock<Vec<Base>> = LazyLock::new(|| (0..ROUND).map(Base::new).collect());

static RECTANGLES: LazyLock<Vec<rectangles::base::Base>> =
    LazyLock::new(|| (0..rectangles::base::ROUND).map(rectangles::base::Base::new).collect());

/// The checks that a mutant can fail, from docs/verify.md.
const CODES: [&str; 12] = [
    "truncated",
    "syntax",
    "repeated_name",
    "bad_selection",
    "rule_broken",
    "overdrawn",
    "wrong_empties",
    "residual_left",
    "bad_repair",
    "tolerance_exceeded",
    "bad_bound",
    "wrong_summary",
];

const ONLY_IN_VERSION_1: [&str; 2] = ["wrong_empties", "bad_bound"];

fn assert_sound(trial: &Trial, unreachable: &[&str]) {
    println!("{trial}");
    assert!(trial.failures.is_empty(), "{}", trial.failures[..trial.failures.len().min(10)].join("\n\n"));
    assert_eq!(trial.mutations["cut the file"].accepted, 0);
    for code in CODES {
        assert!(
            trial.codes.contains_key(code) || unreachable.contains(&code),
            "no mutant reaches the check `{code}`"
        );
    }
    // One change can leave only these true: an entry of an original, a line of a bound, the rule, and the
    // side that a lone name belongs to.
    let free = ["original ", "bound row", "bound column", "rule ", "row-name", "column-name"];
    for (field, count) in &trial.fields {
        let free = free.iter().any(|start| field.starts_with(start));
        assert!(count.accepted == 0 || free, "a change of `{field}` is accepted");
        assert!(count.accepted == 0 || count.rejected > 0, "`{field}` is ignored");
    }
}

#[test]
fn each_mutant_is_rejected_or_still_true() {
    let mut trial = Trial::default();
    BASES.iter().for_each(|base| trial.run(base, 12));
    assert_sound(&trial, &[]);
}

#[test]
fn each_mutant_of_version_2_is_rejected_or_still_true() {
    let mut trial = Trial::default();
    RECTANGLES.iter().for_each(|base| trial.run(base, 16));
    assert_sound(&trial, &ONLY_IN_VERSION_1);
}

#[test]
fn the_bases_of_version_2_have_every_feature_of_the_format() {
    use rectangles::model::Block;
    let certificates = || RECTANGLES.iter().map(|base| &base.certificate);
    let any_block = |test: &dyn Fn(&Block, [usize; 2]) -> bool| {
        certificates().any(|c| c.blocks.iter().any(|block| test(block, c.size)))
    };
    assert!(CLASSES.iter().all(|class| certificates().any(|c| c.class == *class)));
    assert!(KINDS.iter().chain(&["relation"]).all(|kind| any_block(&|block, _| block.kind == *kind)));
    assert!(certificates().any(|c| c.blocks.len() > 1));
    assert!(certificates().any(|c| c.names.iter().all(|names| !names.is_empty())));
    assert!(any_block(&|block, _| block.terms.is_empty()));
    assert!(any_block(&|block, _| block.terms.iter().any(|term| term.entries.is_empty())));
    assert!(any_block(&|block, _| block.input().iter().flatten().any(Signed::is_negative)));
    assert!(any_block(&|block, _| block.matrix.iter().flatten().any(|entry| entry.to_integer().bits() > 64)));
    assert!(any_block(&|block, _| block
        .terms
        .iter()
        .any(|term| !(&term.coefficient * &block.scale).is_integer())));
    let unused = |block: &Block, line| block.terms.iter().all(|term| count(term, line) == 0);
    assert!(any_block(&|block, size| block.terms.len() > 1 && lines(size).any(|line| unused(block, line))));
}

#[test]
fn a_required_lottery_or_schedule_in_version_1_is_judged_as_the_oracle_does() {
    let (rng, mut seen) = (&mut Rng::new(0), BTreeSet::new());
    for base in BASES.iter() {
        for text in base.forgeries(6, rng).into_iter().map(|(_, text)| text).chain([base.text.clone()]) {
            let mut demands = Demands::default();
            (demands.tolerance, demands.require) =
                (Some("1".into()), vec![Requirement::Lottery, Requirement::Schedule]);
            let verdict = semidet::verify("a.cert", text.as_bytes(), None, &demands).unwrap().remove(0);
            let Some(read) = Certificate::read(text.as_bytes()).filter(|_| verdict.class.is_some()) else {
                continue;
            };
            for (block, symbol) in read.blocks.iter().zip(&verdict.symbols) {
                let term = |step: &model::Step| Term {
                    coefficient: step.coefficient.clone(),
                    entries: model::selected(&step.map).collect(),
                };
                let (terms, size) = (Vec::from_iter(block.steps.iter().map(term)), [read.states; 2]);
                let expected = (is_lottery(&terms, size), is_schedule(&terms, size));
                assert_eq!((symbol.lottery, symbol.schedule), expected, "{text}");
                seen.insert(expected);
            }
            assert_eq!(
                verdict.is_valid(),
                verdict.symbols.iter().all(|symbol| symbol.lottery && symbol.schedule)
            );
        }
    }
    assert_eq!(seen.len(), 4);
}

#[test]
fn the_bases_have_every_feature_of_the_format() {
    let certificates = || BASES.iter().map(|base| &base.certificate);
    let any_block = |test: &dyn Fn(&Block) -> bool| certificates().flat_map(|c| &c.blocks).any(test);
    let any_entry = |test: &dyn Fn(&Block, &BigRational) -> bool| {
        any_block(&|block| block.input().iter().flatten().any(|entry| test(block, entry)))
    };
    assert!(RULES.iter().all(|rule| certificates().any(|c| c.rule == *rule)));
    assert!(CLASSES.iter().all(|class| certificates().any(|c| c.class == *class)));
    assert!(KINDS.iter().all(|kind| any_block(&|block| block.kind == *kind)));
    assert!(certificates().any(|c| c.blocks.len() > 1));
    assert!(certificates().any(|c| !c.names.is_empty()));
    assert!(any_block(&|block| block.bound.is_some()));
    assert!(any_block(&|block| block.steps.is_empty()));
    assert!(any_entry(&|_, entry| entry.is_negative()));
    assert!(any_entry(&|_, entry| entry.to_integer().bits() > 64));
    assert!(any_entry(&|block, entry| block.original.is_none() && !(entry * &block.scale).is_integer()));
}

#[test]
fn the_oracle_refutes_each_changed_number_or_keyword_that_the_checker_rejects() {
    let (search, rng) = (&mut Search::default(), &mut Rng::new(0));
    for base in BASES.iter() {
        let mut edits = edits::edits(&base.text, rng);
        edits.retain(|edit| edit.field.is_some() && rng.below(80) == 0);
        for edit in edits {
            let read = Certificate::read(&edit.bytes);
            let confirmed = read.is_some_and(|read| oracle::confirm(&read, &base.tolerance, search).is_ok());
            let accepted = matches!(first(&edit.bytes, &base.tolerance, None).0, Answer::Valid(_));
            assert_eq!(confirmed, accepted, "{}", String::from_utf8_lossy(&edit.bytes));
        }
    }
}

#[test]
#[ignore = "needs python3; run tests/mutants/compare"]
fn the_checkers_agree_on_mutants_of_version_1() {
    assert_sound(&compared(Base::new, ROUND), &[]);
}

#[test]
#[ignore = "needs python3; run tests/mutants/compare"]
fn the_checkers_agree_on_mutants_of_version_2() {
    assert_sound(&compared(rectangles::base::Base::new, rectangles::base::ROUND), &ONLY_IN_VERSION_1);
}

/// Both checkers on at least a round of bases, and on as many mutants as the environment asks for.
fn compared<S: Subject>(base: fn(usize) -> S, round: usize) -> Trial {
    let wanted = env::var("SEMIDET_MUTANTS").map_or(0, |count| count.parse().expect("a count of mutants"));
    // A short run samples each base, so that it ends soon after its first round.
    let sample = if wanted < 100_000 { 3 } else { 1 };
    let (mut trial, mut seed) = (Trial::against(Second::start()), 0);
    while seed < round || trial.mutants() < wanted {
        trial.run(&base(seed), sample);
        seed += 1;
        if seed.is_multiple_of(round) {
            eprintln!("{} mutants so far, {} failures", trial.mutants(), trial.failures.len());
        }
    }
    trial
}

fn agreed_answer(second: &mut Second, name: &str, bytes: &[u8], tolerance: &BigRational) -> Answer {
    second.ask(bytes, tolerance);
    let (answer, _) = first(bytes, tolerance, None);
    assert_eq!(answer, second.answer(), "{name}, with tolerance {tolerance}");
    answer
}

/// The first line decides whether a file is read as a certificate at all.
#[test]
#[ignore = "needs python3; run tests/mutants/compare"]
fn the_checkers_agree_on_any_byte_in_the_first_line() {
    let second = &mut Second::start();
    let text = two_rows(&[vec![1], vec![2, 3]], 3);
    for at in 0..=text.find('\n').unwrap() {
        for (byte, removed) in (0..=u8::MAX).flat_map(|byte| [(byte, 0), (byte, 1)]) {
            let bytes = [&text.as_bytes()[..at], &[byte], &text.as_bytes()[at + removed..]].concat();
            agreed_answer(second, &bytes.escape_ascii().to_string(), &bytes, &BigRational::zero());
        }
    }
}

#[test]
#[ignore = "needs python3; run tests/mutants/compare"]
fn the_checkers_refuse_a_newer_version_only_if_its_first_line_is_complete() {
    let second = &mut Second::start();
    let cases: [(&[u8], Answer); 8] = [
        (b"3", Answer::Invalid),
        (b"3 x", Answer::Invalid),
        (b"3\r", Answer::Invalid),
        (b"3x\n", Answer::Invalid),
        (b"03\n", Answer::Invalid),
        (b"3\r\n", Answer::Refused),
        (b"10 \xff\n", Answer::Refused),
        (b"3\nno line end", Answer::Refused),
    ];
    for (rest, expected) in cases {
        let (bytes, name) = ([b"semidet-certificate ", rest].concat(), rest.escape_ascii().to_string());
        assert_eq!(agreed_answer(second, &name, &bytes, &BigRational::zero()), expected, "{name}");
    }
}

fn certificates_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| certificates_under(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter((path.extension() == Some("cert".as_ref())).then(|| path.into())),
    }
}

#[test]
#[ignore = "needs python3; run tests/mutants/compare"]
fn the_checkers_agree_on_every_certificate_in_the_repository() {
    let second = &mut Second::start();
    let paths = ["corpus", "tests"].map(|folder| certificates_under(folder.as_ref())).concat();
    for path in &paths {
        let bytes = fs::read(path).unwrap();
        for tolerance in [BigRational::zero(), BigRational::one()] {
            agreed_answer(second, &path.to_string_lossy(), &bytes, &tolerance);
        }
    }
    println!("{} certificates under corpus/ and tests/", paths.len());
    assert!(!paths.is_empty());
}

/// A certificate with two rows of entries, each entry a term, and a `bound` record on them.
fn two_rows(rows: &[Vec<usize>; 2], bound: usize) -> String {
    let states = rows[0].len().max(rows[1].len());
    let mut steps = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        for (j, &value) in row.iter().enumerate() {
            let map = (0..states).map(|k| (k == i).then_some(j)).collect();
            steps.push(model::Step { coefficient: whole(value), map, empties: Vec::new() });
        }
    }
    let (matrix, bound) = (oracle::sum_of(&steps, states), Some((bound, [0, 1].map(model::Line::Row))));
    let blocks = vec![Block { scale: whole(1), matrix, steps, bound, ..Block::default() }];
    let mut certificate = Certificate { rule: "given".into(), states, blocks, ..Certificate::default() };
    oracle::restate(&mut certificate);
    certificate.to_string()
}

#[test]
#[ignore = "needs python3; run tests/mutants/compare"]
fn the_checkers_agree_at_the_caps_of_a_bound() {
    let second = &mut Second::start();
    // Each of k groups has a + a = 2a, at magnitudes so far apart that 2^k − 1 subsets are balanced.
    let groups = |k: u32| {
        let units = (0..k).map(|group| 5_usize.pow(group));
        [units.clone().flat_map(|a| [a, a]).collect(), units.map(|a| 2 * a).collect()]
    };
    let cases = [
        ([vec![1; 31], vec![100]], 32, true),
        ([vec![1; 32], vec![100]], 33, false),
        ([vec![1; 40], [vec![1; 9], vec![100]].concat()], 41, true),
        (groups(10), 20, true),
        // A 2 balances any two 1s, and two 2s any four: 2·C(15,2) + C(15,4) = 1575 subsets.
        ([vec![1; 15], vec![2; 2]], 15, true),
        // 2·C(19,2) + C(19,4) = 4218.
        ([vec![1; 19], vec![2; 2]], 19, false),
    ];
    for (rows, bound, valid) in cases {
        for claimed in [bound, bound + 1] {
            let text = two_rows(&rows, claimed);
            let answer = agreed_answer(second, &text, text.as_bytes(), &BigRational::zero());
            assert_eq!(answer != Answer::Invalid, valid && claimed == bound, "{text}");
        }
    }
}
