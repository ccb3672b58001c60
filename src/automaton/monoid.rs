//! The monoid that some maps or matrices generate.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Budget;
use crate::error::Error;

/// The distinct values of all words, in order of their first shortest word. The identity comes first.
#[derive(Clone, Debug)]
pub struct Monoid<T> {
    elements: IndexSet<T, FxBuildHasher>,
    /// For each element but the identity, the earlier element and the symbol whose product it is.
    factors: Vec<(usize, usize)>,
    complete: bool,
}

impl<T: Hash + Eq> Monoid<T> {
    pub(super) fn generate(
        identity: T,
        generators: &[T],
        limit: usize,
        budget: &Budget,
        times: impl Fn(&T, &T) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        let mut monoid =
            Self { elements: IndexSet::from_iter([identity]), factors: Vec::new(), complete: false };
        let mut next = 0;
        while next < monoid.size() {
            for (symbol, generator) in generators.iter().enumerate() {
                let product = times(&monoid.elements[next], generator)?;
                if monoid.size() >= limit && !monoid.elements.contains(&product) {
                    return Ok(monoid);
                }
                if monoid.elements.insert(product) {
                    budget.reserve(1, 64 + size_of::<T>())?;
                    monoid.factors.push((next, symbol));
                }
            }
            next += 1;
        }
        monoid.complete = true;
        Ok(monoid)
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
