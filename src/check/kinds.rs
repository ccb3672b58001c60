//! The outcomes, classes and kinds that a verdict names.

use std::fmt;

use serde::{Serialize, Serializer};

macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            /// The word that certificates and JSON results use.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.as_str())
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }
    };
}

words! {
    /// Whether a decomposition is right.
    Outcome {
        /// The terms add up to the matrices exactly.
        Valid = "valid",
        /// Some entry is off, but none by more than the tolerance.
        ValidWithinTolerance = "valid_within_tolerance",
        /// The decomposition is false or damaged, or a requirement is not met.
        Invalid = "invalid",
    }
}

words! {
    /// The narrowest class that holds all matrices of a semiautomaton.
    Class {
        /// Every row and every column sums to 1.
        DoublyStochastic = "doubly_stochastic",
        /// Every row sums to 1.
        Stochastic = "stochastic",
        /// Any other matrices.
        General = "general",
    }
}

words! {
    /// The narrowest kind that holds all maps of a decomposition.
    Kind {
        /// Bijections.
        Permutation = "permutation",
        /// Total maps.
        Deterministic = "deterministic",
        /// Partial maps.
        Semideterministic = "semideterministic",
        /// Any sets of entries: some term has two in one row.
        Relation = "relation",
    }
}

impl Kind {
    /// The kind after one more map, which has a target for `rows` states and reaches `columns` of them.
    pub(super) fn with_map(self, rows: usize, columns: usize, states: usize) -> Self {
        if self == Self::Relation {
            self
        } else if rows < states {
            Self::Semideterministic
        } else if columns < states && self == Self::Permutation {
            Self::Deterministic
        } else {
            self
        }
    }
}
