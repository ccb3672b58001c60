//! The rule `short`, against brute force and against the terms that a matrix was built from.

use num_rational::Rational64;
use num_traits::{Signed, Zero};
use semidet::{GeneralizedSemiautomaton, Kind, Matrix, Rational, Rule, Settings, SymbolVerdict, decompose};

type Rows = Vec<Vec<i64>>;
/// Each state's target; one that is past the last state stands for none.
type Targets = Vec<usize>;

const KINDS: [Kind; 3] = [Kind::Permutation, Kind::Deterministic, Kind::Semideterministic];

struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % count
    }

    fn map(&mut self, states: usize, kind: Kind) -> Targets {
        if kind != Kind::Permutation {
            return (0..states)
                .map(|_| self.below(states + usize::from(kind != Kind::Deterministic)))
                .collect();
        }
        let mut targets: Targets = (0..states).collect();
        (1..states).for_each(|last| targets.swap(last, self.below(last + 1)));
        targets
    }

    fn sum(&mut self, states: usize, terms: usize, heaviest: usize, kind: Kind) -> Rows {
        let mut rows = vec![vec![0; states]; states];
        for _ in 0..terms {
            let (weight, map) = (1 + self.below(heaviest) as i64, self.map(states, kind));
            let entries = rows.iter_mut().zip(map).filter_map(|(row, target)| row.get_mut(target));
            entries.for_each(|entry| *entry += weight);
        }
        rows
    }
}

fn run(rows: &Rows, factor: &str, rule: Rule, effort: u32) -> SymbolVerdict {
    let factor: Rational = factor.parse().unwrap();
    let rows = rows.iter().map(|row| row.iter().map(|&entry| &factor * &entry.into()).collect()).collect();
    let automaton = GeneralizedSemiautomaton::new([("x", Matrix::new(rows).unwrap())]).unwrap();
    let mut settings = Settings::default();
    (settings.rule, settings.effort) = (rule, effort);
    decompose(&automaton, &settings, std::io::sink()).unwrap().symbols.remove(0)
}

/// All maps of the kind that select only nonzero entries.
fn maps_within(rows: &Rows, kind: Kind) -> Vec<Targets> {
    rows.iter().fold(vec![Vec::new()], |maps, row| {
        let allowed = |map: &Targets, target: usize| match row.get(target) {
            Some(&entry) => entry > 0 && (kind != Kind::Permutation || !map.contains(&target)),
            None => kind == Kind::Semideterministic,
        };
        let longer = |map: &Targets| {
            let targets = (0..=row.len()).filter(|&target| allowed(map, target));
            targets.map(|target| [map.as_slice(), &[target]].concat()).collect::<Vec<_>>()
        };
        maps.iter().flat_map(longer).collect()
    })
}

/// Whether the maps are independent, and the matrix is a nonnegative combination of them.
fn is_combination(rows: &Rows, maps: &[&Targets]) -> bool {
    let equation = |(row, column): (usize, usize)| {
        let selected = maps.iter().map(|map| i64::from(map[row] == column));
        selected.chain([rows[row][column]]).map(Rational64::from).collect::<Vec<_>>()
    };
    let cells = (0..rows.len()).flat_map(|row| (0..rows.len()).map(move |column| (row, column)));
    let cells: Vec<(usize, usize)> = cells.filter(|&(row, column)| rows[row][column] > 0).collect();
    if !cells.iter().all(|&(row, column)| maps.iter().any(|map| map[row] == column)) {
        return false;
    }
    let mut equations: Vec<Vec<Rational64>> = cells.into_iter().map(equation).collect();
    for unknown in 0..maps.len() {
        let Some(found) = (unknown..equations.len()).find(|&it| !equations[it][unknown].is_zero()) else {
            return false;
        };
        equations.swap(unknown, found);
        let pivot: Vec<Rational64> =
            equations[unknown].iter().map(|it| it / equations[unknown][unknown]).collect();
        for equation in &mut equations {
            let factor = equation[unknown];
            equation.iter_mut().zip(&pivot).for_each(|(value, along)| *value -= factor * along);
        }
        equations[unknown] = pivot;
    }
    let (weights, rest) = equations.split_at(maps.len());
    weights.iter().all(|it| !it[maps.len()].is_negative()) && rest.iter().all(|it| it[maps.len()].is_zero())
}

fn exists<'a>(rows: &Rows, maps: &'a [Targets], chosen: &mut Vec<&'a Targets>, most: usize) -> bool {
    is_combination(rows, chosen)
        || chosen.len() < most
            && maps.iter().enumerate().any(|(index, map)| {
                chosen.push(map);
                let found = exists(rows, &maps[index + 1..], chosen, most);
                chosen.pop();
                found
            })
}

#[test]
fn tiny_inputs_of_every_class_get_the_true_minimum_and_no_higher_bound() {
    let mut dice = Dice(1);
    for (kind, sizes) in KINDS.into_iter().zip([[4, 5], [3, 4], [2, 3]]) {
        for case in 0..24 {
            let rows = dice.sum(sizes[case % 2], 3 + case / 8 % 2, [3, 12, 100][case % 3], kind);
            let found = run(&rows, "1/7", Rule::Short, 1);
            let (maps, terms) = (maps_within(&rows, found.kind), found.terms as usize);
            assert!(found.lower_bound <= Some(found.terms), "{rows:?}");
            assert!(exists(&rows, &maps, &mut Vec::new(), terms) || terms == 0, "{rows:?}");
            assert!(terms == 0 || !exists(&rows, &maps, &mut Vec::new(), terms - 1), "{rows:?}");
        }
    }
}

#[test]
fn recovers_as_few_terms_as_a_matrix_was_built_from() {
    let mut dice = Dice(2);
    for (states, factor) in [(12, "1"), (16, "1e-3"), (16, "12345678901234567890123457/3")] {
        let found = run(&dice.sum(states, states, 10_000, Kind::Permutation), factor, Rule::Short, 1);
        assert_eq!((found.terms, found.kind, found.optimal), (states as u64, Kind::Permutation, true));
    }
    assert_eq!(run(&dice.sum(30, 7, 10_000, Kind::Deterministic), "1", Rule::Short, 1).terms, 7);
}

#[test]
fn a_greedy_pass_keeps_the_kind_and_is_shorter_than_auto() {
    let mut dice = Dice(3);
    for kind in KINDS {
        for heaviest in [5, 1000, 1 << 20] {
            let rows = dice.sum(12, 100, heaviest, kind);
            let (greedy, auto) = (run(&rows, "1", Rule::Short, 0), run(&rows, "1", Rule::Auto, 0));
            assert_eq!(greedy.kind, kind);
            assert!(greedy.terms < auto.terms, "{} against {}", greedy.terms, auto.terms);
        }
    }
}

#[test]
fn a_few_rows_with_denominators_of_their_own_cost_only_their_entries() {
    for shortfall in [0, 1] {
        // Most rows share 1000 among three targets. Every tenth has a large denominator of its own.
        let row = |row: i64| {
            let total = if row % 10 == 0 { 1_000_000_007 + 2 * row } else { 1000 };
            let shares = [1 + row * 37 % 331, 1 + row * 91 % 317];
            let last = total - shares[0] - shares[1] - shortfall * (row % 7) * (total / 50);
            let mut values = vec![Rational::ZERO; 200];
            for (offset, share) in [shares[0], shares[1], last].into_iter().enumerate() {
                values[(row as usize * 3 + offset * 7) % 200] = format!("{share}/{total}").parse().unwrap();
            }
            values
        };
        let automaton =
            GeneralizedSemiautomaton::new([("x", Matrix::new((0..200).map(row).collect()).unwrap())])
                .unwrap();
        let [plain, short] = [Rule::Auto, Rule::Short].map(|rule| {
            let mut settings = Settings::default();
            (settings.rule, settings.effort) = (rule, 0);
            decompose(&automaton, &settings, std::io::sink()).unwrap().symbols.remove(0)
        });
        assert!(plain.terms > 250 && short.terms < 100, "{} and {}", plain.terms, short.terms);
        assert_eq!(plain.kind, short.kind);
    }
}
