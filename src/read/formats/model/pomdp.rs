//! Cassandra's format for POMDPs and MDPs. Only the transitions are read.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::Input;
use crate::read::matrices::builder::{Builder, WORK_PER_ROW, admit_size};
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};
use crate::read::tokens::scanner::Scanner;

const PREAMBLE: [&str; 5] = ["discount", "values", "states", "actions", "observations"];

/// Whether a line begins with a statement of the preamble.
pub(crate) fn opens(line: &str) -> bool {
    line.split_once(':').is_some_and(|(word, _)| {
        PREAMBLE[..1].iter().chain(&PREAMBLE[3..]).any(|known| word.trim().eq_ignore_ascii_case(known))
    })
}

pub(crate) fn read(text: &str, mut builder: Builder) -> Result<Input, Error> {
    let mut model = Model::new(text, builder.limits);
    while let Some(word) = model.tokens.next() {
        model.statement(word)?;
    }
    if model.cleared.is_empty() {
        return Err(Error::new("empty", "there is no \"T:\" statement in it"));
    }
    for action in 0..model.actions.count {
        let name =
            model.actions.names.get(action as usize).map_or_else(|| action.to_string(), |&name| name.into());
        builder.symbol(Some(&name), Placing::Line)?;
    }
    let Model { mut writes, cleared, values, states, .. } = model;
    writes.retain(|write| write.value >= cleared[write.row as usize]);
    writes.sort_unstable();
    for cell in writes.chunk_by(|a, b| (a.row, a.column) == (b.row, b.column)) {
        let Write { row, column, value } = cell[cell.len() - 1];
        let (spelled, place) = &values[value as usize];
        let position = (u64::from(row % states.count), u64::from(column));
        builder.push((row / states.count) as usize, position, spelled, *place)?;
    }
    let names = (!states.names.is_empty()).then(|| states.names.into_iter().map(String::from).collect());
    builder.finish(states.count.into(), names)
}

/// Words and colons, without comments.
#[derive(Clone)]
struct Tokens<'a>(Scanner<'a>);

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Option<&'a str> {
        loop {
            match self.0.seek()? {
                b'#' => self.0.rest(),
                b':' => return Some(self.0.take_byte()),
                _ => return Some(self.0.take(|byte| byte > b' ' && byte != b':' && byte != b'#')),
            };
        }
    }

    fn eat(&mut self, word: &str) -> bool {
        let mut ahead = self.clone();
        let found = ahead.next().is_some_and(|next| next.eq_ignore_ascii_case(word));
        if found {
            *self = ahead;
        }
        found
    }

    /// The next word, unless it opens a statement.
    fn argument(&mut self) -> Option<&'a str> {
        let mut ahead = self.clone();
        let word = ahead.next()?;
        let mut after = ahead.clone();
        if after.eat(":") || (word == "start" && (after.eat("include") || after.eat("exclude"))) {
            return None;
        }
        *self = ahead;
        Some(word)
    }

    fn colon(&mut self) -> Result<(), Error> {
        match self.next() {
            Some(":") => Ok(()),
            found => Err(self.0.unexpected(found, "a colon")),
        }
    }
}

/// The states or the actions.
#[derive(Default)]
struct Items<'a> {
    count: u32,
    names: Vec<&'a str>,
    index: FxHashMap<&'a str, u32>,
}

impl<'a> Items<'a> {
    fn read(tokens: &mut Tokens<'a>, limits: &Limits) -> Result<Self, Error> {
        let mut names = Vec::new();
        while let Some(name) = tokens.argument() {
            names.push(name);
            limits.admit(Limit::States, names.len() as u64)?;
        }
        let given = if let [only] = names[..] { literal::count(only) } else { None };
        let count = given.unwrap_or(names.len() as u64);
        limits.admit(Limit::States, count).map_err(|error| error.on_line(tokens.0.line))?;
        names.retain(|_| given.is_none());
        // The limit on states is below 2^32.
        Ok(Self { count: count as u32, index: names.iter().copied().zip(0..).collect(), names })
    }

    /// Those that a name, a number or `*` stands for.
    fn find(&self, word: &str) -> Option<Range<u32>> {
        if word == "*" {
            return Some(0..self.count);
        }
        let item = self.index.get(word).copied().or_else(|| literal::count(word)?.try_into().ok())?;
        (item < self.count).then(|| item..item + 1)
    }

    fn next(&self, tokens: &mut Tokens, what: &str) -> Result<Range<u32>, Error> {
        let word = tokens.next();
        word.and_then(|word| self.find(word)).ok_or_else(|| tokens.0.unexpected(word, what))
    }
}

/// One cell set to one value. Values are numbered in the file's order, so the highest one stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Write {
    /// Counted through all actions.
    row: u32,
    column: u32,
    value: u32,
}

struct Model<'a> {
    tokens: Tokens<'a>,
    limits: &'a Limits,
    states: Items<'a>,
    actions: Items<'a>,
    /// Just after the word `start`.
    start: Option<Tokens<'a>>,
    values: Vec<(Cow<'a, str>, Place)>,
    writes: Vec<Write>,
    /// For each row, the first value that was written after the row was last replaced.
    cleared: Vec<u32>,
    work: u64,
}

impl<'a> Model<'a> {
    fn new(text: &'a str, limits: &'a Limits) -> Self {
        let (states, actions, values, writes, cleared) = Default::default();
        Self {
            tokens: Tokens(Scanner::new(text)),
            limits,
            states,
            actions,
            start: None,
            values,
            writes,
            cleared,
            work: 0,
        }
    }

    fn statement(&mut self, word: &'a str) -> Result<(), Error> {
        let keyword = word.get(..word.len().min(16)).unwrap_or_default().to_ascii_lowercase();
        if keyword == "start" {
            self.start = Some(self.tokens.clone());
            let _ = self.tokens.eat("include") || self.tokens.eat("exclude");
        } else if !PREAMBLE.contains(&keyword.as_str()) && !["t", "o", "r"].contains(&keyword.as_str()) {
            return Err(self.tokens.0.unexpected(Some(word), "a statement such as \"states:\" or \"T:\""));
        }
        self.tokens.colon()?;
        match keyword.as_str() {
            "states" if self.states.count == 0 => self.states = Items::read(&mut self.tokens, self.limits)?,
            "actions" if self.actions.count == 0 => {
                self.actions = Items::read(&mut self.tokens, self.limits)?
            }
            "states" | "actions" => {
                return Err(self.tokens.0.error("malformed", format!("a second \"{keyword}:\"")));
            }
            "t" => self.transitions()?,
            _ => {
                if keyword.len() == 1 {
                    while self.tokens.next().is_some() && self.tokens.eat(":") {}
                }
                while self.tokens.argument().is_some() {}
            }
        }
        Ok(())
    }

    fn transitions(&mut self) -> Result<(), Error> {
        let all = 0..self.states.count;
        if self.cleared.is_empty() {
            let rows = self.states.count.checked_mul(self.actions.count);
            admit_size(self.limits, all.end.into(), self.actions.count.into())?;
            let cause = "\"states:\" and \"actions:\" must come before \"T:\", with fewer than 2^32 pairs";
            let rows =
                rows.filter(|&rows| rows > 0).ok_or_else(|| self.tokens.0.error("malformed", cause))?;
            self.cleared = vec![0; rows as usize];
        }
        let actions = self.actions.next(&mut self.tokens, "an action")?;
        if !self.tokens.eat(":") {
            return self.matrix(&actions);
        }
        let sources = self.states.next(&mut self.tokens, "a state")?;
        if !self.tokens.eat(":") {
            return self.rows(&actions, &sources);
        }
        let targets = self.states.next(&mut self.tokens, "a state")?;
        let (value, nonzero) = self.number()?;
        if !nonzero && targets == all {
            return self.clear(&actions, &sources);
        }
        self.write(&actions, &sources, targets, if nonzero { value } else { "0" }.into())
    }

    fn matrix(&mut self, actions: &Range<u32>) -> Result<(), Error> {
        let all = 0..self.states.count;
        if self.tokens.clone().eat("uniform") {
            return self.rows(actions, &all);
        }
        if self.tokens.eat("identity") {
            self.clear(actions, &all)?;
            return all.into_iter().try_for_each(|state| {
                self.write(actions, &(state..state + 1), state..state + 1, "1".into())
            });
        }
        all.into_iter().try_for_each(|state| self.rows(actions, &(state..state + 1)))
    }

    /// Replaces whole rows with one distribution.
    fn rows(&mut self, actions: &Range<u32>, sources: &Range<u32>) -> Result<(), Error> {
        self.clear(actions, sources)?;
        let reset = self.tokens.eat("reset");
        if let Some(start) = self.start.clone().filter(|_| reset) {
            let resume = std::mem::replace(&mut self.tokens, start);
            self.start_distribution(actions, sources)?;
            self.tokens = resume;
            return Ok(());
        }
        self.distribution(actions, sources, reset)
    }

    fn distribution(
        &mut self,
        actions: &Range<u32>,
        sources: &Range<u32>,
        uniform: bool,
    ) -> Result<(), Error> {
        let states = self.states.count;
        if uniform || self.tokens.eat("uniform") {
            return self.write(actions, sources, 0..states, format!("1/{states}").into());
        }
        for target in 0..states {
            if let (value, true) = self.number()? {
                self.write(actions, sources, target..target + 1, value.into())?;
            }
        }
        Ok(())
    }

    /// Reads the `start` statement, in which the tokens now stand, into the rows.
    fn start_distribution(&mut self, actions: &Range<u32>, sources: &Range<u32>) -> Result<(), Error> {
        let (include, exclude) = (self.tokens.eat("include"), self.tokens.eat("exclude"));
        self.tokens.colon()?;
        let (mut ahead, before) = (self.tokens.clone(), self.tokens.0.remaining());
        let words = std::iter::from_fn(|| ahead.argument()).count();
        self.charge(u64::from(self.states.count) + (before - ahead.0.remaining()) as u64 / 4)?;
        let one_state =
            words == 1 && self.tokens.clone().next().and_then(|word| self.states.find(word)).is_some();
        if !include && !exclude && !one_state {
            return self.distribution(actions, sources, false);
        }
        let mut chosen = vec![exclude; self.states.count as usize];
        for _ in 0..words {
            let listed = self.states.next(&mut self.tokens, "a state")?;
            self.charge(listed.len() as u64)?;
            listed.for_each(|state| chosen[state as usize] = !exclude);
        }
        let share = format!("1/{}", chosen.iter().filter(|&&chosen| chosen).count());
        let mut targets = (0..self.states.count).filter(|&state| chosen[state as usize]);
        targets.try_for_each(|target| self.write(actions, sources, target..target + 1, share.clone().into()))
    }

    /// The next number, and whether it is not zero.
    fn number(&mut self) -> Result<(&'a str, bool), Error> {
        let Some(word) = self.tokens.argument() else {
            let found = self.tokens.next();
            return Err(self.tokens.0.unexpected(found, "a probability"));
        };
        let nonzero = literal::append(word, self.limits, &mut String::new());
        Ok((word, nonzero.map_err(|error| error.on_line(self.tokens.0.line))?))
    }

    fn clear(&mut self, actions: &Range<u32>, sources: &Range<u32>) -> Result<(), Error> {
        self.charge(actions.len() as u64 * sources.len() as u64)?;
        for row in rows(actions, sources, self.states.count) {
            self.cleared[row as usize] = self.values.len() as u32;
        }
        Ok(())
    }

    fn write(
        &mut self,
        actions: &Range<u32>,
        sources: &Range<u32>,
        targets: Range<u32>,
        value: Cow<'a, str>,
    ) -> Result<(), Error> {
        let cells = (actions.len() as u64 * sources.len() as u64).saturating_mul(targets.len() as u64);
        let admitted = self.limits.admit(Limit::Nonzeros, cells.saturating_add(self.writes.len() as u64));
        admitted.map_err(|error| error.on_line(self.tokens.0.line))?;
        // A kept value takes the room of several cells.
        self.charge(cells + 4)?;
        // There are no more values than writes, and the limit on those is below 2^32.
        let index = self.values.len() as u32;
        self.values.push((value, self.tokens.0.place()));
        for row in rows(actions, sources, self.states.count) {
            self.writes.extend(targets.clone().map(|column| Write { row, column, value: index }));
        }
        Ok(())
    }

    fn charge(&mut self, cells: u64) -> Result<(), Error> {
        self.work = self.work.saturating_add(cells.saturating_mul(WORK_PER_ROW));
        self.limits.admit(Limit::Work, self.work).map_err(|error| error.on_line(self.tokens.0.line))
    }
}

fn rows(actions: &Range<u32>, sources: &Range<u32>, states: u32) -> impl Iterator<Item = u32> {
    actions.clone().flat_map(move |action| sources.clone().map(move |source| action * states + source))
}
