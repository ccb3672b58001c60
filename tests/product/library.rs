//! What a caller of the library can do beyond the command line.

use std::io;

use semidet::{Decomposition, Input, Limits, Options, Rule, Settings, decompose_input};

use crate::dense::{self, Dice};

#[path = "../../examples/commands.rs"]
#[allow(dead_code)]
mod example;

#[test]
fn the_example_does_the_job_of_each_command() {
    let mut out = Vec::new();
    example::run(&mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    for result in [
        "class: stochastic",
        "decompose: valid",
        "verify: valid",
        "certify: valid",
        "symbol,letter,weight",
        "Letters: where",
        "sample: z",
        "word: 27/100",
        "monoid: 4",
        "product: true",
        "0 failed",
    ] {
        assert!(out.contains(result), "no {result:?} in {out}");
    }
}

fn input(states: usize) -> Input {
    let matrix = dense::sum(states, &Dice::new(3).mixture(states, states * states));
    Input::from_bytes("a.json", dense::to_json(&matrix).to_string().as_bytes(), &Options::default()).unwrap()
}

#[test]
fn another_thread_sees_a_searchs_progress_and_can_end_or_cancel_it() {
    for cancel in [false, true] {
        let mut settings = Settings::default();
        (settings.rule, settings.time) = (Rule::Short, Some(std::time::Duration::from_secs(3600)));
        let progress = settings.progress.clone();
        let job =
            std::thread::spawn(move || decompose_input(&input(8), Limits::default(), &settings, io::sink()));
        while progress.best().is_none() && !job.is_finished() {
            std::thread::yield_now();
        }
        if cancel {
            progress.cancel()
        } else {
            _ = progress.stop_search()
        }
        match job.join().unwrap() {
            Ok(verdict) => assert!(!cancel && verdict.is_valid() && verdict.notes[0].contains("interrupted")),
            Err(error) => assert!(cancel && error.code() == "cancelled"),
        }
    }
}

#[test]
fn a_term_that_is_skipped_to_is_the_one_that_is_walked_to() {
    let found = Decomposition::new(&input(9), Limits::default(), &Settings::default()).unwrap();
    assert_eq!(found.terms("a").unwrap().len() as u64, found.verdict().symbols[0].terms);
    for (index, term) in found.terms("a").unwrap().enumerate() {
        assert_eq!(found.terms("a").unwrap().nth(index), Some(term));
    }
}

#[test]
fn a_name_that_looks_like_a_flag_does_not_change_the_advice() {
    let advice = |name: &str| {
        let input = Input::from_bytes(
            "a.json",
            format!(r#"{{"matrices": {{"{name}": [[0.33, 0.66], [0.9, 0.1]], "b": [[1, 0], [1, 0]]}}}}"#)
                .as_bytes(),
            &Options::default(),
        );
        let verdict =
            decompose_input(&input.unwrap(), Limits::default(), &Settings::default(), io::sink()).unwrap();
        verdict
            .advice
            .iter()
            .flat_map(|advice| advice.settings().map(|setting| setting.name))
            .collect::<Vec<_>>()
    };
    assert_eq!([advice("a--columns"), advice("a")], [["tolerance"]; 2]);
}

#[test]
fn linking_the_crate_does_not_change_how_json_is_parsed() {
    let parsed = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap().to_string();
    assert_eq!(parsed(r#"{"b": 1.50, "a": 0}"#), r#"{"a":0,"b":1.5}"#);
}
