//! One entry of a QOBLIB file: its matrix, weights in units of 1/scale, and permutations in one list.

use super::base::Habit;
use super::draft::{Attempt, Draft};
use super::faults::{misshapen, unequal_lengths};
use super::keys;
use super::letters::map;
use super::values::{list, number};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::{counted, quote};
use crate::read::formats::qoblib::{Instance, MATRIX};
use crate::read::tokens::json::Value;
use crate::read::tokens::literal;
use crate::read::{Input, Options};

/// Each number is spelled out with its scale, so a small file can ask for any amount of text. `spelled` counts
/// that text over all entries.
pub(super) fn attempt(
    instance: &Instance,
    file: &str,
    options: &Options,
    spelled: &mut u64,
) -> Result<Attempt, Error> {
    let mut count = |text: &str| {
        *spelled += text.len() as u64;
        options.limits.admit(Limit::Unpacked, *spelled)
    };
    let id = instance.id.map(String::from);
    let attempt = Draft::attempt(options, |draft| {
        let carried = instance.solved(file, draft.limits)?;
        count(&carried.tables[0].literals)?;
        terms(instance.value, &carried, draft, count).map_err(|error| error.at(instance.place()))?;
        (draft.claim.id, draft.claim.carried) = (id.clone(), Some(carried));
        Ok(())
    });
    match attempt.claim {
        Err(error) if error.code() == "limit" => Err(error),
        claim => Ok(Attempt { label: id, claim, ..attempt }),
    }
}

fn terms(
    entry: &Value,
    carried: &Input,
    draft: &mut Draft,
    mut count: impl FnMut(&str) -> Result<(), Error>,
) -> Result<(), Error> {
    let (states, scale) = (carried.states, carried.tables[0].scale.as_deref().unwrap_or("1"));
    draft.unnamed(true);
    draft.counting.habit = Habit::Fixed("QOBLIB");
    (draft.claim.states, draft.claim.columns) = (Some(states), Some(states));
    let own = [MATRIX, "scale", "weights", "permutations", "id"];
    let has_id = entry.get("id").and_then(Value::spelling).is_some();
    keys::before_terms(entry, &own[..own.len() - usize::from(!has_id)], draft)?;
    if entry.get("scale").is_none() {
        draft.note(format!("it has no \"scale\", so that is taken to be {scale}, the sum of each row"));
    }
    let (weights, targets) = (list(entry, "weights")?, list(entry, "permutations")?);
    if weights.len().checked_mul(states) != Some(targets.len()) {
        let (had, targets) = (counted(weights.len(), "weight"), counted(targets.len(), "target"));
        return Err(unequal_lengths(format!("it has {had} and n is {states}, but it has {targets}")));
    }
    for (weight, targets) in weights.iter().zip(targets.chunks(states)) {
        let weight = over(weight, scale, draft.limits).and_then(|weight| count(&weight).map(|()| weight));
        draft.own_term(weight.and_then(|weight| Ok((weight, map(targets)?))))?;
    }
    keys::after_terms(entry, draft)
}

/// Spells a decimal over the scale as one fraction, by moving its point.
fn over(weight: &Value, scale: &str, limits: &Limits) -> Result<String, Error> {
    let weight = literal::normalise(number(weight)?, limits)?;
    if weight.contains('/') {
        return Err(misshapen(format!(
            "the weight {} is a fraction, not a count of 1/scale",
            quote(&weight)
        )));
    }
    let (mantissa, exponent) = weight.split_once('e').unwrap_or((&weight, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let size = literal::count(exponent.trim_start_matches('-')).unwrap_or(u64::MAX);
    limits.admit(Limit::Digits, size)?;
    let zeros = "0".repeat(usize::try_from(size).unwrap_or(usize::MAX));
    let (above, below) = if exponent.starts_with('-') { ("", &*zeros) } else { (&*zeros, "") };
    Ok(format!("{whole}{places}{above}/{scale}{below}{}", "0".repeat(places.len())))
}
