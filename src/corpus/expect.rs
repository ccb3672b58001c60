//! What a case expects, and how a result differs from that.

use std::fmt::Display;

use serde::Deserialize;

use crate::automaton::Rational;
use crate::check::{SymbolVerdict, Verdict};
use crate::error::Error;
use crate::escape;
use crate::phrase::counted;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Expect {
    verdict: Ending,
    code: Option<String>,
    mentions: Option<OneOrMany<String>>,
    class: Option<String>,
    states: Option<u64>,
    columns: Option<u64>,
    deviation: Option<String>,
    /// The rest hold for each symbol. A list gives one value for each.
    terms: Option<OneOrMany<u64>>,
    max_terms: Option<u64>,
    kind: Option<OneOrMany<String>>,
    marcus_ree: Option<bool>,
    optimal: Option<bool>,
    lottery: Option<bool>,
    schedule: Option<bool>,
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

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected one value or a list of values")]
pub(super) enum OneOrMany<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> OneOrMany<T> {
    pub fn as_slice(&self) -> &[T] {
        match self {
            Self::One(one) => std::slice::from_ref(one),
            Self::Many(many) => many,
        }
    }

    fn length(&self) -> Option<usize> {
        matches!(self, Self::Many(_)).then(|| self.as_slice().len())
    }

    /// One value stands for all places.
    fn get(&self, index: usize) -> Option<&T> {
        self.as_slice().get(self.length().map_or(0, |_| index))
    }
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
        let of_symbols = self.terms.is_some() || self.max_terms.is_some() || self.kind.is_some();
        let of_verdict =
            self.class.is_some() || self.states.or(self.columns).is_some() || self.deviation.is_some();
        let of_result = of_symbols
            || of_verdict
            || self.marcus_ree.or(self.optimal).or(self.lottery).or(self.schedule).is_some();
        self.deviation
            .as_deref()
            .map(str::parse::<Rational>)
            .transpose()
            .map_err(|error| error.at("deviation"))?;
        let mentions = self.mentions.as_ref().map(OneOrMany::as_slice);
        let cause = match self.verdict {
            _ if self.lengths().any(|length| length == 0)
                || mentions.is_some_and(|texts| texts.is_empty() || texts.contains(&String::new())) =>
            {
                "an empty list or text expects nothing; fill it in or leave it out"
            }
            Ending::Valid if !gives_verdict && (of_result || mentions.is_some()) => NO_VERDICT,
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

    /// Those of the lists that have a value for each symbol.
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.terms
            .as_ref()
            .and_then(OneOrMany::length)
            .into_iter()
            .chain(self.kind.as_ref().and_then(OneOrMany::length))
    }

    /// Fails on a list that is not as long as a valid result has symbols.
    pub fn validate_lengths(&self, verdicts: &[Verdict]) -> Result<(), Error> {
        for symbols in
            verdicts.iter().filter(|verdict| verdict.is_valid()).map(|verdict| verdict.symbols.len())
        {
            if let Some(length) = self.lengths().find(|&length| length != symbols) {
                let cause = format!(
                    "a list has {} for {}; give one for each, or one without brackets for all",
                    counted(length, "value"),
                    counted(symbols, "symbol")
                );
                return Err(Error::new("bad_case", cause).at("expect"));
            }
        }
        Ok(())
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
        let unsaid = self
            .mentions
            .iter()
            .flat_map(OneOrMany::as_slice)
            .filter(|text| !said.iter().any(|message| message.contains(*text)));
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
        differences.compare("columns", self.columns, verdict.columns);
        let number = |text: &Option<String>| text.as_deref().and_then(|text| text.parse::<Rational>().ok());
        differences.compare("deviation", number(&self.deviation), number(&verdict.deviation));
        for (index, symbol) in verdict.symbols.iter().enumerate() {
            self.compare_symbol(index, symbol, differences);
        }
    }

    fn compare_symbol(&self, index: usize, symbol: &SymbolVerdict, differences: &mut Differences) {
        let of = |what: &str| format!("{what} of {}", escape::text(&symbol.name));
        let (terms, kind) = (
            self.terms.as_ref().and_then(|terms| terms.get(index)),
            self.kind.as_ref().and_then(|kind| kind.get(index)),
        );
        differences.compare(&of("terms"), terms, Some(&symbol.terms));
        differences.compare(&of("kind"), kind.map(String::as_str), Some(symbol.kind.as_str()));
        differences.compare(&of("marcus_ree"), self.marcus_ree, symbol.marcus_ree.map(|bound| bound.holds));
        differences.compare(&of("optimal"), self.optimal, Some(symbol.optimal));
        differences.compare(&of("lottery"), self.lottery, Some(symbol.lottery));
        differences.compare(&of("schedule"), self.schedule, Some(symbol.schedule));
        if let Some(most) = self.max_terms.filter(|&most| symbol.terms > most) {
            differences.0.push(format!("{}: expected at most {most}, found {}", of("terms"), symbol.terms));
        }
    }
}
