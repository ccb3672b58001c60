//! Storm's direct encoding.

use rustc_hash::FxHashMap;

use super::choices::{self, Event, Listener, as_promised, within};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::Input;
use crate::read::matrices::builder::{Builder, WORK_PER_ROW};
use crate::read::tokens::literal;
use crate::read::tokens::scanner::Scanner;

struct Model<'a> {
    chain: bool,
    states: u64,
    choices: Option<u64>,
    placeholders: FxHashMap<&'a str, &'a str>,
    body: Scanner<'a>,
}

pub(crate) fn read(text: &str, mut builder: Builder) -> Result<Input, Error> {
    let model = Model::open(text, builder.limits)?;
    builder.note(if model.chain { "a Markov chain" } else { "a decision process" });
    choices::collect(&mut builder, model.chain, |listener| model.walk(listener))?;
    builder.finish(model.states, None)
}

fn next_line<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    std::iter::from_fn(|| scanner.next_line()).find(|line| !line.starts_with("//"))
}

impl<'a> Model<'a> {
    fn open(text: &'a str, limits: &Limits) -> Result<Self, Error> {
        let mut body = Scanner::new(text);
        let (mut chain, mut states, mut choices, mut placeholders) = (None, None, None, FxHashMap::default());
        let mut section = String::new();
        loop {
            let mut line = next_line(&mut body).ok_or_else(|| body.unexpected(None, "@model"))?;
            if let Some(heading) = line.strip_prefix('@') {
                let (name, value) = heading.split_once([':', ' ', '\t']).unwrap_or((heading, ""));
                (section, line) = (name.to_ascii_lowercase(), value.trim_start_matches([':', ' ', '\t']));
            }
            let count = || literal::count(line).ok_or_else(|| body.unexpected(Some(line), "a count"));
            match (section.as_str(), line.to_ascii_lowercase().as_str()) {
                ("model", _) => break,
                (_, "") | ("reward_models", _) | ("value_type", "double" | "rational" | "exact") => {}
                ("type", "dtmc" | "ctmc") => chain = Some(true),
                ("type", "mdp" | "pomdp") => chain = Some(false),
                ("type", "ma" | "markov automaton") => return Err(choices::markov_automaton()),
                ("value_type", "parametric") | ("parameters", _) => return Err(choices::parametric()),
                ("value_type", kind) if kind.contains("interval") => return Err(choices::interval()),
                ("nr_states", _) => {
                    states = Some(count()?);
                    limits.admit(Limit::States, count()?).map_err(|error| error.on_line(body.line))?;
                }
                ("nr_choices", _) => choices = Some(count()?),
                ("placeholders", _) => {
                    let (name, value) =
                        line.split_once(':').ok_or_else(|| body.unexpected(Some(line), "$name : value"))?;
                    // A long zero would cost time at each use, and count against no limit.
                    let zero = literal::append(value, limits, &mut String::new()) == Ok(false);
                    placeholders.insert(name.trim(), if zero { "0" } else { value.trim() });
                    limits.admit(Limit::Work, placeholders.len() as u64 * 10 * WORK_PER_ROW)?;
                }
                _ => return Err(body.unexpected(Some(line), "a header such as \"@type: DTMC\"")),
            }
        }
        let missing = |name| body.error("malformed", format!("{name} must come before @model"));
        let (chain, states) =
            (chain.ok_or_else(|| missing("@type"))?, states.ok_or_else(|| missing("@nr_states"))?);
        Ok(Self { chain, states, choices, placeholders, body })
    }

    fn walk(&self, listener: Listener<'a, '_>) -> Result<(), Error> {
        let mut scanner = self.body.clone();
        let (mut states, mut choices, mut chosen) = (0, 0, false);
        while let Some(line) = next_line(&mut scanner) {
            let mut words = line.split_whitespace();
            let (first, second) = (words.next().unwrap_or_default(), words.next());
            if first.eq_ignore_ascii_case("state") {
                if second.and_then(literal::count) != Some(states) {
                    return Err(scanner.unexpected(Some(line), &format!("state {states}")));
                }
                (states, chosen) = (within(states, self.states, scanner.line)? + 1, false);
            } else if first.eq_ignore_ascii_case("action") && states > 0 {
                if self.chain && chosen {
                    return Err(scanner.error("malformed", "a state of a Markov chain has only one action"));
                }
                (choices, chosen) = (choices + 1, true);
                let label = second
                    .filter(|label| !label.eq_ignore_ascii_case("__NOLABEL__") && !label.starts_with('['));
                listener(Event::Choice { state: states - 1, label })?;
            } else {
                let transition = line.split_once(':').filter(|_| chosen);
                let transition = transition
                    .and_then(|(target, value)| Some((literal::count(target.trim())?, value.trim())));
                let (target, value) = transition.ok_or_else(|| {
                    scanner.unexpected(Some(line), "a state, then an action, then \"target : value\"")
                })?;
                let value = self.placeholders.get(value).unwrap_or(&value);
                let target = within(target, self.states, scanner.line)?;
                listener(Event::Transition { target, value, place: scanner.place() })?;
            }
        }
        as_promised(self.states, states, "states")?;
        as_promised(self.choices.unwrap_or(choices), choices, "choices")
    }
}
