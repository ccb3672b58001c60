//! A checked decomposition, and what can be made from it.

use std::io::Write;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};
use semidet::{Explaining, Export, Medium, OutputFile, Printout};

use crate::job::{self, BYTES_PER_ENTRY, UNBOUNDED};
use crate::matrices::{self, Part};
use crate::options::{self, Keyword};
use crate::refusal::{Refusal, Result, worded};
use crate::terms::{Terms, ones};
use crate::verdict::Verdict;

const MEDIA: &[(&str, Medium)] =
    &[("text", Medium::Text), ("latex", Medium::Latex), ("dot", Medium::Dot), ("html", Medium::Html)];
const EXPORTS: &[(&str, Export)] =
    &[("json", Export::Json), ("csv", Export::Csv), ("qoblib", Export::Qoblib)];

/// A document, and what its reader should know beside it.
type Document = (String, Vec<String>);

/// Empties the list, so that its copy of the caller's data is freed once it has been read.
#[pyfunction]
pub fn decompose(
    parts: &Bound<'_, PyList>,
    choices: &Bound<'_, PyDict>,
    reading: &Bound<'_, PyDict>,
) -> PyResult<Decomposition> {
    let (mut settings, mut options) = (options::settings(choices)?, options::options(reading)?);
    options.rectangular = settings.rule.is_rectangular();
    let (list, parts) = (parts, parts.extract::<Vec<Part>>()?);
    list.del_slice(0, parts.len())?;
    let entries = if settings.searches() { UNBOUNDED } else { matrices::size(&parts) };
    job::run(reading.py(), entries, move |progress| {
        settings.progress = progress;
        let input = matrices::read(parts, &options).map_err(|refusal| refusal.or_as_rectangle("rule"))?;
        Ok(Decomposition(semidet::Decomposition::new(&input, options.limits, &settings)?))
    })
}

#[pyclass(frozen, module = "semidet._native")]
pub struct Decomposition(pub semidet::Decomposition);

impl Decomposition {
    /// Runs a job that reads the certificate, and makes so many entries more.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        more: usize,
        job: impl FnOnce(semidet::Decomposition) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (found, entries) = (self.0.clone(), self.certificate_size() / BYTES_PER_ENTRY);
        job::run(py, entries.saturating_add(more), move |_| job(found))
    }
}

#[pymethods]
impl Decomposition {
    fn certificate<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, self.0.certificate())
    }

    fn certificate_size(&self) -> usize {
        self.0.certificate().len()
    }

    fn verdict(&self) -> Verdict {
        Verdict(self.0.verdict().clone())
    }

    fn symbols(&self) -> Vec<&str> {
        self.0.verdict().symbols.iter().map(|symbol| symbol.name.as_str()).collect()
    }

    fn shape(&self) -> (usize, usize) {
        self.0.axes().size().into()
    }

    fn rows(&self) -> Option<&[String]> {
        self.0.axes().row_names()
    }

    fn columns(&self) -> Option<&[String]> {
        self.0.axes().column_names()
    }

    fn terms(&self, symbol: String) -> PyResult<Terms> {
        Ok(Terms::of(self.0.clone(), symbol)?)
    }

    fn draws(
        &self,
        word: Option<Vec<String>>,
        count: &Bound<'_, PyAny>,
        seed: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Vec<Vec<u8>>> {
        let (py, count) = (count.py(), Keyword("count", count).count()?);
        let seed = seed.map(|seed| Keyword("seed", seed).count()).transpose()?;
        let entries = [usize::try_from(count).unwrap_or(UNBOUNDED), word.as_ref().map_or(1, Vec::len).max(1)];
        self.run(py, entries.into_iter().fold(self.shape().0, usize::saturating_mul), move |found| {
            let draws = found.draws(word.as_deref(), count, seed)?;
            Ok(draws.map(|draw| ones(&draw.selection, found.axes())).collect())
        })
    }

    fn explain(
        &self,
        to: &Bound<'_, PyAny>,
        symbols: Vec<String>,
        steps: Option<(usize, usize)>,
        states: Option<(usize, usize)>,
        width: &Bound<'_, PyAny>,
    ) -> PyResult<Document> {
        const NARROWEST: u16 = 40;
        let mut how = Explaining::default();
        (how.to, how.symbols) = (Keyword("to", to).choice(MEDIA)?, symbols);
        [how.steps, how.states] = [steps, states].map(|range| range.map(|(start, stop)| start..stop));
        how.width = Keyword("width", width).number::<u16>("a number of characters")?.max(NARROWEST).into();
        self.run(to.py(), 0, move |found| document(found.explain(&how)?))
    }

    fn export(&self, to: &Bound<'_, PyAny>) -> PyResult<Document> {
        let form = Keyword("to", to).choice(EXPORTS)?;
        self.run(to.py(), 0, move |found| document(found.export(form)?))
    }

    /// It is no job, which after an interrupt might still replace the file.
    fn save(&self, py: Python<'_>, path: PathBuf, inputs: Vec<PathBuf>) -> Result<()> {
        py.detach(|| {
            let mut file = OutputFile::new(path, inputs)?;
            file.write_all(self.0.certificate())?;
            Ok(file.deliver()?)
        })
    }
}

fn document(printout: Printout) -> Result<Document> {
    let (notes, mut bytes) = (printout.advice().iter().map(worded).collect(), Vec::new());
    printout.write(&mut bytes)?;
    Ok((String::from_utf8(bytes).map_err(|error| Refusal::new("internal", error.to_string()))?, notes))
}
