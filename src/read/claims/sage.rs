//! SageMath's printed sum, such as `1/4*B[[1, 2]] + 3/4*B[[2, 1]]`.

use super::base::Habit;
use super::claim::{NO_TARGET, Shape};
use super::draft::{Draft, target};
use super::faults::misshapen;
use crate::error::Error;
use crate::phrase::quote;

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<(), Error> {
    draft.unnamed(true);
    draft.counting.habit = Habit::Fixed("SageMath");
    for (index, term) in text.trim().split_inclusive("]]").enumerate() {
        draft.own_term(parts(term.trim(), index == 0))?;
    }
    Ok(())
}

fn parts(term: &str, is_first: bool) -> Result<(String, Shape), Error> {
    let refusal = || misshapen(format!("expected a term like + 1/4*B[[2, 1]], found {}", quote(term)));
    let (factor, targets) =
        term.strip_suffix("]]").and_then(|term| term.split_once("B[[")).ok_or_else(refusal)?;
    let (sign, factor) = match factor.split_at_checked(1) {
        Some((sign @ ("+" | "-"), factor)) => (sign, factor),
        _ if is_first => ("+", factor),
        _ => return Err(refusal()),
    };
    let size = match factor.trim() {
        "" => "1",
        factor => factor.strip_suffix('*').ok_or_else(refusal)?,
    };
    let targets: Vec<_> =
        targets.split(',').map(|spelled| target(spelled.trim())).collect::<Result<_, _>>()?;
    Ok((format!("{sign}{size}"), inverse(&targets)?))
}

/// Sage's permutations send columns to rows. Both sides count from 1.
fn inverse(targets: &[u32]) -> Result<Shape, Error> {
    let (states, mut sources) = (targets.len(), vec![NO_TARGET; targets.len()]);
    for (source, &target) in (1..NO_TARGET).zip(targets) {
        let Some(slot) = (target as usize).checked_sub(1).and_then(|index| sources.get_mut(index)) else {
            return Err(Error::new(
                "bad_target",
                format!("the target {target} is no state from 1 to {states}"),
            ));
        };
        if std::mem::replace(slot, source) != NO_TARGET {
            return Err(Error::new(
                "not_a_permutation",
                format!("it is no permutation: {target} occurs twice"),
            ));
        }
    }
    Ok(Shape::Map(sources))
}
