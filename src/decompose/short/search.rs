//! Which method runs when, and for how long. docs/short.md describes the methods.
//!
//! Recovery goes first, because it settles a matrix that was built from few terms at once. A greedy pass then gives a
//! result to beat. Exhaustion and division suit few matrices and take little. Wide beams get the rest, and share it
//! with annealing where the matrix is small.
//!
//! Invariant: `best` is an exact decomposition with `length` terms, and none has fewer than `fewest`. The cost is what
//! the clock allows, and one greedy pass.

use std::sync::atomic::Ordering::Relaxed;

use super::anneal::anneal;
use super::beam::Beam;
use super::clock::Clock;
use super::divisor::{Split, splits};
use super::exhaustive::{self, Answer};
use super::permutations::Permutations;
use super::problem::{MapTerm, Problem, placed};
use super::recover::recover;
use super::rng::Rng;
use super::rows::Rows;
use crate::automaton::{Budget, Map, Rational};
use crate::decompose::amount::Amount;
use crate::decompose::settings::Settings;
use crate::decompose::term::Kind;
use crate::decompose::weights::{Goal, reduce};
use crate::parallel::in_parallel;
use crate::parallel::thread_count;

/// The work of one level of effort, for each state up to 16.
const WORK_PER_STATE: u64 = 60_000_000;
/// The greedy pass, and exhaustion up to four terms, count against this multiple of the limit on work, not the effort.
const PATIENCE: u64 = 20;
/// With a count of work, a level is split into this many shards on any machine.
const SHARDS: usize = 2;
/// The most remainders that a row keeps.
const MOST_VARIETY: u64 = 32;
/// The moves of each shard in one round of annealing.
const ANNEALING_MOVES: usize = 200_000;
/// After so many rounds, each shard goes back to the shortest result.
const ROUNDS_PER_RETURN: usize = 5;

const EFFORT_GROWS_UP_TO_STATES: usize = 16;
/// Arithmetic on big numbers takes this many times as long as on machine integers, and once more for so many bits.
const BIG_SLOWNESS: u64 = 8;
const BITS_PER_SLOWNESS: u64 = 256;
/// The percent of the work that is left which each method may take.
const RECOVERY_SHARE: u64 = 50;
const CERTAIN_EXHAUSTION_SHARE: u64 = 2;
const EXHAUSTION_SHARE: u64 = 30;
const TRIAL_SPLIT_SHARE: u64 = 1;
const BEST_SPLIT_SHARE: u64 = 25;
/// Narrow beams settle easy matrices early, and tell the wide one how many steps to plan for.
const NARROW_BEAM_SHARES: [u64; 2] = [1, 4];
const WIDE_BEAM_SHARE: u64 = 95;
const LATER_BEAM_SHARE: u64 = 90;
/// The most beams of a search whose work is counted.
const MOST_BEAMS: usize = 8;
/// The work of one annealing move.
const WORK_PER_MOVE: usize = 45;
/// The work for each entry and step that pays for one more remainder in each row.
const WORK_PER_VARIETY: u64 = 2000;

pub(in crate::decompose) struct Job<'a> {
    pub settings: &'a Settings,
    /// How many symbols share the time and the threads.
    pub symbols: usize,
}

/// The numbers of terms that are worth looking for.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    /// A lower bound, at which the search stops.
    pub fewest: usize,
    pub most: usize,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    job: &'a Job<'a>,
    budget: &'a Budget,
    /// No decomposition has fewer terms.
    fewest: usize,
    /// The length to beat.
    length: usize,
    best: Option<Vec<MapTerm>>,
    rng: Rng,
}

/// The shortest decomposition that is found.
pub(super) fn shorten(
    problem: &Problem<'_>,
    lengths: Lengths,
    job: &Job<'_>,
    budget: &Budget,
) -> Option<Vec<MapTerm>> {
    let Lengths { fewest, most: length } = lengths;
    let mut search =
        Search { problem, job, budget, fewest, length, best: None, rng: Rng::new(job.settings.seed) };
    let units = problem.matrix.units();
    match problem.machine_values() {
        Some(values) => search.run(&values, 1),
        None => search.run(
            units,
            BIG_SLOWNESS + units.iter().map(Rational::bits).max().unwrap_or(0) / BITS_PER_SLOWNESS,
        ),
    }
    budget.progress.0.best.store(0, Relaxed);
    search.best
}

impl Search<'_> {
    /// Arithmetic on these values is `slowness` times as slow as on machine integers.
    fn run<A: Amount>(&mut self, values: &[A], slowness: u64) {
        let (settings, stop) = (self.job.settings, &self.budget.progress.0.stop);
        self.budget.progress.0.best.store(self.length as u64, Relaxed);
        let work = u64::from(settings.effort)
            * WORK_PER_STATE
            * self.problem.matrix.states().min(EFFORT_GROWS_UP_TO_STATES) as u64;
        let clock = match settings.time {
            Some(time) => Clock::timing(time / u32::try_from(self.job.symbols).unwrap_or(u32::MAX), stop),
            None => Clock::counting(work / slowness, stop),
        };
        let patient = Clock::counting(self.budget.limits.work.saturating_mul(PATIENCE) / slowness, stop);
        let unhurried = if settings.time.is_some() { &clock } else { &patient };
        let searches = settings.time.is_some() || settings.effort > 0;

        if searches {
            self.recover(&clock);
        }
        self.beam(values, unhurried, 0);
        if searches {
            self.exhaust(&patient, &clock);
            self.divide(&clock);
            self.widen_beams(values, &clock);
        }
    }

    /// Spends what is left on beams, and for a small matrix of permutations on annealing from their result.
    fn widen_beams<A: Amount>(&mut self, values: &[A], clock: &Clock<'_>) {
        let annealing_share = match values.len() {
            _ if self.problem.kind != Kind::Permutation => 0,
            ..=40 => 90,
            41..=56 => 65,
            _ => 0,
        };
        let shares = NARROW_BEAM_SHARES
            .into_iter()
            .chain([WIDE_BEAM_SHARE - annealing_share])
            .chain(std::iter::repeat(LATER_BEAM_SHARE));
        for (round, share) in
            shares.enumerate().take(if self.job.settings.time.is_some() { usize::MAX } else { MOST_BEAMS })
        {
            if round == NARROW_BEAM_SHARES.len() + 1 && annealing_share > 0 {
                self.anneal(clock);
            }
            if self.is_finished() || clock.is_over() {
                break;
            }
            self.beam(values, clock, clock.after(share));
        }
    }

    /// Each shard goes on from where it stopped, and now and then returns to the latest of the shortest results.
    fn anneal(&mut self, clock: &Clock<'_>) {
        let (matrix, (shards, threads)) = (self.problem.matrix, self.shards_and_threads());
        let mut starts = Vec::new();
        for round in 0.. {
            let Some(best) = self.best.as_ref().filter(|_| !self.is_finished() && !clock.is_over()) else {
                return;
            };
            if round % ROUNDS_PER_RETURN == 0 {
                starts.clear();
            }
            starts.resize(shards, best.clone());
            let jobs = starts.drain(..).map(|start| (start, Rng::new(self.rng.next()))).collect();
            let ends =
                in_parallel(jobs, threads, |(start, rng)| anneal(matrix, &start, ANNEALING_MOVES, rng));
            clock.spend(shards * ANNEALING_MOVES * WORK_PER_MOVE);
            for [shortest, last] in ends.into_iter().flatten() {
                starts.push(last);
                if shortest.len() <= self.length {
                    self.adopt(shortest);
                }
            }
            if starts.is_empty() && round % ROUNDS_PER_RETURN == 0 {
                return;
            }
        }
    }

    fn shards_and_threads(&self) -> (usize, usize) {
        let (settings, threads) = (self.job.settings, thread_count(self.job.settings.threads));
        match settings.time {
            Some(_) => (threads, threads),
            None => (SHARDS, if self.job.symbols == 1 { threads } else { 1 }),
        }
    }

    fn is_finished(&self) -> bool {
        self.length <= self.fewest
    }

    /// The first result may tie with the plain rule, so that annealing has somewhere to start.
    fn keep(&mut self, found: Option<Vec<MapTerm>>) {
        if let Some(terms) =
            found.filter(|terms| terms.len() + usize::from(self.best.is_some()) <= self.length)
        {
            self.adopt(terms);
        }
    }

    fn adopt(&mut self, terms: Vec<MapTerm>) {
        self.budget.progress.0.best.store(terms.len() as u64, Relaxed);
        (self.length, self.best) = (terms.len(), Some(terms));
    }

    /// Repeats recovery while it finds fewer terms. Each result is reduced, because one weight may be found as two parts
    /// with the same map.
    fn recover(&mut self, clock: &Clock<'_>) {
        let until = clock.after(RECOVERY_SHARE);
        while !self.is_finished()
            && let Some(terms) =
                recover(self.problem, self.fewest..=self.length - 1, &mut self.rng, clock, until)
        {
            let (matrix, rows) = (self.problem.matrix, self.problem.matrix.rows_by_position());
            let mut merged = placed(&terms, matrix);
            let reduced =
                self.budget.optional(|budget| reduce(&Goal { matrix, total: None }, &mut merged, budget));
            let merged = merged
                .iter()
                .map(|term| MapTerm { coefficient: term.coefficient.clone(), map: term.map(matrix, &rows) });
            self.keep(Some(reduced.map_or(terms, |()| merged.collect())));
        }
    }

    /// Up to four terms get a budget that does not depend on the effort. Five may take a share of the effort.
    fn exhaust(&mut self, patient: &Clock<'_>, clock: &Clock<'_>) {
        while !self.is_finished()
            && self.fewest <= exhaustive::MOST_TERMS
            && self.problem.matrix.states() <= exhaustive::MOST_STATES
        {
            let (clock, share) = if self.fewest < exhaustive::MOST_TERMS {
                (patient, CERTAIN_EXHAUSTION_SHARE)
            } else {
                (clock, EXHAUSTION_SHARE)
            };
            match exhaustive::solve(self.problem, self.fewest, clock, clock.after(share)) {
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
            trials.extend(self.solve_parts(&split, clock, TRIAL_SPLIT_SHARE).map(|terms| (terms, split)));
        }
        let Some((terms, split)) = trials.into_iter().min_by_key(|(terms, _)| terms.len()) else { return };
        let again =
            (terms.len() < self.length).then(|| self.solve_parts(&split, clock, BEST_SPLIT_SHARE)).flatten();
        self.keep(Some(terms));
        self.keep(again);
    }

    /// Each part gets a greedy pass, and then `share` percent of what is left.
    fn solve_parts(&mut self, split: &Split, clock: &Clock<'_>, share: u64) -> Option<Vec<MapTerm>> {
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
    ) -> Option<Vec<MapTerm>> {
        let (matrix, (shards, threads), seed) = (problem.matrix, self.shards_and_threads(), self.rng.next());
        let beam = Beam { clock, until, most_steps, shards, threads };
        let term = |(weight, map): (&A, Map)| MapTerm { coefficient: weight.rational(), map };
        if problem.kind == Kind::Permutation {
            let column = |&position: &u32| matrix.columns()[position as usize];
            let moves = beam.search(&Permutations::new(matrix, values, seed))?;
            let maps = moves.iter().map(|(weight, at)| (weight, Map::from_targets(at.iter().map(column))));
            return Some(maps.map(term).collect());
        }
        // More remainders for each row pay as long as the beam stays a few dozen states wide.
        let affordable = until.saturating_sub(clock.now())
            / WORK_PER_VARIETY
            / values.len() as u64
            / (most_steps as u64 + 1);
        let variety = usize::try_from(affordable.clamp(1, MOST_VARIETY)).unwrap_or(1);
        let rows = Rows::new(matrix, values, problem.kind == Kind::Partial, variety, seed);
        let weights = beam.search(&rows)?;
        Some(weights.iter().zip(rows.maps(&weights)).map(term).collect())
    }
}
