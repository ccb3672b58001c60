//! R's code for a matrix: `matrix(c(…))`, `rbind`, `cbind`, and what `dput` writes.

use rustc_hash::FxHashMap;

use super::prompt::assignment;
use super::r_syntax::{Argument, Expression, Parser, Statement, computed};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::bytes::text::lines;
use crate::read::matrices::account::{Account, Aside};
use crate::read::matrices::builder::{Builder, WORK_PER_ROW, empty, ragged};
use crate::read::matrices::merge::merge;
use crate::read::options::Labels;
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};
use crate::read::{Input, Options};

const CALLS: [&str; 4] = ["matrix", "rbind", "cbind", "structure"];
/// Calls that change no variable.
const HARMLESS: [&str; 8] = ["library", "require", "print", "rowSums", "colSums", "dim", "View", "str"];

/// Whether the text is code that makes a matrix. In a transcript that also shows a result, the result is read.
pub(crate) fn is_code(text: &str, telling_lines: usize) -> bool {
    let filled =
        || lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let makes_matrix = |line: &str| {
        let line = line.trim_start_matches(['>', ' ']);
        let (value, arrow) =
            assignment(line).map_or((line, false), |(_, value)| (value, line.contains("<-")));
        // Python and Sage have `matrix([[…]])` and `matrix(QQ, […])`.
        let calls = CALLS
            .iter()
            .any(|call| value.strip_prefix(call).is_some_and(|rest| rest.trim_start().starts_with('(')));
        (calls || (arrow && value.contains('('))) && !value.contains('[')
    };
    // A title such as "matrix (rows = from)" closes its bracket, and stands above numbers that are in no vector.
    let is_open = |line: &str| line.matches('(').count() > line.matches(')').count();
    let has_vector =
        |line: &str| line.match_indices("c(").any(|(at, _)| !line[..at].ends_with(char::is_alphabetic));
    filled().take(telling_lines).any(makes_matrix)
        && (filled().take(telling_lines).any(|line| is_open(line) || has_vector(line))
            || filled()
                .take(telling_lines)
                .all(|line| line.contains('(') || !line.contains(char::is_numeric)))
        && (!filled().take(telling_lines).any(|line| line.starts_with("> "))
            || filled().all(|line| line.starts_with(['>', '+'])))
}

struct Matrix<'a> {
    name: &'a str,
    /// Each with its line.
    values: Vec<(&'a str, usize)>,
    size: [usize; 2],
    by_row: bool,
    labels: [Option<Vec<String>>; 2],
}

#[derive(Default)]
struct Program<'a> {
    matrices: Vec<Matrix<'a>>,
    vectors: FxHashMap<&'a str, Expression<'a>>,
}

pub(crate) fn read(text: &str, file: &str, options: &Options) -> Result<Input, Error> {
    let (mut parser, mut program, mut account) =
        (Parser::new(text, &options.limits), Program::default(), Account::default());
    let mut values = 0;
    while let Some(statement) = parser.statement()? {
        if !program
            .run(&statement)
            .ok_or_else(|| computed(statement.text, statement.line))?
            .map_err(|error| error.on_line(statement.line))?
        {
            account.pass_over(Aside::Comment, statement.line, statement.text)?;
        }
        // A vector may be used any number of times.
        values += program.matrices.last().map_or(0, |matrix| matrix.values.len() as u64)
            + program.matrices.len() as u64;
        options.limits.admit(Limit::Work, values.saturating_mul(WORK_PER_ROW))?;
    }
    parser
        .comments
        .iter()
        .try_for_each(|&(line, comment)| account.pass_over(Aside::Comment, line, comment))?;
    let several = program.matrices.get(1).is_some();
    program.matrices.first().ok_or_else(empty)?;
    let parts = program.matrices.into_iter().map(|matrix| {
        let mut builder = Builder::with(file, options);
        builder.account = std::mem::take(&mut account);
        matrix.finish(several, builder, options)
    });
    merge(parts, &options.limits).map(Input::of_one_file)
}

impl Matrix<'_> {
    fn finish(self, named: bool, mut builder: Builder, options: &Options) -> Result<Input, Error> {
        let size = self.size.map(|count| count as u64);
        builder.admit_shape(size)?;
        let symbol = builder.symbol(Some(self.name).filter(|_| named), Placing::Line)?;
        for (index, (value, line)) in (0..).zip(self.values) {
            let position = if self.by_row {
                (index / size[1], index % size[1])
            } else {
                (index % size[0], index / size[0])
            };
            builder.push(symbol, position, whole(value), Place::new(line, 0))?;
        }
        builder.guess(if self.by_row { "R code, filled by rows" } else { "R code, filled by columns" });
        builder.finish_labelled(size, self.labels, options.labels == Some(Labels::Ordered))
    }
}

/// Without the L that marks an integer.
fn whole(word: &str) -> &str {
    word.strip_suffix('L').filter(|digits| literal::count(digits).is_some()).unwrap_or(word)
}

impl<'a> Program<'a> {
    /// Whether the statement adds anything. `None` if it computes something.
    fn run(&mut self, Statement { targets, value, .. }: &Statement<'a>) -> Option<Result<bool, Error>> {
        match (&targets[..], value) {
            ([], Expression::Word(name, _)) if self.matrices.iter().any(|matrix| matrix.name == *name) => {
                return Some(Ok(false));
            }
            ([], Expression::Call(call, _)) if HARMLESS.contains(call) => return Some(Ok(false)),
            ([] | [Expression::Word(..)], Expression::Call(call, arguments)) if CALLS.contains(call) => {
                let name = if let [Expression::Word(name, _)] = targets[..] { name } else { "matrix" };
                return Some(
                    self.matrix(name, call, arguments)?
                        .map(|matrix| self.matrices.push(matrix))
                        .map(|()| true),
                );
            }
            ([Expression::Word(name, _)], Expression::Call("c", _))
                if self.matrices.iter().all(|matrix| matrix.name != *name) =>
            {
                self.vectors.insert(name, value.clone());
            }
            ([_, ..], _) => targets.iter().try_for_each(|target| self.name_lines(target, value))?,
            _ => return None,
        }
        Some(Ok(true))
    }

    /// Runs `rownames(M) <- value`, or the same with `colnames` or `dimnames`.
    fn name_lines(&mut self, target: &Expression<'a>, value: &Expression<'a>) -> Option<()> {
        let Expression::Call(call, arguments) = target else { return None };
        let [(None, Expression::Word(name, _))] = arguments[..] else { return None };
        let index = self.matrices.iter().position(|matrix| matrix.name == name)?;
        let [rows, columns] = self.matrices[index].labels.clone();
        let labels = match *call {
            "rownames" => [self.names(value)?, columns],
            "colnames" => [rows, self.names(value)?],
            "dimnames" => self.dimnames(value)?,
            _ => return None,
        };
        fits(&labels, self.matrices[index].size).then(|| self.matrices[index].labels = labels)
    }

    fn matrix(
        &self,
        name: &'a str,
        call: &str,
        arguments: &[Argument<'a>],
    ) -> Option<Result<Matrix<'a>, Error>> {
        let mut matrix =
            Matrix { name, values: Vec::new(), size: [0; 2], by_row: false, labels: [None, None] };
        let count = |value: &Expression| match value {
            Expression::Word(word, _) => {
                usize::try_from(literal::count(whole(word))?).ok().filter(|&count| count > 0)
            }
            _ => None,
        };
        match call {
            "matrix" => {
                let [data, rows, columns, by_row, names] =
                    matched(arguments.iter(), ["data", "nrow", "ncol", "byrow", "dimnames"])?;
                matrix.values = self.numbers(data?)?;
                let length = matrix.values.len();
                matrix.size = match (rows.map(count), columns.map(count)) {
                    (Some(rows), Some(columns)) => [rows?, columns?],
                    (Some(rows), None) => [rows?, length / rows?],
                    (None, Some(columns)) => [length / columns?, columns?],
                    (None, None) => [length, 1],
                };
                matrix.by_row = match by_row {
                    None | Some(Expression::Word("FALSE" | "F", _)) => false,
                    Some(Expression::Word("TRUE" | "T", _)) => true,
                    Some(_) => return None,
                };
                matrix.labels = names.map_or(Some([None, None]), |names| self.dimnames(names))?;
            }
            "structure" => {
                // A table of counts is a matrix with a class, and with the call that made it.
                let arguments = arguments.iter().filter(|(name, _)| !matches!(name, Some("class" | "call")));
                let [data, size, old_size, names, old_names] =
                    matched(arguments, [".Data", "dim", ".Dim", "dimnames", ".Dimnames"])?;
                let size = size.or(old_size)?;
                matrix.size = match (self.elements(size), size) {
                    (Some([(_, rows), (_, columns)]), _) => [count(rows)?, count(columns)?],
                    // dput writes c(2L, 3L) as 2:3.
                    (None, &Expression::Word(range, line)) => {
                        let (rows, columns) = range.split_once(':')?;
                        let [rows, columns] = [rows, columns].map(|end| count(&Expression::Word(end, line)));
                        Some([rows?, columns?]).filter(|[rows, columns]| rows.abs_diff(*columns) == 1)?
                    }
                    _ => return None,
                };
                matrix.values = self.numbers(data?)?;
                matrix.labels =
                    names.or(old_names).map_or(Some([None, None]), |names| self.dimnames(names))?;
            }
            _ => {
                let width = self.elements(&arguments.first()?.1)?.len();
                for (_, line) in arguments {
                    let (numbers, named) =
                        (self.numbers(line)?, self.elements(line)?.iter().any(|(name, _)| name.is_some()));
                    if numbers.len() != width || named {
                        return (!named).then(|| Err(ragged(numbers.len(), width)));
                    }
                    matrix.values.extend(numbers);
                }
                let names = arguments.iter().map(|(name, _)| name.map(String::from)).collect();
                (matrix.size, matrix.labels, matrix.by_row) =
                    ([arguments.len(), width], [names, None], call == "rbind");
                if !matrix.by_row {
                    matrix.size.reverse();
                    matrix.labels.reverse();
                }
            }
        }
        let ([rows, columns], length) = (matrix.size, matrix.values.len());
        if rows.checked_mul(columns) != Some(length) {
            return Some(Err(Error::new(
                "ragged",
                format!("{length} values do not fill {rows} rows of {columns}"),
            )));
        }
        fits(&matrix.labels, matrix.size).then_some(Ok(matrix))
    }

    /// The elements of `c(…)`, or of a variable that holds one.
    fn elements<'b>(&'b self, vector: &'b Expression<'a>) -> Option<&'b [Argument<'a>]> {
        match vector {
            Expression::Word(name, _) => self.elements(self.vectors.get(name)?),
            Expression::Call("c", elements) => Some(elements),
            _ => None,
        }
    }

    fn numbers(&self, vector: &Expression<'a>) -> Option<Vec<(&'a str, usize)>> {
        let word = |(_, element): &Argument<'a>| {
            if let Expression::Word(word, line) = *element { Some((word, line)) } else { None }
        };
        self.elements(vector)?.iter().map(word).collect()
    }

    /// The inner `None` is R's NULL.
    fn names(&self, vector: &Expression<'a>) -> Option<Option<Vec<String>>> {
        let name = |(_, element): &Argument<'a>| match *element {
            Expression::Text(name) => Some(name.to_string()),
            Expression::Word(name, _) if literal::count(name).is_some() => Some(name.to_string()),
            _ => None,
        };
        match vector {
            Expression::Word("NULL", _) => Some(None),
            _ => self.elements(vector)?.iter().map(name).collect::<Option<_>>().map(Some),
        }
    }

    fn dimnames(&self, list: &Expression<'a>) -> Option<[Option<Vec<String>>; 2]> {
        // dput wraps the list to give its two sides their names.
        let list = match list {
            Expression::Call("structure", parts)
                if matches!(parts[..], [_, (Some("names" | ".Names"), _)]) =>
            {
                &parts[0].1
            }
            list => list,
        };
        let Expression::Call("list", sides) = list else { return None };
        let [(_, rows), (_, columns)] = &sides[..] else { return None };
        Some([self.names(rows)?, self.names(columns)?])
    }
}

fn fits(labels: &[Option<Vec<String>>; 2], size: [usize; 2]) -> bool {
    labels.iter().zip(size).all(|(names, count)| names.as_ref().is_none_or(|names| names.len() == count))
}

/// Matches arguments as R does: by their names, which may be cut short, and the rest by position.
fn matched<'a: 'b, 'b>(
    arguments: impl Iterator<Item = &'b Argument<'a>> + Clone,
    formals: [&str; 5],
) -> Option<[Option<&'b Expression<'a>>; 5]> {
    let mut values = [None; 5];
    for (name, value) in arguments.clone().filter_map(|(name, value)| Some(((*name)?, value))) {
        let mut starts = (0..formals.len()).filter(|&index| formals[index].starts_with(name));
        let exact = formals.iter().position(|formal| *formal == name);
        let index = exact.or_else(|| starts.next().filter(|_| starts.next().is_none()))?;
        values[index].replace(value).is_none().then_some(())?;
    }
    for (_, value) in arguments.filter(|(name, _)| name.is_none()) {
        *values.iter_mut().find(|value| value.is_none())? = Some(value);
    }
    Some(values)
}
