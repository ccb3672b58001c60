//! What a case expects, and how a result differs from that.

use std::fmt::Display;

use serde::{Deserialize, Deserializer};

use crate::automaton::Rational;
use crate::check::{SymbolVerdict, Verdict};
use crate::error::Error;
use crate::escape;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Expect {
    verdict: Ending,
    code: Option<String>,
    #[serde(deserialize_with = "one_or_many")]
    mentions: Vec<String>,
    class: Option<String>,
    states: Option<u64>,
    deviation: Option<String>,
    /// The rest hold for each symbol. A list gives one value for each.
    #[serde(deserialize_with = "one_or_many")]
    terms: Vec<u64>,
    max_terms: Option<u64>,
    #[serde(deserialize_with = "one_or_many")]
    kind: Vec<String>,
    marcus_ree: Option<bool>,
    optimal: Option<bool>,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
enum Ending {
    #[default]
    Valid,
    ValidWithinTolerance,
    Invalid,
    /// Exit code 2.
    Refused,
}

impl Ending {
    fn as_str(self) -> &'static str {
        ["valid", "valid_within_tolerance", "invalid", "refused"][self as usize]
    }
}

pub(super) fn one_or_many<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> Result<Vec<T>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected one value or a list of values")]
    enum Either<T> {
        One(T),
        Many(Vec<T>),
    }
    Either::deserialize(from).map(|either| match either {
        Either::One(one) => vec![one],
        Either::Many(many) => many,
    })
}

const NO_VERDICT: &str = "this command gives no verdict; expect a refusal, or store its output";

/// Collects lines of the form "what: expected a, found b".
#[derive(Default)]
struct Differences(Vec<String>);

impl Differences {
    fn compare<T: PartialEq + Display>(&mut self, what: &str, expected: Option<T>, found: Option<T>) {
        if let Some(expected) = expected.filter(|expected| Some(expected) != found.as_ref()) {
            let found = found.map_or("none".into(), |found| found.to_string());
            self.0.push(format!("{what}: expected {expected}, found {found}"));
        }
    }
}

impl Expect {
    /// Fails on an expectation that could not be compared with anything, and so could not fail.
    pub fn validate(&self, gives_verdict: bool) -> Result<(), Error> {
        let of_symbols = !self.terms.is_empty() || self.max_terms.is_some() || !self.kind.is_empty();
        let of_verdict = self.class.is_some() || self.states.is_some() || self.deviation.is_some();
        let of_result = of_symbols || of_verdict || self.marcus_ree.is_some() || self.optimal.is_some();
        self.deviation
            .as_deref()
            .map(str::parse::<Rational>)
            .transpose()
            .map_err(|error| error.at("deviation"))?;
        let cause = match self.verdict {
            Ending::Valid if !gives_verdict && (of_result || !self.mentions.is_empty()) => NO_VERDICT,
            Ending::ValidWithinTolerance | Ending::Invalid if !gives_verdict => NO_VERDICT,
            Ending::Invalid | Ending::Refused if self.code.is_none() => "a rejection needs its code",
            Ending::Invalid | Ending::Refused if of_result => {
                "a rejection has only a code and what it mentions"
            }
            Ending::Valid | Ending::ValidWithinTolerance if self.code.is_some() => {
                "only a rejection has a code"
            }
            _ => return Ok(()),
        };
        Err(Error::new("bad_case", cause).at("expect"))
    }

    pub fn is_refusal(&self) -> bool {
        self.verdict == Ending::Refused
    }

    pub fn differences(&self, result: &Result<Vec<Verdict>, Error>) -> Vec<String> {
        let mut differences = Differences::default();
        let mut said = Vec::new();
        match result {
            Err(error) => {
                differences.compare("code", self.code.as_deref(), Some(error.code()));
                said.push(error.to_string());
            }
            Ok(verdicts) if verdicts.is_empty() => {
                differences.compare("verdict", Some(self.verdict.as_str()), Some(Ending::Valid.as_str()));
            }
            Ok(verdicts) => {
                // A file of several decompositions is invalid if one of them is.
                let invalid = verdicts.iter().find(|verdict| !verdict.is_valid());
                for verdict in invalid.map_or(verdicts.as_slice(), std::slice::from_ref) {
                    self.compare_verdict(verdict, &mut differences);
                    said.extend(
                        verdict.errors.iter().map(|flaw| flaw.message.clone()).chain(verdict.notes.clone()),
                    );
                }
            }
        }
        let unsaid = self.mentions.iter().filter(|text| !said.iter().any(|message| message.contains(*text)));
        differences.0.extend(unsaid.map(|text| format!("no message mentions {text:?}")));
        if !differences.0.is_empty() {
            differences.0.extend(said.into_iter().map(|message| format!("it said: {message}")));
        }
        differences.0
    }

    fn compare_verdict(&self, verdict: &Verdict, differences: &mut Differences) {
        differences.compare("verdict", Some(self.verdict.as_str()), Some(verdict.outcome.as_str()));
        let mut codes = verdict.errors.iter().map(|flaw| flaw.code);
        let code = codes.clone().find(|&code| Some(code) == self.code.as_deref()).or(codes.next());
        differences.compare("code", self.code.as_deref(), code);
        if !verdict.is_valid() {
            return;
        }
        differences.compare("class", self.class.as_deref(), verdict.class.map(|class| class.as_str()));
        differences.compare("states", self.states, verdict.states);
        let number = |text: &Option<String>| text.as_deref().and_then(|text| text.parse::<Rational>().ok());
        differences.compare("deviation", number(&self.deviation), number(&verdict.deviation));
        for listed in [self.terms.len(), self.kind.len()] {
            differences.compare(
                "symbols",
                Some(listed).filter(|&listed| listed > 1),
                Some(verdict.symbols.len()),
            );
        }
        for (index, symbol) in verdict.symbols.iter().enumerate() {
            self.compare_symbol(index, symbol, differences);
        }
    }

    fn compare_symbol(&self, index: usize, symbol: &SymbolVerdict, differences: &mut Differences) {
        let of = |what: &str| format!("{what} of {}", escape::text(&symbol.name));
        let (terms, kind) =
            (self.terms.get(index).or(self.terms.last()), self.kind.get(index).or(self.kind.last()));
        differences.compare(&of("terms"), terms, Some(&symbol.terms));
        differences.compare(&of("kind"), kind.map(String::as_str), Some(symbol.kind.as_str()));
        differences.compare(&of("marcus_ree"), self.marcus_ree, symbol.marcus_ree.map(|bound| bound.holds));
        differences.compare(&of("optimal"), self.optimal, Some(symbol.optimal));
        if let Some(most) = self.max_terms.filter(|&most| symbol.terms > most) {
            differences.0.push(format!("{}: expected at most {most}, found {}", of("terms"), symbol.terms));
        }
    }
}
