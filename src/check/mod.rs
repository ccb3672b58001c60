//! The checker: certificates and other tools' decompositions to a verdict.
//!
//! It is written from docs/certificate.md and docs/certificate-2.md, and has its own arithmetic and matrices.
//! With the producer it shares only the readers, the limits, and the types and phrases of errors and advice.
//!
//! | files | job |
//! |---|---|
//! | `core` | Every check of a certificate. Start here. |
//! | `plain`, `bound` | The checks of a plain decomposition, and the search for its lower bound. |
//! | `digits`, `wide`, `number`, `meter` | Exact arithmetic within the limits. |
//! | `shape`, `kinds`, `verdict`, `demands` | What is reported, and what the user requires. |
//! | `certificate` | Runs `core`, and turns its result into a verdict. |
//! | `fault`, `flaw`, `wording`, `show`, `notes` | Errors and remarks. Only `require` and `ensure` in them test anything. |

mod bound;
mod certificate;
mod core;
mod demands;
mod digits;
mod fault;
mod flaw;
mod kinds;
mod meter;
mod notes;
mod number;
mod plain;
mod shape;
mod show;
#[cfg(test)]
mod tests;
mod verdict;
mod wide;
mod wording;

use std::io::{BufRead, Read};

use self::core::{input, matrix, tally};
pub(crate) use certificate::{certificate, is_certificate, is_rectangular};
pub use demands::{Demands, Requirement};
#[cfg(test)]
use flaw::CODES;
pub use flaw::Flaw;
pub use kinds::{Class, Kind, Outcome};
pub(crate) use plain::plain;
#[cfg(feature = "producer")]
pub(crate) use plain::{Confirmed, screened, sole};
pub use verdict::{MarcusRee, SymbolVerdict, Verdict};

use crate::error::Error;
use crate::read::{Input, Options};

/// How much of a file decides whether it is a certificate.
const START: u64 = 4096;

/// Checks a certificate or a plain decomposition, and that it is about the input if there is one.
///
/// The result has one verdict for each entry of a QOBLIB file, and otherwise one. A certificate is checked
/// while it is read. The name serves messages.
///
/// ```
/// use semidet::{Demands, Input, Options, verify};
///
/// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
/// let claim = r#"{"weights": ["1/10", 0.9], "permutations": [[1, 2], [2, 1]]}"#;
/// let verdicts = verify("claim.json", claim.as_bytes(), Some(&input), &Demands::default())?;
/// assert!(verdicts[0].is_valid() && verdicts[0].symbols[0].optimal);
/// # Ok::<(), semidet::Error>(())
/// ```
///
/// # Errors
/// If the bytes cannot be read, a limit is passed, or a plain decomposition lacks its input. A file that can be
/// read but is wrong gives an invalid verdict.
pub fn verify(
    name: &str,
    mut bytes: impl BufRead,
    input: Option<&Input>,
    demands: &Demands,
) -> Result<Vec<Verdict>, Error> {
    let unreadable = |error: std::io::Error| Error::unreadable(error).in_file(name);
    let mut start = Vec::new();
    bytes.by_ref().take(START).read_to_end(&mut start).map_err(unreadable)?;
    if is_certificate(&start) {
        let verdict = certificate(start.chain(bytes), input, demands);
        return Ok(vec![verdict.map_err(|error| error.in_file(name))?]);
    }
    bytes.take(demands.limits.unpacked).read_to_end(&mut start).map_err(unreadable)?;
    let options = Options { limits: demands.limits, ..Options::default() };
    plain(name, &start, input.map_or(&[], std::slice::from_ref), &options, demands)
}
