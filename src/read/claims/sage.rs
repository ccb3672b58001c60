//! SageMath's printed sum, such as `1/4*B[[1, 2]] + 3/4*B[[2, 1]]`.

use super::draft::{Draft, target};
use super::{Claim, Shape, misshapen};
use crate::error::Error;
use crate::limits::Limits;
use crate::phrase::quote;

pub(super) fn read(text: &str, limits: &Limits) -> Result<Claim, Error> {
    let mut draft = Draft::unnamed(true, limits);
    for (index, term) in text.trim().split_inclusive("]]").enumerate() {
        draft.own_term(parts(term.trim(), index == 0))?;
    }
    let mut claim = draft.finish(1)?;
    // Sage's permutations send columns to rows.
    for (index, letter) in claim.letters.iter_mut().enumerate() {
        letter.shape = inverse(&letter.targets()).map_err(|error| error.at(letter.place(index)))?;
    }
    Ok(claim)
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
    let targets = targets.split(',').map(|spelled| target(spelled.trim())).collect::<Result<_, _>>()?;
    Ok((format!("{sign}{size}"), Shape::Map(targets)))
}

fn inverse(targets: &[Option<u32>]) -> Result<Shape, Error> {
    let mut sources = vec![None; targets.len()];
    for (source, &target) in (0..u32::MAX).zip(targets.iter().flatten()) {
        if sources[target as usize].replace(source).is_some() {
            let cause = format!("it is no permutation: {} occurs twice", target + 1);
            return Err(Error::new("not_a_permutation", cause));
        }
    }
    Ok(Shape::Map(sources))
}
