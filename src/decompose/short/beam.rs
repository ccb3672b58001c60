//! Beam search: all partial decompositions grow one step at a time, and only the most promising stay.
//!
//! Invariant: the states of a level have taken the same number of steps, and have distinct residuals. The width of each
//! level is what the clock can still pay for.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::clock::Clock;
use crate::parallel::in_parallel;

/// Residuals, and the steps between them.
pub(super) trait Space: Sync {
    type State: Send + Sync;
    type Move: Clone + Send + Sync;
    type Scratch: Default + Send;

    fn start(&self) -> Self::State;
    /// Offers moves after which at most `steps_left - 1` more steps might do, and returns the work done.
    /// The leader is the best state of the level.
    fn expand(
        &self,
        state: &Self::State,
        leader: &Self::State,
        steps_left: usize,
        scratch: &mut Self::Scratch,
        list: &mut Shortlist<Self::Move>,
    ) -> usize;
    fn apply(&self, state: &Self::State, step: &Self::Move) -> Self::State;
    /// The work of one `apply`.
    fn apply_work(&self) -> usize;
    /// About the bytes of a state, in a measure that is the same on every machine.
    fn size(&self) -> usize;
    fn is_done(&self, state: &Self::State) -> bool;
}

struct Candidate<M> {
    score: i64,
    hash: u64,
    parent: usize,
    step: M,
}

/// The moves with the lowest scores so far, each to a residual of its own.
pub(super) struct Shortlist<M> {
    candidates: Vec<Candidate<M>>,
    seen: FxHashSet<u64>,
    width: usize,
    bar: i64,
    parent: usize,
    parents: usize,
}

impl<M> Shortlist<M> {
    fn new(width: usize, parents: usize) -> Self {
        Self {
            candidates: Vec::new(),
            seen: FxHashSet::default(),
            width,
            bar: i64::MAX / 2,
            parent: 0,
            parents,
        }
    }

    /// Only scores below this are kept.
    pub fn bar(&self) -> i64 {
        self.bar
    }

    pub fn is_single(&self) -> bool {
        self.width == 1
    }

    /// Whether all moves start from one state, whose own score then makes no difference.
    pub fn has_one_parent(&self) -> bool {
        self.parents == 1
    }

    /// Two residuals with one hash cost the search a candidate, and nothing else.
    pub fn offer(&mut self, score: i64, hash: u64, step: impl FnOnce() -> M) {
        if score < self.bar && self.seen.insert(hash) {
            self.candidates.push(Candidate { score, hash, parent: self.parent, step: step() });
            if self.candidates.len() > self.width + self.width / 4 {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.candidates.len() > self.width {
            let key = |candidate: &Candidate<M>| (candidate.score, candidate.hash);
            self.bar = self.candidates.select_nth_unstable_by_key(self.width - 1, key).1.score;
            self.candidates.truncate(self.width);
        }
    }
}

/// The moves that led to a state, last first. Branches that died out free their part.
struct Path<M> {
    step: M,
    before: Option<Arc<Path<M>>>,
}

/// A path may be longer than the stack is deep.
impl<M> Drop for Path<M> {
    fn drop(&mut self) {
        while let Some(mut before) = self.before.take().and_then(Arc::into_inner) {
            self.before = before.before.take();
        }
    }
}

struct Node<S: Space> {
    /// The score and the hash.
    rank: (i64, u64),
    state: S::State,
    path: Option<Arc<Path<S::Move>>>,
}

/// The bytes that the states of one level may take.
const MEMORY: usize = 200 << 20;
/// Fewer states than this in a shard do not pay for a thread.
const SHARD_STATES: usize = 48;

#[derive(Clone, Copy)]
pub(super) struct Beam<'a> {
    pub clock: &'a Clock<'a>,
    /// The width is chosen, level by level, to finish at this tick.
    pub until: u64,
    pub most_steps: usize,
    /// The parts into which a level is split. They shape the result, and `threads` does not.
    pub shards: usize,
    pub threads: usize,
}

impl Beam<'_> {
    /// The moves of a decomposition with at most `most_steps` of them, if one is found.
    pub fn search<S: Space>(&self, space: &S) -> Option<Vec<S::Move>> {
        let mut level = vec![Node { rank: (0, 0), state: space.start(), path: None }];
        let mut scratches: Vec<S::Scratch> = (0..self.shards).map(|_| S::Scratch::default()).collect();
        // `cost` follows the ticks that one state of a level takes.
        let (widest, mut cost) = (MEMORY / (space.size() + 256) + 1, 8 * space.size() as u64 + 2000);
        for steps_left in (1..=self.most_steps).rev() {
            let before = self.clock.now();
            let affordable = self.until.saturating_sub(before) / cost / steps_left as u64;
            let width = usize::try_from(affordable).unwrap_or(widest).clamp(1, widest);
            let mut next = self.grow(space, &level, steps_left, width, &mut scratches);
            next.sort_by_key(|node| node.rank);
            next.dedup_by_key(|node| node.rank.1);
            if let Some(done) = next.iter().find(|node| space.is_done(&node.state)) {
                let path = std::iter::successors(done.path.as_deref(), |path| path.before.as_deref());
                let mut moves: Vec<S::Move> = path.map(|path| path.step.clone()).collect();
                moves.reverse();
                return Some(moves);
            }
            if next.is_empty() || self.clock.is_over() {
                return None;
            }
            let parents = std::mem::replace(&mut level, next).len();
            cost = (cost + (self.clock.now() - before) / parents as u64) / 2 + 1;
        }
        None
    }

    /// The next level. Each shard takes every few states, and keeps its share of the width.
    fn grow<S: Space>(
        &self,
        space: &S,
        level: &[Node<S>],
        steps_left: usize,
        width: usize,
        scratches: &mut [S::Scratch],
    ) -> Vec<Node<S>> {
        let shards = (level.len().min(width) / SHARD_STATES).clamp(1, self.shards);
        let run = |(shard, scratch): (usize, &mut S::Scratch)| {
            let (mut list, mut work) = (Shortlist::new(width.div_ceil(shards), level.len()), 0);
            for (parent, node) in level.iter().enumerate().skip(shard).step_by(shards) {
                if parent / shards % 64 == 63 && self.clock.is_cut_short() {
                    break;
                }
                list.parent = parent;
                work += space.expand(&node.state, &level[0].state, steps_left, scratch, &mut list);
            }
            list.trim();
            self.clock.spend(work + list.candidates.len() * (space.apply_work() + 600));
            let child = |Candidate { score, hash, parent, step }| {
                let Node { state, path, .. } = &level[parent];
                let state = space.apply(state, &step);
                Node { rank: (score, hash), state, path: Some(Arc::new(Path { step, before: path.clone() })) }
            };
            list.candidates.into_iter().map(child).collect::<Vec<Node<S>>>()
        };
        let jobs = scratches.iter_mut().enumerate().take(shards).collect();
        in_parallel(jobs, self.threads, run).into_iter().flatten().collect()
    }
}
