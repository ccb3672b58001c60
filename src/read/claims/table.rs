//! The CSV that `export` writes, also after a spreadsheet has saved it again.

use csv::{ReaderBuilder, StringRecord};
use rustc_hash::FxHashMap;

use super::draft::{Draft, target};
use super::{Claim, Shape, misshapen};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::phrase::quote;

const HEADER: [&str; 3] = ["symbol", "letter", "weight"];

/// The text from its header on, and its separator.
pub(super) fn recognise(text: &str) -> Option<(&str, u8)> {
    let text = if text.starts_with("sep=") { text.split_once('\n')?.1 } else { text };
    let after = text.trim_start().trim_start_matches('"').strip_prefix(HEADER[0])?.trim_start_matches('"');
    after.bytes().next().filter(|byte| b",;\t|".contains(byte)).map(|separator| (text, separator))
}

pub(super) fn read(text: &str, separator: u8, limits: &Limits) -> Result<Claim, Error> {
    // The reader keeps a whole row, at several bytes for each cell.
    limits.admit(Limit::Work, 100 * text.bytes().filter(|&byte| byte == separator).count() as u64)?;
    let mut reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut rows =
        Rows { draft: Draft::new(limits), symbols: FxHashMap::default(), letters: FxHashMap::default() };
    let mut record = StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| misshapen(error.to_string()))? {
        // A spreadsheet may add empty rows, and add or drop empty cells at the end of a row.
        let length = record.len() - record.iter().rev().take_while(|cell| cell.is_empty()).count();
        record.truncate(length);
        let taken = match rows.draft.claim.states {
            _ if length == 0 => Ok(()),
            None => rows.header(&record),
            Some(states) => rows.term(&record, states),
        };
        let line = record.position().map_or(0, csv::Position::line);
        taken.map_err(|error| error.at(format_args!("line {line}")))?;
    }
    rows.draft.finish(1)
}

struct Rows<'a> {
    draft: Draft<'a>,
    symbols: FxHashMap<String, usize>,
    letters: FxHashMap<String, usize>,
}

impl Rows<'_> {
    fn header(&mut self, record: &StringRecord) -> Result<(), Error> {
        if !record.iter().take(HEADER.len()).eq(HEADER) {
            return Err(misshapen("the header must begin with symbol, letter, weight"));
        }
        self.draft.limits.admit(Limit::States, (record.len() - HEADER.len()) as u64)?;
        let names: Vec<String> = record.iter().skip(HEADER.len()).map(unescape).collect();
        let numbered = names.iter().zip(1_u64..).all(|(name, number)| *name == number.to_string());
        self.draft.claim.states = Some(names.len());
        self.draft.claim.state_names = (!numbered).then_some(names);
        Ok(())
    }

    fn term(&mut self, record: &StringRecord, states: usize) -> Result<(), Error> {
        let [symbol, letter, weight] = [0, 1, 2].map(|index| record.get(index).unwrap_or_default());
        let name = unescape(symbol);
        let symbol = self.symbols.get(&name).map_or_else(|| self.draft.symbol(&name), |&index| Ok(index))?;
        self.symbols.insert(name, symbol);
        let weight = weight.trim_start_matches('\'').replace(',', ".");
        if letter.is_empty() {
            let no_term = record.len() == HEADER.len() && weight.parse() == Ok(0_u8);
            return if no_term { Ok(()) } else { Err(misshapen("the term's letter has no name")) };
        }
        let cell = |cell: &str| if cell.trim().is_empty() { Ok(None) } else { target(cell.trim()) };
        let mut targets = record.iter().skip(HEADER.len()).map(cell).collect::<Result<Vec<_>, _>>()?;
        targets.resize(states.max(targets.len()), None);
        let letter = self.letter(unescape(letter), Shape::Map(targets))?;
        self.draft.term(symbol, letter, &weight).map_err(|error| match error.code() {
            "bad_number" => error.advise("a spreadsheet may have taken a fraction for a date"),
            _ => error,
        })
    }

    fn letter(&mut self, name: String, shape: Shape) -> Result<usize, Error> {
        let Some(&index) = self.letters.get(&name) else {
            let index = self.draft.letter(Some(&name), shape)?;
            self.letters.insert(name, index);
            return Ok(index);
        };
        // A short row under a long header costs time even if it is not kept.
        self.draft.store(self.draft.claim.states.unwrap_or(0))?;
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
