//! The monoid that some maps or matrices generate.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Budget;
use crate::advice::{advice, setting};
use crate::error::Error;

/// The distinct values of all words, in order of their first shortest word. The identity comes first.
#[derive(Clone, Debug)]
pub struct Monoid<T> {
    elements: IndexSet<T, FxBuildHasher>,
    /// For each element but the identity, the earlier element and the symbol whose product it is.
    factors: Vec<(usize, usize)>,
    complete: bool,
}

/// How many elements to look for.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    UpTo(usize),
    /// This power of ten, or the largest smaller one that the budget pays for.
    Affordable(usize),
}

/// A monoid that is cut shorter than this says too little to be a result.
const FEWEST: usize = 100;

impl<T: Hash + Eq> Monoid<T> {
    pub(super) fn generate(
        identity: T,
        generators: &[T],
        extent: Extent,
        budget: &Budget,
        times: impl Fn(&T, &T) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        let (Extent::UpTo(limit) | Extent::Affordable(limit)) = extent;
        let mut monoid =
            Self { elements: IndexSet::from_iter([identity]), factors: Vec::new(), complete: false };
        match (monoid.grow(generators, limit, budget, times), extent) {
            (Ok(complete), _) => monoid.complete = complete,
            (Err(_), Extent::Affordable(_)) if monoid.size() > FEWEST => {
                monoid.elements.truncate(10_usize.pow((monoid.size() - 1).ilog10()));
            }
            (Err(error), _) => {
                return Err(error.advise(advice!("a lower {} stops earlier", setting("limit"))));
            }
        }
        Ok(monoid)
    }

    /// Multiplies breadth first, and returns whether all elements were found.
    fn grow(
        &mut self,
        generators: &[T],
        limit: usize,
        budget: &Budget,
        times: impl Fn(&T, &T) -> Result<T, Error>,
    ) -> Result<bool, Error> {
        let mut next = 0;
        while next < self.size() {
            for (symbol, generator) in generators.iter().enumerate() {
                let product = times(&self.elements[next], generator)?;
                if self.size() >= limit && !self.elements.contains(&product) {
                    return Ok(false);
                }
                if self.elements.insert(product) {
                    self.factors.push((next, symbol));
                    budget.reserve(1, 64 + size_of::<T>())?;
                }
            }
            next += 1;
        }
        Ok(true)
    }
}

impl<T> Monoid<T> {
    /// The number of elements found.
    pub fn size(&self) -> usize {
        self.elements.len()
    }

    /// False if the limit stopped the search while there were more elements.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Each element with a shortest word for it, as positions among the symbols.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = (Vec<usize>, &T)> {
        self.elements.iter().enumerate().map(|(mut index, element)| {
            let mut word = Vec::new();
            while index > 0 {
                let (prefix, symbol) = self.factors[index - 1];
                word.push(symbol);
                index = prefix;
            }
            word.reverse();
            (word, element)
        })
    }
}
