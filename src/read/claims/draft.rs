//! Collects letters and terms into a [`Claim`], and confirms its shape.

use super::base::{Counting, Habit};
use super::claim::{Claim, Letter, NO_TARGET, Shape, Symbol, Term, place};
use super::faults::{bad_target, no_claim, wrong_length};
use crate::advice::{Advice, advice, setting};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::counted;
use crate::read::Options;
use crate::read::tokens::literal;

/// A letter or a term takes about as much memory as this many entries.
const ENTRIES_PER_ITEM: u64 = 4;
/// So does a row or a literal of a matrix.
pub(super) const ENTRIES_PER_LITERAL: usize = 8;

/// One decomposition of a file, or why it has no shape.
pub(crate) struct Attempt {
    /// Its id, or its number in a list. Absent if it is the whole file and has no id.
    pub label: Option<String>,
    pub claim: Result<Claim, Error>,
    /// What was guessed or left unread, and the settings that would help.
    pub notes: Vec<Advice>,
}

/// A claim whose targets are still numbered as in the file.
pub(super) struct Draft<'a> {
    pub claim: Claim,
    pub counting: Counting,
    pub notes: Vec<Advice>,
    pub options: &'a Options,
    pub limits: &'a Limits,
    stored: u64,
}

impl<'a> Draft<'a> {
    /// Lets `fill` read one decomposition, and confirms its shape.
    pub fn attempt(options: &'a Options, fill: impl FnOnce(&mut Self) -> Result<(), Error>) -> Attempt {
        let (claim, counting) = Default::default();
        let mut draft =
            Self { claim, counting, notes: Vec::new(), options, limits: &options.limits, stored: 0 };
        let filled = fill(&mut draft).and_then(|()| draft.finish());
        Attempt { label: None, claim: filled.map(|()| draft.claim), notes: draft.notes }
    }

    /// Makes it a claim about one unnamed symbol.
    pub fn unnamed(&mut self, says_permutations: bool) {
        self.claim.symbols.push(Symbol { name: None, terms: Vec::new(), stated: None });
        self.claim.says_permutations = says_permutations;
    }

    pub fn note(&mut self, note: impl Into<Advice>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Returns the new letter's index.
    pub fn letter(&mut self, name: Option<&str>, shape: Shape) -> Result<usize, Error> {
        self.store(match &shape {
            Shape::Map(targets) => targets.len(),
            Shape::Relation(rows, pairs) => rows + pairs.len(),
            Shape::Matrix(rows) => rows.iter().map(|row| row.len().max(1) * ENTRIES_PER_LITERAL).sum(),
        })?;
        self.claim.letters.push(Letter { name: name.map(String::from), shape });
        Ok(self.claim.letters.len() - 1)
    }

    /// Returns the new symbol's index.
    pub fn symbol(&mut self, name: &str) -> Result<usize, Error> {
        self.store(0)?;
        self.claim.symbols.push(Symbol { name: Some(name.into()), terms: Vec::new(), stated: None });
        Ok(self.claim.symbols.len() - 1)
    }

    pub fn term(&mut self, symbol: usize, letter: usize, weight: &str) -> Result<(), Error> {
        self.store(0)?;
        let mut weight = literal::normalise(weight, self.limits)?;
        weight.shrink_to_fit();
        self.claim.symbols[symbol].terms.push(Term { letter, weight });
        Ok(())
    }

    /// Adds a term with its own letter to the unnamed symbol. An error from `parts` gets the term's place.
    pub fn own_term<W: AsRef<str>>(&mut self, parts: Result<(W, Shape), Error>) -> Result<(), Error> {
        let index = self.claim.letters.len();
        let added = parts.and_then(|(weight, shape)| {
            self.letter(None, shape)?;
            self.term(0, index, weight.as_ref())
        });
        added.map_err(|error| error.at(place(None, index)))
    }

    /// Counts an item and its entries against the limit.
    pub fn store(&mut self, entries: usize) -> Result<(), Error> {
        self.stored += ENTRIES_PER_ITEM + entries as u64;
        self.limits.admit(Limit::Nonzeros, self.stored)
    }

    /// Records the number of rows. All that give it must agree, and `source` says what gives it here.
    pub fn declare_rows(&mut self, count: usize, source: &str) -> Result<(), Error> {
        agree(&mut self.claim.states, count, source, "state")
    }

    pub fn declare_columns(&mut self, count: usize, source: &str) -> Result<(), Error> {
        match self.options.rectangular {
            true => agree(&mut self.claim.columns, count, source, "column"),
            false => self.declare_rows(count, source),
        }
    }

    fn finish(&mut self) -> Result<(), Error> {
        if self.claim.symbols.is_empty() {
            return Err(no_claim());
        }
        self.confirm_size()?;
        self.renumber()
    }

    fn confirm_size(&mut self) -> Result<(), Error> {
        let claim = &mut self.claim;
        claim.states = claim.states.or(claim.letters.first().map(|letter| letter.shape.rows()));
        if !self.options.rectangular {
            claim.columns = claim.states;
        }
        self.limits.admit(Limit::States, claim.states.max(claim.columns).unwrap_or(0) as u64)?;
        for (index, letter) in claim.letters.iter().enumerate() {
            agree(&mut claim.states, letter.shape.rows(), "it", "state")
                .map_err(|error| error.at(letter.place(index)))?;
        }
        if claim.states == Some(0) || claim.columns == Some(0) {
            return Err(wrong_length("the decomposition has no states"));
        }
        Ok(())
    }

    /// Makes the targets count from 0.
    fn renumber(&mut self) -> Result<(), Error> {
        let (mut lowest, mut highest) = (NO_TARGET, 0);
        for letter in &self.claim.letters {
            letter.shape.each_target(|target| (lowest, highest) = (lowest.min(target), highest.max(target)));
        }
        if lowest == NO_TARGET {
            if self.options.base.is_some() {
                self.note(advice!("{} has no effect, because it spells no targets", setting("base")));
            }
            return Ok(());
        }
        let base = self.counting.decide(&self.claim, lowest, self.options, &mut self.notes)?;
        let first = base.first;
        if lowest < first || self.claim.columns.is_some_and(|columns| (highest - first) as usize >= columns) {
            if lowest < first && self.options.base.is_none() && self.counting.habit == Habit::FromOne {
                self.note(advice!("if its targets count from 0, add {}", setting("base").to(0)));
            }
            return self.refuse_stray_target(first);
        }
        if first != 0 {
            self.claim.letters.iter_mut().for_each(|letter| letter.shape.renumber(|target| target - first));
        }
        let claim = &mut self.claim;
        claim.reach = (highest - first) as usize + 1;
        claim.base = Some(first);
        claim.base_is_guess = base.is_guess && claim.columns.is_none_or(|columns| claim.reach < columns);
        Ok(())
    }

    fn refuse_stray_target(&self, first: u32) -> Result<(), Error> {
        let last = self.claim.columns.map(|columns| columns - 1 + first as usize);
        for (index, letter) in self.claim.letters.iter().enumerate() {
            let mut stray = None;
            letter.shape.each_target(|target| {
                let fits = target >= first && last.is_none_or(|last| target as usize <= last);
                stray = stray.or((!fits).then_some(target));
            });
            if let Some(target) = stray {
                let noun = if self.options.rectangular { "column" } else { "state" };
                let end = last.map_or("on".into(), |last| format!("to {last}"));
                let cause = format!("the target {target} is no {noun} from {first} {end}");
                return Err(Error::new("bad_target", cause).at(letter.place(index)));
            }
        }
        Ok(())
    }
}

fn agree(known: &mut Option<usize>, count: usize, source: &str, noun: &str) -> Result<(), Error> {
    match *known.get_or_insert(count) {
        known if known == count => Ok(()),
        known => Err(wrong_length(format!(
            "{source} has {}, but the decomposition has {known}",
            counted(count, noun)
        ))),
    }
}

/// A state's number as the file has it, also when it is written `3.0`.
pub(super) fn target(spelled: &str) -> Result<u32, Error> {
    number_of_state(spelled).ok_or_else(|| bad_target(spelled))
}

pub(super) fn number_of_state(spelled: &str) -> Option<u32> {
    let count = literal::count(spelled.strip_suffix(".0").unwrap_or(spelled))?;
    u32::try_from(count).ok().filter(|&target| target != NO_TARGET)
}

/// The letter whose rows have these targets. No row may have a target twice.
pub(super) fn relation(rows: usize, mut pairs: Vec<(u32, u32)>) -> Result<Shape, Error> {
    pairs.sort_unstable();
    if let Some(&[(row, target), _]) = pairs.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::new("bad_target", format!("row {} has the target {target} twice", row + 1)));
    }
    Ok(Shape::of_pairs(rows, pairs))
}
