//! Finds the weights of a matrix that was built from few terms.
//!
//! Most entries of such a matrix are one weight or the sum of two. So the weights are a short list that explains
//! many entries in that way, and adds up to a row's sum.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::clock::Clock;
use super::problem::MapTerm;
use super::problem::{Problem, Subset};
use super::rng::Rng;
use super::subsets::assign_subsets;
use crate::automaton::Rational;

/// How surprising an entry is if it is a weight, a sum of two, or neither.
const SINGLE: usize = 1;
const PAIR: usize = 2;
const UNEXPLAINED: usize = 4;
/// Each attempt after the first blurs the evidence by chance.
const ATTEMPTS: usize = 30;
const MOST_WEIGHTS: usize = Subset::BITS as usize;

struct Evidence<'a> {
    census: Vec<(Rational, usize)>,
    index_of: FxHashMap<Rational, usize>,
    clock: &'a Clock<'a>,
}

/// One value's explanations.
#[derive(Clone, Default)]
struct Explained {
    single: Option<usize>,
    pairs: Vec<[usize; 2]>,
}

/// A decomposition with one of these numbers of terms, if the values give its weights away.
pub(super) fn recover(
    problem: &Problem<'_>,
    lengths: RangeInclusive<usize>,
    rng: &mut Rng,
    clock: &Clock<'_>,
    until: u64,
) -> Option<Vec<MapTerm>> {
    let (census, fewest) = (problem.census(), *lengths.start());
    if fewest > MOST_WEIGHTS || 10 * census.len() > 9 * problem.matrix.units().len() {
        return None;
    }
    let index_of = census.iter().enumerate().map(|(index, (value, _))| (value.clone(), index)).collect();
    let evidence = Evidence { census, index_of, clock };
    for attempt in 0..ATTEMPTS {
        let mut weights: Vec<Rational> = Vec::new();
        // Too many at first: a true weight may prove itself only once others are known.
        while weights.len() < 2 * fewest + 2 && !clock.is_past(until) {
            let sum = weights.iter().fold(Rational::ZERO, |sum, weight| &sum + weight);
            let enough = weights.len() >= fewest
                && problem.total.as_ref().is_some_and(|total| sum > total * &Rational::ratio(3, 2));
            let Some(weight) = evidence.most_telling(&weights, attempt, rng).filter(|_| !enough) else {
                break;
            };
            weights.push(weight);
        }
        while weights.len() + 2 >= fewest && !clock.is_past(until) {
            let lists = completions(&weights, problem.total.as_ref(), &evidence);
            for mut list in
                lists.into_iter().filter(|list| lengths.contains(&list.len()) && list.len() <= MOST_WEIGHTS)
            {
                list.sort_unstable_by(|a, b| b.cmp(a));
                if let Some(subsets) = assign_subsets(problem, &list, rng, clock, until) {
                    return Some(problem.terms(&list, &subsets));
                }
            }
            let Some(idlest) = evidence.least_telling(&weights) else { break };
            weights.remove(idlest);
        }
    }
    None
}

/// The lists that reach the total by adding a weight that never stands alone, or repeats of known ones.
fn completions(
    weights: &[Rational],
    total: Option<&Rational>,
    evidence: &Evidence<'_>,
) -> Vec<Vec<Rational>> {
    let lacking = total.map(|total| weights.iter().fold(total.clone(), |lacking, weight| &lacking - weight));
    let Some(lacking) = lacking.filter(|lacking| !lacking.is_zero()) else { return vec![weights.to_vec()] };
    let is_value = |value: &Rational| evidence.index_of.contains_key(value);
    let mut additions = Vec::new();
    if lacking.is_positive()
        && (is_value(&lacking) || weights.iter().any(|weight| is_value(&(weight + &lacking))))
    {
        additions.push(vec![lacking.clone()]);
    }
    let pairs = weights.iter().map(|weight| vec![weight.clone(), &lacking - weight]);
    additions.extend(pairs.filter(|pair| pair[0] <= pair[1] && weights.contains(&pair[1])));
    additions.into_iter().map(|addition| [weights, &addition].concat()).collect()
}

impl Explained {
    fn surprise(&self, without: Option<usize>) -> usize {
        if self.single.is_some() && self.single != without {
            SINGLE
        } else if self.pairs.iter().any(|pair| without.is_none_or(|weight| !pair.contains(&weight))) {
            PAIR
        } else {
            UNEXPLAINED
        }
    }
}

impl Evidence<'_> {
    fn explain(&self, weights: &[Rational]) -> Vec<Explained> {
        self.clock.spend(10 * (weights.len() * weights.len() + self.census.len()));
        let mut explained = vec![Explained::default(); self.census.len()];
        for (second, weight) in weights.iter().enumerate() {
            if let Some(&index) = self.index_of.get(weight) {
                explained[index].single = Some(second);
            }
            for (first, other) in weights[..second].iter().enumerate() {
                if let Some(&index) = self.index_of.get(&(weight + other)) {
                    explained[index].pairs.push([first, second]);
                }
            }
        }
        explained
    }

    /// The new weight that would remove the most surprise, blurred by chance after the first attempt.
    fn most_telling(&self, weights: &[Rational], attempt: usize, rng: &mut Rng) -> Option<Rational> {
        let mut gains: FxHashMap<Rational, usize> = FxHashMap::default();
        for ((value, count), explained) in self.census.iter().zip(self.explain(weights)) {
            let surprise = explained.surprise(None);
            *gains.entry(value.clone()).or_default() += count * (surprise - SINGLE);
            if surprise == UNEXPLAINED {
                self.clock.spend(25 * weights.len());
                let partners = weights.iter().filter(|&weight| weight < value).map(|weight| value - weight);
                partners
                    .for_each(|partner| *gains.entry(partner).or_default() += count * (UNEXPLAINED - PAIR));
            }
        }
        // Sorted, because the order of a hash map differs between machines.
        let top = gains.values().copied().max().filter(|&top| top > 0)?;
        let mut leaders: Vec<(Rational, usize)> =
            gains.into_iter().filter(|&(_, gain)| 3 * gain > 2 * top).collect();
        leaders.sort_unstable();
        let mut blurred = |gain: usize| gain * (100 + if attempt == 0 { 0 } else { rng.below(50) });
        leaders.into_iter().min_by_key(|&(_, gain)| Reverse(blurred(gain))).map(|(weight, _)| weight)
    }

    /// The index of the weight that would be missed least, the latest on a tie.
    fn least_telling(&self, weights: &[Rational]) -> Option<usize> {
        let mut losses = vec![0; weights.len()];
        for ((_, count), explained) in self.census.iter().zip(self.explain(weights)) {
            let relied_on = explained.single.iter().chain(explained.pairs.first().into_iter().flatten());
            relied_on.for_each(|&weight| {
                losses[weight] += count * (explained.surprise(Some(weight)) - explained.surprise(None))
            });
        }
        (0..weights.len()).rev().min_by_key(|&weight| losses[weight])
    }
}
