//! LaTeX's matrix environments, with `\frac` in their cells.

use super::stack::Stack;
use crate::error::Error;
use crate::phrase::quote;
use crate::read::Input;
use crate::read::bytes::text::lines;
use crate::read::matrices::account::Aside;
use crate::read::matrices::builder::Builder;

const ENVIRONMENTS: [&str; 9] = [
    "pmatrix",
    "bmatrix",
    "Bmatrix",
    "matrix",
    "smallmatrix",
    "psmallmatrix",
    "bsmallmatrix",
    "array",
    "pmatrix*",
];
/// What may stand around a matrix without changing it. Longer words come before their starts.
const WRAPPERS: [&str; 28] = [
    r"\begin{equation*}",
    r"\end{equation*}",
    r"\begin{equation}",
    r"\end{equation}",
    r"\begin{align*}",
    r"\end{align*}",
    r"\begin{align}",
    r"\end{align}",
    r"\displaystyle",
    r"\nonumber",
    r"\notag",
    r"\left(",
    r"\right)",
    r"\left[",
    r"\right]",
    r"\qquad",
    r"\quad",
    r"\[",
    r"\]",
    r"\(",
    r"\)",
    r"\\",
    r"\,",
    "$",
    "&",
    ",",
    ";",
    ".",
];
const SPACING: [&str; 7] = [r"\hline", r"\displaystyle", r"\phantom{-}", r"\,", r"\;", r"\!", "~"];
const FRACTIONS: [&str; 5] = [r"\frac", r"\dfrac", r"\tfrac", r"\nicefrac", r"\sfrac"];

/// The text before a matrix's environment, the environment's name, and the text after its opening.
fn opening(line: &str) -> Option<(&str, &str, &str)> {
    line.match_indices(r"\begin{").find_map(|(at, begin)| {
        let after = &line[at + begin.len()..];
        let name = ENVIRONMENTS
            .iter()
            .find(|name| after.strip_prefix(**name).is_some_and(|rest| rest.starts_with('}')))?;
        Some((&line[..at], *name, &after[name.len() + 1..]))
    })
}

pub(crate) fn opens(line: &str) -> bool {
    opening(line).is_some()
}

pub(crate) fn read(text: &str, builder: Builder) -> Result<Input, Error> {
    let mut reader = Reader {
        stack: Stack::new(builder),
        matrices: 0,
        name: None,
        cell: String::new(),
        in_row: false,
        just_closed: false,
    };
    let mut end: Option<String> = None;
    for (number, line) in lines(text) {
        let comment = line
            .match_indices('%')
            .find(|&(at, _)| !line[..at].ends_with('\\'))
            .map_or(line.len(), |(at, _)| at);
        reader.stack.builder.account.pass_over(Aside::Comment, number, &line[comment..])?;
        let (mut rest, mut adjacent) = (&line[..comment], false);
        loop {
            if let Some(closing) = &end {
                let Some((inside, after)) = rest.split_once(closing) else {
                    break reader.cells(rest, number)?;
                };
                reader.cells(inside, number)?;
                reader.close(number)?;
                (rest, end, adjacent) = (after, None, true);
            } else {
                let Some((before, name, after)) = opening(rest) else {
                    break reader.between(rest, adjacent, number)?;
                };
                reader.between(before, true, number)?;
                reader.open(number)?;
                // An array says how its columns are aligned.
                let argument = match name {
                    "array" => after.trim_start().strip_prefix('{').and_then(|inside| inside.split_once('}')),
                    "pmatrix*" => after.strip_prefix('[').and_then(|inside| inside.split_once(']')),
                    _ => None,
                };
                (rest, end) = (argument.map_or(after, |(_, after)| after), Some(format!(r"\end{{{name}}}")));
            }
        }
    }
    if let Some(end) = end {
        return Err(Error::new("malformed", format!("the file ends before {end}")));
    }
    reader.stack.finish()
}

struct Reader<'a> {
    stack: Stack<'a>,
    matrices: usize,
    /// The variable that the next matrix is said to equal.
    name: Option<String>,
    cell: String,
    /// Whether the open row has had an `&`.
    in_row: bool,
    /// Whether nothing has followed the last matrix yet.
    just_closed: bool,
}

impl Reader<'_> {
    /// Text outside a matrix must be a name with `=`, or else words on a line of their own. A factor or an
    /// exponent would change the matrix.
    fn between(&mut self, text: &str, adjacent: bool, line: usize) -> Result<(), Error> {
        let bare = WRAPPERS.iter().fold(without_labels(text), |text, wrapper| text.replace(wrapper, " "));
        let bare = bare.trim();
        if bare.is_empty() {
            return Ok(());
        }
        let is_prose = |text: &str| {
            text.starts_with(char::is_alphabetic) && text.contains(' ') && !text.contains(['\\', '^', '='])
        };
        let follows =
            self.just_closed && !bare.starts_with(char::is_alphabetic) && !bare.starts_with(r"\math");
        self.just_closed = false;
        match bare.strip_suffix('=') {
            Some(name) if !follows && !name.trim().is_empty() => self.name = Some(name.trim().into()),
            None if self.name.is_none()
                && (is_prose(bare) && !adjacent || bare.ends_with(':') && !follows) =>
            {
                return self.stack.builder.account.pass_over(Aside::Title, line, bare);
            }
            _ => return Err(computed(bare, line)),
        }
        Ok(())
    }

    fn open(&mut self, line: usize) -> Result<(), Error> {
        if self.just_closed {
            return Err(computed("a second matrix", line));
        }
        self.matrices += 1;
        self.stack.begin(&self.name.take().unwrap_or_else(|| (self.matrices - 1).to_string()))
    }

    fn close(&mut self, line: usize) -> Result<(), Error> {
        self.just_closed = true;
        self.end_cell(true, line)?;
        self.stack.end_matrix(line)
    }

    fn cells(&mut self, mut text: &str, line: usize) -> Result<(), Error> {
        let next =
            |text: &str| text.char_indices().find(|&(at, c)| c == '&' || text[at..].starts_with(r"\\"));
        while let Some((at, mark)) = next(text) {
            self.cell.push_str(&text[..at]);
            self.end_cell(mark != '&', line)?;
            text = &text[at + if mark == '&' { 1 } else { 2 }..];
            // A row may end with the space below it, as in `\\[2pt]`.
            let spaced =
                text.strip_prefix('[').filter(|_| mark != '&').and_then(|inside| inside.split_once(']'));
            text = spaced.map_or(text, |(_, after)| after);
        }
        self.cell.extend([text, " "]);
        Ok(())
    }

    fn end_cell(&mut self, ends_row: bool, line: usize) -> Result<(), Error> {
        let cell =
            SPACING.iter().fold(std::mem::take(&mut self.cell), |cell, spacing| cell.replace(spacing, ""));
        if self.in_row || !ends_row || !cell.trim().is_empty() {
            self.stack.value(&spelling(cell.trim()), line)?;
        }
        self.in_row = !ends_row;
        if ends_row { self.stack.end_row(line) } else { Ok(()) }
    }
}

fn computed(found: &str, line: usize) -> Error {
    let cause = format!("{} stands beside the matrix, but expressions are not computed", quote(found));
    Error::new("unsupported", cause).advise("write each entry out").on_line(line)
}

/// The text without the commands that label or number an equation.
fn without_labels(text: &str) -> String {
    [r"\label{", r"\tag{"].iter().fold(text.into(), |text, command| {
        let mut parts = text.split(command);
        let start = parts.next().into_iter();
        start.chain(parts.map(|part| part.split_once('}').map_or(part, |(_, after)| after))).collect()
    })
}

/// A cell as a number is spelled, or as it stands if it is none.
fn spelling(cell: &str) -> String {
    let fraction = FRACTIONS.iter().find_map(|command| {
        let (top, rest) = argument(cell.strip_prefix(command)?)?;
        let (bottom, rest) = argument(rest)?;
        rest.is_empty().then(|| format!("{top}/{bottom}"))
    });
    let scientific = || {
        let (digits, power) = cell.split_once(r"\cdot").or(cell.split_once(r"\times"))?;
        let (exponent, rest) = argument(power.trim_start().strip_prefix("10^")?)?;
        rest.is_empty().then(|| format!("{}e{exponent}", digits.trim_end()))
    };
    match fraction.or_else(scientific) {
        Some(number) => number,
        None if cell.starts_with('\\') && cell.ends_with("dots") => "...".into(),
        None => cell.replace(r"\%", "%"),
    }
}

/// A command's argument, which is a group or one digit, and the text after it.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    text.strip_prefix('{').map_or_else(|| text.split_at_checked(1), |inside| inside.split_once('}'))
}
