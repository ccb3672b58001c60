//! The certificates to mutate, which the binary makes from small seeded inputs.

use std::collections::HashSet;
use std::fs;
use std::process::Command;

use num_rational::BigRational;
use num_traits::{Pow, Zero};
use semidet::{Input, Options};
use serde_json::{Value, json};

use crate::forgeries::{forgery, with_bound};
use crate::minimum::Search;
use crate::model::{Block, Certificate, KINDS, Map, Matrix, RULES, Step, whole};
use crate::oracle::{confirm, sum_of};
use crate::rng::Rng;
use crate::subject::{Subject, Truth};

#[derive(Clone, Copy, PartialEq)]
enum Weights {
    Small,
    Stochastic,
    /// Stochastic, and then each entry is a little off.
    Noisy,
    /// Fractions with large coprime denominators.
    Unscaled,
    /// Close to the ends of machine integers.
    Huge,
}

const WEIGHTS: [Weights; 5] =
    [Weights::Small, Weights::Stochastic, Weights::Noisy, Weights::Unscaled, Weights::Huge];
/// So many seeds in a row have each rule with each style of weights.
pub const ROUND: usize = RULES.len() * WEIGHTS.len();
const FORGERIES: usize = 150;
const BOUNDS: usize = 40;
pub const NAMES: [&str; 6] = ["s1", "s2", "two words", "é\n", "\"", "🎲"];

pub struct Base {
    pub text: String,
    pub certificate: Certificate,
    pub tolerance: BigRational,
    pub input: Input,
}

impl Base {
    pub fn new(seed: usize) -> Self {
        let rng = &mut Rng::new(seed);
        let rule = RULES[seed % RULES.len()];
        let weights = WEIGHTS[seed / RULES.len() % WEIGHTS.len()];
        let states = rng.pick(&[1, 2, 2, 3, 3, 3, 3, 4, 4, 5]);
        let kind = match (rule, weights) {
            ("birkhoff", _) => KINDS[0],
            (_, Weights::Stochastic | Weights::Noisy) => rng.pick(&KINDS[..2]),
            (_, Weights::Unscaled) => rng.pick(&[KINDS[1], KINDS[2], KINDS[2]]),
            _ => rng.pick(&KINDS),
        };
        let symbols: Vec<Vec<Step>> = (0..rng.pick(&[1, 1, 1, 2, 2, 3]))
            .map(|symbol| {
                let zero = symbol > 0 && weights != Weights::Noisy && rng.below(3) == 0;
                let terms = if zero { 0 } else { 2 + rng.below(4 - symbol) };
                random_terms(rng, terms, weights, kind, states)
            })
            .collect();
        let mut matrices: Vec<Matrix> = symbols.iter().map(|terms| sum_of(terms, states)).collect();
        let mut tolerance = BigRational::zero();
        if weights == Weights::Noisy {
            tolerance = whole(1000).recip();
        }
        // `certify` mends weights, never matrices.
        if weights == Weights::Noisy && rule != "given" {
            for entry in matrices.iter_mut().flatten().flatten() {
                let noise = whole(rng.below(if entry.is_zero() { 3 } else { 5 })) - whole(2);
                *entry += noise / whole(10_000);
            }
        }
        let input =
            input_json(&matrices, (rng.below(3) == 0).then(|| &NAMES[rng.below(2)..][..states])).to_string();
        let text = certify(rule, &input, &decomposition_json(&symbols), &tolerance);
        let certificate = Certificate::read(text.as_bytes()).unwrap_or_else(|| panic!("unreadable:\n{text}"));
        assert!(certificate.blocks.iter().map(|block| block.input()).eq(&matrices), "{input}\n{text}");
        let input = Input::from_bytes("input.json", input.as_bytes(), &Options::default()).unwrap();
        Self { text, certificate, tolerance, input }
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
        let mut all: Vec<_> =
            (0..FORGERIES / sample).map(|_| ("forge", forgery(&self.certificate, rng))).collect();
        all.extend((0..BOUNDS / sample).map(|_| ("add a bound", with_bound(&self.certificate, rng))));
        all.into_iter().map(|(mutation, forged)| (mutation, forged.to_string())).collect()
    }

    fn truth(&self, bytes: &[u8], search: &mut Search) -> Result<Truth, &'static str> {
        let read = Certificate::read(bytes).ok_or("the oracle cannot read it")?;
        Ok(Truth {
            result: confirm(&read, &self.tolerance, search)?,
            same_input: same_input(&self.certificate, &read),
            repaired: read.blocks.iter().any(|block| block.original.is_some()),
            difference: difference(&self.certificate, &read),
        })
    }
}

fn same_input(base: &Certificate, mutant: &Certificate) -> bool {
    let has =
        |block: &Block| mutant.blocks.iter().any(|b| b.name == block.name && b.input() == block.input());
    (base.names == mutant.names || base.names.is_empty() || mutant.names.is_empty())
        && base.blocks.len() == mutant.blocks.len()
        && base.blocks.iter().all(has)
}

/// Why a mutant is still true: the first way in which it says something else than its base.
fn difference(base: &Certificate, mutant: &Certificate) -> &'static str {
    let any = |differ: fn(&Block, &Block) -> bool| {
        base.blocks.iter().zip(&mutant.blocks).any(|(a, b)| differ(a, b))
    };
    let names = |certificate: &Certificate| -> HashSet<String> {
        certificate.blocks.iter().map(|block| block.name.clone()).collect()
    };
    if !same_input(base, mutant) {
        let renamed = base.names != mutant.names || names(base) != names(mutant);
        if renamed {
            "other names or symbols; --input rejects it"
        } else {
            "another matrix; --input rejects it"
        }
    } else if base.names != mutant.names || any(|a, b| a.name != b.name) {
        "the symbols in another order, or no names for the states"
    } else if any(|a, b| a.steps != b.steps || a.matrix != b.matrix) {
        "another decomposition"
    } else if base.rule != mutant.rule {
        "another rule that the steps follow too"
    } else if any(|a, b| a.bound != b.bound) {
        "another true bound, or none"
    } else {
        "the same values in another spelling or scale"
    }
}

fn random_terms(rng: &mut Rng, count: usize, weights: Weights, kind: &str, states: usize) -> Vec<Step> {
    let two_to = |exponent: u32| Pow::pow(whole(2), exponent);
    let weight = |k: usize| match weights {
        Weights::Unscaled => whole(1 + rng.below(3)) / (two_to([61, 89, 107, 31, 19][k]) - whole(1)),
        Weights::Huge => two_to(rng.pick(&[32, 63, 64, 64, 127, 128])) + whole(rng.below(4)) - whole(1),
        _ => whole(1 + rng.below(7)),
    };
    let mut coefficients: Vec<_> = (0..count).map(weight).collect();
    if matches!(weights, Weights::Stochastic | Weights::Noisy) {
        let total: BigRational = coefficients.iter().sum();
        coefficients.iter_mut().for_each(|coefficient| *coefficient /= &total);
    }
    let term = |coefficient| Step { coefficient, map: random_map(rng, kind, states), empties: Vec::new() };
    let mut terms: Vec<Step> = coefficients.into_iter().map(term).collect();
    // The writer gives up on a common scale only where the denominators stay in different entries.
    if weights == Weights::Unscaled && kind == "semideterministic" {
        for (k, term) in terms.iter_mut().enumerate() {
            term.map.fill(None);
            term.map[k % states] = Some(rng.below(states));
        }
    }
    terms
}

fn random_map(rng: &mut Rng, kind: &str, states: usize) -> Map {
    let mut map: Map = (0..states).map(Some).collect();
    rng.shuffle(&mut map);
    if kind != "permutation" {
        map.fill_with(|| Some(rng.below(states)));
    }
    if kind == "semideterministic" && states > 1 {
        map[rng.below(states)] = None;
    }
    map
}

pub fn input_json(matrices: &[Matrix], names: Option<&[&str]>) -> Value {
    let mut input = json!({});
    if let Some(names) = names {
        input["states"] = json!(names);
    }
    for (symbol, matrix) in matrices.iter().enumerate() {
        let rows = matrix.iter().map(|row| row.iter().map(ToString::to_string).collect::<Value>());
        input["matrices"][format!("x{symbol}")] = rows.collect();
    }
    input
}

fn decomposition_json(symbols: &[Vec<Step>]) -> String {
    let mut plain = json!({});
    for (symbol, terms) in symbols.iter().enumerate() {
        let mut source = json!({});
        for (k, term) in terms.iter().enumerate() {
            let letter = format!("z{symbol}_{k}");
            plain["letters"][&letter] = term.map.iter().map(|target| target.map(|j| j + 1)).collect();
            source[&letter] = term.coefficient.to_string().into();
        }
        plain["source"][format!("x{symbol}")] = source;
    }
    plain.to_string()
}

fn certify(rule: &str, input: &str, decomposition: &str, tolerance: &BigRational) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input.json"), input).unwrap();
    fs::write(folder.path().join("terms.json"), decomposition).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_semidet"));
    match rule {
        "given" => command.args(["certify", "terms.json", "--input", "input.json"]),
        "short" => command.args(["decompose", "input.json", "--rule", rule, "--effort", "0"]),
        _ => command.args(["decompose", "input.json", "--rule", rule]),
    };
    if !tolerance.is_zero() {
        command.args(["--tolerance", &tolerance.to_string()]);
    }
    let output = command.args(["-o", "-"]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{rule}: {input}\n{decomposition}\n{output:?}");
    String::from_utf8(output.stdout).unwrap()
}
