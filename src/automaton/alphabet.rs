//! Distinct names in a fixed order: the symbols of an automaton, or the letters of a source.

use indexmap::IndexSet;

use crate::error::Error;
use crate::phrase::{list, quote};

#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet(IndexSet<String>);

impl Alphabet {
    pub fn new<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        let mut set = IndexSet::new();
        for name in names {
            if let Some(name) = set.replace(name.into()) {
                return Err(Error::new("repeated_key", format!("the name {} is given twice", quote(&name))));
            }
        }
        Ok(Self(set))
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    pub fn name(&self, position: usize) -> &str {
        &self.0[position]
    }

    /// The position of a name, which a message calls `what`.
    pub fn position(&self, name: &str, what: &str) -> Result<usize, Error> {
        self.0.get_index_of(name).ok_or_else(|| {
            let cause = format!("unknown {what} {}; the {what}s are {}", quote(name), list(self.names()));
            Error::new("unknown_symbol", cause)
        })
    }

    /// The positions of a word's members, which a message calls `what`.
    pub fn spell(&self, word: &[impl AsRef<str>], what: &str) -> Result<Vec<usize>, Error> {
        let position = |(place, name): (usize, &str)| {
            self.position(name, what)
                .map_err(|error| error.at(format_args!("position {} of the word", place + 1)))
        };
        word.iter().map(AsRef::as_ref).enumerate().map(position).collect()
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        self.names().eq(other.names())
    }
}

impl Eq for Alphabet {}
