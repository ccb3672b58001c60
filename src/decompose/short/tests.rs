use std::sync::atomic::AtomicBool;

use super::anneal::anneal;
use super::assignment::{Arc, Assignment};
use super::beam::Beam;
use super::clock::Clock;
use super::divisor::splits;
use super::graph::Graph;
use super::permutations::{Move, Permutations};
use super::problem::MapTerm;
use super::problem::Problem;
use super::rng::Rng;
use crate::automaton::{Budget, Map, Matrix, Rational, narrow};
use crate::decompose::amount::{Amount, BIT};
use crate::decompose::term::Kind;

fn orders(states: u32) -> Vec<Vec<u32>> {
    (0..states).fold(vec![Vec::new()], |orders, next| {
        let insert = |order: &Vec<u32>, place| [&order[..place], &[next], &order[place..]].concat();
        orders.iter().flat_map(|order| (0..=order.len()).map(move |place| insert(order, place))).collect()
    })
}

fn is_permutation(map: &Map) -> bool {
    (0..narrow(map.states())).all(|target| map.raw().contains(&target))
}

fn sum(states: usize, terms: &[MapTerm]) -> Matrix {
    let matrices: Vec<Matrix> = terms.iter().map(|term| term.map.matrix()).collect();
    let weights = terms.iter().map(|term| &term.coefficient);
    Matrix::combination([states; 2], weights.zip(&matrices), &Budget::default()).unwrap()
}

/// A sum of n² random permutations, and its values.
fn dense(states: usize, seed: u64) -> (Matrix, Vec<u64>) {
    let (mut rng, mut targets) = (Rng::new(seed), (0..narrow(states)).collect::<Vec<_>>());
    let term = |_| {
        rng.shuffle(&mut targets);
        MapTerm { coefficient: Rational::count(1 + rng.below(300)), map: Map::from_targets(targets.clone()) }
    };
    let matrix = sum(states, &(0..states * states).map(term).collect::<Vec<_>>());
    let values = matrix.units().iter().map(Amount::low_bits).collect();
    (matrix, values)
}

fn search<A: Amount>(matrix: &Matrix, values: &[A], until: u64, threads: usize) -> Vec<MapTerm> {
    let stop = AtomicBool::new(false);
    let clock = &Clock::counting(u64::MAX, &stop);
    let beam = Beam { clock, until, most_steps: values.len(), shards: 2, threads };
    let term = |(weight, positions): Move<A>| MapTerm {
        coefficient: weight.rational(),
        map: Map::from_targets(positions.iter().map(|&position| matrix.columns()[position as usize])),
    };
    beam.search(&Permutations::new(matrix, values, 0)).unwrap().into_iter().map(term).collect()
}

#[test]
fn logarithms_are_within_a_hundredth_of_a_bit_for_both_kinds_of_amount() {
    for value in (1..2000).chain((0..63).map(|bits| (1u64 << bits) + 12345 % (1 << bits))) {
        assert!((value.log() as f64 / BIT as f64 - (value as f64).log2()).abs() < 0.01, "{value}");
        assert_eq!(value.rational().log(), value.log());
    }
}

#[test]
fn assignments_and_bottlenecks_agree_with_trying_every_permutation() {
    let (mut rng, mut assignment, mut graph) = (Rng::new(1), Assignment::default(), Graph::default());
    for _ in 0..300 {
        let values: Vec<u64> = (0..25).map(|_| rng.below(20).saturating_sub(8) as u64).collect();
        let cells = (0..25).map(|index| (index / 5, index % 5, values[index as usize].rational()));
        let matrix = Matrix::from_units([5; 2], Rational::ONE, cells);
        let pick = |order: &Vec<u32>| (0..5).map(|row| values[5 * row + order[row] as usize]).collect();
        let picks: Vec<Vec<u64>> =
            orders(5).iter().map(pick).filter(|it: &Vec<u64>| !it.contains(&0)).collect();

        let arc = |(_, column, cost): (u32, u32, &Rational)| Arc {
            cost: cost.low_bits() as i64,
            column,
            position: 0,
        };
        assignment.arcs = matrix.cells().map(arc).collect();
        assignment.starts = (0..5).map(|row| matrix.span(row).start).chain([matrix.units().len()]).collect();
        let cheapest = picks.iter().map(|pick| pick.iter().sum::<u64>() as i64).min();
        assert_eq!(assignment.solve(1000), cheapest);
        assert_eq!(assignment.solve(cheapest.unwrap_or(0)), None);

        graph.gather(&matrix, &matrix.units().iter().map(Amount::low_bits).collect::<Vec<_>>(), &0);
        assert_eq!(
            graph.bottleneck(&100, &mut 0),
            picks.iter().filter_map(|pick| pick.iter().copied().min()).max()
        );
    }
}

#[test]
fn a_wide_beam_is_shorter_than_a_greedy_pass_and_the_same_on_two_threads() {
    let (matrix, values) = dense(7, 1);
    let wide = search(&matrix, &values, 40_000_000, 1);
    assert_eq!(sum(7, &wide), matrix);
    assert!(wide.len() < search(&matrix, &values, 0, 1).len());
    assert_eq!(search(&matrix, &values, 40_000_000, 2), wide);
}

#[test]
fn a_greedy_pass_takes_the_same_steps_on_big_numbers() {
    let (matrix, values) = dense(9, 2);
    assert_eq!(search(&matrix, matrix.units(), 0, 1), search(&matrix, &values, 0, 1));
}

#[test]
fn annealing_keeps_the_sum_and_shortens_a_greedy_pass() {
    for states in [5, 6, 7] {
        let (matrix, values) = dense(states, 3);
        let greedy = search(&matrix, &values, 0, 1);
        let results = anneal(&matrix, &greedy, 50_000, Rng::new(0)).unwrap();
        for terms in &results {
            assert_eq!(sum(states, terms), matrix);
            assert!(terms.iter().all(|term| is_permutation(&term.map)));
        }
        assert!(states > 5 || results[0].len() < greedy.len());
    }
}

#[test]
fn finds_the_divisor_of_a_scaled_matrix_and_splits_it_into_parts_with_equal_row_sums() {
    let mut rng = Rng::new(4);
    let mut term = |weight: usize| {
        let map = Map::from_targets((0..6).map(|_| narrow(rng.below(6))));
        MapTerm { coefficient: Rational::count(weight), map }
    };
    let weights = (3..12).map(|count| 97 * count).chain([1, 2, 3, 5, 8]);
    let matrix = sum(6, &weights.map(&mut term).collect::<Vec<_>>());
    let problem = Problem { matrix: &matrix, kind: Kind::Total, total: None };
    let (found, budget) = (splits(&problem, &problem.machine_values().unwrap()), Budget::default());
    assert_eq!(found[0][0].1, Rational::from(97));
    for split in found {
        assert_eq!(
            Matrix::combination([6, 6], split.iter().map(|(part, unit)| (unit, part)), &budget).unwrap(),
            matrix
        );
        assert!(split.iter().all(|(part, _)| part.common_row_sum(&budget).unwrap().is_some()));
    }
}
