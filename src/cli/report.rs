//! Verdicts as text and as JSON.

use std::io::{self, Write};

use super::{Failure, console};
use crate::check::{Kind, Outcome, SymbolVerdict, Verdict};
use crate::escape;
use crate::phrase::counted;

/// More symbols than this are summed up in text.
const MOST_SYMBOLS: usize = 40;

/// Prints the verdicts and their notes, and fails if any is invalid.
pub(super) fn verdicts(out: &mut dyn Write, verdicts: &[Verdict], json: bool) -> Result<(), Failure> {
    match verdicts {
        [verdict] if json => console::json(out, verdict)?,
        _ if json => console::json(out, &verdicts)?,
        [verdict] => whole(out, verdict, |_, _| Ok(()))?,
        _ => entries(out, verdicts)?,
    }
    notes(out, verdicts)?;
    if verdicts.iter().all(Verdict::is_valid) { Ok(()) } else { Err(Failure::Wrong) }
}

/// Prints the notes, after all that was written so far.
pub(super) fn notes(out: &mut dyn Write, verdicts: &[Verdict]) -> io::Result<()> {
    out.flush()?;
    for verdict in verdicts {
        let id =
            verdict.id.as_ref().filter(|_| verdicts.len() > 1).map_or(String::new(), |id| format!("{id}: "));
        verdict.notes.iter().for_each(|note| console::say("note", &format!("{id}{note}")));
    }
    Ok(())
}

/// A line for each symbol, followed by what `detail` adds to it, and then the verdict itself.
pub(super) fn whole(
    out: &mut dyn Write,
    verdict: &Verdict,
    mut detail: impl FnMut(&mut dyn Write, usize) -> Result<(), Failure>,
) -> Result<(), Failure> {
    for (index, symbol) in verdict.symbols.iter().enumerate().take(MOST_SYMBOLS) {
        writeln!(out, "{}: {}", escape::text(&symbol.name), terms(symbol))?;
        detail(out, index)?;
    }
    if let Some(rest) = verdict.symbols.get(MOST_SYMBOLS..).filter(|rest| !rest.is_empty()) {
        let terms: u64 = rest.iter().map(|symbol| symbol.terms).sum();
        writeln!(
            out,
            "and {} with {terms} terms in all; --json lists them",
            counted(rest.len(), "more symbol")
        )?;
    }
    Ok(writeln!(out, "{}", conclusion(verdict))?)
}

fn entries(out: &mut dyn Write, verdicts: &[Verdict]) -> io::Result<()> {
    for verdict in verdicts {
        let id = escape::text(verdict.id.as_deref().unwrap_or("an entry without an id"));
        match verdict.symbols.first().filter(|_| verdict.is_valid()) {
            Some(symbol) => writeln!(out, "{id}: {}: {}", outcome(verdict), terms(symbol))?,
            None => writeln!(out, "{id}: {}", conclusion(verdict))?,
        }
    }
    match verdicts.iter().filter(|verdict| !verdict.is_valid()).count() {
        0 => writeln!(out, "all {} are valid", verdicts.len()),
        invalid => writeln!(out, "invalid: {invalid} of {}", verdicts.len()),
    }
}

fn outcome(verdict: &Verdict) -> String {
    match (verdict.outcome, &verdict.deviation) {
        (Outcome::ValidWithinTolerance, Some(deviation)) => {
            format!("valid within tolerance, deviation {deviation}")
        }
        _ => verdict.outcome.to_string(),
    }
}

pub(super) fn conclusion(verdict: &Verdict) -> String {
    match (verdict.class, verdict.states) {
        (Some(class), Some(states)) if verdict.is_valid() => format!(
            "{}: {}, {}, {}",
            outcome(verdict),
            class.as_str().replace('_', " "),
            counted(usize::try_from(states).unwrap_or(usize::MAX), "state"),
            counted(verdict.symbols.len(), "symbol")
        ),
        _ => {
            let lines = verdict.errors.iter().map(|flaw| format!("{} [{}]", flaw.message, flaw.code));
            lines.map(|line| console::labelled("invalid", &line)).collect::<Vec<_>>().join("\n")
        }
    }
}

fn terms(symbol: &SymbolVerdict) -> String {
    let noun = match symbol.kind {
        _ if symbol.terms == 0 => return "no terms, because the matrix is zero".into(),
        Kind::Permutation => "permutation",
        Kind::Deterministic => "total map",
        Kind::Semideterministic => "partial map",
        Kind::Relation => "relation",
    };
    let mut text = counted(usize::try_from(symbol.terms).unwrap_or(usize::MAX), noun);
    if let Some(marcus_ree) = symbol.marcus_ree {
        let relation = if marcus_ree.holds { "within" } else { "longer than" };
        text += &format!(", {relation} the Marcus–Ree bound of {}", marcus_ree.bound);
    }
    match symbol.lower_bound {
        _ if symbol.optimal => text + "; optimal",
        Some(bound) => format!("{text}; lower bound {bound}"),
        None => text,
    }
}
