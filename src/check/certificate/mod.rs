//! Checks a certificate while reading it. One block's matrix is held at a time, and never its steps.

mod block;
mod fields;
mod records;
mod replay;
mod tie;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::BufRead;

use self::records::Records;
use self::replay::Rule;
use self::tie::Tie;
use super::flaw::{Result, ensure, flaw};
use super::input::confirm_states;
use super::meter::Meter;
use super::number::Number;
use super::{Class, Demands, SymbolVerdict, Verdict, show};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::Input;

const FIRST_WORD: &str = "semidet-certificate";
const RULES: [(&str, Rule); 5] = [
    ("paper", Rule::Paper),
    ("monotone", Rule::Monotone),
    ("birkhoff", Rule::Birkhoff),
    ("short", Rule::Short),
    ("given", Rule::Given),
];
/// The bytes that are kept for each block, apart from its name.
const BLOCK_BYTES: usize = 200;

/// Whether a file that starts like this is meant as a certificate, even a cut, damaged or re-encoded one.
pub(crate) fn is_certificate(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).replace(['\0', '\u{feff}', '\u{fffd}'], "");
    let is_record = |line: &str| match line.split_once(' ') {
        Some(("rule", rule)) => RULES.iter().any(|(word, _)| *word == rule),
        Some(("states" | "scale", count)) => count.parse::<u64>().is_ok(),
        _ => false,
    };
    (!start.is_empty() && FIRST_WORD.as_bytes().starts_with(start))
        || text.starts_with(FIRST_WORD)
        || text.lines().any(is_record)
}

/// Whether a file that starts like this is a certificate of version 2, whose rows and columns are different things.
pub(crate) fn is_rectangular(start: &[u8]) -> bool {
    matches!(start.strip_prefix(b"semidet-certificate 2"), Some([b'\n' | b'\r', ..]))
}

/// Checks a certificate, and that it is about the input if there is one. An error is no verdict.
pub(crate) fn certificate(
    bytes: impl BufRead,
    input: Option<&Input>,
    demands: &Demands,
) -> Result<Verdict, Error> {
    let meter = Meter::new(demands.limits);
    let mut checker = Checker {
        records: Records::new(bytes, &meter),
        meter: &meter,
        tie: Tie::to(input),
        rule: Rule::Given,
        states: 0,
        symbol: None,
        nonzeros: 0,
        class: Class::DoublyStochastic,
        deviation: Number::ZERO,
        worst_repair: String::new(),
    };
    Verdict::settle(checker.check(demands))
}

struct Checker<'a, R> {
    records: Records<'a, R>,
    meter: &'a Meter,
    tie: Tie<'a>,
    rule: Rule,
    states: u32,
    /// The symbol whose block is being read.
    symbol: Option<String>,
    /// This and the rest sum up the blocks so far.
    nonzeros: u64,
    class: Class,
    deviation: Number,
    /// Where the deviation is reached, and with which values.
    worst_repair: String,
}

impl<R: BufRead> Checker<'_, R> {
    fn check(&mut self, demands: &Demands) -> Result<Verdict> {
        let tolerance = demands.tolerance(self.meter)?;
        let symbols = self.records().map_err(|stop| {
            let stop = stop.at(format!("line {}", self.records.number));
            self.symbol.iter().fold(stop, |stop, name| stop.at(show::symbol(name)))
        })?;
        self.tie.finish(&symbols)?;
        let unbounded = demands.any_deviation && demands.tolerance.is_none();
        ensure(
            unbounded || self.meter.compare(&self.deviation, &tolerance)?.is_le(),
            flaw!(
                TOLERANCE_EXCEEDED,
                "{}; the certificate is valid with --tolerance {}",
                self.worst_repair,
                show::rounded_up(&self.deviation)
            ),
        )?;
        demands.judge(self.states, self.class, &self.deviation, symbols, self.meter)
    }

    fn records(&mut self) -> Result<Vec<SymbolVerdict>> {
        self.header()?;
        let mut symbols = Vec::new();
        let mut names = BTreeSet::new();
        while symbols.is_empty() || self.records.next_is("symbol")? {
            let name = self.records.take("symbol")?.name()?;
            self.meter.hold(BLOCK_BYTES + name.len())?;
            self.symbol = Some(name.clone());
            ensure(names.insert(name.clone()), flaw!(REPEATED_NAME, "an earlier block has the same name"))?;
            symbols.push(self.block(&name)?);
            self.symbol = None;
        }
        self.end(symbols.len() as u64)?;
        Ok(symbols)
    }

    fn header(&mut self) -> Result {
        let mut fields = self.records.take(FIRST_WORD)?;
        let version = fields.count()?;
        ensure(version != 0, flaw!(SYNTAX, "there is no version 0"))?;
        if version != 1 {
            let message =
                format!("this certificate has version {version}; a newer semidet is needed to check it");
            return Err(Error::new("newer_version", message).into());
        }
        fields.finish()?;
        let mut fields = self.records.take("rule")?;
        self.rule = fields.one_of(&RULES)?;
        fields.finish()?;
        let mut fields = self.records.take("states")?;
        let states = fields.count()?;
        fields.finish()?;
        ensure(states != 0, flaw!(SYNTAX, "there must be at least one state"))?;
        self.meter.limits.admit(Limit::States, states)?;
        self.states = u32::try_from(states).unwrap_or(u32::MAX);
        let names = self.state_names()?;
        self.tie.input.map_or(Ok(()), |input| confirm_states(self.states as usize, Some(&names), input))
    }

    /// Either no names or one for each state.
    fn state_names(&mut self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        if self.records.next_is("state")? {
            for _ in 0..self.states {
                names.push(self.records.take("state")?.name()?);
            }
        }
        let mut seen = BTreeSet::new();
        for name in &names {
            ensure(seen.insert(name), flaw!(REPEATED_NAME, "two states are named {}", show::text(name)))?;
        }
        Ok(names)
    }

    fn end(&mut self, symbols: u64) -> Result {
        let classes = [Class::General, Class::Stochastic, Class::DoublyStochastic];
        let mut fields = self.records.take("end")?;
        let claimed_states = fields.after("states")?.count()?;
        let claimed_symbols = fields.after("symbols")?.count()?;
        let claimed_class = fields.after("class")?.one_of(&classes.map(|class| (class.as_str(), class)))?;
        fields.finish()?;
        confirm_claim("states", claimed_states, self.states.into())?;
        confirm_claim("symbols", claimed_symbols, symbols)?;
        confirm_claim("class", claimed_class, self.class)?;
        self.records.confirm_nothing_follows()
    }
}

fn confirm_claim<T: PartialEq + Display>(field: &str, claimed: T, derived: T) -> Result {
    ensure(
        claimed == derived,
        flaw!(WRONG_SUMMARY, "the record claims {field} {claimed}, the checker derives {derived}"),
    )
}
