//! The lotteries and schedules to mutate.

use std::collections::BTreeSet;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};
use semidet::{Input, Options};
use serde_json::json;

use super::forgeries::forgery;
use super::model::{Block, Certificate, RULES, Term, zeros};
use super::oracle::{confirm, count, lines, restate, sum_of};
use crate::base::{NAMES, input_json};
use crate::minimum::Search;
use crate::model::{Line, Matrix, whole};
use crate::rng::Rng;
use crate::subject::{Subject, Truth};

#[derive(Clone, Copy, PartialEq)]
enum Weights {
    Small,
    /// Small, and then each entry of the original is a little off.
    Noisy,
    /// Fractions with large coprime denominators, and no common scale.
    Unscaled,
    /// Close to the ends of machine integers.
    Huge,
}

const WEIGHTS: [Weights; 4] = [Weights::Small, Weights::Noisy, Weights::Unscaled, Weights::Huge];
const SIZES: [[usize; 2]; 7] = [[1, 1], [1, 4], [3, 1], [2, 2], [3, 3], [2, 5], [4, 3]];
/// So many seeds in a row have each rule with each style of weights and each size.
pub const ROUND: usize = RULES.len() * WEIGHTS.len() * SIZES.len();
const FORGERIES: usize = 400;

pub struct Base {
    pub text: String,
    pub certificate: Certificate,
    pub tolerance: BigRational,
    input: Input,
}

impl Base {
    pub fn new(seed: usize) -> Self {
        let rng = &mut Rng::new(seed);
        let (rule, weights) = (RULES[seed % RULES.len()], WEIGHTS[seed / RULES.len() % WEIGHTS.len()]);
        let size = SIZES[seed % SIZES.len()];
        let block = |symbol| {
            let terms = random_terms(rule, weights, size, rng);
            let matrix = sum_of(&terms, size);
            let scaled = weights != Weights::Unscaled && matrix != zeros(size);
            let denominators = terms.iter().filter(|_| scaled).map(|term| term.coefficient.denom());
            let scale = BigRational::from_integer(denominators.fold(One::one(), |all, one| one.lcm(&all)));
            let original =
                (weights == Weights::Noisy).then(|| noisy(&matrix, rng)).filter(|noisy| *noisy != matrix);
            Block { name: format!("x{symbol}"), original, scale, matrix, terms, ..Block::default() }
        };
        let blocks: Vec<Block> = (0..1 + usize::from(seed.is_multiple_of(5))).map(block).collect();
        let names =
            size.map(|count| NAMES.iter().take(count * rng.below(2)).map(|&name| name.into()).collect());
        let input = input_of(&blocks, &names);
        let mut certificate = Certificate { rule: rule.into(), size, names, blocks, class: String::new() };
        restate(&mut certificate);
        let tolerance = whole(usize::from(weights == Weights::Noisy)) / whole(1000);
        Self { text: certificate.to_string(), certificate, tolerance, input }
    }
}

fn input_of(blocks: &[Block], names: &[Vec<String>; 2]) -> Input {
    let mut input = input_json(&Vec::from_iter(blocks.iter().map(|block| block.input().clone())), None);
    for (key, names) in ["rows", "columns"].iter().zip(names).filter(|(_, names)| !names.is_empty()) {
        input[key] = json!(names);
    }
    let mut options = Options::default();
    options.rectangular = true;
    Input::from_bytes("input.json", input.to_string().as_bytes(), &options).unwrap()
}

fn noisy(matrix: &Matrix, rng: &mut Rng) -> Matrix {
    let mut original = matrix.clone();
    for entry in original.iter_mut().flatten() {
        *entry += (whole(rng.below(5)) - whole(2)) / whole(10_000);
    }
    original
}

fn random_terms(rule: &str, weights: Weights, size: [usize; 2], rng: &mut Rng) -> Vec<Term> {
    let lottery = rule == "lottery";
    let (length, zero) = (1 + rng.below(5), rng.below(12) == 0);
    let kind = match rng.below(4) {
        0 if size[0] == size[1] => "permutation",
        1 if lottery => "deterministic",
        _ => "relation",
    };
    // A schedule is as short as can be exactly if some line is in every term.
    let busiest = rng.pick(&Vec::from_iter(lines(size)));
    let mut terms: Vec<Term> = Vec::new();
    while terms.len() < if zero { usize::from(lottery) } else { length } {
        let two_to = |exponent: u32| Pow::pow(whole(2), exponent);
        let coefficient = match weights {
            Weights::Unscaled => {
                whole(1 + rng.below(3)) / (two_to([61, 89, 31, 19, 107][terms.len()]) - whole(1))
            }
            Weights::Huge => two_to(rng.pick(&[32, 63, 64, 64, 127, 128])) + whole(rng.below(4)) - whole(1),
            _ => whole(1 + rng.below(7)),
        };
        let entries = if zero { BTreeSet::new() } else { random_set(size, kind, rng) };
        let term = Term { coefficient, entries };
        // Counts that differ by at most 1 are the floor and the ceiling of any mean of them.
        let near =
            |line: Line| terms.iter().all(|other| count(other, line).abs_diff(count(&term, line)) <= 1);
        let single = lines(size).all(|line| count(&term, line) <= 1) && count(&term, busiest) == 1;
        if (lottery && lines(size).all(near)) || (!lottery && single) {
            terms.push(term);
        }
    }
    if lottery || rng.below(3) == 0 {
        let total: BigRational = terms.iter().map(|term| &term.coefficient).sum();
        terms.iter_mut().for_each(|term| term.coefficient /= &total);
    }
    terms
}

fn random_set([rows, columns]: [usize; 2], kind: &str, rng: &mut Rng) -> BTreeSet<(usize, usize)> {
    let mut targets: Vec<usize> = (0..columns).collect();
    rng.shuffle(&mut targets);
    match kind {
        "permutation" => (0..rows).zip(targets).collect(),
        "deterministic" => (0..rows).map(|row| (row, rng.below(columns))).collect(),
        _ => (0..rng.below(rows * columns + 2)).map(|_| (rng.below(rows), rng.below(columns))).collect(),
    }
}

impl Subject for Base {
    fn text(&self) -> &str {
        &self.text
    }

    fn tolerance(&self) -> &BigRational {
        &self.tolerance
    }

    fn input(&self) -> &Input {
        &self.input
    }

    fn forgeries(&self, sample: usize, rng: &mut Rng) -> Vec<(&'static str, String)> {
        (0..FORGERIES / sample).map(|_| ("forge", forgery(&self.certificate, rng).to_string())).collect()
    }

    fn truth(&self, bytes: &[u8], _: &mut Search) -> Result<Truth, &'static str> {
        let (base, read) = (&self.certificate, Certificate::read(bytes).ok_or("the oracle cannot read it")?);
        let has =
            |block: &Block| read.blocks.iter().any(|b| b.name == block.name && b.input() == block.input());
        let same_names =
            base.names.iter().zip(&read.names).all(|(a, b)| a == b || a.is_empty() || b.is_empty());
        let same_input = same_names && base.blocks.len() == read.blocks.len() && base.blocks.iter().all(has);
        let difference = if !same_input {
            "other names, symbols or matrices; --input rejects it"
        } else if base.names != read.names {
            "no names for the rows or the columns"
        } else if base.blocks.iter().zip(&read.blocks).any(|(a, b)| a.terms != b.terms) {
            "another decomposition"
        } else if base.rule != read.rule {
            "another rule that the steps follow too"
        } else {
            "the same values in another spelling or scale"
        };
        let repaired = read.blocks.iter().any(|block| !block.deviation.is_zero());
        Ok(Truth { result: confirm(&read, &self.tolerance)?, same_input, repaired, difference })
    }
}
