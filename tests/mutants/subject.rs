//! What a trial needs of a certificate of either version.

use num_rational::BigRational;
use semidet::Input;
use serde_json::Value;

use crate::minimum::Search;
use crate::rng::Rng;

/// A true certificate to mutate.
pub trait Subject {
    fn text(&self) -> &str;

    /// A tolerance that its repairs meet.
    fn tolerance(&self) -> &BigRational;

    /// The input that it is about.
    fn input(&self) -> &Input;

    /// One in `sample` of its forgeries, each with the name of its mutation.
    fn forgeries(&self, sample: usize, rng: &mut Rng) -> Vec<(&'static str, String)>;

    /// What the oracle makes of a mutant, or else what is false in it.
    fn truth(&self, bytes: &[u8], search: &mut Search) -> Result<Truth, &'static str>;
}

/// A mutant that is true.
pub struct Truth {
    /// What a checker must derive.
    pub result: Value,
    /// Whether it is still about the subject's input.
    pub same_input: bool,
    pub repaired: bool,
    /// The first way in which it says something other than the subject does.
    pub difference: &'static str,
}
