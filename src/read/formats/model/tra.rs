//! The explicit transitions of PRISM and Storm.

use super::choices::{self, Event, Listener, as_promised, within};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::Input;
use crate::read::matrices::builder::{Builder, empty};
use crate::read::tokens::literal;
use crate::read::tokens::scanner::Scanner;

/// PRISM's line of sizes.
#[derive(Clone, Copy)]
struct Sizes {
    states: u64,
    choices: Option<u64>,
    transitions: u64,
    observed: bool,
}

struct Model<'a> {
    /// Storm gives none.
    sizes: Option<Sizes>,
    chain: bool,
    body: Scanner<'a>,
}

/// Whether a line is the first of a file from Storm, or the comment that PRISM opens one with.
pub(crate) fn opens(line: &str) -> bool {
    ["dtmc", "ctmc", "mdp"].iter().any(|kind| line.eq_ignore_ascii_case(kind))
        || line.starts_with("# Transitions (")
}

/// Whether two lines are PRISM's sizes and a transition from state 0, which is wider than they are.
pub(crate) fn is_sized(first: &str, second: &str) -> bool {
    let (sizes, words) = (first.split_whitespace().count(), second.split_whitespace().count());
    let counts = first.split_whitespace().all(|word| literal::count(word).is_some_and(|count| count > 0));
    counts && (2..=4).contains(&sizes) && second.starts_with("0 ") && (words > sizes || second.contains(':'))
}

pub(crate) fn read(text: &str, mut builder: Builder) -> Result<Input, Error> {
    let model = Model::open(text, &builder)?;
    builder.note(if model.sizes.is_some() { "PRISM" } else { "Storm" });
    builder.note(if model.chain { "a Markov chain" } else { "a decision process" });
    let (limits, mut states) = (builder.limits, 0);
    choices::collect(&mut builder, model.chain, |listener| {
        model.walk(limits, listener).map(|found| states = found)
    })?;
    builder.finish(states, None)
}

impl<'a> Model<'a> {
    fn open(text: &'a str, builder: &Builder) -> Result<Self, Error> {
        let mut body = Scanner::new(text);
        let line = loop {
            let line = body.next_line().ok_or_else(empty)?;
            let kind = line.strip_prefix("# Transitions (").unwrap_or_default();
            if kind.starts_with('I') {
                return Err(choices::interval());
            } else if kind.starts_with("LTS") {
                return Err(Error::new(
                    "unsupported",
                    "this is a transition system (LTS), which has no values",
                ));
            } else if !line.starts_with('#') {
                break line;
            }
        };
        let counts: Option<Vec<_>> = line.split_whitespace().take(5).map(literal::count).collect();
        let (states, choices, transitions, observed) = match counts.as_deref() {
            Some(&[states, transitions]) => (states, None, transitions, false),
            Some(&[states, choices, transitions]) => (states, Some(choices), transitions, false),
            Some(&[states, choices, transitions, _]) => (states, Some(choices), transitions, true),
            _ if opens(line) => {
                return Ok(Self { sizes: None, chain: !line.eq_ignore_ascii_case("mdp"), body });
            }
            _ if line.eq_ignore_ascii_case("ma") => return Err(choices::markov_automaton()),
            _ => {
                return Err(body
                    .unexpected(Some(line), "the numbers of states and transitions, or dtmc, ctmc or mdp"));
            }
        };
        let admitted = builder.limits.admit(Limit::States, states).and(builder.admit_nonzeros(transitions));
        admitted.map_err(|error| error.on_line(body.line))?;
        Ok(Self {
            sizes: Some(Sizes { states, choices, transitions, observed }),
            chain: choices.is_none(),
            body,
        })
    }

    /// Reports each choice and transition, and returns the number of states.
    fn walk(&self, limits: &Limits, listener: Listener<'a, '_>) -> Result<u64, Error> {
        let mut walk = Walk {
            model: self,
            scanner: self.body.clone(),
            limits,
            states: 0,
            choices: 0,
            transitions: 0,
            last: None,
        };
        while let Some(first) = walk.scanner.seek() {
            if first == b'#' {
                // A combined export goes on with sections on states, labels and rewards.
                let comment = walk.scanner.rest();
                let complete = self.sizes.is_some_and(|sizes| sizes.transitions == walk.transitions);
                if complete
                    && ["# States", "# Labels", "# Observations", "# Reward", "# State rewards"]
                        .iter()
                        .any(|section| comment.starts_with(section))
                {
                    break;
                }
            } else if first == b'-' && self.sizes.is_some() && walk.scanner.clone().word() == Some("-") {
                // An initial state, which is no transition.
                walk.scanner.rest();
            } else {
                walk.line(listener)?;
            }
        }
        let Some(sizes) = self.sizes else { return Ok(walk.states) };
        as_promised(sizes.transitions, walk.transitions, "transitions")?;
        as_promised(sizes.choices.unwrap_or(walk.choices), walk.choices, "choices")?;
        Ok(sizes.states)
    }
}

struct Walk<'a, 'b> {
    model: &'b Model<'a>,
    scanner: Scanner<'a>,
    limits: &'b Limits,
    states: u64,
    choices: u64,
    transitions: u64,
    /// The source and number of the open choice, and its label.
    last: Option<((u64, u64), Option<&'a str>)>,
}

impl<'a> Walk<'a, '_> {
    fn line(&mut self, listener: Listener<'a, '_>) -> Result<(), Error> {
        let source = self.scanner.word();
        let source = self.state(source, "a source state")?;
        let second = self.scanner.word();
        if second.is_some_and(|word| word.contains(':')) {
            return self.row(source, second, listener);
        }
        let (choice, target) = if self.model.chain {
            (0, second)
        } else {
            let choice = second.and_then(literal::count);
            (
                choice.ok_or_else(|| self.scanner.unexpected(second, "the number of a choice"))?,
                self.scanner.word(),
            )
        };
        let target = self.state(target, "a target state")?;
        let value = self.scanner.expect("a value (a transition system without values cannot be read)")?;
        if self.model.sizes.is_some_and(|sizes| sizes.observed) {
            self.scanner.expect("an observation")?;
        }
        let label = Some(self.scanner.rest()).filter(|label| !label.is_empty());
        // A number here shows that the header gave the wrong kind of model, or that a column is one too many.
        if self.model.chain
            && label.is_some_and(|label| label.starts_with(|c: char| c.is_ascii_digit()))
            && !value.starts_with('[')
        {
            return Err(self.scanner.unexpected(label, "an action's name or the end of the line"));
        }
        self.choose((source, choice), label.filter(|_| !value.starts_with('[')), listener)?;
        self.transitions += 1;
        listener(Event::Transition { target, value, place: self.scanner.place() })
    }

    /// A whole choice on one line: `value:target` for each transition, then perhaps a label.
    fn row(&mut self, source: u64, first: Option<&'a str>, listener: Listener<'a, '_>) -> Result<(), Error> {
        let label =
            self.scanner.clone().rest().split_whitespace().next_back().filter(|word| !word.contains(':'));
        self.choose((source, self.choices), label, listener)?;
        let mut word = first;
        while let Some((value, target)) = word.and_then(|word| word.split_once(':')) {
            let target = self.state(Some(target), "a target state")?;
            self.transitions += 1;
            listener(Event::Transition { target, value, place: self.scanner.place() })?;
            word = self.scanner.word();
        }
        self.scanner.end()
    }

    fn choose(
        &mut self,
        choice: (u64, u64),
        label: Option<&'a str>,
        listener: Listener<'a, '_>,
    ) -> Result<(), Error> {
        match self.last {
            _ if self.model.chain => {}
            Some((last, _)) if choice < last => {
                return Err(self
                    .scanner
                    .error("malformed", "lines must be in the order of their states and choices"));
            }
            Some((last, own)) if choice == last && label.is_some() && label != own => {
                return Err(self
                    .scanner
                    .error("malformed", "the lines of one choice must have the same label"));
            }
            Some((last, _)) if choice == last => return Ok(()),
            _ => {}
        }
        self.last = Some((choice, label));
        self.choices += 1;
        listener(Event::Choice { state: choice.0, label })
    }

    #[inline]
    fn state(&mut self, word: Option<&str>, what: &str) -> Result<u64, Error> {
        let state = word.and_then(literal::count).ok_or_else(|| self.scanner.unexpected(word, what))?;
        self.states = self.states.max(state.saturating_add(1));
        self.limits.admit(Limit::States, self.states).map_err(|error| error.on_line(self.scanner.line))?;
        self.model.sizes.map_or(Ok(state), |sizes| within(state, sizes.states, self.scanner.line))
    }
}
