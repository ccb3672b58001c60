//! One entry of a QOBLIB file: its matrix, weights in units of 1/scale, and permutations in one list.

use super::draft::{Draft, unequal_lengths};
use super::json_forms::{list, map, number, says_optimal, weights};
use super::{Attempt, Claim, misshapen};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::{counted, quote};
use crate::read::Input;
use crate::read::formats::qoblib::Instance;
use crate::read::tokens::json::Value;
use crate::read::tokens::literal;

pub(super) fn attempts(instances: &[Instance], file: &str, limits: &Limits) -> Result<Vec<Attempt>, Error> {
    // Each number is spelled out with its scale, so a small file can ask for any amount of text.
    let mut spelled = 0;
    let attempt = |instance| match read(instance, file, limits, &mut spelled) {
        Err(error) if error.code() == "limit" => Err(error),
        claim => Ok((id(instance), claim)),
    };
    instances.iter().map(attempt).collect()
}

fn id(instance: &Instance) -> Option<String> {
    (!instance.id.is_empty()).then(|| instance.id.into())
}

fn read(instance: &Instance, file: &str, limits: &Limits, spelled: &mut u64) -> Result<Claim, Error> {
    let mut count = |text: &str| {
        *spelled += text.len() as u64;
        limits.admit(Limit::Unpacked, *spelled)
    };
    let carried = instance.input(file, limits)?;
    count(&carried.tables[0].literals)?;
    let claim = terms(instance.value, &carried, limits, count);
    let claim = claim.map_err(|error| error.at(format_args!("entry {}", quote(instance.id))))?;
    Ok(Claim {
        id: id(instance),
        carried: Some(carried),
        says_optimal: says_optimal(instance.value),
        ..claim
    })
}

fn terms(
    entry: &Value,
    carried: &Input,
    limits: &Limits,
    mut count: impl FnMut(&str) -> Result<(), Error>,
) -> Result<Claim, Error> {
    let (weights, targets) = (weights(entry)?, list(entry, "permutations")?);
    let (states, had) = (carried.states, counted(weights.len(), "weight"));
    if weights.len().checked_mul(states) != Some(targets.len()) {
        let targets = counted(targets.len(), "target");
        return Err(unequal_lengths(format!("it has {had} and n is {states}, but it has {targets}")));
    }
    let scale = carried.tables[0].scale.as_deref().unwrap_or("1");
    let mut draft = Draft::unnamed(true, limits);
    draft.claim.states = Some(states);
    for (weight, targets) in weights.iter().zip(targets.chunks(states)) {
        let weight = over(weight, scale, limits).and_then(|weight| count(&weight).map(|()| weight));
        draft.own_term(weight.and_then(|weight| Ok((weight, map(targets)?))))?;
    }
    draft.finish(1)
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
