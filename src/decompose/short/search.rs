//! Which method runs when, and for how long.

use std::sync::atomic::Ordering::Relaxed;

use super::Job;
use super::amount::Amount;
use super::beam::Beam;
use super::clock::Clock;
use super::dice::Dice;
use super::divisor::{Split, splits};
use super::permutations::Permutations;
use super::problem::{Kind, Problem};
use super::recover::recover;
use super::rows::Rows;
use super::tiny::{self, Answer};
use super::walk::walk;
use crate::automaton::{Budget, Map, Rational};
use crate::decompose::{Term, reduce};
use crate::limits::Limits;
use crate::parallel::in_parallel;

/// The work of one level of effort, for each state up to 16.
const WORK_PER_STATE: u64 = 60_000_000;
/// The passes that effort does not limit may do this many times the limit on work.
const PATIENCE: u64 = 20;
/// With a count of work, a level is split into this many lanes on any machine.
const LANES: usize = 2;
/// The most remainders that a row keeps.
const MOST_VARIETY: u64 = 32;
const WALK_MOVES: u32 = 100_000;

struct Search<'a> {
    problem: &'a Problem<'a>,
    job: &'a Job<'a>,
    /// No decomposition has fewer terms.
    fewest: usize,
    /// The length to beat.
    length: usize,
    best: Option<Vec<Term>>,
    dice: Dice,
}

/// The shortest decomposition found with at most `length` terms. The search stops if it reaches `fewest`.
pub(super) fn shorten(
    problem: &Problem<'_>,
    [fewest, length]: [usize; 2],
    job: &Job<'_>,
    limits: &Limits,
) -> Option<Vec<Term>> {
    let mut search = Search { problem, job, fewest, length, best: None, dice: Dice::new(job.settings.seed) };
    let units = problem.matrix.units();
    match problem.machine_values() {
        Some(values) => search.run(&values, 1, limits),
        None => search.run(units, 8 + units.iter().map(Rational::bits).max().unwrap_or(0) / 256, limits),
    }
    job.watch.best.store(0, Relaxed);
    search.best
}

impl Search<'_> {
    /// Arithmetic on these values is `slowness` times as slow as on machine integers.
    fn run<A: Amount>(&mut self, values: &[A], slowness: u64, limits: &Limits) {
        let (settings, stop) = (self.job.settings, &self.job.watch.stop);
        self.job.watch.best.store(self.length as u64, Relaxed);
        let work = u64::from(settings.effort) * WORK_PER_STATE * self.problem.matrix.states().min(16) as u64;
        let clock = match settings.time {
            Some(time) => Clock::timing(time / u32::try_from(self.job.symbols).unwrap_or(u32::MAX), stop),
            None => Clock::counting(work / slowness, stop),
        };
        let patient = Clock::counting(limits.work.saturating_mul(PATIENCE) / slowness, stop);
        let unhurried = if settings.time.is_some() { &clock } else { &patient };
        let searches = settings.time.is_some() || settings.effort > 0;

        if searches {
            self.recover(&clock, limits);
        }
        self.beam(values, unhurried, 0);
        if searches {
            self.solve_tiny(&patient, &clock);
            self.divide(&clock);
            self.widen_beams(values, &clock);
        }
    }

    /// Spends what is left on beams, and for a small matrix of permutations on walks from their result.
    fn widen_beams<A: Amount>(&mut self, values: &[A], clock: &Clock<'_>) {
        let walk_share = match values.len() {
            _ if self.problem.kind != Kind::Permutation => 0,
            ..=40 => 90,
            41..=56 => 65,
            _ => 0,
        };
        // Narrow beams settle easy matrices early, and tell the wide one how many steps to plan for.
        let shares = [1, 4, 95 - walk_share].into_iter().chain(std::iter::repeat(90));
        for (round, share) in
            shares.enumerate().take(if self.job.settings.time.is_some() { usize::MAX } else { 8 })
        {
            if round == 3 && walk_share > 0 {
                self.walk(clock);
            }
            if self.is_finished() || clock.is_over() {
                break;
            }
            self.beam(values, clock, clock.after(share));
        }
    }

    /// Each round starts its walks from the latest of the shortest decompositions.
    fn walk(&mut self, clock: &Clock<'_>) {
        let (matrix, (lanes, threads)) = (self.problem.matrix, self.lanes_and_threads());
        while let Some(start) = self.best.as_ref().filter(|_| !self.is_finished() && !clock.is_over()) {
            let dice = (0..lanes).map(|_| Dice::new(self.dice.roll())).collect();
            let ends = in_parallel(dice, threads, |dice| walk(matrix, start, WALK_MOVES.into(), dice));
            clock.spend(lanes * WALK_MOVES as usize * (100 + 4 * matrix.units().len()));
            let Some(terms) = ends.into_iter().flatten().min_by_key(Vec::len) else { return };
            self.adopt(terms);
        }
    }

    fn lanes_and_threads(&self) -> (usize, usize) {
        let (settings, threads) = (self.job.settings, self.job.settings.thread_count());
        match settings.time {
            Some(_) => (threads, threads),
            None => (LANES, if self.job.symbols == 1 { threads } else { 1 }),
        }
    }

    fn is_finished(&self) -> bool {
        self.length <= self.fewest
    }

    /// The first result may tie with the plain rule, so that a walk has somewhere to start.
    fn keep(&mut self, found: Option<Vec<Term>>) {
        if let Some(terms) =
            found.filter(|terms| terms.len() + usize::from(self.best.is_some()) <= self.length)
        {
            self.adopt(terms);
        }
    }

    fn adopt(&mut self, terms: Vec<Term>) {
        self.job.watch.best.store(terms.len() as u64, Relaxed);
        (self.length, self.best) = (terms.len(), Some(terms));
    }

    /// A weight that is found as two halves gives the same map twice, or else leaves room for another try.
    fn recover(&mut self, clock: &Clock<'_>, limits: &Limits) {
        let until = clock.after(50);
        while !self.is_finished()
            && let Some(terms) =
                recover(self.problem, [self.fewest, self.length - 1], &mut self.dice, clock, until)
        {
            let merged = reduce(self.problem.matrix, terms.clone(), &Budget::new(*limits));
            self.keep(Some(merged.unwrap_or(terms)));
        }
    }

    /// Up to four terms are always tried in full. Five may take a share of the effort.
    fn solve_tiny(&mut self, patient: &Clock<'_>, clock: &Clock<'_>) {
        while !self.is_finished()
            && self.fewest <= tiny::MOST_TERMS
            && self.problem.matrix.states() <= tiny::MOST_STATES
        {
            let (clock, share) = if self.fewest < tiny::MOST_TERMS { (patient, 2) } else { (clock, 30) };
            match tiny::solve(self.problem, self.fewest, clock, clock.after(share)) {
                Answer::Found(terms) => self.keep(Some(terms)),
                Answer::Impossible => self.fewest += 1,
                Answer::OutOfTime => return,
            }
        }
    }

    /// Tries each promising split briefly, and the best one at length if it comes near the best so far.
    fn divide(&mut self, clock: &Clock<'_>) {
        let values = self.problem.machine_values().filter(|_| !self.is_finished() && !clock.is_over());
        let mut trials = Vec::new();
        for split in values.map_or(Vec::new(), |values| splits(self.problem, &values)) {
            trials.extend(self.solve_parts(&split, clock, 1).map(|terms| (terms, split)));
        }
        let Some((terms, split)) = trials.into_iter().min_by_key(|(terms, _)| terms.len()) else { return };
        let again = (terms.len() < self.length).then(|| self.solve_parts(&split, clock, 25)).flatten();
        self.keep(Some(terms));
        self.keep(again);
    }

    /// Each part gets a greedy pass, and then `share` percent of what is left.
    fn solve_parts(&mut self, split: &Split, clock: &Clock<'_>, share: u64) -> Option<Vec<Term>> {
        let mut terms = Vec::new();
        for (matrix, unit) in split.iter().filter(|(matrix, _)| !matrix.units().is_empty()) {
            let part = Problem { matrix, kind: self.problem.kind, total: None };
            let values = part.machine_values()?;
            let greedy = self.beam_on(&part, &values, clock, 0, values.len())?;
            let best =
                self.beam_on(&part, &values, clock, clock.after(share), greedy.len() - 1).unwrap_or(greedy);
            terms.extend(best.into_iter().map(|term| term.times(unit)));
        }
        Some(terms)
    }

    fn beam<A: Amount>(&mut self, values: &[A], clock: &Clock<'_>, until: u64) {
        if !self.is_finished() {
            let most_steps = self.length - usize::from(self.best.is_some());
            let found = self.beam_on(self.problem, values, clock, until, most_steps);
            self.keep(found);
        }
    }

    /// One beam that is as wide as it can afford until the given tick; with none to spend it is greedy.
    fn beam_on<A: Amount>(
        &mut self,
        problem: &Problem<'_>,
        values: &[A],
        clock: &Clock<'_>,
        until: u64,
        most_steps: usize,
    ) -> Option<Vec<Term>> {
        let (matrix, (lanes, threads), seed) = (problem.matrix, self.lanes_and_threads(), self.dice.roll());
        let beam = Beam { clock, until, most_steps, lanes, threads };
        let term = |(weight, map): (&A, Map)| Term { coefficient: weight.rational(), map };
        if problem.kind == Kind::Permutation {
            let column = |&position: &u32| matrix.columns()[position as usize];
            let moves = beam.search(&Permutations::new(matrix, values, seed))?;
            let maps = moves.iter().map(|(weight, at)| (weight, Map::from_targets(at.iter().map(column))));
            return Some(maps.map(term).collect());
        }
        // More remainders for each row pay as long as the beam stays a few dozen states wide.
        let affordable =
            until.saturating_sub(clock.now()) / 2000 / values.len() as u64 / (most_steps as u64 + 1);
        let variety = usize::try_from(affordable.clamp(1, MOST_VARIETY)).unwrap_or(1);
        let rows = Rows::new(matrix, values, problem.kind == Kind::Partial, variety, seed);
        let weights = beam.search(&rows)?;
        Some(weights.iter().zip(rows.maps(&weights)).map(term).collect())
    }
}
