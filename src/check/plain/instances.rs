//! Finds the matrices that each decomposition of a file is about.

use std::collections::BTreeMap;

use crate::check::flaw::{Result, Stop, code};
use crate::check::input::left_out;
use crate::check::{Verdict, show};
use crate::error::Error;
use crate::read::Input;
use crate::read::claims::Claim;

pub(super) struct Instances<'a> {
    inputs: &'a [Input],
    /// The input and the table that have each name; none if several do.
    by_name: BTreeMap<&'a str, Option<(&'a Input, usize)>>,
}

impl<'a> Instances<'a> {
    pub fn of(inputs: &'a [Input]) -> Self {
        let mut by_name = BTreeMap::new();
        for input in inputs {
            for (index, table) in input.tables.iter().enumerate() {
                by_name.entry(&*table.name).and_modify(|known| *known = None).or_insert(Some((input, index)));
            }
        }
        Self { inputs, by_name }
    }

    /// The input, and its table for each of the claim's symbols.
    pub fn find<'c>(&'c self, claim: &'c Claim) -> Result<(&'c Input, Vec<usize>)> {
        let refusal = |code, cause: &str| Err(Error::new(code, cause).into());
        match (self.inputs, &claim.id, claim.id.as_ref().and_then(|id| self.by_name.get(id.as_str()))) {
            (_, _, Some(Some((input, table)))) => Ok((input, vec![*table])),
            (_, _, Some(None)) => refusal("ambiguous", "several instances of the input have the same id"),
            ([], ..) => match &claim.carried {
                Some(carried) => Ok((carried, vec![0])),
                None => {
                    refusal("no_input", "a plain decomposition has no matrix in it; name one with --input")
                }
            },
            ([input], ..) => Ok((input, super::pair(claim, input)?)),
            (_, Some(id), None) => Err(unknown(id)),
            (_, None, None) => {
                refusal("ambiguous", "the input holds several instances; pick one with --select")
            }
        }
    }

    /// QOBLIB entries must cover all symbols of one semiautomaton. They may skip instances of a collection.
    pub fn report_left_out(mut self, verdicts: &mut Vec<Verdict>) -> Result<(), Error> {
        let ids = verdicts.iter().filter_map(|verdict| verdict.id.as_deref());
        let covered = ids.filter(|id| self.by_name.remove(*id).is_some()).count();
        let Some(name) = self.by_name.keys().next().filter(|_| covered != 0) else { return Ok(()) };
        if self.inputs.len() == 1 {
            verdicts.push(Verdict { id: Some((*name).into()), ..Verdict::settle(Err(left_out(name)))? });
        } else {
            let (count, first) = (self.by_name.len(), show::text(name));
            verdicts[0]
                .notes
                .push(format!("the file leaves out {count} of the input's instances, such as {first}"));
        }
        Ok(())
    }
}

pub(super) fn unknown(id: &str) -> Stop {
    Stop::flaw(code::UNKNOWN_INSTANCE, format!("the input has no instance {}", show::text(id)))
}
