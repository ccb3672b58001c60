//! The lines that a reader takes neither entries nor labels from.
//!
//! Every reader that guesses hands each such line to an [`Account`]. The line is then reported as passed over, or
//! the file is refused, because the line is evidence that the guess was wrong.

use crate::error::Error;
use crate::phrase::quote;
use crate::read::tokens::decimal::{is_nearly_numeric, is_numeric};

/// How many runs of lines a note lists.
const MOST_RUNS: usize = 4;

/// Why a reader would pass over a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aside {
    /// Its own mark makes it a comment, a caption or a command.
    Comment,
    /// It stands above the values.
    Title,
    /// It stands below them.
    Note,
}

#[derive(Clone, Default)]
pub(crate) struct Account {
    lines: Vec<usize>,
    /// The last note that was a label and numbers.
    labelled: Option<usize>,
    /// The first line that could be a row of values.
    doubt: Option<Error>,
}

impl Account {
    pub fn pass_over(&mut self, aside: Aside, line: usize, text: &str) -> Result<(), Error> {
        let text = text.trim();
        let marked = text.trim_start_matches(['#', '%', '/']);
        let words = || {
            marked.split(|c: char| c.is_whitespace() || ",;|&\\".contains(c)).filter(|word| !word.is_empty())
        };
        let is_formula = |word: &str| word.len() > 1 && word.starts_with('=');
        let numbers =
            words().filter(|word| is_numeric(word) || is_nearly_numeric(word) || is_formula(word)).count();
        let like_values = numbers > 0 && 2 * numbers >= words().count();
        let unclear = |cause: &str| Error::new("ambiguous", format!("{} {cause}", quote(text))).on_line(line);
        if aside != Aside::Comment && is_code(text) {
            let cause = "is code, which may change what the numbers mean";
            return Err(unclear(cause).advise("paste the printed matrix, or only its numbers"));
        }
        let labelled = like_values && words().next_back().is_some_and(is_numeric);
        if aside == Aside::Note
            && labelled
            && self.labelled.replace(line).is_some_and(|last| last + 1 == line)
        {
            let cause = "and the line above it are labelled numbers that fit no column";
            return Err(unclear(cause).advise("remove them, or put # before each"));
        }
        // A row becomes a comment by a stray mark, or by a label such as #1.
        let glued = marked.len() < text.len() && (numbers == words().count() || !marked.starts_with(' '));
        if like_values && (aside != Aside::Comment || glued) && self.doubt.is_none() {
            self.doubt = Some(unclear("may be a row of values or a remark").advise("mend it or remove it"));
        }
        if text.contains(char::is_numeric) || (aside != Aside::Comment && !text.is_empty()) {
            self.lines.push(line);
        }
        Ok(())
    }

    /// Fails if a line could be a row of values. Only a square of several rows shows that no row is missing.
    pub fn confirm_no_row_is_lost(&self) -> Result<(), Error> {
        self.doubt.clone().map_or(Ok(()), Err)
    }

    /// Such as "lines 1-3, 9 passed over".
    pub fn report(&mut self) -> Option<String> {
        self.lines.sort_unstable();
        let noun = if self.lines.get(1).is_some() { "lines" } else { self.lines.first().map(|_| "line")? };
        let mut runs = self.lines.chunk_by(|a, b| a + 1 >= *b);
        let spell = |run: &[usize]| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        };
        let listed = runs.by_ref().take(MOST_RUNS).map(spell).collect::<Vec<_>>().join(", ");
        Some(match runs.flatten().count() {
            0 => format!("{noun} {listed} passed over"),
            more => format!("{noun} {listed} and {more} more passed over"),
        })
    }
}

/// Whether a line opens a call, an assigned list or a LaTeX environment that it does not close, or closes one.
fn is_code(text: &str) -> bool {
    let count = |marks: [char; 3]| text.matches(marks).count();
    let is_call = |(at, _): (usize, &str)| text[..at].ends_with(char::is_alphanumeric);
    let opens = text.match_indices('(').any(is_call) || text.contains('=') || text.contains("<-");
    (opens && count(['(', '[', '{']) > count([')', ']', '}']))
        || text.starts_with([')', ']', '}'])
        || text.starts_with("\\begin{")
}
