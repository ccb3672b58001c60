//! A diagnosis in words, with at most one way out.

use super::findings::Diagnosis;
use super::survey::{self, Sum};
use super::tolerance::{harmless_move, may_be_meant};
use crate::advice::{Advice, advice, setting};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Line, Matrix, Rational, narrow};
use crate::error::Error;
use crate::phrase::quote;

/// The most rows that a note names.
const MOST_NAMED: usize = 4;
/// A sum with more digits is not written out.
const MOST_DIGITS: usize = 50;

impl Diagnosis {
    /// `transposed` says that the user has asked for the transpose of the file.
    pub fn note(&self, automaton: &GeneralizedSemiautomaton, transposed: bool) -> Option<Advice> {
        let (one, zero_rows) = (&Rational::ONE, zero_rows(automaton));
        let finding = match self {
            Self::AsMeant => {
                return zero_rows.map(|rows| format!("{rows}, so no term gives a target there").into());
            }
            Self::Typos { target, rows } => {
                let typo = |row: &Sum| {
                    format!(
                        "{}, which {}",
                        place(automaton, row.symbol, row.line),
                        sum_phrase(&row.value, target)
                    )
                };
                let typos = listed(rows.iter().map(typo), rows.len());
                let line =
                    if rows.iter().all(|sum| matches!(sum.line, Line::Row(_))) { "row" } else { "column" };
                format!(
                    "every {line} sums to {target} but {typos}. That is too far off for rounding, so look for a typo"
                )
            }
            Self::Rounded { worst, .. } => {
                let class = if let Line::Row(_) = worst.line { "stochastic" } else { "doubly stochastic" };
                format!("not {class} as written: {}", describe(automaton, worst, one))
            }
            Self::Transposed { row, target, exact } => {
                let almost = if *exact { "" } else { "almost " };
                format!(
                    "not stochastic as written: {}, but the columns sum to {almost}{}",
                    describe(automaton, row, one),
                    short(target)
                )
            }
            Self::Scaled { common: Some(sum), exact, .. } => {
                format!("the rows sum to {}{}", if *exact { "" } else { "about " }, short(sum))
            }
            Self::Scaled { common: None, .. } => "the entries are whole numbers".into(),
        };
        let finding = zero_rows.iter().fold(finding, |finding, rows| format!("{finding}; {rows}"));
        // A matrix with other sums may well be meant as it stands, so its note keeps to one line.
        let gap = if matches!(self, Self::Scaled { .. }) { " " } else { "\n" };
        Some(
            self.way_out(transposed)
                .into_iter()
                .fold(advice!("{}.", finding), |finding, way_out| advice!("{}{}{}", finding, gap, way_out)),
        )
    }

    fn way_out(&self, transposed: bool) -> Option<Advice> {
        let (normalize, columns) = (setting("normalize"), setting("columns"));
        Some(match self {
            Self::AsMeant | Self::Typos { .. } => return None,
            Self::Rounded { tolerance, .. } => {
                advice!("To repair rounding first, add {}.", tolerance.setting())
            }
            Self::Transposed { .. } if transposed => {
                advice!("If the file's rows are the source states, leave out {}.", columns)
            }
            Self::Transposed { target, .. } if *target == Rational::ONE => {
                advice!("If the columns are the source states, add {}.", columns)
            }
            Self::Transposed { .. } => {
                advice!("If the columns are the source states, add {} {}.", columns, normalize)
            }
            Self::Scaled { tolerance: Some(tolerance), .. } => {
                advice!("For permutations, add {} {}.", normalize, tolerance.setting())
            }
            Self::Scaled { .. } => advice!("To divide each row by its sum, add {}.", normalize),
        })
    }
}

/// The note on matrices that a tolerance did not repair.
pub(in crate::decompose) fn unrepaired(
    diagnosis: &Diagnosis,
    automaton: &GeneralizedSemiautomaton,
    transposed: bool,
    budget: &Budget,
) -> Advice {
    let start = "no stochastic matrix lies within the tolerance, so the input stands as written";
    let worst = budget
        .optional(|budget| survey::rows(automaton, budget))
        .and_then(|rows| survey::worst(&rows, &Rational::ONE).cloned());
    match (diagnosis, diagnosis.note(automaton, transposed), worst) {
        (Diagnosis::Rounded { worst, tolerance, .. }, ..) => {
            advice!(
                "{}: {}.\nA repair would take {}.",
                start,
                describe(automaton, worst, &Rational::ONE),
                tolerance.setting()
            )
        }
        (Diagnosis::AsMeant, _, Some(worst)) => {
            advice!("{}: {}", start, describe(automaton, &worst, &Rational::ONE))
        }
        (_, note, _) => {
            note.into_iter().fold(start.into(), |start: Advice, note| advice!("{}.\n{}", start, note))
        }
    }
}

/// Why `birkhoff` cannot apply: the line whose sum is furthest from the usual one, and the way to matchings.
pub(in crate::decompose) fn unequal_sums(
    diagnosis: &Diagnosis,
    automaton: &GeneralizedSemiautomaton,
    budget: &Budget,
) -> Result<Error, Error> {
    let mut cause = String::from("the rule birkhoff needs all rows and columns to have the same sum");
    for (name, matrix) in automaton.matrices() {
        if matrix.is_balanced(budget)? {
            continue;
        }
        let mut sums = [matrix.row_sums(budget)?, matrix.column_sums(budget)?].concat();
        let middle = sums.len() / 2;
        let median = sums.select_nth_unstable(middle).1.over(matrix.scale());
        let target = if survey::is_near(&median, &Rational::ONE) { Rational::ONE } else { median };
        let worst = matrix.worst_line(&target, budget)?;
        let (line, [sum, miss, target]) =
            (automaton.axes.describe(worst.line), [&worst.sum, &worst.miss, &target].map(Rational::readable));
        cause = format!("symbol {}: {line} sums to {sum}, off {target} by {miss}; {cause}", quote(name));
        break;
    }
    let are_probabilities = |matrix: &Matrix| matrix.units().iter().all(|units| units <= matrix.scale());
    let way_out = match diagnosis {
        Diagnosis::Rounded { permutations: true, .. } | Diagnosis::Scaled { tolerance: Some(_), .. } => {
            diagnosis.way_out(false)
        }
        _ if automaton.matrices.iter().all(are_probabilities) => Some(advice!(
            "For draws in which no line strays from its sum, use {}.",
            setting("rule").to("lottery")
        )),
        _ => Some(advice!("For matchings, use {}.", setting("rule").to("schedule"))),
    };
    Ok(Error::new("unequal_sums", advice!("{}.\n{}", cause, way_out.unwrap_or_default())))
}

/// The warning for a repair that has moved an entry so far that the result is another matrix.
pub(in crate::decompose) fn large_move(
    original: &GeneralizedSemiautomaton,
    symbol: usize,
    (row, column, [before, after]): &(u32, u32, [Rational; 2]),
) -> Option<Advice> {
    let entry = format!(
        "{}, {}",
        place(original, symbol, Line::Row(*row)),
        original.axes.describe(Line::Column(*column))
    );
    let moved = format!(
        "the tolerance has changed the matrix, and not only its rounding: {entry} was {} and is now {}",
        short(before),
        short(after)
    );
    ((before - after).abs() > harmless_move(original)).then(|| Advice::from(moved).warning())
}

/// The note on a repair that has made rare events impossible.
pub(in crate::decompose) fn lost_entries(
    original: &GeneralizedSemiautomaton,
    repaired: &GeneralizedSemiautomaton,
) -> Option<Advice> {
    let pairs = original.matrices.iter().zip(&repaired.matrices).enumerate();
    let lost = pairs.flat_map(|(symbol, (before, after))| {
        let gone = before.cells().filter(|&(row, column, _)| after.position(row, column).is_none());
        gone.map(move |(row, column, units)| (units.over(before.scale()), symbol, row, column))
    });
    let lost: Vec<_> = lost.filter(|(value, ..)| may_be_meant(value)).collect();
    let (value, symbol, row, column) = lost.iter().max()?;
    let entry = format!(
        "{}, {}",
        place(original, *symbol, Line::Row(*row)),
        original.axes.describe(Line::Column(*column))
    );
    let others = if lost.len() > 1 { format!(", and so did {} more", lost.len() - 1) } else { String::new() };
    let cause = format!("{entry} was {} and became 0{others}", short(value));
    Some(advice!("{}. If such small entries are meant, use a smaller {}.", cause, setting("tolerance")))
}

/// Such as "row 2 (weak) of symbol "x" sums to 1.8".
pub(super) fn describe(automaton: &GeneralizedSemiautomaton, sum: &Sum, target: &Rational) -> String {
    format!("{} {}", place(automaton, sum.symbol, sum.line), sum_phrase(&sum.value, target))
}

/// What a line sums to, unless that has too many digits to be read.
pub(crate) fn sum_phrase(sum: &Rational, target: &Rational) -> String {
    match sum.readable() {
        written if written.len() <= MOST_DIGITS || sum == target => format!("sums to {written}"),
        _ => format!("misses {target} by at least 1e{}", (sum - target).abs().magnitude()),
    }
}

fn short(number: &Rational) -> String {
    let written = number.readable();
    if written.len() <= MOST_DIGITS { written } else { format!("about 1e{}", number.abs().magnitude()) }
}

fn place(automaton: &GeneralizedSemiautomaton, symbol: usize, line: Line) -> String {
    let of =
        automaton.matrices.get(1).map(|_| format!(" of symbol {}", quote(automaton.symbols.name(symbol))));
    automaton.axes.describe(line) + &of.unwrap_or_default()
}

/// Such as "row 3 is zero".
fn zero_rows(automaton: &GeneralizedSemiautomaton) -> Option<String> {
    let rows = automaton.matrices.iter().enumerate().flat_map(|(symbol, matrix)| {
        (0..narrow(matrix.states())).filter(|&row| matrix.span(row).is_empty()).map(move |row| (symbol, row))
    });
    let count = Some(rows.clone().count()).filter(|&count| count > 0)?;
    let names = listed(rows.map(|(symbol, row)| place(automaton, symbol, Line::Row(row))), count);
    Some(format!("{names} {} zero", if count == 1 { "is" } else { "are" }))
}

fn listed(items: impl Iterator<Item = String>, count: usize) -> String {
    let mut items: Vec<String> = items.take(MOST_NAMED).collect();
    items.extend((count > MOST_NAMED).then(|| format!("{} more", count - MOST_NAMED)));
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
