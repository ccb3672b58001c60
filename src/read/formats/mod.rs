//! The fourth stage of reading: each format to an [`Input`]. This file hands a file's content to its reader.
//!
//! A new format gets a file here, a name in `options`, a sign in `detect`, and an arm in [`read_text`].

mod detect;
pub(super) mod entries;
mod foreign;
mod json_matrices;
mod matrix_market;
mod model;
mod numpy;
mod printed;
pub(super) mod qoblib;
mod table;
mod workbook;

use std::path::Path;

use encoding_rs::{UTF_8, WINDOWS_1252};

use self::detect::{TELLING_LINES, is_bracketed};
use self::model::{drn, pomdp, tra};
use self::printed::{brackets, display, latex, octave, pretty, r};
use self::workbook::{ods, xlsx};
use super::bytes::archive::{self, Archive};
use super::bytes::text::{self, lines};
use super::matrices::builder::{Builder, WORK_PER_ROW, empty, without_gz};
use super::options::Format;
use super::tokens::json;
use super::{Input, Options};
use crate::error::Error;
use crate::limits::Limit;

/// Reads unpacked content. Only a QOBLIB collection gives more than one input.
pub(crate) fn read(file: &str, bytes: &[u8], options: &Options) -> Result<Vec<Input>, Error> {
    let (mut inputs, format) = read_bytes(file, bytes, options).map_err(|error| error.in_file(file))?;
    for input in &mut inputs {
        input.readings[0].format = format.name();
        input.apply(options);
    }
    Ok(inputs)
}

fn read_bytes(file: &str, bytes: &[u8], options: &Options) -> Result<(Vec<Input>, Format), Error> {
    let limits = &options.limits;
    limits.admit(Limit::Unpacked, bytes.len() as u64)?;
    let bytes = archive::untar(bytes)?.unwrap_or(bytes);
    let given = options.format.as_deref().map(Format::named).transpose()?;
    let builder = Builder::with(file, options);
    if given == Some(Format::Npy) || (given.is_none() && bytes.starts_with(numpy::MAGIC)) {
        return Ok((vec![numpy::read_npy(bytes, builder)?], Format::Npy));
    }
    if matches!(given, Some(Format::Xlsx | Format::Npz)) || bytes.starts_with(archive::MAGIC) {
        let mut archive = Archive::open(bytes, limits)?;
        let (input, format) = if let Some(main_part) = xlsx::main_part(&mut archive)? {
            (xlsx::sheets(archive, &main_part, options)?.read(file)?, Format::Xlsx)
        } else if archive.has(ods::CONTENT) {
            (ods::sheets(&archive.member(ods::CONTENT)?, options)?.read(file)?, Format::Ods)
        } else if archive.names().iter().any(|name| name.ends_with(".npy")) {
            (numpy::read_npz(archive, builder, options.select.as_deref())?, Format::Npz)
        } else {
            return Err(Error::new(
                "unsupported",
                "this zip archive is not xlsx, ods or npz; unpack it, or use gzip",
            ));
        };
        return Ok((vec![input], format));
    }
    foreign::refuse_binary(bytes)?;
    // Decoding keeps a second copy, of up to three times the size.
    if limits.admit(Limit::Unpacked, 4 * bytes.len() as u64).is_err()
        && !text::is_utf8(bytes, options.encoding)
    {
        limits.admit(Limit::Unpacked, 4 * bytes.len() as u64)?;
    }
    let (text, encoding) = text::decode_as(bytes, options.encoding)?;
    let (mut inputs, format) = read_text(file, &text, given, options)
        .map_err(|error| foreign::name_text(error, &text, TELLING_LINES))?;
    if encoding != UTF_8 {
        for input in &mut inputs {
            input.readings[0].details.insert(0, encoding.name().into());
            input.readings[0].guessed |= encoding == WINDOWS_1252 && options.encoding.is_none();
        }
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
    let builder = Builder::with(file, options);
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
        Format::Printed if r::is_code(text, TELLING_LINES) => r::read(text, file, options)?,
        Format::Printed if latex::opens(text) => latex::read(text, builder)?,
        Format::Printed if pretty::opens(text) => pretty::read(text, builder)?,
        Format::Printed | Format::Octave if is_bracketed(text) => match pretty::from_ascii(text) {
            Some(tall) => pretty::read(&tall, builder)?,
            None => brackets::read(text, builder)?,
        },
        Format::Printed | Format::Octave => display::read(text, builder)?,
        _ => {
            let (input, format) = table::read(&table::split(text, options)?, None, builder, options)?;
            return Ok((vec![input], format));
        }
    };
    Ok((vec![input], format))
}

fn read_json(
    file: &str,
    document: &json::Value,
    format: Format,
    options: &Options,
) -> Result<(Vec<Input>, Format), Error> {
    let limits = &options.limits;
    if format != Format::Qoblib && !qoblib::is_collection(document) {
        return Ok((vec![json_matrices::read(document, Builder::with(file, options))?], Format::Json));
    }
    let instances = qoblib::instances(document, options.select.as_deref())?;
    let mut tally = super::matrices::merge::Tally::default();
    let read = |instance: &qoblib::Instance| {
        let input = instance.input(file, limits)?;
        tally.add(&input, limits).map(|()| input)
    };
    Ok((instances.iter().map(read).collect::<Result<_, _>>()?, Format::Qoblib))
}
