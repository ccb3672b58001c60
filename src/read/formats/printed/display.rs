//! What MATLAB and Octave show for a variable: a common scale factor, and blocks of columns.

use super::prompt::{assignment, without_prompt};
use super::stack::Stack;
use crate::error::Error;
use crate::phrase::quote;
use crate::read::Input;
use crate::read::bytes::text::lines;
use crate::read::matrices::account::Aside;
use crate::read::matrices::builder::Builder;
use crate::read::tokens::literal;

/// Whether only such a display has this line.
pub(crate) fn opens(line: &str) -> bool {
    assignment(line).is_some_and(|(_, rest)| rest.is_empty())
        || factor(line).is_some()
        || block(line).is_some()
}

/// The number in `1.0e-03 *`.
fn factor(line: &str) -> Option<&str> {
    line.strip_suffix('*').map(str::trim).filter(|factor| literal::is_number(factor))
}

/// The first and last column in "Columns 1 through 6", "Columns 7 and 8:" or "Column 9".
fn block(line: &str) -> Option<(u64, u64)> {
    line.get(..6).filter(|start| start.eq_ignore_ascii_case("column"))?;
    let words: Vec<_> = line.trim_end_matches(':').split_whitespace().take(5).collect();
    match words[1..] {
        [only] => literal::count(only).map(|only| (only, only)),
        [first, word, last]
            if ["through", "and", "to"].iter().any(|known| word.eq_ignore_ascii_case(known)) =>
        {
            literal::count(first).zip(literal::count(last))
        }
        _ => None,
    }
}

pub(crate) fn read(text: &str, builder: Builder) -> Result<Input, Error> {
    let mut stack = Stack::new(builder);
    let (mut name, mut open, mut exponent, mut promised, mut last) = ("ans", false, "", None, 0);
    for (number, line) in lines(text) {
        let (line, prompted) = without_prompt(line.trim_end());
        let refuse = |code, cause: &str| Err(Error::new(code, cause).on_line(number));
        if line.is_empty() || prompted || line.starts_with(['%', '#']) {
            stack.builder.account.pass_over(Aside::Comment, number, line)?;
        } else if let Some((variable, "")) = assignment(line) {
            if open {
                end(&mut stack, promised.take(), last)?;
            }
            (name, open, exponent) = (variable, false, "");
        } else if let Some(factor) = factor(line) {
            let power = factor.split_once(['e', 'E']).filter(|(one, _)| {
                one.trim_end_matches('0').trim_end_matches('.') == "1"
                    && *one != "10"
                    && (one.len() == 1 || one.contains('.'))
            });
            match power {
                Some((_, power)) if !open && exponent.is_empty() => exponent = power,
                _ => {
                    return refuse(
                        "unsupported",
                        "a scale factor must be a power of ten such as 1.0e-03, above the values",
                    );
                }
            }
            stack.builder.guess(format!("common scale factor {}", quote(factor)));
        } else if let Some((first, until)) = block(line) {
            stack.end_block(last)?;
            if first != stack.columns + 1 || promised.is_some_and(|promised| promised != stack.columns) {
                return refuse(
                    "malformed",
                    &format!("this block starts at column {first}, but {} came before it", stack.columns),
                );
            }
            promised = Some(until);
        } else if line.starts_with('(') || line.starts_with("Compressed Column Sparse") {
            return refuse("unsupported", "this is the display of a sparse matrix; show full(P) instead");
        } else if open
            || line
                .split_whitespace()
                .next()
                .is_some_and(|word| literal::is_number(word) || literal::is_false_number(word) || word == "*")
        {
            if !open {
                stack.begin(name)?;
            }
            (open, last) = (true, number);
            row(&mut stack, line, exponent, number)?;
        } else {
            stack.builder.account.pass_over(Aside::Title, number, line)?;
        }
    }
    if open {
        end(&mut stack, promised, last)?;
    }
    stack.finish()
}

fn row(stack: &mut Stack, line: &str, exponent: &str, number: usize) -> Result<(), Error> {
    if let Some(word) =
        line.split_whitespace().find(|word| word.ends_with('i') && literal::is_false_number(word))
    {
        return Err(literal::refusal(word).on_line(number));
    }
    for word in line.split_whitespace() {
        if exponent.is_empty() || !literal::is_number(word) {
            stack.value(word, number)?;
        } else {
            stack.value(&format!("{word}e{exponent}"), number)?;
        }
    }
    stack.end_row(number)
}

fn end(stack: &mut Stack, promised: Option<u64>, line: usize) -> Result<(), Error> {
    stack.end_block(line)?;
    if let Some(promised) = promised.filter(|&promised| promised != stack.columns) {
        let cause = format!("the last heading promises {promised} columns, but there are {}", stack.columns);
        return Err(Error::new("malformed", cause).on_line(line));
    }
    stack.end_matrix(line)
}
