//! Mutations of a certificate's text.

use std::ops::Range;

use num_bigint::BigInt;

use crate::model::CLASSES;
use crate::rng::Rng;

/// A keyword is replaced by the others of its group.
const KEYWORDS: [&[&str]; 8] = [
    &["paper", "monotone", "birkhoff", "short", "given", "lottery", "schedule"],
    &["permutation", "deterministic", "semideterministic", "relation"],
    &CLASSES,
    &["row", "column", "original", "step"],
    &["state", "row-name", "column-name", "symbol"],
    &["states", "rows", "columns", "symbols"],
    &["terms", "total", "deviation", "scale"],
    &["done", "end", "bound", "empties"],
];
const STRAY_BYTES: &[u8] = b"019 \t\r\n:/-+._e\"\\x\0\x0c\x7f\x85\xff";

pub struct Edit {
    pub mutation: &'static str,
    /// The field, where just one number or keyword changes.
    pub field: Option<String>,
    pub bytes: Vec<u8>,
}

struct Editor<'a> {
    text: &'a str,
    edits: Vec<Edit>,
}

pub fn edits(text: &str, rng: &mut Rng) -> Vec<Edit> {
    let mut editor = Editor { text, edits: Vec::new() };
    let lines = pieces(text, 0..text.len(), &['\n']);
    for line in &lines {
        editor.change_values(line.clone());
        editor.rearrange_fields(line.clone());
    }
    editor.rearrange_lines(&lines);
    editor.damage_bytes(rng);
    editor.edits
}

/// The nonempty stretches between separators.
fn pieces(text: &str, within: Range<usize>, separators: &[char]) -> Vec<Range<usize>> {
    let mut start = within.start;
    let ranges = text[within].split(separators).map(|piece| {
        let range = start..start + piece.len();
        start = range.end + 1;
        range
    });
    ranges.filter(|range| !range.is_empty()).collect()
}

impl Editor<'_> {
    fn replace(
        &mut self,
        mutation: &'static str,
        field: Option<&str>,
        at: Range<usize>,
        new: impl AsRef<[u8]>,
    ) {
        let old = self.text.as_bytes();
        let bytes = [&old[..at.start], new.as_ref(), &old[at.end..]].concat();
        self.edits.push(Edit { mutation, field: field.map(Into::into), bytes });
    }

    fn swap(&mut self, mutation: &'static str, first: &Range<usize>, second: &Range<usize>) {
        let swapped = [second.clone(), first.end..second.start, first.clone()].map(|part| &self.text[part]);
        self.replace(mutation, None, first.start..second.end, swapped.concat());
    }

    fn change_values(&mut self, line: Range<usize>) {
        let text = self.text;
        let record = text[line.clone()].split(' ').next().unwrap();
        if let "state" | "row-name" | "column-name" | "symbol" = record {
            let name = line.start + record.len() + 1..line.end;
            for new in [r#""s2""#, r#""\u0078\u0031""#, r#""""#, r#""\ud800""#, r#""\ud83c\udfb2""#, "1"] {
                self.replace("change a name", None, name.clone(), new);
            }
            return self.change_keyword(line.start..name.start - 1, record);
        }
        let mut keyword = record;
        for mut at in pieces(text, line.clone(), &[' ', ':', '/']) {
            if record == "step" && at.len() > 1 && text[at.clone()].starts_with(['+', '-']) {
                for sign in ["+", "-", ""] {
                    self.replace("change a sign", Some("step sign"), at.start..at.start + 1, sign);
                }
                at.start += 1;
            }
            let token = &text[at.clone()];
            // A field is known by its record, the last keyword, and the marks on either side.
            let mark = |at: usize| text.get(at..=at).filter(|&mark| mark == ":" || mark == "/").unwrap_or("");
            let field = format!("{record} {keyword} {}N{}", mark(at.start.wrapping_sub(1)), mark(at.end));
            if let Ok(number) = token.parse() {
                self.change_number(at, &number, &field);
            } else if token == "-" {
                for target in ["0", "1", "2", ""] {
                    self.replace("change a number", Some(&field), at.clone(), target);
                }
            } else {
                let of_rule = record == "rule" && at.start > line.start;
                self.change_keyword(at, &format!("{record} {}", if of_rule { "RULE" } else { token }));
                keyword = token;
            }
        }
    }

    fn change_number(&mut self, at: Range<usize>, number: &BigInt, field: &str) {
        let [one, two_32, two_64] = [0, 32, 64].map(|bits| BigInt::from(1) << bits);
        let up = [&one, &two_32, &two_64].map(|change| number + change);
        let down = [&one, &two_32, &two_64].map(|change| number - change).into_iter();
        let down = down.enumerate().filter(|(k, new)| *k == 0 || *new > one).map(|(_, new)| new);
        for new in up.into_iter().chain(down).chain([BigInt::ZERO, -number]) {
            self.replace("change a number", Some(field), at.clone(), new.to_string());
        }
        let spellings = [format!("0{number}"), format!("{}/2", number * 2)];
        for new in spellings {
            self.replace("respell", None, at.clone(), new);
        }
    }

    fn change_keyword(&mut self, at: Range<usize>, field: &str) {
        let old = &self.text[at.clone()];
        let group = KEYWORDS.into_iter().find(|group| group.contains(&old)).unwrap_or_default();
        for new in group.iter().copied().chain([&*old.to_uppercase()]) {
            self.replace("change a claim or keyword", Some(field), at.clone(), new);
        }
    }

    fn rearrange_fields(&mut self, line: Range<usize>) {
        const MUTATION: &str = "drop, repeat or swap fields";
        let fields = pieces(self.text, line.clone(), &[' ']);
        for (field, next) in fields.iter().zip(&fields[1..]) {
            self.replace(MUTATION, None, field.start..next.start, "");
            self.replace(MUTATION, None, field.end..next.end, "");
            self.replace(MUTATION, None, field.end..line.end, "");
            self.swap(MUTATION, field, next);
        }
        for field in fields {
            self.replace(MUTATION, None, field.end..field.end, format!(" {}", &self.text[field]));
        }
    }

    fn rearrange_lines(&mut self, lines: &[Range<usize>]) {
        const MUTATION: &str = "drop, repeat or swap lines";
        for (k, line) in lines.iter().enumerate() {
            let with_end = line.start..line.end + 1;
            self.replace(MUTATION, None, with_end.clone(), "");
            self.replace(MUTATION, None, with_end.clone(), self.text[with_end].repeat(2));
            lines[k + 1..].iter().for_each(|later| self.swap(MUTATION, line, later));
            for ending in ["\r\n", "\r", "\r\r\n", " \n", "\n\n"] {
                self.replace("respell", None, line.end..line.end + 1, ending);
            }
        }
        self.replace("respell", None, 0..0, "\u{feff}");
    }

    fn damage_bytes(&mut self, rng: &mut Rng) {
        let length = self.text.len();
        for at in 0..length {
            self.replace("cut the file", None, at..length, "");
            let stray = [rng.pick(STRAY_BYTES)];
            let (removed, inserted) = rng.pick(&[(0, 1), (1, 0), (1, 1)]);
            self.replace("damage a byte", None, at..at + removed, &stray[..inserted]);
        }
        self.replace("damage a byte", None, length..length, [rng.pick(STRAY_BYTES)]);
    }
}
