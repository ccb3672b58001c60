//! A float solver's text: `n k`, then k times a weight and the n targets of a permutation.

use super::claim::Shape;
use super::draft::{Draft, target};
use super::faults::unequal_lengths;
use crate::error::Error;
use crate::limits::Limit;
use crate::read::tokens::literal;

/// Every number of this many digits fits a target.
const SHORT_DIGITS: usize = 9;

/// n and k, which are alone on the first line.
pub(super) fn recognise(text: &str) -> Option<(u64, u64)> {
    let mut words = text.trim_start().split(['\n', '\r']).next()?.split_whitespace();
    let counts = (literal::count(words.next()?)?, literal::count(words.next()?)?);
    words.next().is_none().then_some(counts)
}

pub(super) fn read(text: &str, (states, terms): (u64, u64), draft: &mut Draft) -> Result<(), Error> {
    draft.limits.admit(Limit::States, states)?;
    let read = read_terms(text, usize::try_from(states).unwrap_or(usize::MAX), terms, draft);
    if read == Ok(true) {
        return Ok(());
    }
    // A missing number shifts all after it, so a wrong count is the cause of whatever else went wrong.
    let (due, found) = (u128::from(terms) * u128::from(states + 1), text.split_whitespace().skip(2).count());
    if due == found as u128 {
        read?;
    }
    let promise = format!("its first line promises {terms} terms on {states} states");
    Err(unequal_lengths(format!("{promise}, which take {due} numbers, but {found} follow")))
}

/// Returns whether the text has exactly this many terms.
fn read_terms(text: &str, states: usize, terms: u64, draft: &mut Draft) -> Result<bool, Error> {
    draft.unnamed(true);
    draft.claim.states = Some(states);
    let mut words = Words { text, at: 0 };
    words.nth(1);
    for _ in 0..terms {
        let Some(weight) = words.next() else { return Ok(false) };
        let Some(targets) = words.targets(states).transpose() else { return Ok(false) };
        draft.own_term(targets.map(|targets| (weight, Shape::Map(targets))))?;
    }
    Ok(words.next().is_none())
}

/// The words of a text, as `split_whitespace` gives them.
struct Words<'a> {
    text: &'a str,
    /// Always at the boundary of a character.
    at: usize,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.text[self.at..].trim_start();
        let word = rest.split(char::is_whitespace).next().filter(|word| !word.is_empty())?;
        self.at = self.text.len() - rest.len() + word.len();
        Some(word)
    }
}

impl Words<'_> {
    /// The next words as targets, unless the text ends before there are this many.
    fn targets(&mut self, count: usize) -> Result<Option<Vec<u32>>, Error> {
        let mut targets = Vec::with_capacity(count.min(self.text.len() - self.at));
        while targets.len() < count {
            match self.short_number() {
                Some(number) => targets.push(number),
                None => match self.next() {
                    Some(word) => targets.push(target(word)?),
                    None => return Ok(None),
                },
            }
        }
        Ok(Some(targets))
    }

    /// Nearly all words are a few digits between single spaces or line ends. This takes only such a word.
    #[inline]
    fn short_number(&mut self) -> Option<u32> {
        let is_space = |byte: u8| matches!(byte, b' ' | b'\n' | b'\r' | b'\t');
        let (&before, window) =
            self.text.as_bytes()[self.at..].first_chunk::<{ SHORT_DIGITS + 1 }>()?.split_first()?;
        let mut number = 0_u32;
        for (length, &byte) in window.iter().enumerate() {
            if !byte.is_ascii_digit() {
                let is_word = is_space(before) && length > 0 && is_space(byte);
                self.at += if is_word { 1 + length } else { 0 };
                return is_word.then_some(number);
            }
            number = number.wrapping_mul(10).wrapping_add(u32::from(byte & 0xf));
        }
        None
    }
}
