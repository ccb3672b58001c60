//! Tests of the checker, through its entry points.

mod bounds;
mod certificates;
mod claims;
mod costs;
mod formats;
mod inputs;
mod limits;
mod numbers;
mod rectangles;
mod rejections;

use super::{Demands, Verdict, verify};
use crate::error::Error;
use crate::read::{Input, Options};

/// The example of the specification.
fn example() -> &'static str {
    first_listing(include_str!("../../../docs/certificate.md"))
}

/// That of version 2.
fn rectangle_example() -> &'static str {
    first_listing(include_str!("../../../docs/certificate-2.md"))
}

fn first_listing(page: &str) -> &str {
    page.split("```text\n").nth(1).unwrap().split("```").next().unwrap()
}

/// A certificate with one symbol, x. In `block`, `;` ends a record.
fn one_block(rule: &str, states: u32, block: &str, class: &str) -> String {
    let block = block.replace("; ", "\n");
    format!(
        "semidet-certificate 1\nrule {rule}\nstates {states}\nsymbol \"x\"\n{block}\n\
         end states {states} symbols 1 class {class}\n"
    )
}

fn input(text: &str) -> Input {
    Input::from_bytes("input.json", text.as_bytes(), &Options::default()).unwrap()
}

/// Verifies a file against an input, or alone if that is empty.
fn attempt(file: &str, matrices: &str, demands: &Demands) -> Result<Vec<Verdict>, Error> {
    verify("file", file.as_bytes(), (!matrices.is_empty()).then(|| input(matrices)).as_ref(), demands)
}

fn verdict_with(file: &str, matrices: &str, demands: &Demands) -> Verdict {
    let [verdict] = attempt(file, matrices, demands).unwrap().try_into().unwrap();
    verdict
}

fn verdict(file: &str, matrices: &str) -> Verdict {
    verdict_with(file, matrices, &Demands::default())
}

fn within(tolerance: &str) -> Demands {
    Demands { tolerance: Some(tolerance.into()), ..Demands::default() }
}

/// The code of the first flaw, or else the outcome.
fn summary(verdict: &Verdict) -> &'static str {
    assert_eq!(verdict.is_valid(), verdict.errors.is_empty());
    verdict.errors.first().map_or(verdict.outcome.as_str(), |flaw| flaw.code)
}
