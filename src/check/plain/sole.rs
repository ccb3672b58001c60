//! Reads and checks the one decomposition in a file, for commands such as `certify` that go on to use it.

use std::borrow::Cow;

use super::screen::screen;
use super::verdicts::{check_all, read};
use crate::advice::{Advice, advice, setting};
use crate::check::{Demands, Verdict};
use crate::error::Error;
use crate::phrase::list;
use crate::read::claims::{Attempt, Attempts, Claim};
use crate::read::{Input, Options};

/// A valid decomposition, and what it is about.
pub(crate) struct Confirmed<'a> {
    pub claim: Claim,
    /// One of the caller's inputs, or else the matrix that the claim carried.
    pub input: Cow<'a, Input>,
    /// The index of the input's table for each of the claim's symbols. Each table occurs once.
    pub tables: Vec<usize>,
}

/// Reads and checks a file with one decomposition, which comes back too if the verdict is valid.
pub(crate) fn sole<'a>(
    name: &str,
    bytes: &[u8],
    inputs: &'a [Input],
    options: &Options,
    demands: &Demands,
) -> Result<(Verdict, Option<Confirmed<'a>>), Error> {
    let (attempt, selected) = only(name, read(name, bytes, options, demands))?;
    let mut confirmed = None;
    let mut verdicts = check_all(
        Attempts { all: vec![attempt], selected },
        inputs,
        options,
        demands,
        |mut claim, pairing| {
            let input = pairing.input.map(|index| Cow::Borrowed(&inputs[index]));
            let input = input.or_else(|| claim.carried.take().map(Cow::Owned));
            confirmed = input.map(|input| Confirmed { claim, input, tables: pairing.tables });
        },
    )?;
    // A second verdict says that part of the input is left out.
    let verdict = verdicts.swap_remove(verdicts.iter().position(|verdict| !verdict.is_valid()).unwrap_or(0));
    let confirmed = confirmed.filter(|_| verdict.is_valid());
    Ok((verdict, confirmed))
}

/// Reads a file with one decomposition, and gives it with its notes. It fails, with the code of the flaw, where
/// `verify` would reject a term or a key whatever the input. But a letter may be any matrix.
pub(crate) fn screened(
    name: &str,
    bytes: &[u8],
    options: &Options,
    demands: &Demands,
) -> Result<(Claim, Vec<Advice>), Error> {
    let (Attempt { claim, mut notes, .. }, _) = only(name, read(name, bytes, options, demands))?;
    let claim = claim?;
    if let Err(stop) = screen(&claim, demands, &mut notes) {
        let error = stop.settle().map_or_else(|error| error, |flaw| Error::new(flaw.code, flaw.message));
        return Err(error.in_file(name));
    }
    Ok((claim, notes))
}

fn only(name: &str, Attempts { all, selected }: Attempts) -> Result<(Attempt, bool), Error> {
    <[Attempt; 1]>::try_from(all).map(|[attempt]| (attempt, selected)).map_err(|all| {
        let ids = list(all.iter().filter_map(|attempt| attempt.label.as_deref()));
        let cause = advice!("it holds several decompositions; pick one with {}: {}", setting("select"), ids);
        Error::new("ambiguous", cause).in_file(name)
    })
}
