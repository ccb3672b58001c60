//! Whether what a certificate of version 2 says is true, by the definitions and with no care for speed.

use std::collections::HashSet;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde_json::{Value, json};

use super::model::{Block, Certificate, Term, zeros};
use crate::model::{Line, Matrix, whole};
use crate::oracle::require;

pub fn lines([rows, columns]: [usize; 2]) -> impl Iterator<Item = Line> {
    (0..rows).map(Line::Row).chain((0..columns).map(Line::Column))
}

pub fn count(term: &Term, line: Line) -> usize {
    term.entries.iter().filter(|&&(i, j)| line == Line::Row(i) || line == Line::Column(j)).count()
}

fn line_sum(matrix: &Matrix, line: Line) -> BigRational {
    line.nonzeros(matrix).iter().sum()
}

fn total(terms: &[Term]) -> BigRational {
    terms.iter().map(|term| &term.coefficient).sum()
}

pub fn sum_of(terms: &[Term], size: [usize; 2]) -> Matrix {
    let mut sum = zeros(size);
    for term in terms {
        term.entries.iter().for_each(|&(i, j)| sum[i][j] += &term.coefficient);
    }
    sum
}

pub fn is_lottery(terms: &[Term], size: [usize; 2]) -> bool {
    let matrix = sum_of(terms, size);
    total(terms).is_one()
        && lines(size).all(|line| {
            let sum = line_sum(&matrix, line);
            terms.iter().all(|term| [sum.floor(), sum.ceil()].contains(&whole(count(term, line))))
        })
}

pub fn is_schedule(terms: &[Term], size: [usize; 2]) -> bool {
    let matrix = sum_of(terms, size);
    lines(size).all(|line| terms.iter().all(|term| count(term, line) <= 1))
        && lines(size).map(|line| line_sum(&matrix, line)).max() == Some(total(terms))
}

fn kind(terms: &[Term], [rows, columns]: [usize; 2]) -> &'static str {
    let some_row =
        |test: fn(usize) -> bool| terms.iter().any(|term| (0..rows).any(|i| test(count(term, Line::Row(i)))));
    if some_row(|count| count > 1) {
        "relation"
    } else if some_row(|count| count == 0) {
        "semideterministic"
    } else if rows == columns
        && terms.iter().all(|term| (0..columns).all(|j| count(term, Line::Column(j)) == 1))
    {
        "permutation"
    } else {
        "deterministic"
    }
}

/// Overwrites each claim with what follows from the matrices and the terms.
pub fn restate(certificate: &mut Certificate) {
    let size = certificate.size;
    for block in &mut certificate.blocks {
        (block.total, block.kind) = (total(&block.terms), kind(&block.terms, size).into());
        let entries = block.original.iter().flatten().flatten().zip(block.matrix.iter().flatten());
        block.deviation = entries.map(|(given, used)| (given - used).abs()).max().unwrap_or_default();
    }
    let sum_to_one = |size| {
        certificate.blocks.iter().all(|block| lines(size).all(|line| line_sum(&block.matrix, line).is_one()))
    };
    certificate.class = match (sum_to_one([size[0], 0]), sum_to_one(size)) {
        (true, true) => "doubly_stochastic".into(),
        (true, false) => "stochastic".into(),
        (false, _) => "general".into(),
    };
}

/// The result that a checker must give if all that the certificate says is true, or else what is false.
pub fn confirm(certificate: &Certificate, tolerance: &BigRational) -> Result<Value, &'static str> {
    let Certificate { rule, size, names, blocks, class } = certificate;
    let mut restated = certificate.clone();
    restate(&mut restated);
    require(restated == *certificate, "a claim is false")?;
    for (names, count) in names.iter().zip(size) {
        let distinct = HashSet::<&String>::from_iter(names).len();
        require(names.is_empty() || [names.len(), distinct] == [*count; 2], "a name is missing or repeated")?;
    }
    let symbol_names: HashSet<_> = blocks.iter().map(|block| &block.name).collect();
    require(symbol_names.len() == blocks.len(), "two symbols have one name")?;
    let deviation = blocks.iter().map(|block| &block.deviation).max().ok_or("there is no symbol")?;
    require(deviation <= tolerance, "the deviation is above the tolerance")?;
    let symbols: Result<Vec<_>, _> = blocks.iter().map(|block| confirm_block(block, rule, *size)).collect();
    let verdict = if deviation.is_zero() { "valid" } else { "valid_within_tolerance" };
    Ok(json!({
        "verdict": verdict, "class": class, "states": size[0], "columns": size[1],
        "deviation": deviation.to_string(), "symbols": symbols?,
    }))
}

fn confirm_block(block: &Block, rule: &str, size: [usize; 2]) -> Result<Value, &'static str> {
    let Block { terms, matrix, kind, .. } = block;
    require(terms.iter().all(|term| term.coefficient.is_positive()), "a coefficient is not positive")?;
    require(sum_of(terms, size) == *matrix, "the terms do not add up to the matrix")?;
    require(*matrix != zeros(size) || block.scale.is_one(), "a scale applies to nothing")?;
    let (lottery, schedule) = (is_lottery(terms, size), is_schedule(terms, size));
    require((rule == "lottery" && lottery) || (rule == "schedule" && schedule), "the rule is broken")?;
    require(block.original.as_ref() != Some(matrix), "a repair changes nothing")?;
    let mut entries = block.input().iter().flatten().zip(matrix.iter().flatten());
    require(entries.all(|(given, used)| given.is_positive() || used.is_zero()), "a repair adds an entry")?;

    let permutation = kind == "permutation";
    let usable = lines([size[0], if permutation { size[1] } else { 0 }]);
    let lower_bound = usable.map(|line| line.nonzeros(matrix).len()).max().filter(|_| kind != "relation");
    require(lower_bound <= Some(terms.len()), "the lower bound is above the terms")?;
    let most = (size[0] - 1).pow(2) + 1;
    Ok(json!({
        "name": block.name, "terms": terms.len(), "kind": kind,
        "marcus_ree": permutation.then(|| json!({"bound": most, "holds": terms.len() <= most})),
        "lower_bound": lower_bound, "optimal": lower_bound == Some(terms.len()),
        "lottery": lottery, "schedule": schedule,
    }))
}
