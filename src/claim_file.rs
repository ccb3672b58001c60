//! A file that claims a decomposition: a certificate, or the terms that another tool gives.

use std::io::{BufReader, Read};
use std::path::Path;

use crate::advice::{advice, setting};
use crate::check::{self, Demands, Verdict};
use crate::error::Error;
use crate::read::bytes::source::is_stdin;
use crate::read::{self, Input, Options, Stream};

/// How much of a certificate is read at a time.
const BUFFER: usize = 1 << 16;

/// A certificate or a plain decomposition, of which only the start has been read. It may be gzipped.
///
/// ```
/// use semidet::{ClaimFile, Demands, Input, Options, Requirement};
///
/// let (mut options, mut demands) = (Options::default(), Demands::default());
/// demands.require.push(Requirement::Lottery);
/// let claim = r#"{"terms": [{"weight": 0.5, "map": [1, 1]}, {"weight": 0.5, "map": [2, 2]}]}"#;
/// let file = ClaimFile::new("crowded.json", claim.as_bytes())?;
/// options.rectangular = file.is_rectangular(&demands);
/// let input = Input::from_bytes("rooms.csv", b"0.5,0.5\n0.5,0.5\n", &options)?;
/// assert_eq!(file.verify(&[input], &options, &demands)?[0].errors[0].code, "unmet_lottery");
/// # Ok::<(), semidet::Error>(())
/// ```
pub struct ClaimFile<'a> {
    pub(crate) stream: Stream<'a>,
    is_stdin: bool,
}

impl<'a> ClaimFile<'a> {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { stream: Stream::open(path.as_ref())?, is_stdin: is_stdin(path.as_ref()) })
    }

    /// Takes any bytes. The name serves messages.
    pub fn new(name: &str, bytes: impl Read + Send + 'a) -> Result<Self, Error> {
        Ok(Self { stream: Stream::new(name.into(), Box::new(bytes))?, is_stdin: false })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.stream.name
    }

    /// Whether it is meant as a certificate, even a damaged one.
    pub fn is_certificate(&self) -> bool {
        check::is_certificate(&self.stream.start)
    }

    /// Whether it is about a lottery or a schedule, so that its input must be read as a rectangle.
    pub fn is_rectangular(&self, demands: &Demands) -> bool {
        if self.is_certificate() { check::is_rectangular(&self.stream.start) } else { demands.need_tally() }
    }

    /// Reads the files that it is to be compared with. They are one input, but a QOBLIB collection is one for each
    /// of its entries.
    pub fn read_inputs(
        &self,
        paths: &[impl AsRef<Path>],
        options: &Options,
        demands: &Demands,
    ) -> Result<Vec<Input>, Error> {
        if self.is_stdin && paths.iter().any(|path| is_stdin(path.as_ref())) {
            return Err(Error::new("bad_option", "only one file can come from standard input"));
        }
        let options = &Options { rectangular: self.is_rectangular(demands), ..options.clone() };
        match () {
            () if paths.is_empty() => Ok(Vec::new()),
            () if self.is_certificate() => Input::from_paths(paths, options).map(|input| vec![input]),
            () => read::collection(paths, options).map_err(|error| error.or_as_rectangle("require")),
        }
    }

    /// Checks each decomposition in it, and that it is about the inputs if there are any. A certificate takes at most
    /// one input, and is checked while it is read.
    pub fn verify(
        self,
        inputs: &[Input],
        options: &Options,
        demands: &Demands,
    ) -> Result<Vec<Verdict>, Error> {
        let options = &Options { rectangular: self.is_rectangular(demands), ..options.clone() };
        let mut verdicts = if !self.is_certificate() {
            let name = self.name().to_string();
            check::plain(&name, &self.stream.finish(&options.limits)?, inputs, options, demands)?
        } else if inputs.len() > 1 {
            return Err(Error::new("bad_option", "a certificate is about one input; join them first"));
        } else {
            let Stream { name, start, rest, .. } = self.stream;
            let bytes = BufReader::with_capacity(BUFFER, start.as_slice().chain(rest));
            vec![check::certificate(bytes, inputs.first(), demands).map_err(|error| error.in_file(&name))?]
        };
        let mut codes = verdicts.iter().flat_map(|verdict| &verdict.errors).map(|flaw| flaw.code);
        if demands.tolerance.is_none() && codes.any(|code| ["wrong_sum", "matrix_differs"].contains(&code)) {
            refuse_negative(inputs)?;
        }
        if let Some(first) = verdicts.first_mut() {
            inputs.iter().flat_map(Input::notes).for_each(|note| first.note(note));
        }
        Ok(verdicts)
    }
}

/// Nothing adds up to a negative entry, so then the input is at fault and not the claim.
fn refuse_negative(inputs: &[Input]) -> Result<(), Error> {
    for table in inputs.iter().flat_map(|input| &input.tables) {
        if let Some(entry) = table.entries.iter().find(|entry| table.literal(entry).starts_with('-')) {
            let cause = format!("{} is negative, so no terms add up to it", table.literal(entry));
            let way_out = advice!("if it is rounding noise, {} allows for it", setting("tolerance"));
            return Err(Error::new("negative_entry", cause).advise(way_out).at(table.place(entry)));
        }
    }
    Ok(())
}
