//! The words, names and numbers that all forms share. No sentence here holds a name.

use std::collections::BTreeSet;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::decimal;
use super::excerpt::Excerpt;
use super::section::Section;
use crate::automaton::{Line, Rational};
use crate::check::{Class, Outcome};
use crate::escape;
use crate::phrase::counted;

pub(super) const ESTABLISHED: &str = "What the checker established";
pub(super) const LEFT_OUT: &str = "Left out here, though verified";

/// A numerator or denominator with more digits is written with a gap.
const MOST_DIGITS: usize = 30;

impl Excerpt<'_> {
    /// A state's or a row's name or number, on one line and of bounded width.
    pub fn state(&self, state: u32) -> String {
        self.label(&self.decomposition.axes().name(Line::Row(state)), state as usize)
    }

    pub fn column(&self, column: u32) -> String {
        self.label(&self.decomposition.axes().name(Line::Column(column)), column as usize)
    }

    pub fn symbol(&self, section: &Section<'_>) -> String {
        self.label(&section.verdict.name, section.symbol)
    }

    /// A name that is cut ends in its number, so that two of them still differ.
    fn label(&self, name: &str, index: usize) -> String {
        // These two are no characters, and SVG cannot hold them.
        let name = escape::text(name).replace('\u{fffe}', r"\u{fffe}").replace('\u{ffff}', r"\u{ffff}");
        let columns = self.capacity.width;
        if name.trim().is_empty() && name.len() < self.capacity.name {
            return format!("\"{name}\"");
        }
        if name.chars().map(columns).sum::<usize>() <= self.capacity.name {
            return name;
        }
        self.shortened.set(true);
        let end = format!("…#{}", index + 1);
        let mut used = end.width();
        let fits = |&character: &char| {
            used += columns(character);
            used <= self.capacity.name
        };
        name.chars().take_while(fits).collect::<String>() + &end
    }

    pub fn number(&self, number: &Rational) -> String {
        self.abridged(&if self.decimal { decimal::or_fraction(number) } else { number.to_string() })
    }

    /// An entry before a repair, which mostly mends rounded decimals.
    pub fn original(&self, entry: &Rational) -> String {
        self.abridged(&decimal::or_fraction(entry))
    }

    pub fn abridged(&self, fraction: &str) -> String {
        let part = |digits: &str| {
            if digits.len() <= MOST_DIGITS {
                return digits.to_owned();
            }
            self.shortened.set(true);
            format!("{}…({})…{}", &digits[..6], digits.len() - 12, &digits[digits.len() - 6..])
        };
        fraction.split('/').map(part).collect::<Vec<_>>().join("/")
    }

    /// An entry of a residual, without the denominator that stands beside the matrix.
    pub fn entry(&self, section: &Section<'_>, units: &Rational) -> String {
        match section.denominator() {
            Some(_) => self.number(units),
            None => self.number(&units.over(section.matrix.scale())),
        }
    }

    pub fn headline(&self) -> &'static str {
        if self.verdict.outcome == Outcome::Valid { "Valid" } else { "Valid after a repair" }
    }

    /// Such as "2 states, 2 symbols, 5 letters".
    pub fn size(&self) -> String {
        let symbols = counted(self.verdict.symbols.len(), "symbol");
        format!("{}, {symbols}, {}", counted(self.states(), "state"), counted(self.all_letters, "letter"))
    }

    /// What the checker established about the whole certificate.
    pub fn findings(&self) -> Vec<String> {
        let sum = match &self.verdict.deviation {
            Some(deviation) if self.verdict.outcome != Outcome::Valid => format!(
                "The terms add up exactly to repaired matrices, in which no entry is more than {} from the original.",
                self.abridged(deviation)
            ),
            _ => "The terms of each symbol add up exactly to its matrix.".into(),
        };
        let class = match self.verdict.class {
            Some(Class::DoublyStochastic) => {
                "Every row and column sums to 1: the class is doubly stochastic."
            }
            Some(Class::Stochastic) => "Every row sums to 1: the class is stochastic.",
            _ => "Not every row sums to 1: the class is general.",
        };
        let rule = self.decomposition.rule();
        let demand = match rule {
            "paper" => "each row selects its smallest nonzero entry, the leftmost on a tie",
            "monotone" => "each row selects its leftmost nonzero entry",
            "birkhoff" => "each step selects a permutation and empties an entry",
            "short" => "no matrix has more steps than nonzero entries",
            _ => "the terms came from elsewhere",
        };
        vec![sum, class.into(), format!("The rule is '{rule}': {demand}.")]
    }

    /// Ask last: writing a name or a number can add to these. `step` is what a step is called.
    pub fn omissions(&self, step: &str) -> Vec<String> {
        self.omissions_with(step, self.outside_window())
    }

    fn outside_window(&self) -> Option<String> {
        let [rows, columns] = self.decomposition.axes().size();
        let lines = [(self.window.rows.len(), rows, "rows"), (self.window.columns.len(), columns, "columns")];
        let cut = lines.iter().filter(|(shown, all, _)| shown < all);
        let cut: Vec<String> =
            cut.map(|(shown, all, noun)| format!("{} of {all} {noun}", all - shown)).collect();
        let is_zero = self.window.has_whole_rows && self.window.columns.len() < columns;
        let remark = if is_zero { "; those columns are zero in the rows shown" } else { "" };
        (!cut.is_empty()).then(|| format!("{}{remark}. Choose with --states.", cut.join(" and ")))
    }

    /// With the caller's own notes on the rows and columns.
    pub fn omissions_with(&self, step: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
        let mut notes = Vec::new();
        let symbols = self.verdict.symbols.len();
        if self.sections.len() < symbols {
            notes.push(format!(
                "{} of {symbols} symbols. Choose with --symbol.",
                symbols - self.sections.len()
            ));
        }
        let steps: usize = self.sections.iter().map(|section| section.trace.len()).sum();
        let hidden = steps - self.sections.iter().map(|section| section.steps.len()).sum::<usize>();
        if hidden > 0 {
            let whose = match self.sections.len() {
                shown if shown == symbols => "",
                1 => " of the symbol shown",
                _ => " of the symbols shown",
            };
            notes.push(format!("{hidden} of {steps} {step}s{whose}. Choose with --steps."));
        }
        notes.extend(lines);
        if self.letters.len() < self.all_letters {
            let hidden = self.all_letters - self.letters.len();
            notes.push(format!(
                "{hidden} of {} letters. They go with the chosen symbols and steps.",
                self.all_letters
            ));
        }
        if self.shortened.get() {
            notes.push(
                "Parts of long names or numbers, marked by dots. The certificate has them whole.".into(),
            );
        }
        notes
    }
}

impl Section<'_> {
    /// Such as "5 total maps".
    pub fn terms(&self) -> String {
        counted(self.letters.len(), self.verdict.noun())
    }

    /// What the checker established about the number of terms.
    pub fn bounds(&self) -> String {
        if self.letters.is_empty() {
            return "The matrix is zero.".into();
        }
        let lower = self.verdict.lower_bound.map(|bound| match self.verdict.optimal {
            true => "That is optimal: no sum of such maps is shorter.".into(),
            false => format!("No sum of such maps has fewer than {bound}."),
        });
        lower.into_iter().chain(self.upper_bound()).collect::<Vec<_>>().join(" ")
    }

    pub fn upper_bound(&self) -> Option<String> {
        self.verdict.marcus_ree.map(|marcus_ree| {
            let relation = if marcus_ree.holds { "is within" } else { "exceeds" };
            format!("The count {relation} the Marcus–Ree bound of {}.", marcus_ree.bound)
        })
    }

    /// Such as "5 steps" or "steps 3–9 of 226", where `step` is what a step is called.
    pub fn extent(&self, step: &str) -> String {
        let (all, first, last) = (self.trace.len(), self.steps.start + 1, self.steps.end);
        match self.steps.len() {
            shown if shown == all => counted(all, step),
            0 => format!("{}, none of them chosen", counted(all, step)),
            1 => format!("{step} {first} of {all}"),
            _ => format!("{step}s {first}–{last} of {all}"),
        }
    }
}

/// The columns of a character on a screen. Each takes one at least, so that a width also bounds a length.
pub(super) fn screen_width(character: char) -> usize {
    character.width().unwrap_or(1).max(1)
}

/// Indices counted from 1, each after a prefix, with runs of three or more as `z3–z7`.
pub(super) fn runs(prefix: &str, indices: impl IntoIterator<Item = usize>) -> Vec<String> {
    let numbers: Vec<usize> = BTreeSet::from_iter(indices).into_iter().map(|index| index + 1).collect();
    let spell = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("{prefix}{first}–{prefix}{last}")],
        _ => run.iter().map(|number| format!("{prefix}{number}")).collect(),
    };
    numbers.chunk_by(|before, after| before + 1 == *after).flat_map(spell).collect()
}

/// Splits things of these widths into consecutive groups that each fit, or else hold one thing.
pub(super) fn bands(
    widths: impl IntoIterator<Item = usize>,
    available: usize,
) -> Vec<std::ops::Range<usize>> {
    let (mut bands, mut used) = (Vec::<std::ops::Range<usize>>::new(), 0);
    for (index, width) in widths.into_iter().enumerate() {
        used += width;
        match bands.last_mut() {
            Some(band) if used <= available => band.end += 1,
            _ => {
                bands.push(index..index + 1);
                used = width;
            }
        }
    }
    bands
}

pub(super) fn words(text: &str) -> Vec<&str> {
    text.split(' ').collect()
}

/// Pieces joined by spaces, in lines of at most this width where the pieces allow it.
pub(super) fn wrap(pieces: &[impl AsRef<str>], width: usize) -> Vec<String> {
    let pieces: Vec<&str> = pieces.iter().map(AsRef::as_ref).collect();
    let lines = bands(pieces.iter().map(|piece| piece.width() + 1), width + 1);
    lines.into_iter().map(|line| pieces[line].join(" ")).collect()
}
