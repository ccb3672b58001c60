//! The code and the words of each fault. Nothing here decides a verdict.

use std::cmp::Ordering;
use std::fmt;

use super::fault::{Breach, Cause, Fault, Place, Repair, Result, Stop, Token};
use super::flaw::{Flaw, code};
use super::meter::Meter;
use super::number::Number;
use super::show;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limits;

impl Stop {
    /// The flaw if the decomposition is wrong, or the error if the job could not be done.
    pub fn settle(self) -> Result<Flaw, Error> {
        let (places, cause) = *self.0;
        let place = if places.is_empty() { String::new() } else { format!("{}: ", places.join(", ")) };
        let (code, message) = match cause {
            Cause::Refusal(error) => return Err(error.after(place)),
            Cause::Worded { code, message } => (code, message),
            Cause::Fault(fault) => match describe(&fault) {
                Ok(described) => described,
                Err(stop) => return stop.settle(),
            },
        };
        Ok(Flaw { code, message: place + &message })
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Symbol(name) => show::symbol(name),
            Self::Record(number) => format!("line {number}"),
            Self::Step(number) => format!("step {number}"),
            Self::AfterStep(number) => format!("after step {number}"),
            Self::Entry(position) => show::entry(*position),
        })
    }
}

#[rustfmt::skip]
fn describe(fault: &Fault) -> Result<(&'static str, String)> {
    use Fault::*;
    use code::*;
    // A fault has a few numbers, each of which has already passed the limits.
    let meter = &Meter::new(Limits { digits: u64::MAX, unpacked: u64::MAX, work: u64::MAX, ..Limits::default() });
    let number = |value| show::number(value, meter);
    let real = |value, scale| show::number(&meter.divide(value, scale)?, meter);
    let off_by = |left, right| show::off_by(left, right, meter);
    Ok(match fault {
        Truncated => (TRUNCATED, "the certificate stops before its end".into()),
        Unexpected { expected, found } => (SYNTAX, unexpected(expected, found.as_deref())),
        WrongRecord { expected, found } =>
            (SYNTAX, format!("expected a `{expected}` record, found `{}`", show::bytes(found))),
        AfterTheEnd(found) => (SYNTAX, format!("`{}` follows the end record", show::bytes(found))),
        VersionZero => (SYNTAX, "there is no version 0".into()),
        NoLines { noun } => (SYNTAX, format!("there must be at least one {noun}")),
        IndexDescends { last, next } =>
            (SYNTAX, format!("{} follows {}, but indices must ascend", next + 1, last + 1)),
        EntryDescends { last, next } =>
            (SYNTAX, format!("{} follows {}, but changes must ascend", show::entry(*next), show::entry(*last))),
        ScaleOfNothing => (SYNTAX, "a block with no `row` must have scale 1".into()),
        RepeatedName { noun, name } => (REPEATED_NAME, format!("two {noun}s are named {}", show::text(name))),
        RepeatedSymbol => (REPEATED_NAME, "an earlier block has the same name".into()),

        NothingSelected => (BAD_SELECTION, "no row selects an entry".into()),
        RepeatedSelection { row } =>
            (BAD_SELECTION, format!("the change to row {} repeats its last selection", row + 1)),
        EmptyStaysSelected => (BAD_SELECTION, "it stays selected, but its residual is 0".into()),
        EmptySelected => (BAD_SELECTION, "it is selected, but its residual is 0".into()),
        ListedUnselected => (WRONG_EMPTIES, "it is listed as emptied, but it is not selected".into()),
        Misjudged { had, runs_out, total, scale } => {
            let taken = meter.subtract(total, &meter.subtract(runs_out, had)?)?;
            misjudged(&meter.divide(had, scale)?, &meter.divide(&taken, scale)?, meter)?
        }
        ResidualLeft { residual, scale } =>
            (RESIDUAL_LEFT, format!("the steps leave a residual of {}, not 0", real(residual, scale)?)),
        AddedZero => (BAD_SELECTION, "it is added, but the matrix has 0 there".into()),
        AddedTwice => (BAD_SELECTION, "it is added, but the set already holds it".into()),
        RemovedAbsent => (BAD_SELECTION, "it is removed, but the set does not hold it".into()),
        Overdrawn { value, residual, scale } => {
            let (sum, value) = (meter.divide(&meter.subtract(value, residual)?, scale)?, meter.divide(value, scale)?);
            let off_by = show::off_by(&sum, &value, meter)?;
            let (sum, value) = (show::number(&sum, meter)?, show::number(&value, meter)?);
            (OVERDRAWN, format!("the terms so far add up to {sum}, the matrix has {value} ({off_by})"))
        }

        LeftTooEarly { row } => (RULE_BROKEN, format!(
            "row {} leaves an entry that is not empty, but the rule selects it until it is", row + 1
        )),
        OutOfOrder { by_value, last, next, scale } => (RULE_BROKEN, format!(
            "{}, which is {}, is selected after {}, which was {}; the rule takes a row's {}",
            show::entry(next.0), real(&next.1, scale)?, show::entry(last.0), real(&last.1, scale)?,
            if *by_value { "smallest, the leftmost on a tie" } else { "leftmost" }
        )),
        IdleRow { row } => (RULE_BROKEN, format!("row {} has a residual but selects nothing", row + 1)),
        NoPermutation => (RULE_BROKEN, "the map is no permutation".into()),
        TooManySteps { nonzeros } => (RULE_BROKEN, format!("more steps than the {nonzeros} nonzero entries")),
        NotTotal => (RULE_BROKEN, "all rows have the same sum, but the map is not total".into()),
        NothingEmptied => (RULE_BROKEN, "the step empties no entry".into()),
        RuleBreached(breach, name) => {
            let lottery = matches!(breach, Breach::Misrounded { .. } | Breach::TotalNotOne { .. });
            let (rule, why) = (if lottery { "lottery" } else { "schedule" }, show::breach(breach, name.as_ref(), meter)?);
            (RULE_BROKEN, format!("the sum is right, but it is no {rule}: {why}"))
        }

        RepairAdds { before, after } => (BAD_REPAIR, format!(
            "the original has {}, so the matrix must have 0, but it has {}", number(before)?, number(after)?
        )),
        RepairChangesNothing => (BAD_REPAIR, "the block has `original` records, but they equal its matrix".into()),
        ToleranceExceeded(Repair { before, after, deviation, .. }) => (TOLERANCE_EXCEEDED, advice!(
            "the original has {}, the repaired matrix has {} ({}); the certificate is valid with {}",
            number(before)?, number(after)?, off_by(before, after)?, setting("tolerance").to(show::rounded_up(deviation))
        ).to_string()),

        SameLineTwice => (BAD_BOUND, "the bound names one line twice".into()),
        ColumnInBound(kind) =>
            (BAD_BOUND, format!("the bound names a column, but the kind is {kind}, not permutation")),
        TooManyRemain(count) => (BAD_BOUND, format!("{count} entries remain after cancelling; at most 32 may")),
        TooManyBalanced => (BAD_BOUND, "more than 4096 subsets are balanced".into()),
        WrongBound { claimed, derived } =>
            (BAD_BOUND, format!("the record claims a bound of {claimed}, its lines give {derived}")),

        WrongClaim { field, claimed, derived } =>
            (WRONG_SUMMARY, format!("the record claims {field} {claimed}, the checker derives {derived}")),
        WrongAmount { field, claimed, derived } => (WRONG_SUMMARY, format!(
            "the record claims {field} {}, the checker derives {} ({})",
            number(claimed)?, number(derived)?, off_by(claimed, derived)?
        )),

        CountDiffers { noun, count, expected } =>
            (STATES_DIFFER, format!("the decomposition has {count} {noun}s, the input has {expected}")),
        NameDiffers { noun, index, name, expected } => (STATES_DIFFER, format!(
            "{noun} {} is {} in the decomposition and {} in the input", index + 1, show::text(name), show::text(expected)
        )),
        NotInTheInput => (SYMBOLS_DIFFER, "the input has no such symbol".into()),
        LeftOut => (SYMBOLS_DIFFER, "the input has it, but the decomposition leaves it out".into()),
        EntryDiffers { carried, expected, file, .. } => (MATRIX_DIFFERS, format!(
            "the decomposition is about a matrix that has {}, but {} has {} ({})",
            number(carried)?, show::text(file), number(expected)?, off_by(carried, expected)?
        )),
    })
}

fn unexpected(expected: &Token, found: Option<&[u8]>) -> String {
    const END: &str = "the end of the line";
    let expected = match expected {
        Token::Words(words) => format!("`{}`", words.join("` or `")),
        Token::Count => "a count".into(),
        Token::Index => "the number of a row or a column".into(),
        Token::IndexUpTo(most) => format!("a number from 1 to {most}"),
        Token::Pair => "a pair such as `1:2`".into(),
        Token::Change => "a change such as `+1:2` or `-1:2`".into(),
        Token::Whole => "a positive whole number".into(),
        Token::Positive => "a positive number".into(),
        Token::Name => "a name as a JSON string".into(),
        Token::EndOfLine => END.into(),
    };
    let found = match found {
        None => END.into(),
        Some([]) => "a stray space".into(),
        Some(field) => format!("`{}`", show::bytes(field)),
    };
    format!("expected {expected}, found {found}")
}

fn misjudged(had: &Number, taken: &Number, meter: &Meter) -> Result<(&'static str, String)> {
    let (code, outcome) = match meter.compare(taken, had)? {
        Ordering::Greater => (code::OVERDRAWN, show::off_by(taken, had, meter)?),
        Ordering::Equal => (code::WRONG_EMPTIES, "it is empty, but no step lists it".into()),
        Ordering::Less => (
            code::WRONG_EMPTIES,
            format!("{}, yet it is listed as emptied", show::off_by(taken, had, meter)?),
        ),
    };
    let (had, taken) = (show::number(had, meter)?, show::number(taken, meter)?);
    Ok((code, format!("it had {had} when it was selected, and the steps since subtract {taken} ({outcome})")))
}
