//! Each reader against matrices whose values are known.

mod binary;
mod damage;
mod lookalikes;
mod models;
mod oversized;
mod pasted;
mod printouts;
mod rectangles;
mod samples;
mod tables;

use clap::Parser;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::Input;
use crate::cli::flags::Flags;
use crate::error::Error;

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    flags: Flags,
    #[arg(long)]
    rectangular: bool,
}

/// Reads content as a command such as `a.csv --labels both` would, or as a rectangle after `--rectangular`.
fn read(command: &str, content: impl AsRef<[u8]>) -> Result<Input, Error> {
    let name = command.split(' ').next().unwrap();
    let Command { flags, rectangular } = Command::parse_from(command.split(' '));
    Input::from_bytes(name, content.as_ref(), &super::Options { rectangular, ..flags.options() })
}

fn value(literal: &str) -> BigRational {
    let (mantissa, exponent) = literal.split_once('e').unwrap_or((literal, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len());
    let power = exponent.parse::<i32>().unwrap() - i32::try_from(places).unwrap();
    mantissa.replace('.', "").parse::<BigRational>().unwrap() * BigRational::from(BigInt::from(10)).pow(power)
}

/// The matrices in reduced fractions, as in `1/2 1/2; 0 1 | 1 0; 0 1`.
fn matrices(input: &Input) -> String {
    let matrix = |table: &super::Table| {
        let mut rows = vec![vec![BigRational::default(); input.columns]; input.states];
        for entry in &table.entries {
            rows[entry.row as usize][entry.column as usize] += value(table.literal(entry));
        }
        let row = |row: &Vec<BigRational>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        rows.iter().map(row).collect::<Vec<_>>().join("; ")
    };
    input.tables.iter().map(matrix).collect::<Vec<_>>().join(" | ")
}

fn symbols(input: &Input) -> Vec<&str> {
    input.tables.iter().map(|table| table.name.as_str()).collect()
}

/// Checks rows of a command, content, and the matrices that it spells.
#[track_caller]
fn assert_reads<C: AsRef<[u8]>>(cases: &[(&str, C, &str)]) {
    assert_all(cases, |result, expected| result.as_ref().is_ok_and(|input| matrices(input) == expected));
}

/// Checks rows of a command, content, and `code: part of the message`.
#[track_caller]
fn assert_refuses<C: AsRef<[u8]>>(cases: &[(&str, C, &str)]) {
    assert_all(cases, |result, expected| {
        let (code, part) = expected.split_once(": ").unwrap();
        result.as_ref().is_err_and(|error| error.code() == code && error.to_string().contains(part))
    });
}

#[track_caller]
fn assert_all<C: AsRef<[u8]>>(
    cases: &[(&str, C, &str)],
    holds: impl Fn(&Result<Input, Error>, &str) -> bool,
) {
    let mut failures = Vec::new();
    for (command, content, expected) in cases {
        let result = read(command, content);
        if !holds(&result, expected) {
            let found =
                result.map_or_else(|error| format!("{}: {error}", error.code()), |input| matrices(&input));
            let start: String = String::from_utf8_lossy(content.as_ref()).chars().take(90).collect();
            failures.push(format!("{command} {start:?}\n  expected {expected}\n  found    {found}"));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
