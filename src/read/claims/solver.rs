//! A float solver's text: `n k`, then k times a weight and the n targets of a permutation.

use super::draft::{Draft, target, unequal_lengths};
use super::{Claim, Shape, no_claim};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::tokens::literal;

pub(super) fn recognise(text: &str) -> bool {
    header(text).is_some()
}

/// n and k, which are alone on the first line.
fn header(text: &str) -> Option<(u64, u64)> {
    let mut words = text.trim_start().split(['\n', '\r']).next()?.split_whitespace();
    let counts = (literal::count(words.next()?)?, literal::count(words.next()?)?);
    words.next().is_none().then_some(counts)
}

pub(super) fn read(text: &str, limits: &Limits) -> Result<Claim, Error> {
    let (states, terms) = header(text).ok_or_else(no_claim)?;
    limits.admit(Limit::States, states)?;
    let mut words = text.split_whitespace().skip(2);
    let (due, found) = (u128::from(terms) * u128::from(states + 1), words.clone().count());
    if due != found as u128 {
        let promise = format!("its first line promises {terms} terms on {states} states");
        return Err(unequal_lengths(format!("{promise}, which take {due} numbers, but {found} follow")));
    }
    let states = usize::try_from(states).unwrap_or(usize::MAX);
    let mut draft = Draft::unnamed(true, limits);
    draft.claim.states = Some(states);
    while let Some(weight) = words.next() {
        let targets = words.by_ref().take(states).map(target).collect::<Result<_, _>>();
        draft.own_term(targets.map(|targets| (weight, Shape::Map(targets))))?;
    }
    let first = draft.first_state();
    draft.finish(first)
}
