//! A certificate to its decomposition, once the checker has verified it.

use crate::advice::advice;
use crate::automaton::Budget;
use crate::certificate::Decomposition;
use crate::check::{self, Demands, Outcome, Verdict};
use crate::claim_file::ClaimFile;
use crate::error::Error;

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
        match verdict.errors.first() {
            Some(flaw) => Err(Error::new(flaw.code, flaw.message.as_str())),
            None => Self::of_verified(certificate.into(), verdict, &Budget::new(demands.limits)),
        }
    }
}

impl ClaimFile<'_> {
    /// Verifies a certificate in order to use it. The inner error is the verdict on an invalid one.
    ///
    /// Unless the demands have a tolerance, a repaired certificate passes with a note, however far it deviates.
    ///
    /// ```
    /// use semidet::{ClaimFile, Demands};
    ///
    /// let file = ClaimFile::new("cut.cert", &b"semidet-certificate 1\nrule paper\n"[..])?;
    /// assert_eq!(file.decomposition(&Demands::default())?.unwrap_err().errors[0].code, "truncated");
    /// # Ok::<(), semidet::Error>(())
    /// ```
    pub fn decomposition(self, demands: &Demands) -> Result<Result<Decomposition, Box<Verdict>>, Error> {
        if !self.stream.start.is_empty() && !self.is_certificate() {
            let cause =
                "it is no certificate; `decompose -o` makes one from matrices, and `certify` from terms";
            return Err(Error::new("unsupported", cause).in_file(self.name()));
        }
        let (name, bytes) = (self.name().to_string(), self.stream.finish(&demands.limits)?);
        let demands = Demands { any_deviation: true, ..demands.clone() };
        let mut verdict =
            check::certificate(bytes.as_slice(), None, &demands).map_err(|error| error.in_file(&name))?;
        match (verdict.outcome, verdict.deviation.clone()) {
            (Outcome::Invalid, _) => return Ok(Err(verdict.into())),
            (Outcome::ValidWithinTolerance, Some(deviation)) => {
                verdict
                    .note(advice!("the matrices are repaired ones, off the original by up to {}", deviation));
            }
            _ => {}
        }
        Decomposition::of_verified(bytes, verdict, &Budget::new(demands.limits)).map(Ok)
    }
}
