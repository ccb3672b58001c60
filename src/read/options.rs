//! What a user may say about how to read a file.

use clap::ValueEnum;
use encoding_rs::Encoding;

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limits;
use crate::phrase::quote;

/// How to read an input. By default the format is detected, and an ambiguous file is refused.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A format's name, such as `csv` or `mtx`, instead of detection.
    pub format: Option<String>,
    /// Transposes every matrix, for files whose columns are the source states.
    pub columns: bool,
    /// One entry of a collection, one sheet of a workbook, or one array of an archive.
    pub select: Option<String>,
    /// Caps on what a file may demand.
    pub limits: Limits,
    /// Divides each row by its sum, exactly, after any transposing. A zero row stays zero.
    pub normalize: bool,
    /// Takes rows and columns as different things: their numbers may differ, and their names are never matched.
    pub rectangular: bool,
    /// The number of the first target in a plain decomposition, 0 or 1, instead of a guess.
    pub base: Option<u32>,
    /// Where a table has its labels, instead of detection.
    pub labels: Option<Labels>,
    /// A table's decimal mark, instead of detection.
    pub decimal: Option<Decimal>,
    /// A table's separator, instead of detection.
    pub separator: Option<Separator>,
    pub(crate) encoding: Option<&'static Encoding>,
}

impl Options {
    /// Gives the encoding of text without a byte-order mark, such as `windows-1251`. Fails on an unknown one.
    pub fn set_encoding(&mut self, name: &str) -> Result<(), Error> {
        self.encoding = Some(encoding(name)?);
        Ok(())
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, Error> {
    let unknown =
        || Error::new("bad_option", "not a known encoding; try utf-8, utf-16le, windows-1252 or shift_jis");
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(unknown)
}

/// Where a table has the names of its states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Labels {
    /// Nowhere
    None,
    /// In a row above the values
    Above,
    /// In a column to their left
    Beside,
    /// Above and beside, matched by name
    Both,
    /// Above and beside, but matched by position instead of by name
    Ordered,
}

/// A table's decimal mark. The other mark may then group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Decimal {
    /// 0.5
    #[value(alias = ".", alias = "dot")]
    Point,
    /// 0,5
    #[value(alias = ",")]
    Comma,
}

/// What stands between the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Separator {
    /// A comma
    #[value(alias = ",")]
    Comma,
    /// A semicolon
    #[value(alias = ";")]
    Semicolon,
    /// A tab
    #[value(alias = "\t", alias = "\\t")]
    Tab,
    /// A vertical bar
    #[value(alias = "|")]
    Bar,
    /// Any white space
    #[value(alias = " ")]
    Space,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Json,
    Qoblib,
    Table,
    Edges,
    Printed,
    Octave,
    Xlsx,
    Ods,
    Npy,
    Npz,
    MatrixMarket,
    Tra,
    Drn,
    Pomdp,
}

/// What `--format` takes. A format's first name is its own.
const NAMES: [(&str, Format); 19] = [
    ("json", Format::Json),
    ("qoblib", Format::Qoblib),
    ("table", Format::Table),
    ("csv", Format::Table),
    ("tsv", Format::Table),
    ("edges", Format::Edges),
    ("printed", Format::Printed),
    ("numpy", Format::Printed),
    ("sage", Format::Printed),
    ("matlab", Format::Printed),
    ("octave", Format::Octave),
    ("xlsx", Format::Xlsx),
    ("ods", Format::Ods),
    ("npy", Format::Npy),
    ("npz", Format::Npz),
    ("mtx", Format::MatrixMarket),
    ("tra", Format::Tra),
    ("drn", Format::Drn),
    ("pomdp", Format::Pomdp),
];

impl Format {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(_, format)| *format == self).map_or("", |(name, _)| name)
    }

    pub fn named(name: &str) -> Result<Self, Error> {
        NAMES
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, format)| *format)
            .ok_or_else(|| {
                let names = NAMES.map(|(name, _)| name).join(", ");
                Error::new(
                    "bad_option",
                    advice!("there is no format {}; {} takes {}", quote(name), setting("format"), names),
                )
            })
    }

    /// Whether `--select` applies.
    pub fn has_parts(self) -> bool {
        matches!(self, Self::Qoblib | Self::Xlsx | Self::Ods | Self::Npz | Self::Octave)
    }
}
