//! The jobs that start from a claim: `verify`, `certify` and `load`.

use std::io::Cursor;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use semidet::{Certifying, ClaimFile, Demands, Input, Options};

use crate::decomposition::Decomposition;
use crate::job::{self, BYTES_PER_ENTRY};
use crate::matrices::{self, Part};
use crate::options::{self, Keyword};
use crate::refusal::{Refusal, Result};
use crate::verdict::Verdict;

/// A certificate or a plain decomposition.
#[derive(FromPyObject)]
pub enum Claim {
    Content(PyBackedBytes),
    File(PathBuf),
}

impl Claim {
    fn size(&self) -> usize {
        match self {
            Self::Content(bytes) => bytes.len() / BYTES_PER_ENTRY,
            Self::File(path) => matrices::file_size(path),
        }
    }

    fn open(self) -> Result<ClaimFile<'static>> {
        Ok(match self {
            Self::Content(bytes) => ClaimFile::new("claim", Cursor::new(bytes)),
            Self::File(path) => ClaimFile::open(path),
        }?)
    }
}

/// A checked decomposition, or the verdict on a false claim.
#[derive(IntoPyObject)]
pub enum Checked {
    Valid(Decomposition),
    Invalid(Verdict),
}

impl From<std::result::Result<semidet::Decomposition, Box<semidet::Verdict>>> for Checked {
    fn from(result: std::result::Result<semidet::Decomposition, Box<semidet::Verdict>>) -> Self {
        match result {
            Ok(found) => Self::Valid(Decomposition(found)),
            Err(verdict) => Self::Invalid(Verdict(*verdict)),
        }
    }
}

/// The claim decides whether the matrices are read as rectangles.
fn inputs(file: &ClaimFile, parts: Vec<Part>, options: &Options, demands: &Demands) -> Result<Vec<Input>> {
    match &parts[..] {
        [] if options.normalize || options.columns => {
            let cause = "normalize and columns say how to read the matrix, but none is given";
            Err(Refusal::new("bad_option", cause))
        }
        [] => Ok(Vec::new()),
        [Part::File(None, path)] => Ok(file.read_inputs(&[path], options, demands)?),
        _ => {
            let mut options = options.clone();
            options.rectangular = file.is_rectangular(demands);
            // It picks one decomposition of a list, and the library refuses a name that is none.
            if !file.is_certificate() {
                options.select = None;
            }
            Ok(vec![matrices::read(parts, &options).map_err(|refusal| refusal.or_as_rectangle("require"))?])
        }
    }
}

#[pyfunction]
pub fn verify(
    claim: Claim,
    parts: Vec<Part>,
    tolerance: Option<String>,
    require: Vec<Bound<'_, PyAny>>,
    reading: &Bound<'_, PyDict>,
) -> PyResult<Vec<Verdict>> {
    let options = options::options(reading)?;
    let demands = options::demands(tolerance, &require, options.limits)?;
    job::run(reading.py(), claim.size().saturating_add(matrices::size(&parts)), move |_| {
        let file = claim.open()?;
        let inputs = inputs(&file, parts, &options, &demands)?;
        Ok(file.verify(&inputs, &options, &demands)?.into_iter().map(Verdict).collect())
    })
}

#[pyfunction]
pub fn certify(
    claim: Claim,
    parts: Vec<Part>,
    tolerance: Option<String>,
    require: Vec<Bound<'_, PyAny>>,
    reduce: &Bound<'_, PyAny>,
    complete: &Bound<'_, PyAny>,
    reading: &Bound<'_, PyDict>,
) -> PyResult<Checked> {
    let (options, mut how) = (options::options(reading)?, Certifying::default());
    (how.reduce, how.complete) = (Keyword("reduce", reduce).flag()?, Keyword("complete", complete).flag()?);
    if how.complete && tolerance.is_none() {
        return Err(Refusal::new("bad_option", "complete=True needs a tolerance").into());
    }
    let demands = options::demands(tolerance, &require, options.limits)?;
    job::run(reading.py(), claim.size().saturating_add(matrices::size(&parts)), move |progress| {
        how.progress = progress;
        let file = claim.open()?;
        let inputs = inputs(&file, parts, &options, &demands)?;
        Ok(file.certified(&inputs, &options, &demands, &how)?.into())
    })
}

/// The tolerance is never left out, because the library would then take a repair of any size.
#[pyfunction]
pub fn load(claim: Claim, tolerance: String, limits: &Bound<'_, PyDict>) -> PyResult<Checked> {
    let demands = options::demands(Some(tolerance), &[], options::limits(limits)?)?;
    job::run(limits.py(), claim.size(), move |_| {
        let file = claim.open()?;
        if !file.is_certificate() {
            let cause = "it is no certificate; semidet.decompose makes one from matrices, and semidet.certify from terms";
            return Err(Refusal::new("unsupported", format!("{}: {cause}", file.name())));
        }
        Ok(file.decomposition(&demands)?.into())
    })
}
