//! Which format a file has, and which reader it goes to.

mod json_matrices;
mod matrix_market;
mod model;
mod numpy;
mod printed;
pub(super) mod qoblib;
mod table;
mod workbook;

use std::path::Path;

use encoding_rs::UTF_8;

use self::model::{drn, pomdp, tra};
use self::printed::{brackets, display, octave};
use self::workbook::{ods, xlsx};
use super::bytes::archive::{self, Archive};
use super::bytes::text::{self, lines};
use super::matrices::builder::{Builder, WORK_PER_ROW, empty, without_gz};
use super::options::Format;
use super::tokens::json;
use super::{Input, Options};
use crate::error::Error;
use crate::limits::Limit;

/// Files that people may try, by their first bytes, and what to do instead.
const FOREIGN: [(&[u8], &str); 9] = [
    (b"semidet-certificate ", "a certificate, where matrices are expected; `verify` checks it"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook; save it as xlsx without a password"),
    (b"MATLAB 5.0 MAT", "a MAT-file; save the matrix with writematrix"),
    (b"MATLAB 7.3 MAT", "a MAT-file; save the matrix with writematrix"),
    (b"\x89HDF", "an HDF5 file; save the matrix as npy or CSV"),
    (b"PAR1\x15", "a Parquet file; save the matrix as CSV"),
    (b"BZh9", "packed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"),
];

/// How many lines may tell a text's format.
const TELLING_LINES: usize = 50;

impl Format {
    fn of_archive(archive: &Archive) -> Result<Self, Error> {
        if archive.has(xlsx::WORKBOOK) {
            Ok(Self::Xlsx)
        } else if archive.has(ods::CONTENT) {
            Ok(Self::Ods)
        } else if archive.names().iter().any(|name| name.ends_with(".npy")) {
            Ok(Self::Npz)
        } else {
            Err(Error::new("unsupported", "this zip archive is not xlsx, ods or npz; unpack it, or use gzip"))
        }
    }

    /// An extension decides for the formats of models. Otherwise the first lines do.
    fn of_text(extension: &str, text: &str) -> Self {
        match extension {
            "tra" | "pexp" => return Self::Tra,
            "drn" => return Self::Drn,
            "pomdp" | "mdp" => return Self::Pomdp,
            _ if text.trim_start().starts_with('{') || extension == "json" => return Self::Json,
            _ if text.starts_with("<?xml") && text.contains("opendocument.spreadsheet") => return Self::Ods,
            _ => {}
        }
        let filled = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
        let mut remarks = 0;
        let second = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty()).nth(1);
        for (index, line) in filled.enumerate() {
            let remark = line.starts_with(['#', '%']) || line.starts_with("//");
            let first = index == remarks;
            remarks += usize::from(remark);
            let starts =
                |start: &str| line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
            // The labels of a table may be intervals in brackets.
            let tabular = matches!(extension, "csv" | "tsv")
                && !(first && (line.contains("[[") || line.ends_with([']', '['])));
            return match () {
                () if starts(matrix_market::BANNER) || starts(&matrix_market::BANNER[1..]) => {
                    Self::MatrixMarket
                }
                () if octave::opens(line) => Self::Octave,
                () if first && tra::opens(line) => Self::Tra,
                () if index == 0
                    && extension.is_empty()
                    && second.is_some_and(|second| tra::is_sized(line, second)) =>
                {
                    Self::Tra
                }
                () if first && starts("@type") => Self::Drn,
                () if !tabular && pomdp::opens(line) && text.contains("T:") | text.contains("T :") => {
                    Self::Pomdp
                }
                () if (!tabular && brackets::opens(line)) || display::opens(line) => Self::Printed,
                () if index - (remarks - usize::from(remark)) < TELLING_LINES => continue,
                () => break,
            };
        }
        if extension == "mtx" { Self::MatrixMarket } else { Self::Table }
    }
}

/// Reads unpacked content. Only a QOBLIB collection gives more than one input.
pub(crate) fn read(file: &str, bytes: &[u8], options: &Options) -> Result<Vec<Input>, Error> {
    let (mut inputs, format) = read_bytes(file, bytes, options).map_err(|error| error.in_file(file))?;
    for input in &mut inputs {
        input.readings[0].format = format.name();
        input.normalize = options.normalize;
        if options.columns {
            input.tables.iter_mut().for_each(|table| table.rearrange(|row, column| (column, row)));
        }
    }
    Ok(inputs)
}

fn read_bytes(file: &str, bytes: &[u8], options: &Options) -> Result<(Vec<Input>, Format), Error> {
    let limits = &options.limits;
    limits.admit(Limit::Unpacked, bytes.len() as u64)?;
    let given = options.format.as_deref().map(Format::named).transpose()?;
    let builder = Builder::new(file, limits);
    if given == Some(Format::Npy) || (given.is_none() && bytes.starts_with(numpy::MAGIC)) {
        return Ok((vec![numpy::read_npy(bytes, builder)?], Format::Npy));
    }
    if matches!(given, Some(Format::Xlsx | Format::Npz)) || bytes.starts_with(archive::MAGIC) {
        let mut archive = Archive::open(bytes, limits)?;
        let format = Format::of_archive(&archive)?;
        let input = match format {
            Format::Xlsx => xlsx::sheets(archive, options)?.read(file)?,
            Format::Ods => ods::sheets(&archive.member(ods::CONTENT)?, options)?.read(file)?,
            _ => numpy::read_npz(archive, builder, options.select.as_deref())?,
        };
        return Ok((vec![input], format));
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new("unsupported", format!("this is {what}")));
    }
    // Decoding keeps a second copy, of up to three times the size.
    if limits.admit(Limit::Unpacked, 4 * bytes.len() as u64).is_err()
        && !text::is_utf8(bytes, options.encoding)
    {
        limits.admit(Limit::Unpacked, 4 * bytes.len() as u64)?;
    }
    let (text, encoding) = text::decode_as(bytes, options.encoding)?;
    let (mut inputs, format) = read_text(file, &text, given, options)?;
    if encoding != UTF_8 {
        inputs.iter_mut().for_each(|input| input.readings[0].details.insert(0, encoding.name().into()));
    }
    Ok((inputs, format))
}

fn read_text(
    file: &str,
    text: &str,
    given: Option<Format>,
    options: &Options,
) -> Result<(Vec<Input>, Format), Error> {
    // Blank lines and comments cost time too. A short text cannot have enough of them to count.
    let admit_lines = |lines: usize| options.limits.admit(Limit::Work, lines as u64 * WORK_PER_ROW);
    admit_lines(text.len()).or_else(|_| {
        let count = |end| text.bytes().filter(|&byte| byte == end).count();
        admit_lines(count(b'\n').max(count(b'\r')))
    })?;
    let first = text.trim_start().chars().next().ok_or_else(empty)?;
    let extension = Path::new(without_gz(file)).extension().unwrap_or_default().to_string_lossy();
    let format = given.unwrap_or_else(|| Format::of_text(&extension.to_ascii_lowercase(), text));
    let builder = Builder::new(file, &options.limits);
    if matches!(format, Format::Json | Format::Qoblib) || (given.is_none() && first == '[') {
        match json::parse(text, &options.limits) {
            Ok(document) => return read_json(file, &document, format, options),
            Err(error) if matches!(format, Format::Json | Format::Qoblib) || error.code() == "limit" => {
                return Err(error);
            }
            Err(_) => {}
        }
    }
    let input = match format {
        Format::MatrixMarket => matrix_market::read(text, builder)?,
        Format::Tra => tra::read(text, builder)?,
        Format::Drn => drn::read(text, builder)?,
        Format::Pomdp => pomdp::read(text, builder)?,
        Format::Ods => ods::sheets(text.as_bytes(), options)?.read(file)?,
        Format::Octave if lines(text).any(|(_, line)| octave::opens(line.trim())) => {
            octave::read(text, builder, options.select.as_deref())?
        }
        Format::Printed | Format::Octave if is_bracketed(text) => brackets::read(text, builder)?,
        Format::Printed | Format::Octave => display::read(text, builder)?,
        _ => {
            let (input, format) = table::read(&table::split(text, options)?, None, builder, options)?;
            return Ok((vec![input], format));
        }
    };
    Ok((vec![input], format))
}

/// A session may show a matrix in brackets after a prompt, and then its display. The display is read.
fn is_bracketed(text: &str) -> bool {
    let mut opening = lines(text).map(|(_, line)| line.trim()).filter(|line| brackets::opens(line));
    opening.any(|line| !line.starts_with(">> "))
        || (text.contains('[') && !lines(text).any(|(_, line)| display::opens(line.trim())))
}

fn read_json(
    file: &str,
    document: &json::Value,
    format: Format,
    options: &Options,
) -> Result<(Vec<Input>, Format), Error> {
    let limits = &options.limits;
    if format != Format::Qoblib && !qoblib::is_collection(document) {
        return Ok((vec![json_matrices::read(document, Builder::new(file, limits))?], Format::Json));
    }
    let instances = qoblib::instances(document, options.select.as_deref())?;
    let mut tally = super::matrices::merge::Tally::default();
    let read = |instance: &qoblib::Instance| {
        let input = instance.input(file, limits)?;
        tally.add(&input, limits).map(|()| input)
    };
    Ok((instances.iter().map(read).collect::<Result<_, _>>()?, Format::Qoblib))
}
