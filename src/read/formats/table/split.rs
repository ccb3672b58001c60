//! Text to a grid: which separator it has, and its cells.

use rustc_hash::FxHashSet;

use super::grid::{Grid, Row};
use super::{pairs, wrapped};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;
use crate::read::Options;
use crate::read::bytes::text::{is_line_end, lines};
use crate::read::matrices::account::Aside;
use crate::read::options::Separator;
use crate::read::tokens::decimal::is_numeric;
use crate::read::tokens::literal;
use crate::read::tokens::place::Placing;

/// How much of a text decides its separator.
const SAMPLE_LINES: usize = 40;
const SAMPLE_LINE_BYTES: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Between {
    Mark(u8),
    Spaces,
    /// Two spaces or more, so that a label may have one inside.
    Gaps,
}

pub(crate) fn split(text: &str, options: &Options) -> Result<Grid, Error> {
    let (declared, skipped) = declaration(text)?;
    let between =
        options.separator.map(Between::from).or(declared).unwrap_or_else(|| detect(&text[skipped..]));
    let mut grid = between.split(&text[skipped..], &options.limits)?;
    if !matches!(between, Between::Mark(_)) {
        grid = wrapped::join(&grid)?.unwrap_or(grid);
    }
    grid.semicolons = between == Between::Mark(b';');
    grid.aligned = !matches!(between, Between::Mark(_));
    grid.labels_are_set_off |= !lines(text).take(SAMPLE_LINES).any(|(_, line)| line.starts_with(['0', '1']));
    grid.notes.push(format!("separated by {}", between.name()));
    Ok(grid)
}

/// Excel's first line `sep=;`, and its length without the line end.
fn declaration(text: &str) -> Result<(Option<Between>, usize), Error> {
    let line = lines(text).next().map_or("", |(_, line)| line);
    let bare = line.trim_start_matches('"');
    match bare.get(..4).filter(|start| start.eq_ignore_ascii_case("sep=")).map(|_| &bare.as_bytes()[4..]) {
        None => Ok((None, 0)),
        Some([b' ', ..]) => Ok((Some(Between::Spaces), line.len())),
        Some(&[mark, ..]) if mark.is_ascii() && mark != b'"' => Ok((Some(Between::Mark(mark)), line.len())),
        Some(_) => Err(Error::new("malformed", format!("{} names no separator", quote(line))).on_line(1)),
    }
}

/// How well a separator cuts a text. Earlier fields count first.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    edge_header: bool,
    /// Rows with one label count once, as those of `State 1` and `State 2` cut at the space do.
    rows_of_numbers: usize,
    /// Those that start with a number or a word, and not with uncut cells such as `0;0` or `a;x;0`.
    clean_rows: usize,
    /// Numbers anywhere, if no row is all numbers.
    stray_numbers: usize,
    is_mark: bool,
    /// Spaces and gaps may differ only in how they cut labels.
    fitting_header: bool,
}

/// The separator with the most merit; the earliest in the list if several have it.
fn detect(text: &str) -> Between {
    let sample = sample(text);
    // pandas ends the header of a wrapped block so, and its labels may have spaces in them.
    if sample.lines().any(|line| line.trim_end().ends_with("  \\")) {
        return Between::Gaps;
    }
    let marks = [b'\t', b';', b'|', b','].into_iter().filter(|mark| sample.as_bytes().contains(mark));
    let candidates = marks.map(Between::Mark).chain([Between::Spaces, Between::Gaps]);
    candidates.rev().max_by_key(|&between| merit(between, &sample)).unwrap_or(Between::Spaces)
}

fn merit(between: Between, sample: &str) -> Merit {
    let is_mark = matches!(between, Between::Mark(_));
    let Ok(grid) = between.split(sample, &Limits::default()) else {
        return Merit { is_mark, ..Merit::default() };
    };
    let rows = grid.rows().filter(|row| row.width() > 1);
    let starts: Vec<_> = rows.clone().filter(|row| row.is_data()).map(Row::first).collect();
    let pairs = rows.clone().filter(|&row| pairs::is_named_pair(row)).count();
    let labels =
        starts.iter().filter(|cell| cell.is_text()).map(|cell| cell.text.trim_start_matches([',', ';']));
    let labels: FxHashSet<_> = labels.collect();
    let rows_of_numbers = starts.iter().filter(|cell| !cell.is_text()).count() + labels.len() + pairs;
    let cells = rows.flat_map(Row::cells).take_while(|_| starts.is_empty());
    Merit {
        edge_header: pairs::header(&grid).is_some(),
        rows_of_numbers,
        clean_rows: starts
            .iter()
            .take(rows_of_numbers)
            .filter(|cell| !cell.is_text() || cell.text.contains(char::is_alphabetic))
            .filter(|cell| !cell.text.contains([';', '\t']))
            .count(),
        stray_numbers: cells.filter(|cell| is_numeric(cell.text)).count(),
        is_mark,
        fitting_header: !is_mark && has_fitting_header(&grid),
    }
}

/// The starts of the first lines that have cells.
fn sample(text: &str) -> String {
    let mut sample = String::new();
    let mut prompted = false;
    let telling = lines(text).filter(|(_, line)| {
        prompted = is_command(line, prompted);
        line.contains(char::is_alphanumeric) && !is_comment(line) && !prompted
    });
    for (_, line) in telling.take(SAMPLE_LINES) {
        let end =
            (0..=line.len().min(SAMPLE_LINE_BYTES)).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0);
        // A cut line may end inside a number or inside quotes.
        let unclosed = if line[..end].matches('"').count() % 2 == 1 && end < line.len() { "\"" } else { "" };
        sample.extend([&line[..end], if end < line.len() { "0" } else { "" }, unclosed, "\n"]);
    }
    sample
}

/// Whether the row above the first numbers has a label for each row of numbers, or else for each column.
fn has_fitting_header(grid: &Grid) -> bool {
    let Some((first, data)) = grid.rows().enumerate().find(|(_, row)| row.is_data()) else { return false };
    let header = grid.rows().take(first).rfind(|row| row.width() > 1).map_or(0, Row::width);
    let rows = grid.rows().filter(|row| row.is_data()).count();
    header == if grid.len() < SAMPLE_LINES { rows } else { data.width() - 1 }
}

/// A comment, a caption, or a rule drawn under a header. A lone `#` or `%` before a separator is a header's corner.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let first_cell = line.split([',', ';', '\t']).next().unwrap_or(line);
    let corner = first_cell.len() == 1 && line.contains(char::is_alphanumeric);
    let marked = line.starts_with(['#', '%']) && !corner && !literal::is_false_number(first_cell);
    let rule =
        line.bytes().all(|byte| b"-=+|: \t".contains(&byte)) && (line.contains("--") || line.contains("=="));
    marked || rule || line.starts_with("//") || is_caption(line)
}

/// Whether a line was typed at the prompt of R or Python, or continues one that was.
fn is_command(line: &str, after_command: bool) -> bool {
    let typed = ["> ", ">>> "].iter().find_map(|prompt| line.strip_prefix(prompt));
    typed.is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        || (after_command && (line.starts_with("+ ") || line.starts_with("... ")))
}

/// Whether a line is "Table 1" or starts like "Example 2.3: ", which would pass for a label and a number.
fn is_caption(line: &str) -> bool {
    let mut words = line.trim_end_matches([',', ';']).split_whitespace();
    let kinds = ["table", "figure", "example", "exercise", "matrix"];
    words.next().is_some_and(|word| kinds.iter().any(|kind| word.eq_ignore_ascii_case(kind)))
        && words.next().is_some_and(|number| {
            number.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ':')
                && (number.ends_with(':') || words.next().is_none())
        })
}

impl From<Separator> for Between {
    fn from(separator: Separator) -> Self {
        match separator {
            Separator::Comma => Self::Mark(b','),
            Separator::Semicolon => Self::Mark(b';'),
            Separator::Tab => Self::Mark(b'\t'),
            Separator::Bar => Self::Mark(b'|'),
            Separator::Space => Self::Spaces,
        }
    }
}

impl Between {
    fn name(self) -> String {
        match self {
            Self::Mark(b',') => "commas".into(),
            Self::Mark(b';') => "semicolons".into(),
            Self::Mark(b'\t') => "tabs".into(),
            Self::Mark(mark) => quote(&char::from(mark).to_string()),
            Self::Spaces | Self::Gaps => "spaces".into(),
        }
    }

    fn split(self, text: &str, limits: &Limits) -> Result<Grid, Error> {
        let mut grid = Grid::new(Placing::LineAndColumn, limits);
        let mut records = Records::new(if let Self::Mark(mark) = self { mark } else { b' ' });
        let (mut done, mut prompted) = (0, false);
        for (number, line) in lines(text) {
            let start = line.as_ptr().addr() - text.as_ptr().addr();
            if start < done || line.is_empty() {
                continue;
            }
            prompted = is_command(line, prompted) && !matches!(self, Self::Mark(_));
            if prompted || is_comment(line) {
                grid.account.pass_over(Aside::Comment, number, line)?;
                continue;
            }
            let mut width = 0;
            let mut push = |cell: &str| {
                width += 1;
                limits.admit(Limit::States, width as u64 / 2)?;
                grid.push(width as u64 - 1, cell, false)
            };
            match self {
                Self::Mark(_) if line.contains('"') => {
                    records.read(&text[start..], &mut push).map(|length| done = start + length)
                }
                Self::Mark(mark) => line.split(char::from(mark)).try_for_each(push),
                _ => words(line, self == Self::Gaps).try_for_each(push),
            }
            .map_err(|error| error.on_line(number))?;
            grid.end_row(number, Some(width));
        }
        Ok(grid)
    }
}

/// Reads records that have quotes, which may span lines.
struct Records {
    reader: csv_core::Reader,
    field: Vec<u8>,
}

impl Records {
    fn new(separator: u8) -> Self {
        Self { reader: csv_core::ReaderBuilder::new().delimiter(separator).build(), field: Vec::new() }
    }

    /// Passes on the cells of the record at the start of `text`, and returns its length.
    fn read(&mut self, text: &str, mut push: impl FnMut(&str) -> Result<(), Error>) -> Result<usize, Error> {
        use csv_core::ReadFieldResult::{End, Field, InputEmpty, OutputFull};
        const LONGEST_CELL: usize = 1 << 20;
        self.reader.reset();
        self.field.resize(LONGEST_CELL.min(text.len() + 1).max(self.field.len()), 0);
        let (bytes, mut at, mut filled) = (text.as_bytes(), 0, 0);
        loop {
            // People type a space between a separator and an opening quote.
            let spaces = bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
            at += if filled == 0 && bytes.get(at + spaces) == Some(&b'"') { spaces } else { 0 };
            let (result, read, written) = self.reader.read_field(&bytes[at..], &mut self.field[filled..]);
            (at, filled) = (at + read, filled + written);
            let last = match result {
                InputEmpty => continue,
                OutputFull => return Err(Error::new("malformed", "a quote is not closed")),
                Field { record_end } => record_end,
                End => true,
            };
            if read == 0 && self.field[..filled].iter().any(|&byte| is_line_end(byte)) && !text.ends_with('"')
            {
                return Err(Error::new("malformed", "a quote is not closed"));
            }
            push(&String::from_utf8_lossy(&self.field[..filled]))?;
            filled = 0;
            if last {
                return Ok(at);
            }
        }
    }
}

/// The cells of an aligned line. Quotes keep a label together, and a lone `%` stays with its number.
fn words(line: &str, gaps: bool) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        if let Some((quoted, after)) = rest.strip_prefix('"').and_then(|inside| inside.split_once('"')) {
            rest = after;
            return Some(quoted);
        }
        let ends = |&(at, space): &(usize, &str)| {
            let after = &rest[at + space.len()..];
            let wide = space == "\t" || after.starts_with(char::is_whitespace);
            let is_percent = after
                .strip_prefix('%')
                .is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
                && rest[..at].ends_with(char::is_numeric);
            wide || !(gaps || is_percent)
        };
        let end = rest.match_indices(char::is_whitespace).find(ends).map_or(rest.len(), |(at, _)| at);
        let word;
        (word, rest) = rest.split_at(end);
        (!word.is_empty()).then_some(word)
    })
}
