//! Where the producer meets the checker: no certificate is made or opened without being verified.

mod claim;
mod pipe;

use std::io::Write;

pub(crate) use self::claim::{certify, factors};
pub(crate) use self::pipe::prove;
use crate::automaton::GeneralizedSemiautomaton;
use crate::certificate::{self, Decomposition};
use crate::check::{self, Demands, Verdict};
use crate::decompose::{Plan, Settings, Watch};
use crate::error::Error;

/// Decomposes each matrix, writes the certificate, and returns the checker's verdict on those bytes.
///
/// ```
/// use semidet::{GeneralizedSemiautomaton, Input, Limits, Options, Settings, decompose};
///
/// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
/// let automaton = GeneralizedSemiautomaton::from_input(&input, Limits::default())?;
/// let mut certificate = Vec::new();
/// let verdict = decompose(&automaton, &Settings::default(), &mut certificate)?;
/// assert_eq!((verdict.is_valid(), verdict.symbols[0].terms), (true, 2));
/// # Ok::<(), semidet::Error>(())
/// ```
///
/// # Errors
/// If the rule does not apply, a limit is passed or the writer fails. What was written by then is no certificate.
pub fn decompose(
    automaton: &GeneralizedSemiautomaton,
    settings: &Settings,
    mut certificate: impl Write,
) -> Result<Verdict, Error> {
    prove(&Plan::new(automaton, settings)?, None, settings, &Watch::default(), &mut certificate)
}

impl Decomposition {
    /// Verifies a certificate and reads it.
    ///
    /// ```
    /// use semidet::{Decomposition, Demands, GeneralizedSemiautomaton, Matrix, Settings, decompose};
    ///
    /// let matrix = Matrix::new(vec![vec![2.into(), 3.into()], vec![1.into(), 0.into()]])?;
    /// let automaton = GeneralizedSemiautomaton::new([("x", matrix)])?;
    /// let mut certificate = Vec::new();
    /// decompose(&automaton, &Settings::default(), &mut certificate)?;
    ///
    /// let decomposition = Decomposition::from_certificate(&certificate, &Demands::default())?;
    /// let (source, maps) = (decomposition.source()?, decomposition.semiautomaton()?);
    /// assert_eq!(source.gamma(&["z3"], &["x"])?.to_string(), "3");
    /// assert_eq!(maps.word(&["z3"])?.to_string(), "(2,-)");
    /// assert_eq!(source.product(&maps.embedding())?, automaton);
    /// # Ok::<(), semidet::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed, or the certificate is invalid. The error then has the code of the first flaw.
    pub fn from_certificate(certificate: &[u8], demands: &Demands) -> Result<Self, Error> {
        let verdict = check::certificate(certificate, None, demands)?;
        match verdict.errors.into_iter().next() {
            Some(flaw) => Err(Error::new(flaw.code, flaw.message)),
            None => certificate::parse(certificate, demands.limits),
        }
    }
}
