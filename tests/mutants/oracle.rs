//! Whether what a certificate says is true, by multiplying its terms out.

use std::collections::HashSet;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde_json::{Value, json};

use crate::minimum::{Search, two_line_bound};
use crate::model::{Block, Certificate, KINDS, Line, Matrix, Step, selected, zero_matrix};

pub fn sum_of(steps: &[Step], states: usize) -> Matrix {
    let mut sum = zero_matrix(states);
    for step in steps {
        selected(&step.map).for_each(|(i, j)| sum[i][j] += &step.coefficient);
    }
    sum
}

fn line_sum(matrix: &Matrix, line: Line) -> BigRational {
    line.nonzeros(matrix).iter().sum()
}

/// Overwrites each claim but `bound` with what follows from the matrices and the terms.
pub fn restate(certificate: &mut Certificate) {
    let n = certificate.states;
    for block in &mut certificate.blocks {
        let mut sum = zero_matrix(n);
        for step in &mut block.steps {
            selected(&step.map).for_each(|(i, j)| sum[i][j] += &step.coefficient);
            step.empties = selected(&step.map).filter(|&(i, j)| sum[i][j] == block.matrix[i][j]).collect();
        }
        block.total = block.steps.iter().map(|step| &step.coefficient).sum();
        let onto = block.steps.iter().all(|step| (0..n).all(|j| step.map.contains(&Some(j))));
        let total = block.steps.iter().all(|step| !step.map.contains(&None));
        block.kind = KINDS[usize::from(!onto) + usize::from(!total)].into();
        let entries = block.original.iter().flatten().flatten().zip(block.matrix.iter().flatten());
        block.deviation = entries.map(|(given, used)| (given - used).abs()).max().unwrap_or_default();
    }
    let sum_to_one = |line: fn(usize) -> Line| {
        certificate.blocks.iter().all(|block| (0..n).all(|k| line_sum(&block.matrix, line(k)).is_one()))
    };
    certificate.class = match (sum_to_one(Line::Row), sum_to_one(Line::Column)) {
        (true, true) => "doubly_stochastic".into(),
        (true, false) => "stochastic".into(),
        (false, _) => "general".into(),
    };
}

pub fn require(condition: bool, falsehood: &'static str) -> Result<(), &'static str> {
    if condition { Ok(()) } else { Err(falsehood) }
}

/// The result that a checker must give if all that the certificate says is true, or else what is false.
pub fn confirm(
    certificate: &Certificate,
    tolerance: &BigRational,
    search: &mut Search,
) -> Result<Value, &'static str> {
    let Certificate { rule, states, names, blocks, class } = certificate;
    let mut restated = certificate.clone();
    restate(&mut restated);
    require(restated == *certificate, "a claim is false")?;
    require(names.is_empty() || names.len() == *states, "some states have no name")?;
    require(HashSet::<&String>::from_iter(names).len() == names.len(), "two states have one name")?;
    let symbol_names: HashSet<_> = blocks.iter().map(|block| &block.name).collect();
    require(symbol_names.len() == blocks.len(), "two symbols have one name")?;
    let deviation = blocks.iter().map(|block| &block.deviation).max().ok_or("there is no symbol")?;
    require(deviation <= tolerance, "the deviation is above the tolerance")?;
    let symbols: Result<Vec<_>, _> = blocks.iter().map(|block| confirm_block(block, rule, search)).collect();
    let verdict = if deviation.is_zero() { "valid" } else { "valid_within_tolerance" };
    Ok(json!({
        "verdict": verdict, "class": class, "states": states, "columns": states,
        "deviation": deviation.to_string(),
        "symbols": symbols?,
    }))
}

fn confirm_block(block: &Block, rule: &str, search: &mut Search) -> Result<Value, &'static str> {
    let (n, terms) = (block.matrix.len(), block.steps.len());
    require(block.steps.iter().all(|step| step.coefficient.is_positive()), "a coefficient is not positive")?;
    require(block.steps.iter().all(|step| selected(&step.map).count() > 0), "a map is empty")?;
    require(sum_of(&block.steps, n) == block.matrix, "the terms do not add up to the matrix")?;
    require(terms > 0 || block.scale.is_one(), "a scale applies to nothing")?;
    require(follows(block, rule), "the terms are not those of the rule")?;
    require(block.original.as_ref() != Some(&block.matrix), "a repair changes nothing")?;
    let mut entries = block.input().iter().flatten().zip(block.matrix.iter().flatten());
    require(entries.all(|(given, used)| given.is_positive() || used.is_zero()), "a repair adds an entry")?;

    let permutation = block.kind == "permutation";
    let usable = |line: &Line| permutation || matches!(line, Line::Row(_));
    let lengths = Line::all(n).into_iter().filter(usable).map(|line| line.nonzeros(&block.matrix).len());
    let mut lower_bound = lengths.max().unwrap_or(0);
    if let Some((value, lines)) = block.bound {
        require(lines[0] != lines[1] && lines.iter().all(usable), "a bound's lines prove nothing")?;
        let [first, second] = lines.map(|line| line.nonzeros(&block.matrix));
        require(value == two_line_bound(&first, &second), "a bound has the wrong value")?;
        lower_bound = lower_bound.max(value);
    }
    require(lower_bound <= terms, "the lower bound is above the terms")?;
    require(!search.finds_fewer(&block.matrix, &block.kind, lower_bound), "fewer terms would do")?;

    let most = (n - 1).pow(2) + 1;
    Ok(json!({
        "name": block.name, "terms": terms, "kind": block.kind,
        "marcus_ree": permutation.then(|| json!({"bound": most, "holds": terms <= most})),
        "lower_bound": lower_bound, "optimal": lower_bound == terms,
        "lottery": permutation && block.total.is_one(), "schedule": permutation,
    }))
}

fn follows(block: &Block, rule: &str) -> bool {
    let Block { matrix, steps, .. } = block;
    let n = matrix.len();
    let each_empties = steps.iter().all(|step| !step.empties.is_empty());
    // What is left before a step is the sum of the steps from there on.
    let each_selects = |choose: fn(&[BigRational], usize) -> BigRational| {
        (0..steps.len()).all(|k| {
            let rest = sum_of(&steps[k..], n);
            let choice = |row: &Vec<BigRational>| {
                (0..n).filter(|&j| row[j].is_positive()).min_by_key(|&j| choose(row, j))
            };
            rest.iter().map(choice).eq(steps[k].map.iter().copied())
        })
    };
    match rule {
        "paper" => each_empties && each_selects(|row, j| row[j].clone()),
        "monotone" => each_empties && each_selects(|_, _| BigRational::zero()),
        "birkhoff" => each_empties && block.kind == "permutation",
        "short" => {
            let sums: HashSet<_> = (0..n).map(|i| line_sum(matrix, Line::Row(i))).collect();
            let nonzeros = matrix.iter().flatten().filter(|value| !value.is_zero()).count();
            steps.len() <= nonzeros && (sums.len() > 1 || block.kind != "semideterministic")
        }
        _ => rule == "given",
    }
}
