//! Collects letters and terms into a [`Claim`], and confirms its shape.

use super::{Claim, Letter, Shape, Symbol, Term, no_claim, place};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::{counted, quote};
use crate::read::tokens::literal;

/// A letter or a term takes about as much memory as this many entries.
const ENTRIES_PER_ITEM: u64 = 4;
/// So does a row or a literal of a letter that is a matrix.
pub(super) const ENTRIES_PER_LITERAL: usize = 8;

/// A claim whose targets are still numbered as in the file.
pub(super) struct Draft<'a> {
    pub claim: Claim,
    pub limits: &'a Limits,
    stored: u64,
}

impl<'a> Draft<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { claim: Claim::default(), limits, stored: 0 }
    }

    /// Starts a claim about one unnamed symbol.
    pub fn unnamed(says_permutations: bool, limits: &'a Limits) -> Self {
        let mut draft = Self::new(limits);
        draft.claim.symbols.push(Symbol { name: None, terms: Vec::new() });
        draft.claim.says_permutations = says_permutations;
        draft
    }

    /// Returns the new letter's index.
    pub fn letter(&mut self, name: Option<&str>, shape: Shape) -> Result<usize, Error> {
        self.store(match &shape {
            Shape::Map(targets) => targets.len(),
            Shape::Matrix(rows) => rows.iter().map(|row| row.len().max(1) * ENTRIES_PER_LITERAL).sum(),
        })?;
        self.claim.letters.push(Letter { name: name.map(String::from), shape });
        Ok(self.claim.letters.len() - 1)
    }

    /// Returns the new symbol's index.
    pub fn symbol(&mut self, name: &str) -> Result<usize, Error> {
        self.store(0)?;
        self.claim.symbols.push(Symbol { name: Some(name.into()), terms: Vec::new() });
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

    /// The number of the first state, in a format that leaves it open: 0 if any target is 0.
    pub fn first_state(&self) -> u32 {
        let has_zero = |letter: &Letter| matches!(&letter.shape, Shape::Map(map) if map.contains(&Some(0)));
        u32::from(!self.claim.letters.iter().any(has_zero))
    }

    /// `first` is the file's number for the first state.
    pub fn finish(self, first: u32) -> Result<Claim, Error> {
        let mut claim = self.claim;
        if claim.symbols.is_empty() {
            return Err(no_claim());
        }
        let size = |letter: &Letter| letter.targets().len();
        claim.states = claim.states.or(claim.letters.first().map(size));
        let Some(states) = claim.states else { return Ok(claim) };
        self.limits.admit(Limit::States, states as u64)?;
        if let Some((index, letter)) = claim.letters.iter().enumerate().find(|(_, l)| size(l) != states) {
            let cause =
                format!("it has {}, but the decomposition has {states}", counted(size(letter), "state"));
            return Err(Error::new("wrong_length", cause).at(letter.place(index)));
        }
        if states == 0 {
            return Err(Error::new("wrong_length", "the decomposition has no states"));
        }
        for (index, letter) in claim.letters.iter_mut().enumerate() {
            renumber(&mut letter.shape, first, states).map_err(|error| error.at(letter.place(index)))?;
        }
        Ok(claim)
    }
}

fn renumber(shape: &mut Shape, first: u32, states: usize) -> Result<(), Error> {
    let Shape::Map(targets) = shape else { return Ok(()) };
    for target in targets.iter_mut().flatten() {
        *target =
            target.checked_sub(first).filter(|&target| (target as usize) < states).ok_or_else(|| {
                let last = states - 1 + first as usize;
                Error::new("bad_target", format!("the target {target} is no state from {first} to {last}"))
            })?;
    }
    Ok(())
}

/// A state's number as the file has it, also when it is written `3.0`.
pub(super) fn target(spelled: &str) -> Result<Option<u32>, Error> {
    match literal::count(spelled.strip_suffix(".0").unwrap_or(spelled)).map(u32::try_from) {
        Some(Ok(target)) => Ok(Some(target)),
        _ => Err(Error::new("bad_target", format!("the target {} is no state's number", quote(spelled)))),
    }
}

pub(super) fn unequal_lengths(cause: String) -> Error {
    Error::new("unequal_lengths", cause)
}
