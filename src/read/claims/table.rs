//! The CSV that `export` writes, also after a spreadsheet has saved it again.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord};
use rustc_hash::FxHashMap;

use super::base::Habit;
use super::claim::{Naming, Shape};
use super::draft::{Draft, relation, target};
use super::faults::misshapen;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::quote;
use crate::read::Options;
use crate::read::options::{Decimal, Separator};
use crate::read::tokens::decimal::{reads_with, respell};

const HEADER: [&str; 3] = ["symbol", "letter", "weight"];

/// The text from its header on.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    text: &'a str,
    separator: u8,
}

/// The header shows its separator. Only spaces, which also stand between a row's targets, must be asked for.
pub(super) fn recognise<'a>(text: &'a str, options: &Options) -> Option<Table<'a>> {
    let text = if text.starts_with("sep=") { text.split_once('\n')?.1 } else { text };
    let after = text.trim_start().trim_start_matches('"').strip_prefix(HEADER[0])?.trim_start_matches('"');
    let separates =
        |byte: &u8| b",;\t|".contains(byte) || (*byte == b' ' && options.separator == Some(Separator::Space));
    after.bytes().next().filter(separates).map(|separator| Table { text, separator })
}

impl Table<'_> {
    pub fn read(self, draft: &mut Draft) -> Result<(), Error> {
        // The reader keeps a whole row, at several bytes for each cell.
        let cells = self.text.bytes().filter(|&byte| byte == self.separator).count();
        draft.limits.admit(Limit::Work, 100 * cells as u64)?;
        (draft.counting.habit, draft.counting.is_exported) = (Habit::FromOne, true);
        let mark = self.decimal_mark(draft.options)?;
        let (symbols, letters) = Default::default();
        let mut rows = Rows { draft, table: self, mark, symbols, letters };
        self.each_row(|record| match rows.draft.claim.states {
            None => rows.header(record),
            Some(states) => rows.term(record, states),
        })
    }

    fn each_row(self, mut visit: impl FnMut(&StringRecord) -> Result<(), Error>) -> Result<(), Error> {
        let mut reader = ReaderBuilder::new()
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(self.text.as_bytes());
        let mut record = StringRecord::new();
        while reader.read_record(&mut record).map_err(|error| misshapen(error.to_string()))? {
            // A spreadsheet may add empty rows, and add or drop empty cells at the end of a row.
            let length = record.len() - record.iter().rev().take_while(|cell| cell.is_empty()).count();
            record.truncate(length);
            if length != 0 {
                let line = record.position().map_or(0, csv::Position::line);
                visit(&record).map_err(|error| error.at(format_args!("line {line}")))?;
            }
        }
        Ok(())
    }

    /// The mark for a weight such as `1,000`, if the other weights and the user leave only one.
    fn decimal_mark(self, options: &Options) -> Result<Option<Decimal>, Error> {
        let mut shown = [Decimal::Point, Decimal::Comma].map(|mark| options.decimal == Some(mark));
        self.each_row(|record| {
            let [point, comma] = readings(weight(record));
            shown = [shown[0] || (point && !comma), shown[1] || (comma && !point)];
            Ok(())
        })?;
        Ok(match shown {
            [true, false] => Some(Decimal::Point),
            [false, true] => Some(Decimal::Comma),
            _ => None,
        })
    }
}

fn weight(record: &StringRecord) -> &str {
    record.get(2).unwrap_or_default().trim_start_matches('\'').trim()
}

/// Whether the text is a number with a decimal point, and with a decimal comma.
fn readings(text: &str) -> [bool; 2] {
    [Decimal::Point, Decimal::Comma].map(|mark| reads_with(text, mark))
}

struct Rows<'a, 'b> {
    draft: &'a mut Draft<'b>,
    table: Table<'a>,
    mark: Option<Decimal>,
    symbols: FxHashMap<String, usize>,
    letters: FxHashMap<String, usize>,
}

impl Rows<'_, '_> {
    fn header(&mut self, record: &StringRecord) -> Result<(), Error> {
        if !record.iter().take(HEADER.len()).eq(HEADER) {
            return Err(misshapen("the header must begin with symbol, letter, weight"));
        }
        self.draft.limits.admit(Limit::States, (record.len() - HEADER.len()) as u64)?;
        let names: Vec<String> = record.iter().skip(HEADER.len()).map(unescape).collect();
        let claim = &mut self.draft.claim;
        claim.states = Some(names.len());
        match names.iter().zip(1_u64..).all(|(name, number)| *name == number.to_string()) {
            true => claim.naming = Naming::Numbered,
            false => claim.state_names = Some(names),
        }
        Ok(())
    }

    fn term(&mut self, record: &StringRecord, states: usize) -> Result<(), Error> {
        let [symbol, letter] = [0, 1].map(|index| record.get(index).unwrap_or_default());
        let name = unescape(symbol);
        let symbol = self.symbols.get(&name).map_or_else(|| self.draft.symbol(&name), |&index| Ok(index))?;
        self.symbols.insert(name, symbol);
        let weight = self.with_point(weight(record))?;
        if letter.is_empty() {
            let no_term = record.len() == HEADER.len() && weight.parse() == Ok(0_u8);
            return if no_term { Ok(()) } else { Err(misshapen("the term's letter has no name")) };
        }
        let mut pairs = Vec::new();
        for (row, cell) in (0..u32::MAX).zip(record.iter().skip(HEADER.len())) {
            for spelled in cell.split_whitespace() {
                pairs.push((row, target(spelled)?));
            }
            self.draft.limits.admit(Limit::Nonzeros, pairs.len() as u64)?;
        }
        let rows = states.max(record.len().saturating_sub(HEADER.len()));
        let letter = self.letter(unescape(letter), relation(rows, pairs)?)?;
        self.draft.term(symbol, letter, &weight).map_err(|error| match error.code() {
            "bad_number" => error.advise("a spreadsheet may have taken a fraction for a date"),
            _ => error,
        })
    }

    /// The weight with a decimal point and no grouping. Text that is no number stays as it is.
    fn with_point<'w>(&self, weight: &'w str) -> Result<Cow<'w, str>, Error> {
        // A spreadsheet's `1 123/456` is a mixed fraction, and has no thousands.
        if weight.contains('/') {
            return Ok(weight.into());
        }
        // Programs that write 1.000 for a thousand separate cells by semicolons.
        let may_group = weight.contains(',')
            || (weight.contains('.')
                && (self.table.separator == b';' || self.draft.options.decimal == Some(Decimal::Comma)));
        let mark = match (readings(weight), self.mark) {
            ([true, true], Some(mark)) => mark,
            ([true, true], None) if may_group => {
                let mark = |name: &str| setting("decimal").to(name);
                let cause = advice!(
                    "the weight {} may have a decimal mark or a mark for thousands; \
                     use one mark for all weights, and pass {} or {}",
                    quote(weight),
                    mark("point"),
                    mark("comma")
                );
                return Err(Error::new("ambiguous", cause));
            }
            ([false, true], _) => Decimal::Comma,
            _ => Decimal::Point,
        };
        Ok(respell(weight, mark).unwrap_or(weight.into()))
    }

    fn letter(&mut self, name: String, shape: Shape) -> Result<usize, Error> {
        let Some(&index) = self.letters.get(&name) else {
            let index = self.draft.letter(Some(&name), shape)?;
            self.letters.insert(name, index);
            return Ok(index);
        };
        // A short row under a long header costs time even if it is not kept.
        self.draft.store(shape.rows())?;
        if self.draft.claim.letters[index].shape != shape {
            return Err(Error::new("repeated_key", format!("two different maps are named {}", quote(&name))));
        }
        Ok(index)
    }
}

/// Takes off the apostrophe that keeps a name from being a formula, and reads `\\` and `\u{1b}`.
fn unescape(cell: &str) -> String {
    let (mut name, mut rest) = (String::new(), cell.strip_prefix('\'').unwrap_or(cell));
    while let Some((before, after)) = rest.split_once('\\') {
        let coded = after.strip_prefix("u{").and_then(|code| {
            let (digits, after) = code.split_at(code.bytes().take_while(u8::is_ascii_hexdigit).count());
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after.strip_prefix('}')?))
        });
        let character;
        (character, rest) = coded.unwrap_or(('\\', after.strip_prefix('\\').unwrap_or(after)));
        name.push_str(before);
        name.push(character);
    }
    name + rest
}
