//! The text files that Octave's `save` writes.

use super::stack::Stack;
use crate::advice::{advice, setting};
use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::Input;
use crate::read::matrices::builder::{Builder, admit_size, no_such_part};
use crate::read::tokens::literal;
use crate::read::tokens::scanner::Scanner;

pub(crate) fn opens(line: &str) -> bool {
    line.starts_with("# Created by Octave")
        || field(line, "type").is_some_and(|kind| kind.ends_with("matrix"))
}

/// The value in a line such as `# rows: 3`.
fn field<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (name, value) = line.strip_prefix(['#', '%'])?.split_once(':')?;
    name.trim().eq_ignore_ascii_case(key).then(|| value.trim())
}

pub(crate) fn read(text: &str, builder: Builder, select: Option<&str>) -> Result<Input, Error> {
    let names = || crate::read::bytes::text::lines(text).filter_map(|(_, line)| field(line.trim(), "name"));
    if let Some(select) = select.filter(|&select| !names().any(|name| name == select)) {
        return Err(no_such_part("variable", select, names()));
    }
    let (mut scanner, mut stack, mut reading) = (Scanner::new(text), Stack::new(builder), false);
    while let Some(line) = scanner.next_line() {
        if let Some(name) = field(line, "name") {
            reading = select.is_none_or(|select| select == name);
            if reading {
                variable(name, &mut scanner, &mut stack).map_err(|error| match (select, names().nth(1)) {
                    (None, Some(_)) => error.advise(advice!("{} takes {}", setting("select"), list(names()))),
                    _ => error,
                })?;
            }
        } else if reading && !line.starts_with(['#', '%']) {
            return Err(scanner.unexpected(Some(line), "no more values than the header promises"));
        }
    }
    stack.finish()
}

fn variable(name: &str, scanner: &mut Scanner, stack: &mut Stack) -> Result<(), Error> {
    let kind = heading(scanner, "type")?.to_ascii_lowercase();
    let kind = kind.trim_start_matches("global ");
    if kind.contains("complex") {
        return Err(scanner.error("unsupported", format!("{} is complex; entries must be real", quote(name))));
    }
    if !kind.ends_with("matrix") || kind.starts_with("permutation") {
        return Err(scanner.error(
            "unsupported",
            format!("{} has the type {}; save a full or sparse matrix", quote(name), quote(kind)),
        ));
    }
    let stored = kind.starts_with("sparse").then(|| count(scanner, "nnz")).transpose()?;
    if heading(&mut scanner.clone(), "ndims").is_ok() {
        return pages(scanner, stack);
    }
    let (states, columns) = (count(scanner, "rows")?, count(scanner, "columns")?);
    admit_size(stack.builder.limits, states.max(columns), 1)?;
    stack.fit(states, columns, scanner.line)?;
    stack.begin(name)?;
    let diagonal = kind.contains("diagonal");
    stack.builder.admit_nonzeros(stored.unwrap_or(0))?;
    for index in 0..stored.unwrap_or(if diagonal { states.min(columns) } else { states * columns }) {
        let position = match stored {
            Some(_) => (state(scanner, states)?, state(scanner, columns)?),
            None if diagonal => (index, index),
            None => (index / columns, index % columns),
        };
        stack.put(position, value(scanner)?, scanner.line)?;
    }
    Ok(())
}

/// An array with its dimensions on one line. It runs down each column, then through the pages.
fn pages(scanner: &mut Scanner, stack: &mut Stack) -> Result<(), Error> {
    let dimensions = count(scanner, "ndims")?;
    if !(2..=3).contains(&dimensions) {
        return Err(scanner
            .error("unsupported", format!("the array has {dimensions} dimensions, but must have 2 or 3")));
    }
    scanner.seek();
    let (states, columns) = (scanner.count("a size")?, scanner.count("a size")?);
    let pages = if dimensions == 3 { scanner.count("a size")? } else { 1 };
    admit_size(stack.builder.limits, states.max(columns), pages)?;
    stack.fit(states, columns, scanner.line)?;
    for page in 1..=pages {
        stack.begin(&page.to_string())?;
        for index in 0..states * columns {
            stack.put((index % states, index / states), value(scanner)?, scanner.line)?;
        }
    }
    Ok(())
}

fn heading<'a>(scanner: &mut Scanner<'a>, key: &str) -> Result<&'a str, Error> {
    let line = scanner.next_line();
    line.and_then(|line| field(line, key)).ok_or_else(|| scanner.unexpected(line, &format!("\"# {key}:\"")))
}

fn count(scanner: &mut Scanner, key: &str) -> Result<u64, Error> {
    let value = heading(scanner, key)?;
    literal::count(value).ok_or_else(|| scanner.unexpected(Some(value), "a count"))
}

fn state(scanner: &mut Scanner, states: u64) -> Result<u64, Error> {
    scanner.seek();
    scanner.index(states, "an index from 1")
}

fn value<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str, Error> {
    scanner.seek();
    scanner.expect("as many values as the header promises")
}
