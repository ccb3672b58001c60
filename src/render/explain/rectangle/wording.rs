//! The words for lotteries and schedules that all forms share. No sentence here holds a name.

use serde::Serialize;

use super::allocation::Allocation;
use super::terms::{self, Term};
use crate::check::Outcome;
use crate::phrase::counted;
use crate::render::explain::section::Section;

#[derive(Serialize)]
pub(super) struct Nouns {
    pub whole: &'static str,
    pub term: &'static str,
    pub weight: &'static str,
    /// What the matrix holds.
    pub entries: &'static str,
}

const LOTTERY: Nouns = Nouns {
    whole: "lottery",
    term: "assignment",
    weight: "probability",
    entries: "the probability of each pair",
};
const SCHEDULE: Nouns = Nouns {
    whole: "schedule",
    term: "matching",
    weight: "duration",
    entries: "the time that each pair needs",
};

impl Allocation<'_> {
    pub(super) fn nouns(&self) -> &'static Nouns {
        if self.is_schedule { &SCHEDULE } else { &LOTTERY }
    }

    /// Such as "a lottery for 3 rows and 4 columns".
    pub(super) fn size(&self) -> String {
        let size = self.excerpt.decomposition.axes().spell_size();
        match self.excerpt.verdict.symbols.len() {
            1 => format!("a {} for {size}", self.nouns().whole),
            symbols => format!("a {} for {size}, for each of {symbols} symbols", self.nouns().whole),
        }
    }

    pub(super) fn introduction(&self) -> &'static str {
        match self.is_schedule {
            true => "The matchings run one after another, each for its duration.",
            false => "A draw picks one of the assignments, each with its probability.",
        }
    }

    /// Such as "Matching 2, duration 1, from 3 to 4", with the numbers as `set` writes them.
    pub(super) fn title(&self, term: &Term<'_>, set: impl Fn(&str) -> String) -> String {
        let spell = |number| set(&self.excerpt.number(number));
        let (number, weight) = (term.number, spell(&term.weight));
        if !self.is_schedule {
            return format!("Assignment {number}, probability {weight}");
        }
        let end = term.start + &term.weight;
        format!("Matching {number}, duration {weight}, from {} to {}", spell(term.start), spell(&end))
    }

    /// What stands in place of listings where there are none.
    pub(super) fn no_pairs(&self) -> &'static str {
        if self.excerpt.window.rows.len() == self.excerpt.states() {
            "no pairs"
        } else {
            "no pairs in the rows shown"
        }
    }

    /// What the checker established about the whole certificate.
    pub(super) fn findings(&self) -> Vec<String> {
        let (verdict, mut findings) = (self.excerpt.verdict, Vec::new());
        if let Some(deviation) = verdict.deviation.as_ref().filter(|_| verdict.outcome != Outcome::Valid) {
            findings.push(format!(
                "The input was repaired, and no entry is more than {} from the original. What follows is about the repaired entries.",
                self.excerpt.abridged(deviation)
            ));
        }
        let claims = if self.is_schedule {
            verdict.symbols.iter().all(|symbol| symbol.schedule).then_some([
                "Each pair is matched for exactly as long as the matrix says.",
                "No matching uses a row or a column twice.",
                "The durations add up to the largest sum of a row or a column, so no schedule ends sooner.",
            ])
        } else {
            verdict.symbols.iter().all(|symbol| symbol.lottery).then_some([
                "The probabilities of the assignments add up to 1.",
                "Each pair is drawn with exactly the probability that the matrix gives it.",
                "In every assignment, each row and each column has as many pairs as its sum in the matrix, rounded down or up.",
            ])
        };
        findings.extend(claims.into_iter().flatten().map(String::from));
        findings
    }

    /// What a form that lists pairs by row leaves out. Ask last, as with the excerpt's own omissions.
    pub(super) fn omissions(&self) -> Vec<String> {
        let (excerpt, most) = (&self.excerpt, self.most_listed());
        let (rows, shown) = (excerpt.states(), excerpt.window.rows.len());
        let mut notes = Vec::new();
        if shown < rows {
            notes.push(format!("{} of {rows} rows. Choose with --states.", rows - shown));
        }
        if self.has_cut_a_row.get() {
            notes.push(format!("The pairs of a row after its first {most}. The certificate has them all."));
        }
        excerpt.omissions_with(self.nouns().term, notes)
    }

    /// The number of one symbol's terms, and what the checker established about it.
    pub(super) fn summary(&self, section: &Section<'_>) -> String {
        let (Nouns { whole, term, .. }, count) = (self.nouns(), section.trace.len());
        let mut sentences = vec![if self.is_schedule {
            let length = terms::units_before(section, count).over(section.matrix.scale());
            format!("{}, with a total duration of {}.", counted(count, term), self.excerpt.number(&length))
        } else {
            format!("{}.", counted(count, term))
        }];
        sentences.extend(section.verdict.lower_bound.map(|bound| match section.verdict.optimal {
            true => format!("That is optimal: no such {whole} has fewer {term}s."),
            false => format!("No such {whole} has fewer {term}s than {bound}."),
        }));
        sentences.extend(section.upper_bound());
        sentences.join(" ")
    }
}
