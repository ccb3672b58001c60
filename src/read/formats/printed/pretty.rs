//! SymPy's pretty printout, in tall or plain brackets and perhaps with fractions stacked over three lines.

use super::stack::Stack;
use crate::error::Error;
use crate::phrase::quote;
use crate::read::Input;
use crate::read::bytes::text::lines;
use crate::read::matrices::account::Aside;
use crate::read::matrices::builder::Builder;

const LEFT: [char; 3] = ['⎡', '⎢', '⎣'];
const RIGHT: [char; 3] = ['⎤', '⎥', '⎦'];

pub(crate) fn opens(line: &str) -> bool {
    line.contains(LEFT[0])
}

/// The printout in tall brackets, if it is in ASCII. A pair of brackets with only spaces in it shows that.
pub(crate) fn from_ascii(text: &str) -> Option<String> {
    let inside = |line| str::trim(line).strip_prefix('[')?.strip_suffix(']');
    lines(text).filter_map(|(_, line)| inside(line)).find(|row| row.len() > 1 && row.trim().is_empty())?;
    let (mut lines, mut tall, mut open) =
        (lines(text).map(|(_, line)| line).peekable(), String::new(), false);
    while let Some(line) = lines.next() {
        let goes_on = inside(line).is_some() && lines.peek().is_some_and(|next| inside(next).is_some());
        let part = usize::from(open) + usize::from(open && !goes_on);
        tall +=
            &inside(line).map_or(format!("{line}\n"), |row| format!("{}{row}{}\n", LEFT[part], RIGHT[part]));
        open = goes_on;
    }
    Some(tall)
}

pub(crate) fn read(text: &str, builder: Builder) -> Result<Input, Error> {
    let (mut stack, mut matrices, mut open) = (Stack::new(builder), 0, false);
    let mut group: Vec<&str> = Vec::new();
    for (number, line) in lines(text) {
        let line = line.trim();
        if !open && !line.contains(LEFT) {
            stack.builder.account.pass_over(
                if matrices == 0 { Aside::Title } else { Aside::Note },
                number,
                line,
            )?;
            continue;
        }
        let left = if open { &LEFT[1..] } else { &LEFT[..1] };
        let inside = line.strip_prefix(left).and_then(|line| line.strip_suffix(RIGHT)).ok_or_else(|| {
            let cause = format!("expected a line of one matrix with nothing computed, found {}", quote(line));
            Error::new("malformed", cause).on_line(number)
        })?;
        if !open {
            stack.begin(&matrices.to_string())?;
            matrices += 1;
        }
        open = !line.starts_with(LEFT[2]);
        group.extend(Some(inside).filter(|inside| !inside.trim().is_empty()));
        // A blank line stands between two rows.
        if inside.trim().is_empty() || !open {
            row(&std::mem::take(&mut group), &mut stack, number - usize::from(open))?;
        }
        if !open {
            stack.end_matrix(number)?;
        }
    }
    if open {
        return Err(Error::new("malformed", "the file ends before a bracket is closed"));
    }
    stack.finish()
}

/// Each word of a line, with the places of its characters.
fn words(line: &str) -> impl Iterator<Item = (std::ops::Range<usize>, &str)> {
    let mut next = 0;
    line.split(' ').filter_map(move |word| {
        let start = next;
        next += word.chars().count() + 1;
        (!word.is_empty()).then_some((start..next - 1, word))
    })
}

fn row(group: &[&str], stack: &mut Stack, line: usize) -> Result<(), Error> {
    let unread = || {
        Error::new("malformed", "this row is not plain numbers and fractions; paste print(M) instead")
            .on_line(line)
    };
    let (above, middle, below) = match *group {
        [] => return Ok(()),
        [middle] => ("", middle, ""),
        [above, middle, below] => (above, middle, below),
        _ => return Err(unread()),
    };
    let mut parts = [above, below].map(words);
    for (places, word) in words(middle) {
        if word.chars().all(|c| c == '─' || c == '-') {
            let within = |(own, _): &(std::ops::Range<usize>, &str)| {
                places.start <= own.start && own.end <= places.end
            };
            let [top, bottom] = parts.each_mut().map(|part| part.next().filter(within).ok_or_else(unread));
            stack.value(&format!("{}/{}", top?.1, bottom?.1), line)?;
        } else {
            stack.value(word, line)?;
        }
    }
    if parts.iter_mut().any(|part| part.next().is_some()) { Err(unread()) } else { stack.end_row(line) }
}
