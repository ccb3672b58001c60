//! Verdicts as text and as JSON.

use std::io::{self, Write};

use super::console;
use super::failure::Failure;
use crate::phrase::counted;
use crate::{Advice, Outcome, SymbolVerdict, Verdict, escape};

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
    if verdicts.iter().all(Verdict::is_valid) { Ok(()) } else { Err(Failure::Wrong(Vec::new())) }
}

/// Prints the notes, after all that was written so far.
pub(super) fn notes(out: &mut dyn Write, verdicts: &[Verdict]) -> io::Result<()> {
    out.flush()?;
    for verdict in verdicts {
        let id =
            verdict.id.as_ref().filter(|_| verdicts.len() > 1).map_or(String::new(), |id| format!("{id}: "));
        verdict.advice.iter().for_each(|note| {
            console::note(&if id.is_empty() {
                note.clone()
            } else {
                Advice::from(id.as_str()).and(note.clone())
            })
        });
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
        writeln!(out, "{}: {}", escape::text(&symbol.name), terms(symbol, verdict))?;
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
            Some(symbol) => writeln!(out, "{id}: {}: {}", outcome(verdict), terms(symbol, verdict))?,
            None => writeln!(out, "{id}: {}", conclusion(verdict))?,
        }
    }
    let count = |outcome| verdicts.iter().filter(|verdict| verdict.outcome == outcome).count();
    match [Outcome::Valid, Outcome::ValidWithinTolerance, Outcome::Invalid].map(count) {
        [exact, 0, 0] => writeln!(out, "all {exact} are valid"),
        [exact, inexact, 0] => writeln!(out, "valid: {exact} exactly, and {inexact} only within tolerance"),
        [.., invalid] => writeln!(out, "invalid: {invalid} of {}", verdicts.len()),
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

fn size(verdict: &Verdict, rows: u64) -> String {
    let count = |count: u64, noun| counted(usize::try_from(count).unwrap_or(usize::MAX), noun);
    match verdict.columns.filter(|_| verdict.rectangular) {
        Some(columns) => format!("{} and {}", count(rows, "row"), count(columns, "column")),
        None => count(rows, "state"),
    }
}

fn conclusion(verdict: &Verdict) -> String {
    match (verdict.class, verdict.states) {
        (Some(class), Some(states)) if verdict.is_valid() => format!(
            "{}: {}, {}, {}",
            outcome(verdict),
            class.as_str().replace('_', " "),
            size(verdict, states),
            counted(verdict.symbols.len(), "symbol")
        ),
        _ => {
            let lines = verdict.errors.iter().map(|flaw| format!("{} [{}]", flaw.message, flaw.code));
            lines.map(|line| console::labelled("invalid", &line)).collect::<Vec<_>>().join("\n")
        }
    }
}

fn terms(symbol: &SymbolVerdict, verdict: &Verdict) -> String {
    if symbol.terms == 0 {
        return "no terms, because the matrix is zero".into();
    }
    let count = |noun| counted(usize::try_from(symbol.terms).unwrap_or(usize::MAX), noun);
    let mut text = match (symbol.lottery && verdict.rectangular, symbol.schedule && verdict.rectangular) {
        (true, true) => format!("a lottery and a shortest schedule of {}", count("matching")),
        (true, false) => format!("a lottery of {}", count("assignment")),
        (false, true) => format!("a shortest schedule of {}", count("matching")),
        (false, false) => count(symbol.noun()),
    };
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
