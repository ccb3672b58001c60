//! Both rules on rectangles, and both requirements, against their definitions in naive arithmetic.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use semidet::{
    Certifying, ClaimFile, Decomposition, Demands, Input, Limits, Options, Requirement, Rule, Settings,
};
use serde_json::{Value, json};

use crate::dense::{self, Dense, Dice, Number, ratio};

type Term = (Number, Vec<(usize, usize)>);

fn line_sums(matrix: &Dense) -> Vec<Number> {
    let columns = (0..matrix[0].len()).map(|column| matrix.iter().map(|row| &row[column]).sum());
    dense::row_sums(matrix).into_iter().chain(columns).collect()
}

fn sum([rows, columns]: [usize; 2], terms: &[Term]) -> Dense {
    let mut sum = vec![vec![Number::zero(); columns]; rows];
    for (weight, pairs) in terms {
        pairs.iter().for_each(|&(row, column)| sum[row][column] += weight);
    }
    sum
}

/// Whether terms that add up to the matrix meet the definition of the rule.
fn meets(rule: Rule, matrix: &Dense, terms: &[Term]) -> bool {
    let (sums, total) = (line_sums(matrix), terms.iter().map(|term| &term.0).sum::<Number>());
    let fits = |(load, sum): (&Number, &Number)| match rule {
        Rule::Lottery => (sum.floor()..=sum.ceil()).contains(load),
        _ => *load <= Number::one(),
    };
    let loads =
        |term: &Term| line_sums(&sum([matrix.len(), matrix[0].len()], &[(Number::one(), term.1.clone())]));
    total == if rule == Rule::Lottery { Number::one() } else { sums.iter().max().unwrap().clone() }
        && terms.iter().all(|term| loads(term).iter().zip(&sums).all(fits))
}

/// Every fourth has numbers past 64 bits, and many have an empty line, one row or one column.
fn random(dice: &mut Dice, seed: u64, most: i64) -> Dense {
    let [rows, columns, sparsity] = [6, 6, 4].map(|bound| 1 + dice.below(bound));
    let fine =
        if seed.is_multiple_of(4) { Number::new(1.into(), BigInt::from(3).pow(50)) } else { Number::zero() };
    let mut entry = || {
        let bottom = 1 + dice.below(12);
        let value = (ratio(dice.below(most * bottom + 1), bottom) - &fine * ratio(dice.below(9), 1)).abs();
        if dice.below(sparsity) == 0 { value } else { Number::zero() }
    };
    (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect()
}

fn options() -> Options {
    let mut options = Options::default();
    options.rectangular = true;
    options
}

fn input(matrix: &Dense) -> Input {
    Input::from_bytes("a.json", dense::to_json(matrix).to_string().as_bytes(), &options()).unwrap()
}

fn terms_of(found: &Decomposition) -> Vec<Term> {
    found
        .terms("a")
        .unwrap()
        .map(|term| (term.weight.to_string().parse().unwrap(), term.selection.entries().collect()))
        .collect()
}

fn claim(size: [usize; 2], terms: &[Term]) -> String {
    let term = |(weight, pairs): &Term| json!({"weight": weight.to_string(), "matrix": dense::to_json(&sum(size, &[(Number::one(), pairs.clone())]))});
    json!({"terms": terms.iter().map(term).collect::<Value>()}).to_string()
}

fn demands(rule: Rule) -> Demands {
    let mut demands = Demands::default();
    demands.require.push(if rule == Rule::Lottery { Requirement::Lottery } else { Requirement::Schedule });
    demands
}

/// A matrix for each seed, with what the rule makes of it.
fn cases(rule: Rule, search: bool, seeds: u64) -> impl Iterator<Item = (Dice, Dense, Vec<Term>)> {
    (0..seeds).map(move |seed| {
        let (mut dice, mut settings) = (Dice::new(seed), Settings::default());
        (settings.rule, settings.search, settings.effort) = (rule, search, 0);
        let matrix = random(&mut dice, seed, if rule == Rule::Lottery { 1 } else { 5 });
        let terms = terms_of(&Decomposition::new(&input(&matrix), Limits::default(), &settings).unwrap());
        (dice, matrix, terms)
    })
}

#[test]
fn each_rule_meets_its_definition_in_few_terms() {
    for (rule, search) in [(Rule::Lottery, false), (Rule::Schedule, false), (Rule::Schedule, true)] {
        for (_, matrix, terms) in cases(rule, search, 200) {
            let size = [matrix.len(), matrix[0].len()];
            assert!(sum(size, &terms) == matrix && meets(rule, &matrix, &terms), "{rule:?} {matrix:?}");
            let nonzeros = matrix.iter().flatten().filter(|entry| !entry.is_zero()).count();
            assert!(
                terms.len() <= nonzeros + size[0] + size[1] && terms.iter().all(|term| term.0.is_positive())
            );
        }
    }
}

#[test]
fn each_requirement_holds_exactly_where_its_definition_does() {
    for rule in [Rule::Lottery, Rule::Schedule] {
        let mut outcomes = [0; 2];
        for (mut dice, matrix, mut terms) in cases(rule, false, 300).filter(|case| case.2.len() > 1) {
            // Moving an entry between two terms keeps the sum, and may or may not keep the property.
            let (from, to) =
                (dice.below(terms.len() as i64) as usize, dice.below(terms.len() as i64) as usize);
            let Some(&moved) = terms[from].1.iter().find(|pair| !terms[to].1.contains(pair)) else {
                continue;
            };
            let share = terms[from].0.clone().min(terms[to].0.clone()) / ratio(2, 1);
            let (without, with) = (
                terms[from].1.iter().copied().filter(|&pair| pair != moved).collect(),
                [terms[to].1.clone(), vec![moved]].concat(),
            );
            [from, to].into_iter().for_each(|term| terms[term].0 -= &share);
            terms.extend([(share.clone(), without), (share, with)]);
            let text = claim([matrix.len(), matrix[0].len()], &terms);
            let verdict = ClaimFile::new("a", text.as_bytes())
                .unwrap()
                .verify(&[input(&matrix)], &options(), &demands(rule))
                .unwrap()
                .remove(0);
            assert_eq!(verdict.is_valid(), meets(rule, &matrix, &terms), "{text}");
            assert!(
                verdict.errors.iter().all(|flaw| flaw.code.starts_with("unmet_")),
                "{:?}",
                verdict.errors
            );
            outcomes[usize::from(verdict.is_valid())] += 1;
        }
        assert!(outcomes.iter().all(|&count| count >= 10), "{rule:?} {outcomes:?}");
    }
}

#[test]
fn rounded_weights_with_a_light_term_missing_are_completed_to_the_same_rule() {
    for rule in [Rule::Lottery, Rule::Schedule] {
        for (_, matrix, terms) in cases(rule, false, 100).filter(|case| !case.2.is_empty()) {
            let size = [matrix.len(), matrix[0].len()];
            let given: Vec<Term> = terms
                .into_iter()
                .map(|(weight, pairs)| (dense::rounded(&weight, 6), pairs))
                .filter(|term| !term.0.is_zero())
                .collect();
            let (text, mut demands, mut how) = (claim(size, &given), demands(rule), Certifying::default());
            (demands.tolerance, how.complete) = (Some("1e-4".into()), true);
            let found = ClaimFile::new("a", text.as_bytes())
                .unwrap()
                .certified(&[input(&matrix)], &options(), &demands, &how)
                .unwrap();
            // A line a hair above a whole number, or a matrix of hairs alone, may leave the given terms unfit.
            let Ok(found) = found
                .inspect_err(|verdict| assert!(verdict.errors[0].code.starts_with("unmet_"), "{verdict:?}"))
            else {
                continue;
            };
            assert!(
                sum(size, &terms_of(&found)) == matrix && meets(rule, &matrix, &terms_of(&found)),
                "{text}"
            );
        }
    }
}
